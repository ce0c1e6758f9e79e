import { brief, KantorError, quote } from "../../../core/errors.js";

/** [x, y]. */
export type Point = readonly [number, number];

/** Requires two finite numbers. */
export function checkPoint(name: string, value: unknown): Point {
  const isList = Array.isArray(value) || value instanceof Float64Array;
  if (isList && value.length === 2 && Number.isFinite(value[0]) && Number.isFinite(value[1])) {
    return [value[0], value[1]];
  }
  throw new KantorError(`${name} must be a point [x, y] of two finite numbers, but is ${quote(value)}`);
}

/** Requires a list of at least `least` points. */
export function checkPoints(name: string, value: unknown, least: number): Point[] {
  if (Array.isArray(value) && value.length >= least) {
    return Array.from(value, (point, index) => checkPoint(`${name}[${index}]`, point));
  }
  throw new KantorError(`${name} must list at least ${least} points [x, y], but is ${quote(value)}`);
}

/** A point as it stands in a message. */
export function pointText([x, y]: Point): string {
  return `(${brief(x)}, ${brief(y)})`;
}

export function separation(a: Point, b: Point): number {
  return Math.sqrt((b[0] - a[0]) ** 2 + (b[1] - a[1]) ** 2);
}

/** a + share · (b - a). */
export function between(a: Point, b: Point, share = 0.5): Point {
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}

/** (b - a) × (c - a): twice the area of the triangle, positive if it runs anticlockwise. */
export function cross(a: Point, b: Point, c: Point): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/** (b - a) · (c - a). */
export function inner(a: Point, b: Point, c: Point): number {
  return (b[0] - a[0]) * (c[0] - a[0]) + (b[1] - a[1]) * (c[1] - a[1]);
}

/** The angle at a between b and c, from 0 to π. */
export function angleAt(a: Point, b: Point, c: Point): number {
  return Math.atan2(Math.abs(cross(a, b, c)), inner(a, b, c));
}

/** Points this near a segment, relative to its length, are taken to be on it. */
export const COINCIDENT = 1e-10;

/** Whether a point lies on the segment from a to b, but at neither end. */
export function liesWithin(point: Point, a: Point, b: Point): boolean {
  const squared = inner(a, b, b);
  if (Math.abs(cross(a, b, point)) > COINCIDENT * squared) return false;
  const share = inner(a, b, point) / squared;
  return share > COINCIDENT && share < 1 - COINCIDENT;
}

/** Where the segments ab and cd cross, if each has its ends strictly on both sides of the other. */
export function crossing(a: Point, b: Point, c: Point, d: Point): Point | undefined {
  const atA = cross(c, d, a);
  const atB = cross(c, d, b);
  if (Math.sign(atA) * Math.sign(atB) >= 0) return undefined;
  if (Math.sign(cross(a, b, c)) * Math.sign(cross(a, b, d)) >= 0) return undefined;
  return between(a, b, atA / (atA - atB));
}

/** The ranges of x and y. */
export interface Box {
  readonly x: readonly [number, number];
  readonly y: readonly [number, number];
}

export function boxOf(points: readonly Point[]): Box {
  const x: [number, number] = [Infinity, -Infinity];
  const y: [number, number] = [Infinity, -Infinity];
  for (const point of points) {
    x[0] = Math.min(x[0], point[0]);
    x[1] = Math.max(x[1], point[0]);
    y[0] = Math.min(y[0], point[1]);
    y[1] = Math.max(y[1], point[1]);
  }
  return { x, y };
}

/** The longer side of a box. */
export function extentOf({ x, y }: Box): number {
  return Math.max(x[1] - x[0], y[1] - y[0]);
}
