/** Exact division of polynomials, and the standard form of a factor of a denominator. */
import { Polynomial } from "./polynomial.js";
import { gcd, Rational } from "./rational.js";

/** Π variables[i]^powers[i]. */
export function monomial(variables: readonly string[], powers: readonly number[]): Polynomial {
  const named = Object.fromEntries(variables.map((name, i) => [name, powers[i]]));
  return Polynomial.fromTerms([{ coefficient: 1n, powers: named }]);
}

/** The product of polynomials. */
export function product(factors: readonly Polynomial[]): Polynomial {
  return factors.reduce((result, factor) => result.mul(factor), Polynomial.ONE);
}

/**
 * A polynomial other than zero as content · primitive. The content is a single term; the primitive part has whole
 * coefficients, no common factor, and a positive last term.
 */
export function splitContent(value: Polynomial): { content: Polynomial; primitive: Polynomial } {
  const { variables } = value;
  const coefficients = value.terms().map((term) => term.coefficient);
  const common = coefficients.reduce((result, { numerator }) => gcd(result, numerator), 0n);
  const multiple = coefficients.reduce(
    (result, { denominator }) => (result / gcd(result, denominator)) * denominator,
    1n,
  );
  const scale = Rational.of(common, multiple).mul(coefficients[coefficients.length - 1].sign());
  const content = monomial(
    variables,
    variables.map((name) => value.lowestPower(name)),
  ).mul(scale);
  return { content, primitive: value.div(content) };
}

/** The quotient, if there is no remainder: long division in one variable, and the same for the leading coefficients. */
export function divideExactly(dividend: Polynomial, divisor: Polynomial): Polynomial | undefined {
  if (dividend.isZero()) return dividend;
  if (divisor.isMonomial()) return dividend.div(divisor);
  const [name] = divisor.variables.filter(
    (variable) => divisor.degree(variable) > divisor.lowestPower(variable),
  );
  const listed = (value: Polynomial): Polynomial[] =>
    value.mul(monomial([name], [-value.lowestPower(name)])).coefficients(name);
  const remainder = listed(dividend);
  const below = listed(divisor);
  const degree = below.length - 1;
  const shift = dividend.lowestPower(name) - divisor.lowestPower(name);
  const quotient: Polynomial[] = [];
  for (let power = remainder.length - below.length; power >= 0; power--) {
    const leading = divideExactly(remainder[power + degree], below[degree]);
    if (leading === undefined) return undefined;
    for (let k = 0; k < degree; k++) remainder[power + k] = remainder[power + k].sub(leading.mul(below[k]));
    quotient.push(leading.mul(monomial([name], [power + shift])));
  }
  return remainder.slice(0, degree).every((part) => part.isZero()) ? Polynomial.sum(quotient) : undefined;
}
