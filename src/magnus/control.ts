/**
 * Chooses the steps that meet a tolerance. The error is judged by comparing whole runs, not by adding up the errors of
 * steps: a faint fast component spoils every step by its own amplitude, and yet the whole run by no more than that.
 */
import { largest } from "../linalg/largest.js";
import { lastAtOrBelow } from "../numerics/search.js";
import { type Frame, type Segment, stepCount, type Trajectory } from "./march.js";

/** What the control needs to know of a problem. */
export interface Propagation<State> {
  readonly order: number;
  /** The ends of the stretches of time on which H is smooth. They may depend on what earlier runs found. */
  edges(): readonly number[];
  run(segments: readonly Segment[]): Trajectory<State>;
  /** The distance between one step from a state and two steps of half the length. */
  stepError(state: State, from: number, length: number): number;
  /** The norm of the part of a state that is too fast for steps of this length to move. */
  frozenNorm(state: State, time: number, length: number): number;
  distances(left: readonly State[], right: readonly State[]): number[];
  norm(state: State): number;
  /** The work of a step, in units of about a microsecond. */
  stepWork(): number;
  /** The discretisation in space, if it is automatic. */
  readonly space?: {
    /** Makes it finer everywhere. */
    enrich(): void;
    /** The tolerance that it has had to settle for. */
    attainable(): number;
  };
}

/** A run with the absolute error of each output. */
export interface Controlled<State> {
  readonly trajectory: Trajectory<State>;
  readonly errors: number[];
}

/** Fewer steps than this would leave the frames too few to probe. */
const LEAST_STEPS = 16;
const PROBED_FRAMES = 5;
const MOST_PILOTS = 4;
const MOST_PROBES = 16;
const MOST_ROUNDS = 12;

/** A probe asks of a step no less than this part of the tolerance; the comparison of runs sees to the rest. */
const LEAST_SHARE = 1 / 400;

/** The finer run of a pair should be at least this much more accurate, so that their distance bounds its error. */
const LEAST_GAIN = 4;
const LEAST_RATIO = 1.25;
const GREATEST_JUMP = 16;

/** A distance of this relative size says only that the steps are far too long. */
const SATURATED = 0.2;

/** No run is planned to take more than minutes, nor more than seconds once refining has been seen to gain little. */
const MOST_WORK = 4e8;
const MOST_IDLE_WORK = 1e6;

/** Each step rounds the state by about this much. */
const STEP_ROUNDING = 4 * Number.EPSILON;

function segmentsOf(edges: readonly number[], length: number): Segment[] {
  return edges.slice(1).map((to, i) => ({
    from: edges[i],
    to,
    count: Math.max(1, Math.ceil((to - edges[i]) / length - 1e-9)),
  }));
}

/** The same stretches with at least `factor` times the steps. */
export function refined(segments: readonly Segment[], factor: number): Segment[] {
  return segments.map((segment) => ({ ...segment, count: Math.ceil(factor * segment.count) }));
}

/** The longest step, up to `longest`, whose error at one frame is within its share of `goal`. */
function probe<State>(
  propagation: Propagation<State>,
  { time, state }: Frame<State>,
  longest: number,
  goal: number,
): number {
  const edges = propagation.edges();
  const span = edges[edges.length - 1] - edges[0];
  const piece = Math.min(Math.max(lastAtOrBelow(edges, time), 0), edges.length - 2);
  const size = propagation.norm(state);
  let length = Math.min(longest, edges[piece + 1] - edges[piece]);
  let previous = { length, error: Infinity };
  for (let round = 0; round < MOST_PROBES; round++) {
    const from = Math.min(time, edges[piece + 1] - length);
    const frozen = propagation.frozenNorm(state, from + length / 2, length) / size;
    const error = frozen > SATURATED ? frozen : propagation.stepError(state, from, length) / size;
    const allowed = Math.max(goal * Math.max(length / span, LEAST_SHARE), 16 * STEP_ROUNDING);
    if (!(error > allowed)) return round === 0 ? longest : length;
    // An error that falls more slowly than the square of the step is that of a rough state.
    if (previous.error < SATURATED && error > previous.error * (length / previous.length) ** 2) break;
    previous = { length, error };
    length *= Math.max(0.25, 0.92 * (allowed / error) ** (1 / (propagation.order + 1)));
  }
  return previous.length;
}

/** A bound on the error that no comparison shows: twice the norm of what the steps leave frozen, at either end. */
function frozenError<State>(
  propagation: Propagation<State>,
  segments: readonly Segment[],
  { states }: Trajectory<State>,
): number {
  const norms = [0, 1].map((end) => {
    const { from, to, count } = segments[end * (segments.length - 1)];
    const length = (to - from) / count;
    return propagation.frozenNorm(
      states[end * (states.length - 1)],
      end ? to - length / 2 : from + length / 2,
      length,
    );
  });
  return 2 * largest(norms);
}

/** Runs until the steps suit every part of the run. The last of these runs is the first of a pair. */
function pilot<State>(
  propagation: Propagation<State>,
  initial: State,
  goal: () => number,
): { segments: Segment[]; trajectory: Trajectory<State> } {
  const first = propagation.edges();
  const span = first[first.length - 1] - first[0];
  const affordable = (length: number): number =>
    Math.max(length, (4 * span * propagation.stepWork()) / MOST_WORK);
  let length = affordable(probe(propagation, { time: first[0], state: initial }, span / LEAST_STEPS, goal()));
  for (let round = 1; ; round++) {
    const edges = propagation.edges();
    const segments = segmentsOf(edges, length);
    const trajectory = propagation.run(segments);
    const { frames } = trajectory;
    let suitable = length;
    for (let k = PROBED_FRAMES; k > 0; k--) {
      const frame = frames[Math.ceil((k * (frames.length - 1)) / PROBED_FRAMES)];
      suitable = affordable(probe(propagation, frame, suitable, goal()));
    }
    const isSettled = suitable > 0.95 * length && propagation.edges().length <= 1.5 * edges.length;
    if (isSettled || round === MOST_PILOTS) return { segments, trajectory };
    length = suitable;
  }
}

/** Refines until two runs agree within the tolerance, or until that is seen to be out of reach. */
export function controlledRun<State>(
  propagation: Propagation<State>,
  initial: State,
  tolerance: number,
): Controlled<State> {
  const { order, space } = propagation;
  const goal = (): number => Math.max(tolerance, space?.attainable() ?? 0);
  const ratio = Math.max(LEAST_RATIO, LEAST_GAIN ** (1 / order));
  let { segments, trajectory: coarse } = pilot(propagation, initial, goal);
  // Once the mesh has passed its check, what the check showed stands for its error.
  let meshErrors: number[] | undefined = space ? undefined : [];
  let previous = Infinity;
  for (let round = 1; ; round++) {
    if (!meshErrors) space?.enrich();
    const finer = refined(segments, ratio);
    const trajectory = propagation.run(finer);
    const size = largest(trajectory.states.map((state) => propagation.norm(state)));
    const rounding = STEP_ROUNDING * (trajectory.steps + LEAST_STEPS) * size;
    const frozen = frozenError(propagation, finer, trajectory);
    const changes = propagation
      .distances(coarse.states, trajectory.states)
      .map((change, i) => (i === 0 ? change : Math.hypot(change, frozen)));
    const errors = changes.map((change, i) => change + (meshErrors?.[i] ?? 0) + rounding);
    const error = largest(errors) / size;
    if (error <= goal() || largest(changes) <= rounding || round === MOST_ROUNDS) {
      return { trajectory, errors };
    }

    const isIdle = goal() > tolerance || (previous < SATURATED && error > previous / LEAST_GAIN);
    const mostSteps = (isIdle ? MOST_IDLE_WORK : MOST_WORK) / propagation.stepWork();
    if (ratio * stepCount(finer) > mostSteps) return { trajectory, errors };
    previous = error;

    let timeError = largest(changes) / size;
    if (!meshErrors) {
      const { states } = propagation.run(segments);
      const meshChanges = propagation.distances(coarse.states, states);
      timeError = Math.hypot(largest(propagation.distances(states, trajectory.states)), frozen) / size;
      if (largest(meshChanges) / size < goal() / 2 && timeError < SATURATED) meshErrors = meshChanges;
    }
    const wanted = timeError < SATURATED ? ((3 * timeError) / goal()) ** (1 / order) : 2 * ratio;
    const jump = Math.min(wanted, GREATEST_JUMP, mostSteps / stepCount(finer));
    segments = jump > ratio ? refined(segments, jump) : finer;
    coarse = jump > ratio ? propagation.run(segments) : trajectory;
  }
}
