import { KantorError, quote } from "../../core/errors.js";
import { checkInteger, checkNumbers } from "../../core/options.js";
import { Polynomial } from "../../symbolic/polynomial.js";
import { exactFactorial, Rational, rational, type RationalLike } from "../../symbolic/rational.js";

/** The polynomial in `x` whose derivative of this order is 1 at this node, while all other nodal data are 0. */
export interface HermitePolynomial {
  /** The index of the node. */
  readonly node: number;
  /** The order of the derivative; 0 is the value. */
  readonly derivative: number;
  /** Exact, in the variable `x`. */
  readonly polynomial: Polynomial;
}

/** Several times the degree of any useful element, and still built in about a second. */
const MOST_POLYNOMIALS = 100;

/**
 * The exact Hermite interpolation polynomials on [0, 1], ordered by node and then by derivative. Node r carries
 * the value and the first `multiplicities[r] - 1` derivatives, so the degree is the sum of the multiplicities
 * less one, and multiplicities of 1 give Lagrange's polynomials. The nodes are equidistant by default.
 *
 * The recurrence is that of Appendix A in G. Chuluunbaatar et al., "A Maple Implementation of the Finite Element
 * Method for Solving Boundary-Value Problems for Systems of Second-Order Ordinary Differential Equations".
 *
 * @example
 * hermitePolynomials([2, 2])[0].polynomial.toString(); // "1 - 3*x^2 + 2*x^3"
 */
export function hermitePolynomials(
  multiplicities: readonly number[],
  nodes?: readonly RationalLike[],
): HermitePolynomial[] {
  const counts = checkNumbers("multiplicities", multiplicities);
  const total = counts.reduce((sum, count, r) => sum + checkInteger(`multiplicities[${r}]`, count), 0);
  checkInteger("the sum of the multiplicities", total, 1, MOST_POLYNOMIALS);
  const points = checkNodes(
    nodes ?? counts.map((_, r) => rational(r, counts.length - 1 || 1)),
    counts.length,
  );

  const x = Polynomial.variable("x");
  return points.flatMap((point, node) => {
    // w_r = Π_{s≠r} ((x - x_s)/(x_r - x_s))^κ_s takes care of the conditions at every other node.
    const weight = points.reduce(
      (product, other, s) =>
        s === node ? product : product.mul(x.sub(other).div(point.sub(other)).pow(counts[s])),
      Polynomial.ONE,
    );
    const shifted = weight.substitute({ x: x.add(point) }, { maxDegree: counts[node] - 1 });
    const taylor = Array.from({ length: counts[node] }, (_, k) => shifted.coefficient({ x: k }));
    return taylor.map((_, derivative) => {
      const factor = Polynomial.fromCoefficients("x", factorCoefficients(taylor, derivative));
      return { node, derivative, polynomial: weight.mul(factor.substitute({ x: x.sub(point) })) };
    });
  });
}

/**
 * φ = w_r Σ a_m (x - x_r)^m with a_m = δ_mκ/m! - Σ_{n<m} a_n t_{m-n}, where κ is the order of the derivative and
 * t_k = w_r^(k)(x_r)/k! are the Taylor coefficients of the weight.
 */
function factorCoefficients(taylor: readonly Rational[], derivative: number): Rational[] {
  const coefficients: Rational[] = [];
  for (let m = 0; m < taylor.length; m++) {
    const target = rational(m === derivative ? 1n : 0n, exactFactorial(m));
    coefficients.push(coefficients.reduce((rest, a, n) => rest.sub(a.mul(taylor[m - n])), target));
  }
  return coefficients;
}

function checkNodes(nodes: readonly RationalLike[], count: number): Rational[] {
  if (!Array.isArray(nodes) || nodes.length !== count) {
    throw new KantorError(
      `nodes must list ${count} points, one for each multiplicity, but is ${quote(nodes)}`,
    );
  }
  const points = nodes.map((node) => Rational.from(node));
  const isAscending = points.every((point, r) => r === 0 || point.compare(points[r - 1]) > 0);
  if (isAscending && points[0].sign() >= 0 && points[count - 1].compare(1n) <= 0) return points;
  throw new KantorError(
    `nodes must ascend within [0, 1], but are ${points.join(", ")}; to repeat a node, raise its multiplicity`,
  );
}
