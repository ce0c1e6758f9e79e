/** The polynomials that belong to the nodes of a simplex, in any dimension. */
import { Polynomial } from "../../symbolic/polynomial.js";
import { rational } from "../../symbolic/rational.js";
import type { Condition, Scheme } from "./scheme.js";

/** "z1" … "zd". */
export function coordinateNames(dimension: number): string[] {
  return Array.from({ length: dimension }, (_, axis) => `z${axis + 1}`);
}

/** z0 … zd as polynomials in z1 … zd. */
export function barycentric(dimension: number): Polynomial[] {
  const coordinates = coordinateNames(dimension).map((name) => Polynomial.variable(name));
  return [Polynomial.ONE.sub(Polynomial.sum(coordinates)), ...coordinates];
}

/** φ = Π_i Π_{m < n_i} (p z_i - m)/(n_i - m), for the node [n0 … nd] and any expressions for z0 … zd. */
function lagrangeFactors(
  node: readonly number[],
  intervals: number,
  coordinates: readonly Polynomial[],
): Polynomial[] {
  return node.flatMap((count, i) =>
    Array.from({ length: count }, (_, m) =>
      coordinates[i]
        .mul(intervals)
        .sub(m)
        .div(count - m),
    ),
  );
}

/**
 * AP1. The weight w = φ^κmax meets the conditions at every other node. At its own node ξ it is multiplied by the
 * Taylor polynomial of (z - ξ)^κ/(κ! w) of degree κmax - 1, which is what the paper's recurrence (15) builds.
 */
export function nodalPolynomial(
  { dimension, intervals, multiplicity }: Scheme,
  { weights, derivative }: Condition,
): Polynomial {
  const coordinates = barycentric(dimension);
  const product = (factors: Polynomial[]): Polynomial =>
    factors.reduce((all, factor) => all.mul(factor), Polynomial.ONE);
  const lagrange = product(lagrangeFactors(weights, intervals, coordinates));
  if (multiplicity === 1) return lagrange;

  const names = coordinateNames(dimension);
  const shift = (sign: number): Record<string, Polynomial> =>
    Object.fromEntries(
      names.map((name, k) => [name, coordinates[k + 1].add(rational(sign * weights[k + 1], intervals))]),
    );
  // About the node w = 1 - r, and 1/w = 1 + r + r² + …
  const truncation = { maxDegree: multiplicity - 1 };
  const rest = Polynomial.ONE.sub(lagrange.substitute(shift(1), truncation).pow(multiplicity, truncation));
  let inverse = Polynomial.ONE;
  for (let order = 1; order < multiplicity; order++) inverse = inverse.mul(rest, truncation).add(1);

  const monomial = product(
    derivative.flatMap((order, k) => Array.from({ length: order }, (_, m) => coordinates[k + 1].div(m + 1))),
  );
  return lagrange.pow(multiplicity).mul(monomial.mul(inverse, truncation).substitute(shift(-1)));
}
