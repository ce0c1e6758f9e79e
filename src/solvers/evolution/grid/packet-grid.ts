import { checkMemory } from "../../../core/memory.js";
import { type LineEquation, SIDES } from "../../../fem/line/equation.js";
import { withWorkspace } from "../../../linalg/workspace.js";
import { pulseEdges } from "../line/drive-survey.js";
import { outlineOf } from "../line/outline.js";
import { sampleState } from "../line/packet-space.js";
import type { Request } from "../line/request.js";
import { Grid, type GridState, toPairs, valuesAt } from "./grid.js";
import { Smoothness } from "./smoothness.js";
import { type Spill, SplitStepper } from "./split-stepper.js";

/** Says that a problem is better left to finite elements. */
export class UnsuitedToGrid extends Error {}

/** Beyond this a packet fills so little of its box, or has so rough a part, that a graded mesh does better. */
const MOST_POINTS = 8192;

/**
 * The part of the tolerance that may lie in each margin of the grid. What wraps round spoils the steps: at ten times
 * this they had to be up to three times shorter (measured).
 */
const SPILL_SHARE = 0.03;

/** The grid grows by at least this part of itself when the packet reaches a margin. */
const GROWTH = 0.1;

/** Of the points that were already searched for pulses, one in this many is sampled again. */
const THINNING = 8;

/** Two runs are kept at once, and then the states on a mesh and at its sites, each three times as large; all are complex. */
const COPIES_OF_STATES = 16;

/** A grid that follows a packet. It gains length and points where the packet nears its margins, and never shrinks. */
export class PacketGrid {
  grid: Grid;
  /** The tolerance times the norm of the state. */
  goal = 0;
  private readonly smoothness: Smoothness;
  /** The size of the grid whose box was last searched for features. */
  private searchedSize = 0;

  constructor(
    private readonly equation: LineEquation,
    private readonly request: Request,
  ) {
    this.smoothness = new Smoothness(equation, request);
    const { from, to, width, peaks } = outlineOf(equation, request.initial, SPILL_SHARE * request.tolerance);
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

  /** It lives in the workspace. */
  stepper(): SplitStepper {
    return new SplitStepper(this.grid, this.equation.coefficients, this.request);
  }

  private initialAt(points: ArrayLike<number>): Float64Array {
    const { channels } = this.equation.coefficients;
    return toPairs(sampleState("initial", this.request.initial, points, channels), channels);
  }

  initial(): GridState {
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

  /** Searches again if the grid has more than `factor` times the points that it had at the last search. */
  searchIfGrown(factor: number): void {
    if (this.grid.size > factor * this.searchedSize) this.search();
  }

  private isOver(spill: Spill): boolean[] {
    return spill.map((norm) => !(norm <= SPILL_SHARE * this.goal));
  }

  holds(spill: Spill): boolean {
    return !this.isOver(spill).includes(true);
  }

  /** Moves the margins that a state has reached. True if there are any. */
  grow(spill: Spill): boolean {
    const isOver = this.isOver(spill);
    if (!isOver.includes(true)) return false;
    const { from, to } = this.grid;
    if (SIDES.some((side) => isOver[side] && [from, to][side] === this.equation.domain[side])) {
      throw new UnsuitedToGrid();
    }
    this.grid = this.checked(this.grid.enlarged(this.equation.domain, 1 + GROWTH, isOver));
    return true;
  }

  /** The ends of the stretches of time on which the drive is smooth at every point. */
  edges(): readonly number[] {
    return pulseEdges(this.equation, this.request, this.grid.points);
  }

  /** Adds the pulses that lie outside an earlier box. A few points from inside it show how large the drive is. */
  edgesBeyond({ from, to }: Grid, marks: readonly number[]): readonly number[] {
    const { grid } = this;
    if (grid.from === from && grid.to === to) return marks;
    const points = grid.points.filter((x, j) => x < from || x > to || j % THINNING === 0);
    return pulseEdges(this.equation, { ...this.request, marks }, points);
  }

  /** A grid that is finer and wider. A box that already ends at a wall could not be checked by it. */
  enrich(factor: number): void {
    const { from, to } = this.grid;
    this.grid = this.checked(this.grid.enlarged(this.equation.domain, factor, [true, true, true]));
    if (SIDES.some((side) => [from, to][side] === this.equation.domain[side])) throw new UnsuitedToGrid();
  }
}
