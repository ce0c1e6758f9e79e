/**
 * Source problems to a tolerance. Errors in the energy form say where to refine, but not how wrong the values are: near
 * a resonance, or over many wavelengths, those are far larger. So the error is the change between two solutions, of
 * which the second was made for a much smaller error in that form.
 */
import { Assessment } from "../../fem/plane/adaptive/assessment.js";
import { singularCorners } from "../../fem/plane/adaptive/corners.js";
import { tailsOf } from "../../fem/plane/adaptive/indicators.js";
import { type Level, levelOf } from "../../fem/plane/adaptive/level.js";
import { QUADRATURE_MARGIN } from "../../fem/plane/adaptive/quadrature-change.js";
import { firstMesh } from "../../fem/plane/adaptive/survey.js";
import { assemble, gaussQuadrature } from "../../fem/plane/assembler.js";
import { evaluator, visitPoints } from "../../fem/plane/evaluation.js";
import {
  cellLoads,
  type DiscreteSource,
  discreteSource,
  shiftedTerms,
  type SourceRequest,
  subtractProduct,
} from "./discrete-source.js";
import { Budget, meshForEnergy, missWarning } from "./limits.js";
import type { PlaneModel } from "./model.js";

/** A solution with a bound on its error at any point. */
export interface RefinedSource extends DiscreteSource {
  readonly error: number;
  readonly warnings: string[];
}

/** Two solutions are compared at so many points each way in a cell. */
const COMPARED_POINTS = 4;

/** Between those points the difference may be this much larger. */
export const SAMPLING_MARGIN = 2;

/** A solution is compared with an earlier one whose estimate was at least this many times its own. */
const CLEAR_GAIN = 30;

/** Each mesh is made for at most this part of the last one's estimate, and at least for that. */
const LEAST_GAIN = 1e-2;
const MOST_GAIN = 1e-6;

/** Values are known to about so many roundings, whatever the corrections of the solver show. */
const VALUE_ROUNDING = 100 * Number.EPSILON;

/** A change of this many times the rounding is taken as rounding too. */
const NOISE = 30;

const FEWEST_CELLS = 32;

/** The largest value of a solution, and its largest distance from another, at points of the first one's cells. */
export function distanceBetween(
  one: DiscreteSource,
  other: DiscreteSource,
): { size: number; distance: number } {
  const { space } = one;
  const evaluate = evaluator(other.space, other.planes);
  let size = 0;
  let distance = 0;
  visitPoints(
    space,
    gaussQuadrature(space, () => COMPARED_POINTS),
    one.planes,
    (x, y, _area, [re, im]) => {
      const [otherRe, otherIm] = evaluate(x, y) ?? [re, im];
      size = Math.max(size, Math.hypot(re[0], im?.[0] ?? 0));
      distance = Math.max(distance, Math.hypot(re[0] - otherRe[0], (im?.[0] ?? 0) - (otherIm?.[0] ?? 0)));
    },
  );
  return { size, distance };
}

/** For each cell, the energy of the change that the finer quadrature would make in the solution. */
function quadratureErrors(
  { system, finer }: Level,
  { source, energy }: SourceRequest,
  planes: Float64Array[],
): number[] {
  if (!finer) return system.space.cells.map(() => 0);
  const check = assemble(system.equation, system.space, finer);
  const [coarse, fine] = [system, check].map((each) => {
    const loads = cellLoads(each, source);
    loads.forEach((load, cell) => subtractProduct(each, shiftedTerms(each, energy), cell, planes, load));
    return loads;
  });
  return coarse.map(([re, im], cell) => {
    const map = system.space.mesh.maps[cell];
    const [xx, , yy] = system.equation.stiffness.at(map.x(1 / 3, 1 / 3), map.y(1 / 3, 1 / 3));
    const [fineRe, fineIm] = fine[cell];
    const squares = re.reduce(
      (sum, entry, i) => sum + (entry - fineRe[i]) ** 2 + (im[i] - fineIm[i]) ** 2,
      0,
    );
    return (QUADRATURE_MARGIN ** 2 * squares) / (xx + yy);
  });
}

/** Where a solution is wrong, and its squared error in the energy form. */
export function assess(
  level: Level,
  request: SourceRequest,
  { planes }: Pick<DiscreteSource, "planes">,
): { assessment: Assessment; estimate: number } {
  const assessment = new Assessment(level.graded, singularCorners(level.system.equation, level.graded.mesh));
  const [re, im] = tailsOf(
    level,
    planes.map((vector) => ({ vector, energy: request.energy.re })),
  );
  const [last, before] = (["last", "before"] as const).map((band) =>
    re[band].map((entry, cell) => entry + (im?.[band][cell] ?? 0)),
  );
  const quadrature = quadratureErrors(level, request, planes);
  return { assessment, estimate: assessment.add({ last, before }, (cell) => quadrature[cell], 1) };
}

export function adaptiveSource(model: PlaneModel, request: SourceRequest, beat: () => void): RefinedSource {
  const { equation, tolerance } = model;
  const first = firstMesh(
    equation,
    model.mesh,
    request.source.constant ? FEWEST_CELLS : 2 * FEWEST_CELLS,
    model.hints,
  );
  let graded = meshForEnergy(equation, first, "energy", request.energy.re);
  const budget = new Budget(graded);
  const earlier: { solution: DiscreteSource; estimate: number }[] = [];

  for (;;) {
    const level = levelOf(equation, graded, beat, [request.source]);
    const solution = discreteSource(level.system, request);
    const { assessment, estimate } = assess(level, request, solution);
    const clear = earlier.findLast((each) => each.estimate >= CLEAR_GAIN * estimate);
    const reference = clear ?? earlier[0];
    const { size, distance } = distanceBetween(solution, reference?.solution ?? solution);
    const rounding = size * (solution.rounding + VALUE_ROUNDING);
    const error = reference ? SAMPLING_MARGIN * distance + rounding : Infinity;
    const allowed = tolerance * size;
    if (size === 0) return { ...solution, error: 0, warnings: [] };
    // A solution that the first mesh holds exactly shows no gain, but no change either.
    if (error <= allowed && (clear || distance <= NOISE * rounding)) {
      return { ...solution, error, warnings: [] };
    }

    // Values are wrong by the square root of the estimate, which tells how wrong they are now.
    const current = reference ? error * Math.sqrt(estimate / reference.estimate) : size;
    const gain = Math.min(LEAST_GAIN, Math.max(MOST_GAIN, (allowed / current) ** 2));
    const next = budget.nearest(assessment, 1 / gain);
    const isStuck = earlier.length > 0 && (distance <= NOISE * rounding || next.equals(graded));
    if (isStuck || !budget.allows(next)) {
      return {
        ...solution,
        error,
        warnings: error <= allowed ? [] : [missWarning("the solution", error, tolerance)],
      };
    }
    earlier.push({ solution, estimate });
    graded = next;
  }
}
