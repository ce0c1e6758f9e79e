import { KantorError } from "../../core/errors.js";
import { checkMemory } from "../../core/memory.js";
import { checkOptions } from "../../core/options.js";
import type { Plot } from "../../display/plot/plot.js";
import { withProgress } from "../../display/progress.js";
import { Result } from "../../display/result.js";
import { type Table, table } from "../../display/table.js";
import { nearestRange } from "../../linalg/pencil/gaps.js";
import { range } from "../../numerics/range.js";
import { type BoundStateOptions, readStateRequest, shortageWarning } from "../state-request.js";
import { isComplex, type Stack, thresholdsAt } from "./layers.js";
import { Matching, ROUNDING } from "./matching.js";
import { stackPlot } from "./picture.js";

/** Enough to resolve a level at 1e-20 of its bracket to the last bit. Only one at zero takes them all. */
const MOST_BISECTIONS = 120;

/** Counts levels, and finds them by bisection, which loses no member of a multiplet. */
class Levels {
  readonly threshold: number;
  private readonly floor: number;
  private readonly counts = new Map<number, number>();

  constructor(
    private readonly stack: Stack,
    private readonly isSecondOpinion: boolean,
  ) {
    this.threshold = Math.min(...stack.ends.flatMap(thresholdsAt));
    this.floor = stack.layers.reduce((least, { thresholds }) => Math.min(least, thresholds[0].re), Infinity);
  }

  countBelow(wanted: number): number {
    const energy = Math.min(wanted, this.threshold);
    if (energy <= this.floor) return 0;
    const count =
      this.counts.get(energy) ?? new Matching(this.stack, energy, this.isSecondOpinion).countBelow();
    this.counts.set(energy, count);
    return count;
  }

  /** The level with `index` others below it. */
  at(index: number): number {
    let lower = this.floor;
    let upper = Math.min(this.threshold, this.ceilingOf(index));
    for (let step = 0; step < MOST_BISECTIONS; step++) {
      const middle = (lower + upper) / 2;
      if (middle === lower || middle === upper) break;
      if (this.countBelow(middle) > index) upper = middle;
      else lower = middle;
    }
    return (lower + upper) / 2;
  }

  /** Walls around any one layer can only raise the levels, so that of a box in its lowest channel is a bound. */
  private ceilingOf(index: number): number {
    return this.stack.layers.reduce(
      (least, { length, stiffness, thresholds }) =>
        Math.min(least, thresholds[0].re + stiffness * (((index + 2) * Math.PI) / length) ** 2),
      Infinity,
    );
  }
}

/** The bound states of constant layers. */
export class PiecewiseBoundStates extends Result {
  /** Ascending. Fewer than `count`, with a warning, if no more exist. */
  readonly energies: number[];
  /** Absolute errors, which come from rounding alone. */
  readonly errors: number[];
  /** For each state, how many lie below it. */
  readonly indices: number[];
  /** Where the continuous spectrum begins; Infinity between two walls. */
  readonly threshold: number;
  readonly warnings: string[];
  readonly #stack: Stack;

  constructor(stack: Stack, options: BoundStateOptions) {
    super();
    checkOptions("boundStates", options, ["count", "near"]);
    const { count, near } = readStateRequest(options);
    if (isComplex(stack)) {
      throw new KantorError(
        "boundStates needs real potentials, but these are complex; use resonances({ near })",
      );
    }
    const levels = new Levels(stack, false);
    const secondOpinion = new Levels(stack, true);
    const { threshold } = levels;
    const centre = near === undefined ? 0 : levels.countBelow(near);
    const first = Math.max(0, centre - count);
    const end = Math.min(centre + count, threshold < Infinity ? levels.countBelow(threshold) : Infinity);
    checkMemory(`${end - first} levels`, 1000 * (end - first), "ask for fewer");

    const found = withProgress({ label: "bound states", total: end - first }, (bar) =>
      range(first, end).map((index) => {
        const energy = levels.at(index);
        const error = 2 * Math.abs(secondOpinion.at(index) - energy) + 2 * ROUNDING * Math.abs(energy);
        bar.tick();
        return { index, energy, error };
      }),
    );
    const bound = found.filter(({ energy, error }) => energy + error < threshold);
    const states = bound.slice(
      ...nearestRange(
        bound.map(({ energy }) => energy),
        count,
        near,
      ),
    );

    this.#stack = stack;
    this.threshold = threshold;
    this.energies = states.map(({ energy }) => energy);
    this.errors = states.map(({ error }) => error);
    this.indices = states.map(({ index }) => index);
    this.warnings = shortageWarning(states.length, { count }, threshold);
  }

  table(): Table {
    return table({ state: this.indices, energy: this.energies }, { errors: { energy: this.errors } });
  }

  plot(): Plot {
    return stackPlot(this.#stack, this.energies);
  }
}
