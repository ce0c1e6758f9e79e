/** The points and segments that a triangulation must contain. */
import { boxOf, COINCIDENT, crossing, extentOf, liesWithin, type Point, separation } from "./point.js";
import { edgeKey } from "./topology.js";

/** A straight piece of the boundary, with the groups that it belongs to. */
export interface Side {
  readonly from: Point;
  readonly to: Point;
  readonly names: readonly string[];
}

/** A segment between two numbered points. It has names if it is on the boundary, and none if it lies inside. */
export interface Segment {
  readonly from: number;
  readonly to: number;
  readonly names?: readonly string[];
}

/** Cuts the sides, and polylines of one point or more, wherever they meet, so that segments share only their ends. */
export function arrange(
  sides: readonly Side[],
  polylines: readonly (readonly Point[])[],
): { points: Point[]; segments: Segment[] } {
  const closeness = COINCIDENT * extentOf(boxOf(sides.map(({ from }) => from)));
  const points: Point[] = [];
  const numberOf = (point: Point): number => {
    const known = points.findIndex((other) => separation(point, other) <= closeness);
    return known >= 0 ? known : points.push(point) - 1;
  };
  const outer: Segment[] = sides.map(({ from, to, names }) => ({
    from: numberOf(from),
    to: numberOf(to),
    names,
  }));
  const inner: Segment[] = polylines.flatMap((line) => {
    const numbers = line.map(numberOf);
    return numbers.slice(1).map((to, k) => ({ from: numbers[k], to }));
  });
  if (polylines.length === 0) return { points, segments: outer };

  const whole = [...inner.filter(({ from, to }) => from !== to), ...outer];
  for (const one of inner) {
    for (const other of whole) {
      const at = crossing(points[one.from], points[one.to], points[other.from], points[other.to]);
      if (at) numberOf(at);
    }
  }
  // Sides come last, so they replace any line that runs along them.
  const pieces = new Map<number, Segment>();
  for (const { from, to, names } of whole) {
    const stops = [...points.keys()].filter((k) => liesWithin(points[k], points[from], points[to]));
    stops.sort((a, b) => separation(points[from], points[a]) - separation(points[from], points[b]));
    [...stops, to].forEach((end, k) => {
      const start = k === 0 ? from : stops[k - 1];
      pieces.set(edgeKey(start, end), { from: start, to: end, names });
    });
  }
  return { points, segments: [...pieces.values()] };
}
