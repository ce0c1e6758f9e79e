import { checkMemory } from "../../../core/memory.js";
import { withProgress } from "../../../display/progress.js";
import { type LineEquation, SIDES } from "../../../fem/line/equation.js";
import { withWorkspace } from "../../../linalg/workspace.js";
import { type Controlled, largest, refined } from "../../../magnus/control.js";
import { March, type Segment, type Trajectory } from "../../../magnus/march.js";
import { SPLITTING_ORDER } from "../../../magnus/splitting.js";
import { lastAtOrBelow } from "../../../numerics/search.js";
import { pulseEdges } from "../line/drive-survey.js";
import { outlineOf } from "../line/outline.js";
import { sampleState } from "../line/packet-space.js";
import type { Request } from "../line/request.js";
import { withStepBar } from "../timing.js";
import { Grid, type GridState, toPairs, valuesAt } from "./grid.js";
import { Smoothness } from "./smoothness.js";
import { type Spill, SplitStepper } from "./split-stepper.js";

/** Says that a problem is better left to finite elements. */
export class UnsuitedToGrid extends Error {}

/** Beyond this a packet fills so little of its box, or has so rough a part, that a graded mesh does better. */
const MOST_POINTS = 8192;

/** Where the drive is this slow beside the motion in the well, the long steps of an implicit method do better. */
const MOST_STEPS_PER_PIECE = 1500;

/** The errors of the pilot's steps may add up to this many tolerances: they mostly cancel, to a fifth or less (measured). */
const STEP_SHARE = 2;

/** The part of the tolerance that may lie in each margin of the grid. */
const SPILL_SHARE = 0.3;

/** The grid grows by at least this part of itself when the packet reaches a margin. */
const GROWTH = 0.1;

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

/** The rest of the tolerance is left for moving the states to a mesh. */
export const USABLE = 0.95;

/** Runs that differ by this many tolerances were not misled by their steps, but by something that a grid cannot hold. */
const HOPELESS = 1e3;

/** Each step, with its forty transforms, rounds the state by about this much. */
const STEP_ROUNDING = 16 * Number.EPSILON;

/** Two runs are kept at once, and then the states on a mesh of about three times the size; all are complex. */
const COPIES_OF_STATES = 10;

/**
 * Meets a tolerance on Fourier grids. A pilot run chooses its steps as it goes, and enlarges its grid ahead of the packet.
 * A second run is finer in time, box and spacing at once, and their distance is the error.
 */
export class GridRun {
  private readonly smoothness: Smoothness;
  private readonly kickTimes: number[];
  private readonly span: number;
  /** The tolerance times the norm of the state. */
  private goal = 0;
  private grid: Grid;
  /** The size of the grid whose box was last searched for features. */
  private searchedSize = 0;

  constructor(
    private readonly equation: LineEquation,
    private readonly request: Request,
  ) {
    const { times, kicks, initial, tolerance } = request;
    this.smoothness = new Smoothness(equation, request);
    this.kickTimes = kicks.map(({ time }) => time);
    this.span = times[times.length - 1] - times[0];
    const { from, to, width, peaks } = outlineOf(equation, initial, SPILL_SHARE * tolerance);
    const margin = (GROWTH / 2) * (to - from);
    this.grid = this.gridOver([from - margin, to + margin], width / 4);
    this.fit(peaks);
  }

  private gridOver(box: readonly number[], spacing: number): Grid {
    if (!(box[1] - box[0] <= MOST_POINTS * spacing)) throw new UnsuitedToGrid();
    return this.checked(Grid.covering(this.equation.domain, box, spacing));
  }

  private checked(grid: Grid): Grid {
    if (grid.size > MOST_POINTS) throw new UnsuitedToGrid();
    const { length } = this.request.times;
    const numbers = COPIES_OF_STATES * length * this.equation.coefficients.channels * grid.size;
    checkMemory(`keeping ${length} states`, numbers, "ask for fewer times");
    return grid;
  }

  private stepper(): SplitStepper {
    return new SplitStepper(this.grid, this.equation.coefficients, this.request);
  }

  private initialAt(points: ArrayLike<number>): Float64Array {
    const { channels } = this.equation.coefficients;
    return toPairs(sampleState("initial", this.request.initial, points, channels), channels);
  }

  private initial(): GridState {
    return { grid: this.grid, vector: this.initialAt(this.grid.points) };
  }

  /** Enlarges the grid until it holds the initial state. Its peaks show whether the points have stepped over a part. */
  private fit(peaks: readonly number[]): void {
    const atPeaks = this.initialAt(peaks);
    for (;;) {
      const state = this.initial();
      this.goal = this.request.tolerance * this.grid.norm(state.vector);
      const spill = withWorkspace(() => {
        const stepper = this.stepper();
        stepper.watch(state);
        return stepper.takeSpill();
      });
      const [missed] = valuesAt([state], peaks, (values) => this.grid.distance(values, atPeaks));
      if (!this.grow([spill[0], spill[1], Math.max(spill[2], missed)]) && !this.search()) return;
    }
  }

  /** Makes the grid fine enough for the features in its box. True if that changed it. */
  private search(): boolean {
    const { grid } = this;
    const spacing = this.smoothness.spacingFor(grid);
    if (spacing === undefined) throw new UnsuitedToGrid();
    if (spacing < grid.spacing) this.grid = this.gridOver([grid.from, grid.to], spacing);
    this.searchedSize = this.grid.size;
    return this.grid !== grid;
  }

  private isOver(spill: Spill): boolean[] {
    return spill.map((norm) => !(norm <= SPILL_SHARE * this.goal));
  }

  /** Moves the margins that a state has reached. True if there are any. */
  private grow(spill: Spill): boolean {
    const isOver = this.isOver(spill);
    if (!isOver.includes(true)) return false;
    const { from, to } = this.grid;
    if (SIDES.some((side) => isOver[side] && [from, to][side] === this.equation.domain[side])) {
      throw new UnsuitedToGrid();
    }
    this.grid = this.checked(this.grid.enlarged(this.equation.domain, 1 + GROWTH, isOver));
    return true;
  }

  /** A step near `guess` whose error is its share of the goal. */
  private probe(stepper: SplitStepper, state: GridState, from: number, guess: number): number {
    let length = guess;
    for (let round = 0; round < MOST_PROBES; round++) {
      const half = length / 2;
      const halves = stepper.step(stepper.step(state, from, half), from + half, half);
      const error = this.grid.distance(halves.vector, stepper.step(state, from, length).vector);
      const floor = (4 * STEP_ROUNDING * this.goal) / this.request.tolerance;
      const allowed = Math.max((STEP_SHARE * this.goal * length) / this.span, floor);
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
    let stepper = this.stepper();
    let edges = pulseEdges(this.equation, this.request, this.grid.points);
    let spill: Spill = [];
    let length = longest;
    let probed: GridState | undefined;
    const march: March<GridState> = new March([], times, this.kickTimes, this.initial(), () => {
      // The side steps to outputs must not bear on the grid.
      stepper.takeSpill();
      onStep(march.time);
    });
    for (;;) {
      stepper.takeSpill();
      const isAccepted = march.advance(
        stepper,
        () => !this.isOver((spill = stepper.takeSpill())).includes(true),
      );
      const from = march.time;
      if (isAccepted && from === end) return march;
      const edge = edges[Math.min(lastAtOrBelow(edges, from) + 1, edges.length - 1)];
      const tried = length;
      if (march.state !== probed && from < end) {
        const found = this.probe(stepper, march.state, from, Math.min(length, edge - from));
        // A piece shorter than a step says nothing against that step.
        length = found < edge - from ? Math.min(found, longest) : Math.max(length, Math.min(found, longest));
      }
      march.replan(isAccepted ? [stretchOf(from, edge, length, march.taken)] : []);
      // Steps that are too long spill too, and then the grid is not at fault.
      if (!isAccepted && length > TOO_LONG * tried) {
        this.grow(spill);
        if (this.grid.size >= 2 * this.searchedSize) this.search();
        [march.state] = this.grid.adopt([march.state]);
        stepper = this.stepper();
        edges = pulseEdges(this.equation, this.request, this.grid.points);
      }
      probed = march.state;
    }
  }

  private run(segments: readonly Segment[]): { trajectory: Trajectory<GridState>; spill: number } {
    return withWorkspace(() =>
      withStepBar(segments, (onStep) => {
        const stepper = this.stepper();
        const march = new March(segments, this.request.times, this.kickTimes, this.initial(), onStep);
        march.advance(stepper);
        return { trajectory: march, spill: largest(stepper.takeSpill()) };
      }),
    );
  }

  /** A grid that is finer and wider. A box that already ends at a wall could not be checked by it. */
  private enrich(): void {
    const { from, to } = this.grid;
    this.grid = this.checked(this.grid.enlarged(this.equation.domain, RATIO, [true, true, true]));
    if (SIDES.some((side) => [from, to][side] === this.equation.domain[side])) throw new UnsuitedToGrid();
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
    if (this.grid.size > this.searchedSize) this.search();
    let segments: readonly Segment[] = march.segments;
    let coarse: readonly GridState[] = march.states;
    for (let round = 1; ; round++) {
      this.enrich();
      segments = refined(segments, RATIO);
      const { grid } = this;
      const { trajectory, spill } = this.run(segments);
      // Far from the origin, the rounding of x itself turns the phase of a short wave.
      const jitter = (Math.PI * Number.EPSILON * Math.max(-grid.from, grid.to)) / grid.spacing;
      const rounding = ((STEP_ROUNDING * trajectory.steps + jitter) * this.goal) / this.request.tolerance;
      const errors = valuesAt(
        coarse,
        grid.points,
        (values, k) => grid.distance(values, trajectory.states[k].vector) + spill + rounding,
      );
      const excess = largest(errors) / (USABLE * this.goal);
      if (excess <= 1) return { trajectory, errors };
      if (round === MOST_ROUNDS || !(excess < HOPELESS) || 2 * rounding > this.goal) {
        throw new UnsuitedToGrid();
      }
      const jump = (3 * excess) ** (1 / SPLITTING_ORDER) / RATIO;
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
