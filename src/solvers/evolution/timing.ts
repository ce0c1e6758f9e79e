/** The options that every evolution shares: when, and in what steps. */
import { KantorError, quote } from "../../core/errors.js";
import { checkFinite, checkInteger, checkNumbers, checkOptions, checkTolerance } from "../../core/options.js";
import { withProgress } from "../../display/progress.js";
import { largest } from "../../linalg/largest.js";
import { type Segment, stepCount, timeSlack } from "../../magnus/march.js";
import { missedTolerance } from "../accuracy.js";

/** A term strength · shape · δ(t - time) of the Hamiltonian. It multiplies the state by exp(-i · strength · shape). */
export interface Kick<Shape> {
  /** When it acts. The state at this time is that just after it. */
  readonly time: number;
  /** By default 1. */
  readonly strength?: number;
  /** The operator: a matrix for `magnus`, and a function of x on a line. */
  readonly shape: Shape;
}

/** When to report the state, and how to get there. */
export interface TimeOptions<Shape> {
  /** Ascending; the first is the start. At the time of a kick the state is that just after it, the start excepted. */
  readonly times: readonly number[] | Float64Array;
  /** That many equal steps from the first time to the last. A step is split at a kick or a breakpoint. */
  readonly steps?: number;
  /** The final error, relative to the norm of the state; by default 1e-8. */
  readonly tolerance?: number;
  /** Times at which H jumps or has a narrow feature. With a tolerance, a pulse of 1% of the run is found without them. */
  readonly breakpoints?: readonly number[];
  /** In any order. Those outside the run are ignored. */
  readonly kicks?: readonly Kick<Shape>[];
  /** Takes each kick as that many Padé steps of the run's order. By default kicks are exact. */
  readonly kickSteps?: number;
}

/** The names in `TimeOptions`, but for `times`. */
export const STEP_OPTIONS = ["steps", "tolerance", "breakpoints", "kicks", "kickSteps"];

/** `TimeOptions`, checked. */
export interface Timing<Shape> {
  readonly times: number[];
  readonly steps?: number;
  readonly tolerance: number;
  /** Those within the run, by ascending time. `name` is for messages. */
  readonly kicks: readonly (Required<Kick<Shape>> & { name: string })[];
  readonly kickSteps?: number;
  /** The start, the kicks, the breakpoints and the end, ascending. */
  readonly marks: readonly number[];
}

const DEFAULT_TOLERANCE = 1e-8;

/** Beyond this the comparison of two runs is no guide to their error. */
const LOOSEST_TOLERANCE = 1e-2;

function readTimes(value: unknown): number[] {
  const times = checkNumbers("times", value);
  if (times.length < 2) {
    throw new KantorError(
      `times needs a start and at least one later time, as in [0, 10], but is ${quote(value)}`,
    );
  }
  const fault = times.findIndex((time, i) => time < times[i - 1]);
  if (fault >= 0) {
    throw new KantorError(
      `times must ascend, but times[${fault}] = ${times[fault]} follows ${times[fault - 1]}`,
    );
  }
  if (times[times.length - 1] - times[0] <= 4 * timeSlack(times)) {
    throw new KantorError(`times must end later than they start, but are ${quote(value)}`);
  }
  return times;
}

/** Checks a list of kicks, whose entries may have the options `names`, and sorts it by time. */
export function readKicks<Shape>(
  kicks: readonly Kick<Shape>[],
  names: readonly string[] = ["time", "strength", "shape"],
): Timing<Shape>["kicks"] {
  if (!Array.isArray(kicks)) {
    throw new KantorError(`kicks must be a list such as [{ ${names.join(", ")} }], but is ${quote(kicks)}`);
  }
  const checked = kicks.map((kick: Kick<Shape>, i) => {
    const name = `kicks[${i}]`;
    checkOptions(name, kick, names);
    const time = checkFinite(`${name}.time`, kick.time);
    return { name, time, strength: checkFinite(`${name}.strength`, kick.strength ?? 1), shape: kick.shape };
  });
  return checked.sort((a, b) => a.time - b.time);
}

export function readTiming<Shape>(options: TimeOptions<Shape>): Timing<Shape> {
  const times = readTimes(options.times);
  if (options.steps !== undefined && options.tolerance !== undefined) {
    throw new KantorError("give either steps or tolerance: with a tolerance the solver chooses the steps");
  }
  const tolerance = checkTolerance(options.tolerance, DEFAULT_TOLERANCE);

  const [start, end] = [times[0], times[times.length - 1]];
  const slack = timeSlack(times);
  const kicks = readKicks(options.kicks ?? []).filter(
    ({ time }) => time >= start - slack && time <= end + slack,
  );
  const inner = [...checkNumbers("breakpoints", options.breakpoints ?? []), ...kicks.map(({ time }) => time)];
  const marks = [start];
  for (const time of inner.sort((a, b) => a - b)) {
    if (time > marks[marks.length - 1] + slack && time < end - slack) marks.push(time);
  }
  const count = (name: "steps" | "kickSteps"): number | undefined =>
    options[name] === undefined ? undefined : checkInteger(name, options[name]);
  return {
    times,
    steps: count("steps"),
    tolerance: Math.min(tolerance, LOOSEST_TOLERANCE),
    kicks,
    kickSteps: count("kickSteps"),
    marks: [...marks, end],
  };
}

/** Runs the steps of some segments under a progress bar. */
export function withStepBar<Value>(segments: readonly Segment[], work: (onStep: () => void) => Value): Value {
  return withProgress({ label: "time steps", total: stepCount(segments) }, (bar) => work(() => bar.tick()));
}

/** A warning if an error exceeds the tolerance times the largest norm. */
export function missWarnings(
  errors: readonly number[],
  norms: readonly number[],
  tolerance: number,
  advice: string,
): string[] {
  const [error, norm] = [errors, norms].map(largest);
  if (error <= tolerance * norm) return [];
  return [missedTolerance("the states", error, tolerance, advice)];
}

/** The tolerances to which a yardstick is made, in turn. */
const YARDSTICKS = [1e-5, 1e-8, 1e-11];

/**
 * The errors of given steps or of a given mesh: the distances from a run to a tolerance, plus that run's own errors.
 * The tolerance is tightened while those are not small beside the distances. Infinity where no such run can be had.
 */
export function errorsAgainstYardstick(
  count: number,
  norm: number,
  measure: (tolerance: number) => { distances: number[]; errors: number[] },
): number[] {
  try {
    let measured = measure(YARDSTICKS[0]);
    for (let k = 1; k < YARDSTICKS.length; k++) {
      const [distance, error] = [measured.distances[count - 1], measured.errors[count - 1]];
      if (error < distance / 4 || error > YARDSTICKS[k - 1] * norm) break;
      if (error > YARDSTICKS[k] * norm) measured = measure(YARDSTICKS[k]);
    }
    return measured.distances.map((distance, i) => distance + measured.errors[i]);
  } catch (error) {
    if (!(error instanceof KantorError)) throw error;
    return new Array<number>(count).fill(Infinity);
  }
}
