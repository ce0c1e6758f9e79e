import { withProgress } from "../../../display/progress.js";
import type { LineEquation } from "../../../fem/line/equation.js";
import { largest } from "../../../linalg/largest.js";
import { withWorkspace } from "../../../linalg/workspace.js";
import { type Controlled, refined } from "../../../magnus/control.js";
import { March, type Segment, type Trajectory } from "../../../magnus/march.js";
import { SPLITTING_ORDER } from "../../../magnus/splitting.js";
import { lastAtOrBelow } from "../../../numerics/search.js";
import type { Request } from "../line/request.js";
import { withStepBar } from "../timing.js";
import { type GridState, valuesAt } from "./grid.js";
import { PacketGrid, UnsuitedToGrid } from "./packet-grid.js";
import type { Spill, SplitStepper } from "./split-stepper.js";

/** Where the drive is this slow beside the motion in the well, the long steps of an implicit method do better. */
const MOST_STEPS_PER_PIECE = 1500;

/** The pilot checks the length of its steps after this many, or this part of all so far. */
const STRETCH = 8;
const STRETCH_SHARE = 1 / 16;
const LEAST_STEPS = 16;
const MOST_PROBES = 12;

/** A step that must shrink below this part of itself is well outside its share. */
const TOO_LONG = 0.75;

/** The second run has this many times the steps and the points, and is then about six times as accurate. */
const RATIO = 1.25;
const MOST_ROUNDS = 3;

/** After a miss, the steps are planned for an error this many times below the tolerance. */
const MARGIN = 1.5;

/** The rest of the tolerance is left for moving the states to a mesh. */
export const USABLE = 0.95;

/** Runs that differ by this many tolerances were not misled by their steps, but by something that a grid cannot hold. */
const HOPELESS = 1e3;

/** Each step, with its forty transforms, rounds the state by up to this much (measured). */
const STEP_ROUNDING = 64 * Number.EPSILON;

/**
 * Meets a tolerance on Fourier grids. A pilot run chooses its steps as it goes, and enlarges its grid ahead of the packet.
 * A second run is finer in time, box and spacing at once, and their distance is the error.
 */
export class GridRun {
  private readonly space: PacketGrid;
  private readonly kickTimes: number[];
  private readonly span: number;

  constructor(
    equation: LineEquation,
    private readonly request: Request,
  ) {
    const { times, kicks } = request;
    this.space = new PacketGrid(equation, request);
    this.kickTimes = kicks.map(({ time }) => time);
    this.span = times[times.length - 1] - times[0];
  }

  /** A step near `guess` whose error is its share of the goal. */
  private probe(stepper: SplitStepper, state: GridState, from: number, guess: number): number {
    let length = guess;
    for (let round = 0; round < MOST_PROBES; round++) {
      const half = length / 2;
      const halves = stepper.step(stepper.step(state, from, half), from + half, half);
      const error = this.space.grid.distance(halves.vector, stepper.step(state, from, length).vector);
      const floor = (4 * STEP_ROUNDING * this.space.goal) / this.request.tolerance;
      const allowed = Math.max((this.space.goal * length) / this.span, floor);
      const factor = (allowed / error) ** (1 / SPLITTING_ORDER);
      // A length that is nearly right is corrected without another trial.
      if (factor > TOO_LONG) return length * Math.min(factor, 1.5);
      length *= Math.max(0.25, factor);
    }
    throw new UnsuitedToGrid();
  }

  /** Goes through the run once, choosing the steps for one stretch at a time. */
  private pilot(onStep: (time: number) => void): March<GridState> {
    const { times, marks } = this.request;
    const end = marks[marks.length - 1];
    const longest = this.span / LEAST_STEPS;
    let stepper = this.space.stepper();
    let edges = this.space.edges();
    let spill: Spill = [];
    let length = longest;
    let piece = { from: marks[0], to: edges[1] };
    let probed: GridState | undefined;
    const march: March<GridState> = new March([], times, this.kickTimes, this.space.initial(), () => {
      // The side steps to outputs must not bear on the grid.
      stepper.takeSpill();
      onStep(march.time);
    });
    for (;;) {
      stepper.takeSpill();
      const isAccepted = march.advance(stepper, () => this.space.holds((spill = stepper.takeSpill())));
      const from = march.time;
      if (isAccepted && from === end) return march;
      const edge = edges[Math.min(lastAtOrBelow(edges, from) + 1, edges.length - 1)];
      // The steps of a short piece say little about those of a longer one.
      if (edge !== piece.to && from < end) {
        length = Math.min(longest, length * Math.max(1, (edge - from) / (piece.to - piece.from)));
        piece = { from, to: edge };
      }
      const tried = length;
      if (march.state !== probed && from < end) {
        const found = this.probe(stepper, march.state, from, Math.min(length, edge - from));
        // A piece shorter than a step says nothing against that step.
        length = found < edge - from ? Math.min(found, longest) : Math.max(length, Math.min(found, longest));
      }
      march.replan(isAccepted ? [stretchOf(from, edge, length, march.taken)] : []);
      // Steps that are too long spill too, and then the grid is not at fault.
      if (!isAccepted && length > TOO_LONG * tried) {
        const known = this.space.grid;
        this.space.grow(spill);
        this.space.searchIfGrown(2);
        [march.state] = this.space.grid.adopt([march.state]);
        stepper = this.space.stepper();
        edges = this.space.edgesBeyond(known, edges);
      }
      probed = march.state;
    }
  }

  private run(segments: readonly Segment[]): { trajectory: Trajectory<GridState>; spill: number } {
    return withWorkspace(() =>
      withStepBar(segments, (onStep) => {
        const stepper = this.space.stepper();
        const march = new March(segments, this.request.times, this.kickTimes, this.space.initial(), onStep);
        march.advance(stepper);
        return { trajectory: march, spill: largest(stepper.takeSpill()) };
      }),
    );
  }

  /** The run, with errors that leave out the weight. */
  solve(): Controlled<GridState> {
    let reached = this.request.times[0];
    const march = withProgress({ label: "time steps", total: 100 }, (bar) =>
      withWorkspace(() =>
        this.pilot((time) => {
          bar.tick(Math.floor(this.percentOf(time)) - Math.floor(this.percentOf(reached)));
          reached = time;
        }),
      ),
    );
    this.space.searchIfGrown(1);
    let segments: readonly Segment[] = march.segments;
    let coarse: readonly GridState[] = march.states;
    for (let round = 1; ; round++) {
      this.space.enrich(RATIO);
      segments = refined(segments, RATIO);
      const { grid } = this.space;
      const { trajectory, spill } = this.run(segments);
      // Far from the origin, the rounding of x itself turns the phase of a short wave.
      const jitter = (Math.PI * Number.EPSILON * Math.max(-grid.from, grid.to)) / grid.spacing;
      const rounding =
        ((STEP_ROUNDING * trajectory.steps + jitter) * this.space.goal) / this.request.tolerance;
      const errors = valuesAt(
        coarse,
        grid.points,
        (values, k) => grid.distance(values, trajectory.states[k].vector) + spill + rounding,
      );
      const excess = largest(errors) / (USABLE * this.space.goal);
      if (excess <= 1) return { trajectory, errors };
      if (round === MOST_ROUNDS || !(excess < HOPELESS) || 2 * rounding > this.space.goal) {
        throw new UnsuitedToGrid();
      }
      // This run can be the coarser of the next pair, unless it is likely to miss the tolerance too.
      const jump = (MARGIN * excess) ** (1 / SPLITTING_ORDER) / RATIO;
      if (jump > 1) segments = refined(segments, jump);
      coarse = (jump > 1 ? this.run(segments).trajectory : trajectory).states;
    }
  }

  private percentOf(time: number): number {
    return (100 * (time - this.request.times[0])) / this.span;
  }
}

/** The next steps of about a length towards an edge. */
function stretchOf(from: number, edge: number, length: number, taken: number): Segment {
  const needed = Math.ceil((edge - from) / length - 1e-9) || 1;
  if (needed > MOST_STEPS_PER_PIECE) throw new UnsuitedToGrid();
  const count = Math.max(STRETCH, Math.ceil(STRETCH_SHARE * taken));
  if (needed < 1.5 * count) return { from, to: edge, count: needed };
  return { from, to: from + (count * (edge - from)) / needed, count };
}
