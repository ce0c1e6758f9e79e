/** A problem in the plane as the fast problem of the adiabatic method. */
import { KantorError } from "../../../core/errors.js";
import { lazy } from "../../../core/lazy.js";
import { GradedMesh } from "../../../fem/plane/adaptive/graded-mesh.js";
import { levelOf } from "../../../fem/plane/adaptive/level.js";
import { energyScales } from "../../../fem/plane/adaptive/survey.js";
import { assemble, gaussQuadrature, type PlaneSystem } from "../../../fem/plane/assembler.js";
import type { PlaneEquation } from "../../../fem/plane/equation.js";
import { evaluator, peakValues, visitPoints } from "../../../fem/plane/evaluation.js";
import type { PlaneSpace } from "../../../fem/plane/space.js";
import type { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { fromRows, rowOf } from "../../../linalg/dense/rows.js";
import type { SpectrumHints } from "../../../linalg/pencil/spectrum.js";
import { dot } from "../../../linalg/simd/blas.js";
import type { CellMatrix } from "../../../linalg/sparse/cell-matrix.js";
import { sparseEigenpairs } from "../../../linalg/sparse/sparse-eigenpairs.js";
import { sparsePencil } from "../../../linalg/sparse/sparse-pencil.js";
import { withWorkspace } from "../../../linalg/workspace.js";
import { type FastProblem, type FastSystem, type Operator, rowByRow } from "../../adiabatic/fast-problem.js";
import { working } from "../../working.js";
import { solveStates, type StateSolution } from "../adaptive-states.js";
import { givenSystem, type PlaneModel, withAutomaticMesh } from "../model.js";
import { type PlaneFunction, planeFunction } from "../plane-function.js";
import { checkSameWeight, equationLike } from "./other-problem.js";
import { planeSlope } from "./plane-slope.js";

/** From level to level the mesh is refined for an error this much smaller, and every degree rises by one. */
const LEVEL_GAIN = 1e-2;

/** What all systems on one space share. */
interface Host {
  readonly model: PlaneModel;
  readonly warnings: readonly string[];
  assemble(equation: PlaneEquation): PlaneSystem;
}

/** The fast problem of a model in the plane. */
export function fastPlane(model: PlaneModel): FastProblem<PlaneFunction> {
  if (model.conditions.some(({ value, flux }) => value ?? flux)) {
    throw new KantorError("the fast problem needs a boundary without value and flux, which serve only solve");
  }
  const automatic = (): FastProblem<PlaneFunction> => fastPlane(withAutomaticMesh(model));
  const { given } = model;
  if (!given) return { tolerance: model.tolerance, discretise: refining(model), automatic };

  const system = lazy(() => givenSystem(model, given));
  const host: Host = {
    model,
    warnings: model.domain.warnings,
    assemble: (equation) => assemble(equation, system().space, system().quadrature),
  };
  return { discretise: () => fastSystem(host, system(), hintsOf(system())), automatic };
}

function refining(model: PlaneModel): (count: number, level: number) => FastSystem<PlaneFunction> {
  let latest: StateSolution | undefined;
  let warnings: readonly string[] = [];
  return (count, level) =>
    working("fast states", (beat) => {
      const tolerance = model.tolerance * LEVEL_GAIN ** level;
      const start = level > 0 ? latest?.graded : undefined;
      latest = solveStates({ ...model, tolerance }, { count }, beat, { start });
      // Later levels aim beyond the user's tolerance, so their misses are not the user's.
      if (level === 0) warnings = [...model.domain.warnings, ...latest.warnings];

      // A mesh that suits the states need not suit their derivatives.
      const { mesh, states } = latest.graded as GradedMesh;
      const raised = new GradedMesh(
        mesh,
        states.map((state) => ({ ...state, degree: state.degree + level })),
      );
      const host: Host = {
        model,
        warnings,
        assemble: (equation) => levelOf(equation, raised, () => {}).system,
      };
      const system = level === 0 ? latest.system : host.assemble(model.equation);
      const { spacing } = hintsOf(system);
      return fastSystem(host, system, { guess: latest.states[0].energy - spacing / 3, spacing });
    });
}

function hintsOf({ equation, space }: PlaneSystem): SpectrumHints {
  const { spacing, floor } = energyScales(equation, space.mesh);
  return { guess: floor - spacing, spacing };
}

function operator(matrix: CellMatrix): Operator {
  return (vectors) =>
    withWorkspace(() => {
      const resident = matrix.inWorkspace();
      return rowByRow((x, y) => resident.multiply(x, y))(vectors);
    });
}

function fastSystem(host: Host, system: PlaneSystem, hints: SpectrumHints): FastSystem<PlaneFunction> {
  const { space, matrix, mass } = system;
  if (system.imaginary) {
    throw new KantorError("the fast problem must have real coefficients, but these are complex");
  }
  return {
    warnings: host.warnings,
    space,
    multiply: operator(matrix),
    multiplyMass: operator(mass),
    pencil: () => sparsePencil(matrix, mass),
    pairs(first, count) {
      const pairs = sparseEigenpairs(matrix, mass, { count: first + count }, hints).pairs.slice(first);
      return {
        first,
        values: pairs.map(({ value }) => value),
        vectors: fromRows(pairs.map(({ vector }) => vector)),
        roundings: pairs.map(({ value, roundoff }) => roundoff + Number.EPSILON * Math.abs(value)),
      };
    },
    slope(around) {
      const slope = planeSlope(host.model, system, around);
      return { multiply: operator(slope.matrix), error: slope.error };
    },
    systemOf(problem) {
      const equation = equationLike(host.model, problem);
      checkSameWeight(system, equation);
      const other = host.assemble(equation);
      return fastSystem({ ...host, warnings: [] }, other, hintsOf(other));
    },
    overlaps: (mine, other, theirs) => overlapsOf(system, rowsOf(mine), other as PlaneSpace, rowsOf(theirs)),
    signOf: (vector) => (peakValues(space, [vector])[0] < 0 ? -1 : 1),
    functionOf: (vector) => planeFunction(space, [vector]),
  };
}

function rowsOf(matrix: RealMatrix): Float64Array[] {
  return Array.from({ length: matrix.rows }, (_, i) => rowOf(matrix, i));
}

/** Whether a vector stands for the same function in both, as it does along a family with one given mesh. */
function isSameSpace(one: PlaneSpace, other: PlaneSpace): boolean {
  if (one.size !== other.size || one.cells.length !== other.cells.length) return false;
  return one.cells.every(
    ({ shape, unknowns }, cell) =>
      shape === other.cells[cell].shape &&
      unknowns.every((unknown, i) => unknown === other.cells[cell].unknowns[i]) &&
      String(one.mesh.centre(cell)) === String(other.mesh.centre(cell)),
  );
}

function overlapsOf(
  { equation, space, mass }: PlaneSystem,
  mine: readonly Float64Array[],
  other: PlaneSpace,
  theirs: readonly Float64Array[],
): number[] {
  if (isSameSpace(space, other)) return mine.map((vector, k) => dot(mass.multiply(vector), theirs[k]));
  const evaluate = evaluator(other, theirs);
  const overlaps = mine.map(() => 0);
  const quadrature = gaussQuadrature(space, (degree) => degree + 1);
  visitPoints(space, quadrature, mine, (x, y, area, jets) => {
    const weight = area * equation.weight.at(x, y)[0];
    evaluate(x, y)?.forEach(([value], k) => (overlaps[k] += weight * value * jets[k][0]));
  });
  return overlaps;
}
