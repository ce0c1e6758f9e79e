import { checkInteger } from "../core/options.js";
import { legendreValues } from "./legendre.js";

/** Points in ascending order and their weights: ∫ f ≈ Σ weights[i] f(points[i]). */
export interface QuadratureRule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

// Newton's method starts within 1e-2 of each root, so it reaches rounding in four steps.
const NEWTON_STEPS = 6;

const gaussRules = new Map<number, QuadratureRule>();

/** The Gauss-Legendre rule on [0, 1], exact to degree 2·count - 1. Rules are shared: do not change one. */
export function gaussLegendre(count: number): QuadratureRule {
  const known = gaussRules.get(count);
  if (known) return known;

  const points = new Float64Array(checkInteger("count", count));
  const weights = new Float64Array(count);
  const values = new Float64Array(count + 1);
  for (let i = 0; i < count / 2; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < NEWTON_STEPS; step++) {
      // (1 - x²) P_n' = n (P_{n-1} - x P_n)
      legendreValues(count, x, values);
      slope = (count * (values[count - 1] - x * values[count])) / ((1 - x) * (1 + x));
      x -= values[count] / slope;
    }
    points[i] = (1 - x) / 2;
    points[count - 1 - i] = (1 + x) / 2;
    weights[i] = 1 / ((1 - x) * (1 + x) * slope * slope);
    weights[count - 1 - i] = weights[i];
  }
  const rule = { points, weights };
  gaussRules.set(count, rule);
  return rule;
}

/** A rule of [0, 1] repeated on each interval between consecutive `edges`. */
export function compositeRule(rule: QuadratureRule, edges: ArrayLike<number>): QuadratureRule {
  const count = rule.points.length;
  const points = new Float64Array(count * (edges.length - 1));
  const weights = new Float64Array(points.length);
  for (let panel = 0; panel + 1 < edges.length; panel++) {
    const length = edges[panel + 1] - edges[panel];
    for (let i = 0; i < count; i++) {
      points[panel * count + i] = edges[panel] + length * rule.points[i];
      weights[panel * count + i] = length * rule.weights[i];
    }
  }
  return { points, weights };
}

/** Σ weights[i] f(points[i]). */
export function applyRule({ points, weights }: QuadratureRule, f: (x: number) => number): number {
  let sum = 0;
  for (let i = 0; i < points.length; i++) sum += weights[i] * f(points[i]);
  return sum;
}
