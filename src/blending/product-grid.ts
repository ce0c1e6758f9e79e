/** Products of one-dimensional nodes, bases and rules. The last coordinate varies fastest. */
import type { QuadratureRule } from "../numerics/quadrature.js";

/** One coordinate for each axis. */
export type Point = readonly number[];

/** ∫ f ≈ Σ weights[k] f(points[k]) over a box. */
export interface BoxRule {
  readonly points: readonly Point[];
  readonly weights: readonly number[];
}

/** Every point with one coordinate from each list. */
export function gridPoints(lists: readonly ArrayLike<number>[]): Point[] {
  return lists.reduce<Point[]>(
    (points, list) => points.flatMap((point) => Array.from(list, (x) => [...point, x])),
    [[]],
  );
}

/** Every product of one factor from each list, in the order of `gridPoints`. */
export function outerProduct(lists: readonly ArrayLike<number>[]): number[] {
  let products = [1];
  for (const list of lists) {
    const next: number[] = [];
    for (const product of products) for (let i = 0; i < list.length; i++) next.push(product * list[i]);
    products = next;
  }
  return products;
}

/** The product of one rule for each axis. */
export function boxRule(rules: readonly QuadratureRule[]): BoxRule {
  return {
    points: gridPoints(rules.map(({ points }) => points)),
    weights: outerProduct(rules.map(({ weights }) => weights)),
  };
}

/** Σ a[i] b[i]. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
