/**
 * Quadrature on triangles that a jump of a coefficient runs through.
 *
 * The triangle is swept by rays from one corner, and each ray is cut where it meets the jump. If the rays cross the jump
 * squarely, every piece is smooth, and Gauss's rule converges as if there were no jump.
 */
import { type Bracket, closeInOnJump, stepSize } from "../../numerics/jump.js";
import { compositeRule, gaussLegendre } from "../../numerics/quadrature.js";
import type { Field } from "./fields.js";
import { between, type Point } from "./mesh/point.js";
import { type AffineMap, CORNERS, SIDES } from "./mesh/topology.js";
import { type PlaneRule, ruleOf, type WeightedPoint } from "./rules.js";

/** The search keeps this far inside the cell, so that a jump along an edge is not taken for one across it. */
const INSET = 1e-9;
const SAMPLES = 8;
const BISECTIONS = 40;

/** What looks like a jump this near an end is a singularity there. */
const END_ZONE = 1e-7;

/** Halving an interval halves a smooth change. One that stays above this part of what it was at first is a jump. */
const PERSISTENT = 0.3;

/** Changes below this part of the value are rounding. */
const NOISE = 1e-11;

/** The jump of f between two points, if there is one. */
function jumpWithin(f: (s: number) => number, bracket: Bracket): number | undefined {
  const least = PERSISTENT * stepSize(bracket.before, bracket.after);
  if (!(least > NOISE * Math.abs(bracket.before))) return undefined;
  const { from, to, before, after } = closeInOnJump(f, bracket, stepSize, BISECTIONS, least);
  return stepSize(before, after) > least ? (from + to) / 2 : undefined;
}

/** A local coordinate, moved to where the search reads it. */
export function inset(z: number): number {
  return z + INSET * (1 / 3 - z);
}

/** Where the fields jump between two local points, as ascending shares of the way. */
export function jumpsAlong(fields: readonly Field[], map: AffineMap, from: Point, to: Point): number[] {
  const jumps: number[] = [];
  for (const field of fields) {
    const f = (s: number): number => {
      const z1 = inset(from[0] + s * (to[0] - from[0]));
      const z2 = inset(from[1] + s * (to[1] - from[1]));
      return field.probe(map.x(z1, z2), map.y(z1, z2));
    };
    const values = Array.from({ length: SAMPLES + 1 }, (_, k) => f(k / SAMPLES));
    for (let k = 0; k < SAMPLES; k++) {
      const jump = jumpWithin(f, {
        from: k / SAMPLES,
        to: (k + 1) / SAMPLES,
        before: values[k],
        after: values[k + 1],
      });
      if (jump === undefined || Math.min(jump, 1 - jump) < END_ZONE) continue;
      if (jumps.every((known) => Math.abs(known - jump) > INSET)) jumps.push(jump);
    }
  }
  return jumps.sort((a, b) => a - b);
}

/** If a field jumps across the sides of a triangle: its rule for any number of Gauss points in each piece. */
export function cutRules(
  fields: readonly Field[],
  map: AffineMap,
): ((count: number) => PlaneRule) | undefined {
  const onSides = SIDES[3].map(([from, to]) => jumpsAlong(fields, map, CORNERS[from], CORNERS[to]));
  const counts = onSides.map(({ length }) => length);
  if (Math.max(...counts) === 0) return undefined;
  // Rays end on a side that the jump enters and leaves, or else on one that it does not cross.
  const apex = counts.indexOf(Math.max(...counts) > 1 ? Math.max(...counts) : Math.min(...counts));
  const [from, to] = SIDES[3][apex].map((corner) => CORNERS[corner]);

  return (count) => {
    const pieces = (cuts: number[]): { points: Float64Array; weights: Float64Array } =>
      compositeRule(gaussLegendre(count), [0, ...cuts, 1]);
    const base = pieces(onSides[apex]);
    const points = Array.from(base.points).flatMap((s, j) => {
      const foot = between(from, to, s);
      const ray = pieces(jumpsAlong(fields, map, CORNERS[apex], foot));
      return Array.from(ray.points, (r, i): WeightedPoint => [
        ...between(CORNERS[apex], foot, r),
        r * ray.weights[i] * base.weights[j],
      ]);
    });
    return ruleOf(points);
  };
}
