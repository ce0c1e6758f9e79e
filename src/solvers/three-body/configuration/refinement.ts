/** Refines the grid and adds partial waves until a number, an energy or a strength, has settled. */
import { withProgress } from "../../../display/progress.js";
import { extrapolate, fittedOrder } from "../../../numerics/extrapolate.js";
import type { ChannelField } from "./channel-field.js";
import { FaddeevEquation } from "./faddeev-equation.js";
import type { Forces } from "./forces.js";
import { automaticGrid, fineness, type Target } from "./grids.js";

/** A number found on one grid. */
export interface Sample {
  readonly value: number;
  /** The error of finding it on that grid. */
  readonly noise: number;
  /** The leading eigenvectors. The last is the one sought. */
  readonly fields: readonly ChannelField[];
}

/** The number to be converged. */
export interface Quantity<Found extends Sample> {
  readonly first: Found;
  /** The absolute error allowed. */
  readonly allowed: number;
  target(sample: Found): Target;
  /** Its value on a grid, from that on another; undefined if this grid has none. */
  find(equation: FaddeevEquation, previous: Found): Found | undefined;
}

/** A limit, the shares of its error, and the finest solution. */
export interface Refined<Found> {
  readonly value: number;
  readonly gridError: number;
  readonly waveError: number;
  readonly sample: Found;
  readonly equation: FaddeevEquation;
}

/** The highest waves tried in turn. They are even, since odd and even truncations may approach from opposite sides. */
const WAVES = [4, 6, 8, 12, 16, 22, 30, 40];

/** States are first sought, and grids first refined, with the waves up to this one. */
export const FIRST_WAVES = WAVES[0];

const MOST_LEVELS = 11;

/** No level is begun after one with this many columns, when J takes 100 MB. */
const MOST_COLUMNS = 3500;

/** A refinement costs about this many times the last. */
const COST_GROWTH = 2.5;

/** No refinement is begun that would take the multiplications on one number beyond this, about half a minute. */
const MOST_WORK = 1e11;

/**
 * The remaining error is bounded as if it fell at no more than the trusted order, and a last change that fell faster
 * than at the fastest may be small by chance. Cusps make the partial waves converge at order 5. Grids converge at
 * order 8 at best, but unevenly, since their knots move.
 */
const ORDERS = { grid: { trusted: 2, fastest: 4 }, waves: { trusted: 4, fastest: 8 } };

/** Three grids can agree by chance, so the change before them is not taken to have shrunk by more than this (by trial). */
const GREATEST_GAIN = 12;

/** The levels over which the scatter from a jump is measured. */
const SCATTERED = 4;

/** What the last value still lacks, and a bound on the error that remains once that is added. */
function tailOf(
  counts: number[],
  values: number[],
  { trusted, fastest }: typeof ORDERS.grid,
): { rest: number; error: number } {
  if (values.length < 3) return { rest: 0, error: Infinity };
  const [n0, n1, n2] = counts.slice(-3);
  const [v0, v1, v2] = values.slice(-3);
  const [earlier, last] = [Math.abs(v1 - v0), Math.abs(v2 - v1)];
  const order = fittedOrder(counts, values);
  if (order === undefined || order < 1) {
    const isDrifting = (v1 - v0) * (v2 - v1) > 0;
    return { rest: 0, error: isDrifting ? 4 * (earlier + last) : Math.max(2 * last, earlier / 2) };
  }
  const change = Math.max(last, earlier * (n0 / n1) ** fastest);
  const error = change / ((n2 / n1) ** Math.min(order, trusted) - 1);
  // A sequence may still turn round, so the extrapolation itself counts towards the error.
  const rest = extrapolate({ counts, values }) - v2;
  return { rest, error: error + Math.abs(rest) };
}

/**
 * The grid is refined with a few waves, waves are added on the last grid but one, and the grid is then refined with
 * them all. Undefined if the number ceases to exist on the way.
 */
export function refine<Found extends Sample>(
  forces: Forces,
  quantity: Quantity<Found>,
  maxL: number | undefined,
): Refined<Found> | undefined {
  return withProgress({ label: "refining three bodies" }, (bar) => {
    const refinement = new Refinement(forces, quantity, () => bar.tick());
    try {
      return refinement.run(maxL);
    } catch (error) {
      if (error instanceof Vanished) return undefined;
      throw error;
    }
  });
}

class Vanished extends Error {}

class Refinement<Found extends Sample> {
  private work = 0;
  private sample: Found;
  private equation: FaddeevEquation | undefined;
  /** The target and the value of each level. */
  private readonly targets: Target[] = [];
  private values: number[] = [];

  constructor(
    private readonly forces: Forces,
    private readonly quantity: Quantity<Found>,
    private readonly tick: () => void,
  ) {
    this.sample = quantity.first;
  }

  run(maxL: number | undefined): Refined<Found> {
    const { allowed } = this.quantity;
    let waves = { rest: 0, error: 0 };
    if (maxL !== undefined) this.refineGrid(maxL, allowed, MOST_WORK);
    else {
      this.refineGrid(FIRST_WAVES, allowed / 2, MOST_WORK / 5);
      const level = this.values.length - 2;
      const added = this.addWaves(level, Math.max(allowed, this.gridTail().error) / 2);
      waves = added;
      const gain = this.sample.value - this.values[level];
      this.values = this.values.slice(0, level + 1).map((value) => value + gain);
      this.addLevel(added.maxL);
      this.refineGrid(added.maxL, Math.max(allowed - waves.error, waves.error), MOST_WORK);
    }
    const { sample, equation } = this;
    if (!equation) throw new Vanished();
    const grid = this.gridTail();
    const value = sample.value + grid.rest + waves.rest;
    return { value, gridError: grid.error + sample.noise, waveError: waves.error, sample, equation };
  }

  private isSpent(mostWork: number): boolean {
    const { equation } = this;
    if (!equation) return false;
    return (
      this.work + COST_GROWTH * equation.work > mostWork ||
      equation.size > MOST_COLUMNS * equation.radial.size
    );
  }

  private gridTail(): { rest: number; error: number } {
    if (this.forces.pairs.some(({ edges }) => edges.length > 0)) {
      // Across a jump the values scatter, and only their spread says how far they may be off.
      const recent = this.values.slice(-SCATTERED);
      return {
        rest: 0,
        error: recent.length < SCATTERED ? Infinity : 2 * (Math.max(...recent) - Math.min(...recent)),
      };
    }
    const { values } = this;
    const { rest, error } = tailOf(
      values.map((_, level) => fineness(level)),
      values,
      ORDERS.grid,
    );
    const thirdLast = values.length > 3 ? Math.abs(values[values.length - 3] - values[values.length - 4]) : 0;
    return { rest, error: Math.max(error, thirdLast / GREATEST_GAIN) };
  }

  private refineGrid(maxL: number, allowed: number, mostWork: number): void {
    while (this.values.length < SCATTERED && this.gridTail().error === Infinity) this.addLevel(maxL);
    const isOpen = (): boolean => this.values.length < MOST_LEVELS && !this.isSpent(mostWork);
    while (isOpen() && this.gridTail().error + this.sample.noise > allowed) this.addLevel(maxL);
  }

  private addLevel(maxL: number): void {
    const level = this.values.length;
    this.targets[level] = this.quantity.target(this.sample);
    this.values.push(this.solve(level, maxL));
  }

  private addWaves(level: number, allowed: number): { rest: number; error: number; maxL: number } {
    const counts: number[] = [];
    const values: number[] = [];
    let found = { rest: 0, error: Infinity, maxL: FIRST_WAVES };
    for (const maxL of WAVES) {
      counts.push(maxL + 1);
      values.push(maxL === FIRST_WAVES ? this.values[level] : this.solve(level, maxL));
      found = { ...tailOf(counts, values, ORDERS.waves), maxL };
      if (found.error <= allowed || (values.length >= 3 && this.isSpent(0.7 * MOST_WORK))) break;
    }
    return found;
  }

  private solve(level: number, maxL: number): number {
    this.equation = new FaddeevEquation(
      this.forces,
      automaticGrid(this.forces, this.targets[level], level, maxL),
    );
    const sample = this.quantity.find(this.equation, this.sample);
    if (!sample) throw new Vanished();
    this.sample = sample;
    this.work += this.equation.work;
    this.tick();
    return sample.value;
  }
}
