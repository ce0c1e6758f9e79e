/** Evolves columns under a finite Hamiltonian. */
import { KantorError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { checkMemory } from "../../core/memory.js";
import type { ComplexMatrix } from "../../linalg/dense/complex-matrix.js";
import { seededRandom } from "../../linalg/random.js";
import { gemv } from "../../linalg/simd/blas.js";
import { type Controlled, controlledRun } from "../../magnus/control.js";
import { March, type Segment, type Trajectory, uniformSegments } from "../../magnus/march.js";
import { type MatrixSource, MatrixStepper, type MatrixStepping } from "../../magnus/matrix-stepper.js";
import { type Signal, smoothPieces } from "../../magnus/smooth-pieces.js";
import { errorsAgainstYardstick, missWarnings, type Timing, withStepBar } from "./timing.js";

/** A finished run. */
export interface MatrixRun {
  readonly times: number[];
  readonly trajectory: Trajectory<ComplexMatrix>;
  readonly errors: () => number[];
  readonly warnings: string[];
}

/** The order with which a tolerance is met soonest. */
export const BEST_ORDER = 8;

/** Up to this size every entry of H is searched for pulses by itself. */
const FEW_LEVELS = 8;

const ADVICE =
  "Rounding, or a run too long for the size of H, sets this limit. Ask for less, or raise the order.";

/** The square root of the sum of |entry|²: the norm of a column, and the Frobenius norm of a matrix. */
export function frobenius({ re, im }: ComplexMatrix): number {
  let sum = 0;
  for (let at = 0; at < re.length; at++) sum += re[at] * re[at] + im[at] * im[at];
  return Math.sqrt(sum);
}

function distances(left: readonly ComplexMatrix[], right: readonly ComplexMatrix[]): number[] {
  return left.map((state, i) => frobenius(state.sub(right[i])));
}

function march(
  stepper: MatrixStepper,
  { times, kicks }: Timing<unknown>,
  initial: ComplexMatrix,
  segments: readonly Segment[],
): Trajectory<ComplexMatrix> {
  return withStepBar(segments, (onStep) => {
    const kickTimes = kicks.map(({ time }) => time);
    const run = new March(segments, times, kickTimes, initial, onStep);
    if (run.advance(stepper, (state) => Number.isFinite(frobenius(state)))) return run;
    throw new KantorError("the state overflows, because hamiltonian is not Hermitian; shorten times");
  });
}

/** Hundreds of samples are kept in the search for pulses. Of a large H, its product with a random vector stands for it. */
function signalOf(hamiltonian: MatrixSource, size: number): Signal {
  if (size <= FEW_LEVELS) return hamiltonian;
  const random = seededRandom(1);
  const x = Float64Array.from({ length: size }, () => 0.5 + random());
  return (time) => {
    const y = new Float64Array(2 * size);
    gemv({ rows: 2 * size, columns: size, a: hamiltonian(time), x, y });
    return y;
  };
}

function runToTolerance(
  stepping: MatrixStepping,
  timing: Timing<unknown>,
  initial: ComplexMatrix,
  tolerance: number,
): Controlled<ComplexMatrix> {
  const { order, size, hamiltonian } = stepping;
  const stepper = new MatrixStepper({ ...stepping, isCentred: true });
  const edges = smoothPieces("hamiltonian", signalOf(hamiltonian, size), timing.marks);
  const stepError = (state: ComplexMatrix, from: number, length: number): number => {
    const halves = stepper.step(stepper.step(state, from, length / 2), from + length / 2, length / 2);
    return frobenius(halves.sub(stepper.step(state, from, length)));
  };
  const propagation = {
    order,
    edges: () => edges,
    run: (segments: readonly Segment[]) => march(stepper, timing, initial, segments),
    stepError,
    frozenNorm: (state: ComplexMatrix, time: number, length: number) =>
      frobenius(stepper.frozenPart(state, time, length)),
    distances,
    norm: frobenius,
    stepWork: () => order ** 2 * (2 + size ** 3 / 2000),
  };
  return controlledRun(propagation, initial, tolerance);
}

/** Takes the given steps, or meets the tolerance. */
export function evolveColumns(
  stepping: MatrixStepping,
  timing: Timing<unknown>,
  initial: ComplexMatrix,
): MatrixRun {
  const { times, steps, marks, tolerance } = timing;
  checkMemory(`keeping ${times.length} states`, 6 * times.length * initial.re.length, "ask for fewer times");
  const yardstick = (states: readonly ComplexMatrix[]): (() => number[]) =>
    lazy(() =>
      errorsAgainstYardstick(times.length, frobenius(initial), (finer) => {
        const exact = {
          ...stepping,
          order: BEST_ORDER,
          isGauged: false,
          kickSteps: undefined,
          derivatives: [],
        };
        const { trajectory, errors } = runToTolerance(exact, timing, initial, finer);
        return { distances: distances(states, trajectory.states), errors };
      }),
    );
  if (steps !== undefined) {
    const trajectory = march(new MatrixStepper(stepping), timing, initial, uniformSegments(marks, steps));
    return { times, trajectory, errors: yardstick(trajectory.states), warnings: [] };
  }
  const { trajectory, errors } = runToTolerance(stepping, timing, initial, tolerance);
  return {
    times,
    trajectory,
    errors: stepping.kickSteps === undefined ? () => errors : yardstick(trajectory.states),
    warnings: missWarnings(errors, trajectory.states.map(frobenius), tolerance, ADVICE),
  };
}
