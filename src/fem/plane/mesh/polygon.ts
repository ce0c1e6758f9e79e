import { KantorError, quote } from "../../../core/errors.js";
import { checkInterval, checkOptions } from "../../../core/options.js";
import { PlaneMesh } from "./mesh.js";
import {
  boxOf,
  checkPoints,
  COINCIDENT,
  crossing,
  extentOf,
  liesWithin,
  type Point,
  pointText,
  separation,
} from "./point.js";
import type { Side } from "./segments.js";
import { RECTANGLE_SIDES } from "./triangles.js";
import { triangulate } from "./triangulation.js";

/** What else a polygon may have. */
export interface PolygonOptions {
  /** Polygons that are cut out. The edges of the first also form the group "hole0", and so on. */
  readonly holes?: readonly (readonly (readonly number[])[])[];
  /** A group for each edge, in order. Edges may share one. */
  readonly names?: readonly string[];
}

interface Ring {
  readonly name: string;
  readonly points: Point[];
}

/**
 * The region inside a polygon, convex or not, whose vertices run either way round. Edge i joins vertex i to the next,
 * and the edges of holes are numbered on from there. The outer edges form the group "outer".
 *
 * @example
 * polygon([[0, 0], [3, 0], [3, 3], [0, 3]], { holes: [[[1, 1], [2, 1], [2, 2], [1, 2]]] });
 */
export function polygon(vertices: readonly (readonly number[])[], options: PolygonOptions = {}): PlaneMesh {
  checkOptions("polygon", options, ["holes", "names"]);
  const { holes = [], names } = options;
  if (!Array.isArray(holes)) {
    throw new KantorError(`holes must be a list of polygons, but is ${quote(holes)}`);
  }
  const rings = [vertices, ...holes].map((ring, index): Ring => {
    const name = index === 0 ? "vertices" : `holes[${index - 1}]`;
    return { name, points: checkPoints(name, ring, 3) };
  });
  checkSimple(rings);
  checkHoles(rings);

  const sides: Side[] = [];
  rings.forEach(({ points }, ring) => {
    const group = ring === 0 ? "outer" : `hole${ring - 1}`;
    points.forEach((from, k) => {
      const given = names?.[sides.length];
      const own = [String(sides.length), group, ...(given === undefined ? [] : [given])];
      sides.push({ from, to: points[(k + 1) % points.length], names: own });
    });
  });
  const isList = Array.isArray(names) && names.every((name) => typeof name === "string");
  if (names !== undefined && !(isList && names.length === sides.length)) {
    throw new KantorError(
      `names must hold a text for each of the ${sides.length} edges, but is ${quote(names)}`,
    );
  }
  return new PlaneMesh(triangulate(sides), { outline: sides, sides: sides.length });
}

/**
 * The region between two values of x and two of y. Its sides are named "bottom", "right", "top" and "left", or 0 to 3.
 *
 * @example
 * rectangle([0, 2], [-1, 1]);
 */
export function rectangle(x: readonly number[], y: readonly number[]): PlaneMesh {
  const [left, right] = checkInterval("the x range of rectangle", x);
  const [bottom, top] = checkInterval("the y range of rectangle", y);
  if (!Number.isFinite(right - left + top - bottom)) {
    throw new KantorError(
      `a rectangle must be finite, but is ${quote(x)} × ${quote(y)}; cut it off where the states have died away`,
    );
  }
  const corners = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  return polygon(corners, { names: RECTANGLE_SIDES });
}

function checkSimple(rings: readonly Ring[]): void {
  const extent = extentOf(boxOf(rings[0].points));
  const edges = rings.flatMap(({ name, points }) =>
    points.map((from, k) => ({ name: `${name}[${k}]`, from, to: points[(k + 1) % points.length] })),
  );
  edges.forEach((edge, index) => {
    const twin = edges.find(
      (other, k) => k > index && separation(edge.from, other.from) <= COINCIDENT * extent,
    );
    if (!twin) return;
    throw new KantorError(
      `${twin.name} repeats ${edge.name} at ${pointText(edge.from)}; list each vertex once, since the polygon closes by itself`,
    );
  });
  for (const edge of edges) {
    for (const other of edges) {
      const isTouching = liesWithin(other.from, edge.from, edge.to);
      const at = isTouching ? other.from : crossing(edge.from, edge.to, other.from, other.to);
      if (!at) continue;
      throw new KantorError(
        `the polygon intersects itself at ${pointText(at)}, where the edges from ${edge.name} and ${other.name} meet; ` +
          "list the vertices in order along the boundary, and keep holes clear of it",
      );
    }
  }
}

function checkHoles([outer, ...holes]: readonly Ring[]): void {
  for (const hole of holes) {
    const [point] = hole.points;
    const host = holes.find((other) => other !== hole && encloses(other.points, point));
    if (!host && encloses(outer.points, point)) continue;
    const place = host ? `inside ${host.name}` : "outside the polygon";
    throw new KantorError(`${hole.name}, at ${pointText(point)}, lies ${place}; remove it or move it`);
  }
}

/** A ray from a point inside crosses the boundary an odd number of times. */
function encloses(ring: readonly Point[], [x, y]: Point): boolean {
  const crossed = ring.filter((from, k) => {
    const to = ring[(k + 1) % ring.length];
    return from[1] > y !== to[1] > y && x < from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]);
  });
  return crossed.length % 2 === 1;
}
