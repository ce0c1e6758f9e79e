import { KantorError, quote } from "../core/errors.js";
import { type MimeBundle, RICH_DISPLAY } from "../core/host.js";
import { lazy } from "../core/lazy.js";
import { checkChoice, checkInteger, checkOptions } from "../core/options.js";
import { latex } from "../display/latex.js";
import { Shown } from "../display/shown.js";
import { toBrackets } from "../symbolic/commutators.js";
import type { Rational } from "../symbolic/rational.js";
import type { WordSum } from "../symbolic/words.js";
import {
  derivativeOf,
  exponentByIntegrals,
  exponentByRecurrence,
  gaugeTransform,
  weightOf,
} from "./generator.js";

/** coefficient · τ^power · [H_a, [H_b, … H_z]], times i if the number of letters is even. */
export interface CommutatorTerm {
  /** The orders of the derivatives, as in "002" for [H, [H, H₂]]. */
  readonly bracket: string;
  readonly power: number;
  readonly coefficient: Rational;
}

/** The number of words grows fourfold from one order to the next, and the work faster still. */
const GREATEST_ORDER = 16;
const TERMS_PER_LINE = 3;

/** A power series in the step τ whose terms are commutators of H and its time derivatives. It shows itself typeset. */
export class CommutatorSeries extends Shown {
  readonly #products: WordSum;
  readonly #terms: () => CommutatorTerm[];

  /** `products` is -i τ^excess times the series, in the letters of the generator. */
  constructor(
    private readonly symbol: { latex: string; text: string },
    products: WordSum,
    excess: number,
  ) {
    super();
    this.#products = products;
    this.#terms = lazy(() =>
      [...toBrackets(products).terms]
        .map(([bracket, coefficient]) => ({
          bracket,
          power: weightOf(bracket) - excess,
          // (-i)^(n-1) is ±1 or ±i.
          coefficient: bracket.length % 4 <= 1 ? coefficient : coefficient.neg(),
        }))
        .sort(
          (a, b) =>
            a.power - b.power || a.bracket.length - b.bracket.length || (a.bracket < b.bracket ? -1 : 1),
        ),
    );
  }

  /** The series as commutators nested to the right, by ascending power. */
  get terms(): readonly CommutatorTerm[] {
    return this.#terms();
  }

  /** The products that occur when every commutator is written out. */
  get words(): string[] {
    return [...this.#products.terms.keys()].sort();
  }

  /** c_w in Σ (-i)^(n-1) c_w H_w₁ … H_wₙ. Unlike the commutators, these are unique. */
  coefficient(word: string): Rational {
    if (typeof word !== "string" || !/^[0-9a-z]+$/.test(word)) {
      throw new KantorError(
        `word must be a string of derivative orders such as "011", but is ${quote(word)}`,
      );
    }
    return this.#products.coefficient(word);
  }

  /** Whether two series agree exactly. */
  equals(other: CommutatorSeries): boolean {
    return this.#products.equals(other.#products);
  }

  /** LaTeX for mathematics mode, without dollars. */
  toLatex(): string {
    const letter = (k: number): string => (k === 0 ? "H" : `H_{${k}}`);
    const parts = this.written(letter, (numerator, denominator, power) => {
      const top = `${numerator}${power > 0 ? `\\tau^{${power}}` : ""}`;
      return denominator === 1n ? top : `\\frac{${top || 1}}{${denominator}}`;
    });
    const lines = parts.map((part, i) => (i > 0 && i % TERMS_PER_LINE === 0 ? `\\\\ &${part}` : part));
    return `\\begin{aligned} ${this.symbol.latex} = {}&${lines.join(" ")} \\end{aligned}`;
  }

  override toString(): string {
    const parts = this.written(
      (k) => (k === 0 ? "H" : `H${k}`),
      (numerator, denominator, power) =>
        power === 0 ? numerator : `${numerator}τ^${power}${denominator === 1n ? "" : `/${denominator}`} `,
    );
    return `${this.symbol.text} = ${parts.join(" ")}`;
  }

  override [RICH_DISPLAY](): MimeBundle {
    return latex(this.toLatex(), this.toString())[RICH_DISPLAY]();
  }

  private written(
    letter: (derivative: number) => string,
    factor: (numerator: string, denominator: bigint, power: number) => string,
  ): string[] {
    const parts = this.terms.map(({ bracket, power, coefficient }, index) => {
      const { numerator, denominator } = coefficient.abs();
      const sign = coefficient.sign() < 0 ? "- " : index > 0 ? "+ " : "";
      const top = `${numerator === 1n ? "" : numerator}${bracket.length % 2 === 0 ? "i" : ""}`;
      const operator = [...bracket]
        .map((each) => letter(derivativeOf(each)))
        .reduceRight((inner, outer) => `[${outer}, ${inner}]`);
      return `${sign}${factor(top, denominator, power)}${operator}`;
    });
    return parts.length > 0 ? parts : ["0"];
  }
}

/** Requires an even order from 2 to `greatest`. */
export function checkOrder(order: unknown, greatest: number): number {
  return checkChoice(
    "order",
    order,
    Array.from({ length: greatest / 2 }, (_, i) => 2 * i + 2),
  );
}

/** How `magnusSeries` works. */
export interface MagnusSeriesOptions {
  /** The explicit "recurrence", which is the default, or iterated "integrals". They agree exactly. */
  readonly route?: "recurrence" | "integrals";
}

/**
 * The effective Hamiltonian A of one step: U(t + τ, t) = exp(-iτA) + O(τ^(order + 1)), in exact rationals.
 * H_k is the k-th time derivative of H at t + τ/2. `order` is even, and at most 16.
 *
 * @example
 * magnusSeries(4); // A = H + τ^2/24 H2 + iτ^2/12 [H, H1]
 * magnusSeries(6).coefficient("011"); // 1/240
 */
export function magnusSeries(order: number, options: MagnusSeriesOptions = {}): CommutatorSeries {
  checkOrder(checkInteger("order", order), GREATEST_ORDER);
  checkOptions("magnusSeries", options, ["route"]);
  const route = checkChoice("route", options.route ?? "recurrence", ["recurrence", "integrals"]);
  const exponent = route === "recurrence" ? exponentByRecurrence(order) : exponentByIntegrals(order);
  return new CommutatorSeries({ latex: "A", text: "A" }, exponent, 1);
}

/** The greatest order at which a change of gauge leaves a real operator. */
export const GREATEST_GAUGE_ORDER = 6;

/**
 * S and Ã in A = exp(-iS) Ã exp(iS), to order 2, 4 or 6. For real H both are real and symmetric, but for a term in
 * [H₁, H₂], which vanishes when only a potential depends on time.
 *
 * @example
 * gaugeSeries(4).gauge; // S = τ^2/12 H1
 */
export function gaugeSeries(order: number): { gauge: CommutatorSeries; hamiltonian: CommutatorSeries } {
  checkOrder(order, GREATEST_GAUGE_ORDER);
  const { gauge, exponent } = gaugeTransform(exponentByRecurrence(order), order);
  return {
    gauge: new CommutatorSeries({ latex: "S", text: "S" }, gauge, 0),
    hamiltonian: new CommutatorSeries({ latex: "\\tilde A", text: "Ã" }, exponent, 1),
  };
}

/** The terms of τA (or τÃ) and of S, for arithmetic with letters τ^(k+1) H_k. */
export interface Scheme {
  readonly exponent: readonly { bracket: string; coefficient: number }[];
  readonly gauge: Scheme["exponent"];
}

const schemes = new Map<string, Scheme>();

/** The coefficients with which the propagators step. */
export function schemeOf(order: number, isGauged: boolean): Scheme {
  const key = `${order} ${isGauged}`;
  let scheme = schemes.get(key);
  if (scheme) return scheme;
  const rounded = (series?: CommutatorSeries): Scheme["exponent"] =>
    series?.terms.map(({ bracket, coefficient }) => ({ bracket, coefficient: coefficient.toNumber() })) ?? [];
  const gauged = isGauged ? gaugeSeries(order) : undefined;
  scheme = { exponent: rounded(gauged?.hamiltonian ?? magnusSeries(order)), gauge: rounded(gauged?.gauge) };
  schemes.set(key, scheme);
  return scheme;
}
