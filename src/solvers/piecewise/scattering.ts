import { KantorError } from "../../core/errors.js";
import { checkFinite, checkOptions } from "../../core/options.js";
import type { Plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { type Table, table } from "../../display/table.js";
import { ComplexMatrix } from "../../linalg/dense/complex-matrix.js";
import { range } from "../../numerics/range.js";
import { type Stack, thresholdsAt } from "./layers.js";
import { Matching, ROUNDING } from "./matching.js";
import { stackPlot } from "./picture.js";

/** The default tolerance on a line. Rounding exceeds it only inside a very narrow resonance, or after millions of waves. */
const NOTABLE_ERROR = 1e-10;

/** Scattering by constant layers at one energy. Open channels go by ascending threshold, those of the left end first. */
export class PiecewiseScattering extends Result {
  /** The E of the incident waves. */
  readonly energy: number;
  /** [[R→, T←], [T→, R←]] with both ends open; (1 + iK)(1 - iK)⁻¹ with one. A column is an incident channel. */
  readonly S: ComplexMatrix;
  /** How many channels are open at each end. */
  readonly openChannels: { readonly left: number; readonly right: number };
  /** The thresholds of all channels at each open end. */
  readonly thresholds: { readonly left: number[]; readonly right: number[] };
  /** The absolute error of the entries of S, which comes from rounding alone. */
  readonly error: number;
  readonly warnings: string[] = [];
  readonly #stack: Stack;

  constructor(stack: Stack, options: { readonly energy: number }) {
    super();
    checkOptions("scattering", options, ["energy"]);
    const energy = checkFinite("energy", options.energy);
    const thresholds = stack.ends.map(thresholdsAt);
    const [left, right] = thresholds.map((list) => list.filter((threshold) => threshold < energy).length);
    if (left + right === 0) {
      const lowest = Math.min(...thresholds.flat());
      const remedy =
        lowest < Infinity ? `raise it above the lowest threshold, ${lowest}` : "make an outer edge infinite";
      throw new KantorError(`no channel is open at energy ${energy}; ${remedy}, or use boundStates`);
    }
    // With one open end, S is 1 for the wave sin kx, whose reflection is -1.
    const sign = thresholds.every((list) => list.length > 0) ? 1 : -1;
    const [S, other] = [false, true].map((isSecondOpinion) => {
      const { fromLeft, fromRight, forward } = new Matching(stack, energy, isSecondOpinion).whole();
      return ComplexMatrix.fromFunction(left + right, left + right, (i, j) => {
        if (j < left) return i < left ? fromLeft.get(i, j) : forward.get(i - left, j);
        return i < left ? forward.get(j - left, i) : fromRight.get(i - left, j - left);
      }).scale(sign);
    });
    // Both opinions round the phases k x at the ends alike.
    const phases = stack.ends.map(({ position, beyond }) =>
      typeof beyond === "string"
        ? 0
        : Math.abs(position) * Math.sqrt(Math.max(0, energy - beyond.thresholds[0].re) / beyond.stiffness),
    );

    this.#stack = stack;
    this.energy = energy;
    this.S = S;
    this.openChannels = { left, right };
    this.thresholds = { left: thresholds[0], right: thresholds[1] };
    this.error =
      4 * other.sub(S).maxAbs() + ROUNDING * (stack.layers.length + stack.channels + Math.max(...phases));
    if (!(this.error <= NOTABLE_ERROR)) {
      this.warnings.push(
        `Rounding leaves S uncertain by ${this.error.toExponential(0)}: it is very sensitive to the layers at this energy.`,
      );
    }
  }

  /** The error, as a list with an entry for each incident channel. */
  get errors(): number[] {
    return new Array<number>(this.S.rows).fill(this.error);
  }

  /** For each incident channel, the probability of leaving by the same end. */
  get reflection(): number[] {
    return this.#probabilities(true);
  }

  /** For each incident channel, the probability of leaving by the other end. */
  get transmission(): number[] {
    return this.#probabilities(false);
  }

  #probabilities(isSameEnd: boolean): number[] {
    const { left } = this.openChannels;
    return range(this.S.rows).map((from) =>
      this.S.column(from)
        .filter((_, to) => (to < left === from < left) === isSameEnd)
        .reduce((sum, entry) => sum + entry.abs() ** 2, 0),
    );
  }

  table(): Table {
    const { left, right } = this.openChannels;
    const names = [...range(left).map((i) => `left ${i}`), ...range(right).map((i) => `right ${i}`)];
    const rows = names.flatMap((from, j) => names.map((to, i) => ({ from, to, S: this.S.get(i, j) })));
    return table(rows, {
      caption: `Scattering at E = ${this.energy}`,
      errors: { S: rows.map(() => this.error) },
    });
  }

  plot(): Plot {
    return stackPlot(this.#stack, [this.energy]);
  }
}
