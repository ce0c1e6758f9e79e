/** Turns text into a polynomial, a rational function or a series. */
import { KantorError } from "../core/errors.js";
import { checkFormulaSize } from "./formula-size.js";
import { Rational } from "./rational.js";
import { type Formula, readFormula, slip } from "./syntax.js";

/** The operations that a formula asks of its values. */
export interface Algebraic<Value> {
  mul(other: Value): Value;
  neg(): Value;
  pow(exponent: number): Value;
  sqrt(): Value;
}

/** How the values of a formula are made. */
export interface Algebra<Value> {
  constant(value: Rational): Value;
  variable(name: string): Value;
  sum(parts: readonly Value[]): Value;
}

/** The value of a formula. Any error in it, such as a division by zero, points at its place. */
export function parse<Value extends Algebraic<Value>>(text: string, algebra: Algebra<Value>): Value {
  const formula = readFormula(text);
  checkFormulaSize(text, formula);

  const located = (at: number, operation: () => Value): Value => {
    try {
      return operation();
    } catch (error) {
      throw error instanceof KantorError ? slip(text, at, error.message) : error;
    }
  };

  // An exponent is handed down to the factors of a product, so that a denominator keeps its factors apart.
  const valueOf = (part: Formula, exponent = 1, at = part.at): Value => {
    const raised = (base: Value): Value => (exponent === 1 ? base : located(at, () => base.pow(exponent)));
    switch (part.kind) {
      case "number":
        return raised(algebra.constant(Rational.from(part.text)));
      case "name":
        return raised(algebra.variable(part.text));
      case "negative":
        return raised(valueOf(part.of).neg());
      case "root": {
        const radicand = valueOf(part.of);
        return raised(located(part.at, () => radicand.sqrt()));
      }
      case "power":
        if (exponent < 0 && part.exponent < 0) return raised(valueOf(part));
        return valueOf(part.of, exponent * part.exponent, exponent === 1 ? part.at : at);
      case "product":
        return part.parts.map((factor) => valueOf(factor, exponent, at)).reduce((a, b) => a.mul(b));
      case "sum":
        if (part.parts.length === 1) return valueOf(part.parts[0], exponent, at);
        return raised(algebra.sum(part.parts.map((term) => valueOf(term))));
    }
  };
  return valueOf(formula);
}
