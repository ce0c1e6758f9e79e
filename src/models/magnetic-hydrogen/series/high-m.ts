import { Matrix } from "ml-matrix";
import { KantorError } from "../../../core/errors.js";
import { checkFinite, checkInteger, checkOptions } from "../../../core/options.js";
import type { ChannelValues, SummableChannels } from "../../../solvers/series/series-switch.js";
import { FLOATING, SYMBOLIC } from "../../../symbolic/arithmetic.js";
import { LadderExpansion, type StateNumber } from "../../../symbolic/ladder-expansion.js";
import type { LadderProblem } from "../../../symbolic/ladder-problem.js";
import { Polynomial } from "../../../symbolic/polynomial.js";
import type { RationalFunction } from "../../../symbolic/rational-function.js";
import { HIGHEST_ORDER, Series } from "../../../symbolic/series.js";
import { ChannelSeries } from "./channel-series.js";
import { Channels, mapTable, toMatrices } from "./channels.js";
import { type Atom, highM } from "./expansions.js";
import { transverseDipole } from "./transverse-dipole.js";

/** The options of `taylor`. */
export interface TaylorOptions {
  /** The highest power of z. */
  readonly degree: number;
  /** Whether to add H_jj to E_j, as the adiabatic approximation does. The default is false. */
  readonly withH?: boolean;
}

/**
 * The transverse problem expanded about a radius ρ_s, for all z. The coefficients are formulas in z and R = √(z² + ρ_s²),
 * and in x0 = γρ_s²/2 if that is a symbol. The parameter `epsilon` counts orders, and is 1 by default.
 */
export class HighMSeries extends ChannelSeries implements SummableChannels {
  readonly #centre: Polynomial;
  #lower?: { problem: LadderProblem; exact: LadderExpansion<RationalFunction> };

  constructor(atom: Atom, order: number, centre: Polynomial) {
    super(atom, highM(atom, order, centre), order);
    this.#centre = centre;
  }

  /** ρ_s. */
  get radius(): number {
    this.requireNumbers();
    return Math.sqrt(this.#centre.mul(2n).div(this.atom.gamma).evaluate());
  }

  /** The larger of ρ_s and the magnetic length. */
  get length(): number {
    return Math.max(this.radius, this.atom.gamma.evaluate() ** -0.5);
  }

  /** The values of z and R at a point, for `evaluate`, `term` and `sum` of a series. */
  point(z: number): { z: number; R: number } {
    const R = Math.hypot(checkFinite("z", z), this.radius);
    if (R === 0) {
      throw new KantorError("the series about the radius 0 has no value at z = 0; give a radius above 0");
    }
    return { z, R };
  }

  /** E, Q and H of the first channels through the whole order, in floating point. The errors are their last two terms. */
  at(z: number, options: { readonly count: number }): ChannelValues & { readonly errors: ChannelValues } {
    checkOptions("at", options, ["count"]);
    const channels = new Channels(this.expansion, FLOATING, this.order, this.point(z));
    const terms = channels.table(options.count, (series) => series.terms());
    const lastTerms = (list: number[]): number => FLOATING.sum(list.slice(1).slice(-2).map(Math.abs));
    return {
      ...toMatrices(mapTable(terms, FLOATING.sum)),
      errors: toMatrices(mapTable(terms, lastTerms), 1, 1),
    };
  }

  /** P_ij = ⟨i, |m| | ρ |j, |m| - 1⟩, where both sets of channels are expanded about the same radius. */
  dipole(i: StateNumber, j: StateNumber): Series {
    return transverseDipole(this.atom, this.exact.ladder, this.lower().exact, i, j);
  }

  /** The matrix P at z for the first channels, in floating point. */
  dipoleAt(z: number, options: { readonly count: number }): Matrix {
    checkOptions("dipoleAt", options, ["count"]);
    const channels = Array.from({ length: checkInteger("count", options.count) }, (_, j) => j);
    const [upper, lower] = [this.expansion.problem, this.lower().problem].map(
      (problem) => new LadderExpansion(problem, FLOATING, this.order, this.point(z)),
    );
    return new Matrix(
      channels.map((i) => channels.map((j) => transverseDipole(this.atom, upper, lower, i, j).evaluate())),
    );
  }

  /** The Taylor coefficients [U0, 0, U2, 0, …] of a channel's potential at z = 0, as `anharmonicOscillator` takes them. */
  taylor(channel: number, options: TaylorOptions): number[] {
    checkOptions("taylor", options, ["degree", "withH"]);
    const degree = checkInteger("degree", options.degree, 0, HIGHEST_ORDER);
    checkInteger("channel", channel, 0);
    const { R: radius } = this.point(0);
    const potential = options.withH
      ? this.energy(channel).add(this.H(channel, channel))
      : this.energy(channel);
    const terms = SYMBOLIC.sum(potential.coefficients).toPolynomial().collect(["R", "z"]);
    // In units of ρ_s, R² = 1 + z².
    const square = new Series(
      FLOATING,
      { name: "z", power: 1 },
      Array.from({ length: degree + 1 }, (_, k) => (k === 0 || k === 2 ? 1 : 0)),
    );
    const parts = terms.map(({ powers: [ofR, ofZ], coefficient }) => ({
      size: coefficient.evaluate() * radius ** (ofR + ofZ),
      shape: square.pow(ofR / 2).shift(ofZ),
    }));
    return square.coefficients.map(
      (_, k) => FLOATING.sum(parts.map(({ size, shape }) => size * shape.coefficient(k))) / radius ** k,
    );
  }

  protected override shownStates(): readonly StateNumber[] {
    return [0];
  }

  private lower(): { problem: LadderProblem; exact: LadderExpansion<RationalFunction> } {
    if (this.atom.mu.isZero()) {
      throw new KantorError("the dipole joins |m| to |m| - 1, so m cannot be 0; use m = 1 or -1");
    }
    if (this.#lower === undefined) {
      const { problem } = highM(
        { ...this.atom, mu: this.atom.mu.sub(Polynomial.ONE) },
        this.order,
        this.#centre,
      );
      this.#lower = { problem, exact: new LadderExpansion(problem, SYMBOLIC, this.order) };
    }
    return this.#lower;
  }
}
