/** Quadrature on the reference triangle z1, z2 ≥ 0, z1 + z2 ≤ 1, on the unit square, and on their sides. */
import { gaussLegendre } from "../../numerics/quadrature.js";
import { between } from "./mesh/point.js";
import { CORNERS, SIDES } from "./mesh/topology.js";

/** ∫ f dz1 dz2 ≈ Σ weights[q] f(z1[q], z2[q]). All points lie inside, where coefficients are finite. */
export interface PlaneRule {
  readonly z1: Float64Array;
  readonly z2: Float64Array;
  readonly weights: Float64Array;
  /** If the points are all pairs of some abscissae, with z2 varying fastest: those abscissae. */
  readonly abscissae?: Float64Array;
}

/** A point of a rule, and its weight. */
export type WeightedPoint = readonly [z1: number, z2: number, weight: number];

export function ruleOf(points: readonly WeightedPoint[]): PlaneRule {
  const [z1, z2, weights] = [0, 1, 2].map((k) => new Float64Array(points.map((point) => point[k])));
  return { z1, z2, weights };
}

const rules = new Map<string, PlaneRule>();

function shared(key: string, make: () => PlaneRule): PlaneRule {
  const rule = rules.get(key) ?? make();
  rules.set(key, rule);
  return rule;
}

/**
 * The product of two Gauss rules of `count` points. For a triangle one side of the square shrinks to corner 0, which
 * makes the rule exact to degree 2 count - 2, and for 1/r about that corner. Rules are shared: do not change one.
 */
export function cellRule(corners: number, count: number): PlaneRule {
  return shared(`${corners} ${count}`, () => {
    const { points, weights } = gaussLegendre(count);
    const all = Array.from(points).flatMap((r, i) =>
      Array.from(points, (s, j): WeightedPoint => {
        const weight = weights[i] * weights[j];
        return corners === 4 ? [r, s, weight] : [r * (1 - s), r * s, r * weight];
      }),
    );
    return { ...ruleOf(all), abscissae: corners === 4 ? points : undefined };
  });
}

/** The Gauss rule along one side, whose weights sum to 1. */
export function sideRule(corners: number, side: number, count: number): PlaneRule {
  return shared(`${corners} ${count} ${side}`, () => {
    const { points, weights } = gaussLegendre(count);
    const [from, to] = SIDES[corners][side];
    return ruleOf(
      Array.from(points, (s, j): WeightedPoint => [...between(CORNERS[from], CORNERS[to], s), weights[j]]),
    );
  });
}
