import { KantorError, quote } from "../core/errors.js";
import { monomial } from "./factors.js";
import type { Polynomial } from "./polynomial.js";
import { Printable } from "./printable.js";
import { RationalFunction, type RationalFunctionLike, type SymbolValues } from "./rational-function.js";
import { joinProducts } from "./series-format.js";
import { degreeOf } from "./terms.js";

/** coefficient · Π variables[i]^powers[i]. */
export interface CollectedTerm {
  readonly powers: readonly number[];
  readonly coefficient: RationalFunction;
}

function compareTerms({ powers: a }: CollectedTerm, { powers: b }: CollectedTerm): number {
  const first = a.findIndex((power, i) => power !== b[i]);
  return degreeOf(a) - degreeOf(b) || b[first] - a[first];
}

/** A polynomial in a few main variables, such as those of phase space, whose coefficients are formulas in parameters. */
export class CollectedPolynomial extends Printable {
  /** The terms that do not vanish, by ascending degree. */
  readonly terms: readonly CollectedTerm[];

  constructor(
    /** The names of the main variables, in the order of the powers of a term. */
    readonly variables: readonly string[],
    terms: readonly CollectedTerm[],
  ) {
    super();
    this.terms = Object.freeze(terms.filter(({ coefficient }) => !coefficient.isZero()).sort(compareTerms));
  }

  /** The number of distinct monomials in the main variables. */
  get size(): number {
    return this.terms.length;
  }

  /** The coefficient of one monomial, such as `{ I1: 1, I2: 1 }`. */
  coefficient(powers: Readonly<Record<string, number>>): RationalFunction {
    const stranger = Object.keys(powers).find((name) => !this.variables.includes(name));
    if (stranger !== undefined) {
      throw new KantorError(
        `the monomial has ${quote(stranger)}, but the variables are ${this.variables.join(", ")}`,
      );
    }
    const term = this.terms.find((candidate) =>
      this.variables.every((name, i) => candidate.powers[i] === (powers[name] ?? 0)),
    );
    return term?.coefficient ?? RationalFunction.from(0n);
  }

  /** The terms of one degree in the main variables. */
  homogeneousPart(degree: number): CollectedPolynomial {
    return new CollectedPolynomial(
      this.variables,
      this.terms.filter(({ powers }) => degreeOf(powers) === degree),
    );
  }

  /** Replaces parameters by formulas or constants. To replace a main variable, use `toFormula()` first. */
  substitute(values: Readonly<Record<string, RationalFunctionLike>>): CollectedPolynomial {
    const main = this.variables.find((name) => Object.hasOwn(values, name));
    if (main !== undefined) throw new KantorError(`${main} is not a parameter; substitute it in toFormula()`);
    const terms = this.terms.map(({ powers, coefficient }) => ({
      powers,
      coefficient: coefficient.substitute(values),
    }));
    return new CollectedPolynomial(this.variables, terms);
  }

  /** The value, given numbers for the variables and the parameters. */
  evaluate(values: SymbolValues): number {
    const termOf = ({ powers, coefficient }: CollectedTerm): number =>
      coefficient.evaluate(values) * monomial(this.variables, powers).evaluate(values);
    return this.terms.reduceRight((sum, term) => sum + termOf(term), 0);
  }

  /** The whole as one formula. */
  toFormula(): RationalFunction {
    return RationalFunction.sum(
      this.terms.map(({ powers, coefficient }) => coefficient.mul(monomial(this.variables, powers))),
    );
  }

  /** The whole as a `Polynomial`, if no coefficient has a sum for a denominator. */
  toPolynomial(): Polynomial {
    return this.toFormula().toPolynomial();
  }

  toString(): string {
    return this.written(String, false);
  }

  toLatex(): string {
    return this.written((formula) => formula.toLatex(), true);
  }

  private written(write: (formula: Printable) => string, isLatex: boolean): string {
    const products = this.terms.map(({ powers, coefficient }) =>
      [coefficient, monomial(this.variables, powers)].map(write),
    );
    return joinProducts(products, isLatex) || "0";
  }
}
