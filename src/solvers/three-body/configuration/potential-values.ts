import { compositeRule, gaussLegendre } from "../../../numerics/quadrature.js";
import type { HermiteCollocation } from "../../../spline-projection/hermite-collocation.js";
import type { PairPotential } from "./pair-force.js";

/**
 * U(ρ cos θ) at the angular points. A jump cuts across the polar grid, and point values would place it only to
 * within a spacing. An interval that holds one takes the weighted means ∫ U L_q dθ/∫ L_q dθ instead, where L_q are
 * the Lagrange polynomials of its points.
 */
export function potentialAlong(
  pair: PairPotential,
  rho: number,
  basis: HermiteCollocation,
  wall: number,
): Float64Array {
  const at = (theta: number): number => pair.at(rho * Math.cos(theta), wall);
  const values = basis.points.map(at);
  const cuts = pair.edges
    .filter((x) => x > 0 && x < rho)
    .map((x) => Math.acos(x / rho))
    .reverse();
  const count = basis.size / (basis.knots.length - 1);
  for (const interval of new Set(cuts.map((cut) => basis.intervalOf(cut)))) {
    const [from, to] = basis.knots.slice(interval);
    const rule = compositeRule(gaussLegendre(count), [
      from,
      ...cuts.filter((cut) => cut > from && cut < to),
      to,
    ]);
    const samples = rule.points.map((theta, k) => rule.weights[k] * at(theta));
    const first = interval * count;
    const points = basis.points.subarray(first, first + count);
    // A wave does not pass smoothly through a high wall, where L_q, which changes sign, would dig a false well.
    const [least, most] = [Math.min, Math.max].map((extreme) => extreme(...rule.points.map(at)));
    if ((most - least) * (rho * (to - from)) ** 2 > count ** 2 && most > -least) continue;
    points.forEach((point, q) => {
      const lagrange = (theta: number): number =>
        points.reduce(
          (product, other) => (other === point ? product : (product * (theta - other)) / (point - other)),
          1,
        );
      const mean =
        samples.reduce((sum, sample, k) => sum + sample * lagrange(rule.points[k]), 0) /
        basis.weights[first + q];
      values[first + q] = mean;
    });
  }
  return values;
}
