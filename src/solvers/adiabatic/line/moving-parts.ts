/** Ends, deltas and jumps that move with the parameter. Differences of samples do not see them. */
import { brief, KantorError } from "../../../core/errors.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import { type LineEquation, SIDE_NAMES, SIDES } from "../../../fem/line/equation.js";
import { measure } from "../../../fem/line/measure.js";
import type { LineSystem } from "../../../fem/line/system.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import type { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { rowOf } from "../../../linalg/dense/rows.js";
import { largest } from "../../../linalg/largest.js";
import { bracketOf, closeInOnJump } from "../../../numerics/jump.js";
import type { LineModel } from "../../line/model.js";
import { differentiate } from "../differentiate.js";
import type { Neighbourhood } from "../fast-problem.js";
import { sampleOne, type SlopeTerm } from "./sampling.js";

/** Whatever moves has moved measurably when the parameter changes by this part. */
const NUDGE = 2 ** -14;

/** A jump is looked for across this part of a piece, where a smooth coefficient changes by as small a part. */
const STRADDLE = 1e-10;
const LEAST_JUMP = 1e-7;

/** The first halvings leave a millionth of the smooth change beside a jump, and the rest reach rounding. */
const HALVINGS = { rough: 20, fine: 36 };

/** An end may move if this little of the states' kinetic energy, per width of the domain, is found at it. */
const UNREACHED = 1e-12;

function largestChange(a: Float64Array, b: Float64Array): number {
  return a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
}

/** The point terms of A' from jumps of the potential that move. Anything else that moves is refused. */
export function movingParts(
  model: LineModel,
  { system }: Discretisation,
  { parameter, supplied }: Neighbourhood,
  equationAt: (parameter: number) => LineEquation,
  states: RealMatrix,
): SlopeTerm[] {
  const { equation } = model;
  const nudged = nudgedEquation(parameter, equationAt);
  if (!nudged) return [];
  const positions = ({ deltas }: LineEquation): string => deltas.map(({ at }) => at).join();
  if (positions(nudged) !== positions(equation)) {
    throw new KantorError(
      "a delta of the fast problem moves with the parameter; only its strength may. Measure the fast coordinate from the delta, or use a narrow well",
    );
  }
  for (const side of SIDES) {
    const x = system.space.mesh.nodes[side * system.space.cellCount];
    const isWall = (other: LineEquation): boolean => !other.coefficients.probe([x]).isValid[0];
    const hasMoved =
      nudged.domain[side] !== equation.domain[side] ||
      (x !== equation.domain[side] &&
        [nudged, nudgedEquation(parameter, equationAt, -1) ?? nudged].some(isWall));
    if (hasMoved && isReached(system, states, x)) {
      throw new KantorError(
        `the ${SIDE_NAMES[side]} end of the fast problem's domain moves with the parameter, and the states reach it. ` +
          "Scale the fast coordinate so that the domain is fixed; the stiffness may depend on the parameter",
      );
    }
  }
  return (["potential", "stiffness", "weight", "coupling"] as const).flatMap((name) => {
    const sample = (other: LineEquation, points: number[]): Float64Array =>
      sampleOne(name, other.coefficients.sources[name], system.space.channels, points);
    // With a mesh and a derivative, the user has said what A' is.
    const isSettled = model.mesh && (supplied as Record<string, unknown> | undefined)?.[name] !== undefined;
    if (isSettled || typeof equation.coefficients.sources[name] !== "function") return [];
    return jumpsOf(system, (points) => sample(equation, points)).flatMap(({ x, offset, reach, jump }) => {
      const change = largestChange(sample(nudged, [x - offset]), sample(nudged, [x + offset]));
      if (change > largest(jump) / 2) return [];
      const node = system.space.mesh.nodes.indexOf(x);
      if (name !== "potential" || node < 0) {
        throw new KantorError(
          `${name} has a jump at x = ${brief(x)} that moves with the parameter; scale the fast coordinate so that it stays in place, or smooth it`,
        );
      }
      // d/dr ∫ w V y² gains -a' w [V] y(a)² from a jump [V] at a.
      const place = (at: number): Float64Array =>
        Float64Array.of(locateJump((point) => sample(equationAt(at), [point]), x - reach, x + reach));
      const { values, errors } = differentiate("the place of a jump", place, parameter, 1);
      const [weight] = equation.coefficients.probe([x]).weight;
      const matrix = new ComplexMatrix(system.space.channels, system.space.channels, jump).scale(weight);
      return { node, matrix: matrix.scale(-values[0]), error: errors[0] * matrix.maxAbs() };
    });
  });
}

function nudgedEquation(
  parameter: number,
  equationAt: (parameter: number) => LineEquation,
  direction = 1,
): LineEquation | undefined {
  try {
    return equationAt(parameter + direction * NUDGE * Math.max(Math.abs(parameter), 2 ** -10));
  } catch {
    // The family ends here, so only supplied derivatives can serve.
    return undefined;
  }
}

function isReached(system: LineSystem, states: RealMatrix, x: number): boolean {
  const { space, samples } = system;
  const width = space.mesh.nodes[space.cellCount] - space.mesh.nodes[0];
  const stiffness = samples.stiffness[x < samples.points[0] ? 0 : samples.points.length - 1];
  return Array.from({ length: states.rows }, (_, i) => rowOf(states, i)).some((vector) => {
    const { confinement } = measure(system, vector);
    const slope = Math.hypot(...space.evaluate(vector, x, true));
    const value = Math.hypot(...space.evaluate(vector, x));
    return stiffness * (slope ** 2 * width + value ** 2 / width) > UNREACHED * confinement;
  });
}

/** The jumps of a coefficient. The mesh ends a piece of its quadrature at each. */
function jumpsOf(
  { assembler }: LineSystem,
  sample: (points: number[]) => Float64Array,
): { x: number; offset: number; reach: number; jump: Float64Array }[] {
  const pieces = assembler.rules.cells.flat();
  return pieces.slice(1).flatMap(({ left: x, right }, i) => {
    const reach = Math.min(right - x, x - pieces[i].left) / 2;
    const offset = Math.max(STRADDLE * reach, 16 * Number.EPSILON * Math.abs(x));
    const samples = sample([x - offset, x + offset, x - 100 * offset, x + 100 * offset]);
    const width = samples.length / 4;
    const [before, after, farBefore, farAfter] = [0, 1, 2, 3].map((k) =>
      samples.subarray(k * width, (k + 1) * width),
    );
    const size = largestChange(before, after);
    const scale = largest(before);
    if (!(size > LEAST_JUMP * scale && size > largestChange(farBefore, farAfter) / 2)) return [];
    // Extrapolating from each side removes the smooth change across the offset.
    const jump = after.map((value, k) => (100 * (value - before[k]) - (farAfter[k] - farBefore[k])) / 99);
    return { x, offset, reach, jump };
  });
}

/** Bisects towards the larger change. NaN if that does not end at a jump. */
function locateJump(sample: (x: number) => Float64Array, from: number, to: number): number {
  const rough = closeInOnJump(sample, bracketOf(sample, from, to), largestChange, HALVINGS.rough);
  const fine = closeInOnJump(sample, rough, largestChange, HALVINGS.fine);
  const isJump = largestChange(fine.before, fine.after) > largestChange(rough.before, rough.after) / 2;
  return isJump ? (fine.from + fine.to) / 2 : NaN;
}
