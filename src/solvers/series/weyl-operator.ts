import { type Complex, complex } from "../../core/complex.js";
import { KantorError, quote } from "../../core/errors.js";
import { checkInteger } from "../../core/options.js";
import { SYMBOLIC } from "../../symbolic/arithmetic.js";
import type { PhaseSpace } from "../../symbolic/normal-form/phase-space.js";
import type { LadderTerm } from "../../symbolic/normal-form/weyl.js";
import { Polynomial } from "../../symbolic/polynomial.js";
import { Printable } from "../../symbolic/printable.js";
import { RationalFunction, type SymbolValues } from "../../symbolic/rational-function.js";
import { joinProducts } from "../../symbolic/series-format.js";
import { IMAGINARY_UNIT } from "../../symbolic/surds.js";

/** An operator, given by its action on the oscillator states |k⟩, or |k1, k2, …⟩. */
export class WeylOperator extends Printable {
  /** The names of the quantum numbers. */
  readonly numbers: readonly string[];

  constructor(
    space: PhaseSpace,
    /** Each takes |k⟩ to coefficient · √radicand |k + shift⟩. */
    readonly terms: readonly LadderTerm[],
  ) {
    super();
    this.numbers = space.numbered("k");
  }

  /** ⟨k|operator|k⟩, as a formula in the quantum numbers. */
  get diagonal(): RationalFunction {
    return this.coefficient(this.numbers.map(() => 0));
  }

  /** The factor of |k + shift⟩, without its square root. */
  coefficient(shift: readonly number[]): RationalFunction {
    const key = this.checkList("shift", shift).join();
    return this.terms.find((term) => term.shift.join() === key)?.coefficient ?? RationalFunction.from(0n);
  }

  /** The matrix element ⟨bra|operator|ket⟩, given numbers for any symbols. */
  element(bra: readonly number[], ket: readonly number[], values: SymbolValues = {}): Complex {
    const from = this.checkState("ket", ket);
    const key = this.checkState("bra", bra)
      .map((k, i) => k - from[i])
      .join();
    const term = this.terms.find(({ shift }) => shift.join() === key);
    if (term === undefined) return complex(0);
    const point = { ...values, ...Object.fromEntries(this.numbers.map((name, i) => [name, from[i]])) };
    const parts = [0, 0];
    for (const { powers, coefficient } of SYMBOLIC.from(term.coefficient, point)
      .toPolynomial()
      .collect([IMAGINARY_UNIT])) {
      parts[powers[0]] = coefficient.evaluate(point);
    }
    return complex(parts[0], parts[1]).mul(Math.sqrt(term.radicand.evaluate(point)));
  }

  toString(): string {
    return this.written(String, (inside) => `|${inside}⟩`, false);
  }

  toLatex(): string {
    return this.written(
      (formula) => formula.toLatex(),
      (inside) => `\\left|${inside}\\right\\rangle`,
      true,
    );
  }

  /** Requires one entry for each degree of freedom. */
  protected checkList<Entry>(name: string, list: readonly Entry[]): readonly Entry[] {
    if (Array.isArray(list) && list.length === this.numbers.length) return list;
    throw new KantorError(`${name} must be a list [${this.numbers.join(", ")}], but is ${quote(list)}`);
  }

  /** Requires whole quantum numbers. */
  protected checkState(name: string, state: readonly number[]): number[] {
    return this.checkList(name, state).map((k, i) => checkInteger(`${name}[${i}]`, k, 0));
  }

  private written(
    write: (formula: Printable) => string,
    ket: (inside: string) => string,
    isLatex: boolean,
  ): string {
    const state = (shift: readonly number[]): string => {
      const steps = shift.map((step) => (step === 0 ? "" : `${step > 0 ? " +" : " -"} ${Math.abs(step)}`));
      return ket(this.numbers.map((name, i) => write(Polynomial.variable(name)) + steps[i]).join(", "));
    };
    const products = this.terms.map(({ shift, coefficient, radicand }) => {
      const root = isLatex ? `\\sqrt{${write(radicand)}} \\, ` : `sqrt(${write(radicand)})*`;
      return [write(coefficient), (radicand.equals(1n) ? "" : root) + state(shift)];
    });
    return `${state(this.numbers.map(() => 0))} ${isLatex ? "\\mapsto" : "→"} ${joinProducts(products, isLatex) || "0"}`;
  }
}
