/** Finds the straight lines along which coefficients jump, so that a mesh can follow them. */
import { inset, jumpsAlong } from "../cut-cells.js";
import type { Field } from "../fields.js";
import { subdivide } from "../mesh/bisection.js";
import { between, cross, extentOf, type Point, separation } from "../mesh/point.js";
import { CORNERS, SIDES, type Topology } from "../mesh/topology.js";

/** Three points of a jump are in line if the middle one is off by less than this part of their span. */
const STRAIGHT = 1e-8;

/** A chord shorter than this part of its cell gives no reliable direction. */
const SHORTEST_CHORD = 0.05;

/** More lines than this would cut the domain into more pieces than refinement needs. */
const MOST_LINES = 24;

/** Jumps are sought on meshes of about this many cells. */
const SEARCHED_CELLS = 100;

function isInLine(a: Point, b: Point, point: Point): boolean {
  return (
    Math.abs(cross(a, b, point)) <=
    STRAIGHT * separation(a, b) * Math.max(separation(a, b), separation(a, point))
  );
}

/** Where a jump enters and leaves a cell, if it is straight between. */
function chordOf(fields: readonly Field[], mesh: Topology, cell: number): [Point, Point] | undefined {
  const map = mesh.maps[cell];
  const jumps = (from: Point, to: Point): Point[] =>
    jumpsAlong(fields, map, from, to).map((share) => {
      const [z1, z2] = between(from, to, share).map(inset);
      return [map.x(z1, z2), map.y(z1, z2)];
    });
  const onSides = SIDES[3].map(([from, to]) => jumps(CORNERS[from], CORNERS[to]));
  const ends = onSides.flat();
  if (ends.length !== 2 || separation(ends[0], ends[1]) < SHORTEST_CHORD * mesh.diameter(cell)) {
    return undefined;
  }
  const apex = onSides.findIndex(({ length }) => length === 0);
  const [middle] = jumps(CORNERS[apex], between(CORNERS[SIDES[3][apex][0]], CORNERS[SIDES[3][apex][1]]));
  return middle && isInLine(ends[0], ends[1], middle) ? [ends[0], ends[1]] : undefined;
}

/** The straight jumps that cross the cells of a mesh, each drawn out beyond the whole of it. */
export function straightJumps(fields: readonly Field[], mesh: Topology): Point[][] {
  const lines: [Point, Point][] = [];
  // A jump along the edges of one subdivision crosses the cells of the next.
  const parts = Math.ceil(Math.sqrt(SEARCHED_CELLS / mesh.cells.length));
  const searched = fields.length === 0 ? [] : [parts, parts + 1].map((count) => subdivide(mesh, count));
  for (const chord of searched.flatMap((fine) => fine.cells.map((_, cell) => chordOf(fields, fine, cell)))) {
    if (!chord) continue;
    const known = lines.find((line) => chord.every((point) => isInLine(...line, point)));
    if (!known) lines.push(chord);
    // The longest chord gives the best direction.
    else for (const point of chord) if (separation(known[0], point) > separation(...known)) known[1] = point;
  }
  if (lines.length > MOST_LINES) return [];
  const reach = 2 * extentOf(mesh.box());
  return lines.map(([a, b]) => [-reach, reach].map((distance) => between(a, b, distance / separation(a, b))));
}
