/**
 * Hermite triangles joined into smooth functions.
 *
 * The unknowns of a node are its derivatives along two axes that all its cells share, and those of an edge use one
 * normal for both its cells. On a Dirichlet wall an axis runs along the wall, so that the condition sets whole unknowns
 * however oblique the wall is: those that have no derivative along the other axis.
 */
import { KantorError } from "../../core/errors.js";
import { dualBasis } from "../simplex/dual-basis.js";
import { type Condition, conditionsOf, directionsOf, type Scheme } from "../simplex/scheme.js";
import { type Point, pointText, separation } from "./mesh/point.js";
import type { BoundaryEdge, Topology } from "./mesh/topology.js";
import { bernsteinShape } from "./shapes.js";
import { type CellBasis, Numbering, PlaneSpace } from "./space.js";

/** Two axes, of which the first `walls` run along a Dirichlet wall. */
interface Frame {
  readonly axes: readonly Point[];
  readonly walls: number;
}

/** Where a condition lives, and its place among the `count` that live there. */
interface Site {
  readonly corner: number;
  readonly side: number;
  readonly place: number;
  readonly count: number;
}

/** Walls whose directions differ by less than this angle are one straight wall, but for rounding. */
const STRAIGHT = 1e-9;

function tangentOf(mesh: Topology, edge: { from: number; to: number }): Point {
  const [a, b] = mesh.ends(edge);
  const length = separation(a, b);
  return [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
}

function frameAlong([x, y]: Point, walls: number): Frame {
  return {
    axes: [
      [x, y],
      [-y, x],
    ],
    walls,
  };
}

function nodeFrames(mesh: Topology, walls: readonly BoundaryEdge[]): Frame[] {
  const frames = mesh.nodes.map(() => frameAlong([1, 0], 0));
  for (const wall of walls) {
    const tangent = tangentOf(mesh, wall);
    for (const node of [wall.from, wall.to]) {
      const known = frames[node].axes.slice(0, frames[node].walls);
      if (known.some(([x, y]) => Math.abs(x * tangent[1] - y * tangent[0]) < STRAIGHT)) continue;
      if (known.length === 2) {
        throw new KantorError(
          `walls of three directions meet at ${pointText(mesh.nodes[node])}, which Hermite elements cannot follow; use lagrange`,
        );
      }
      frames[node] = known.length === 0 ? frameAlong(tangent, 1) : { axes: [known[0], tangent], walls: 2 };
    }
  }
  return frames;
}

/** Along a side, conditions are placed by their distance from its lower node, on which both its cells agree. */
function sitesOf(conditions: readonly Condition[]): Site[] {
  const homes = conditions.map(({ weights }) => {
    const nonzero = weights.filter((weight) => weight > 0);
    const corner = nonzero.length === 1 ? weights.indexOf(nonzero[0]) : -1;
    const side = nonzero.length === 2 ? weights.indexOf(0) : -1;
    return { corner, side, along: side < 0 ? 0 : nonzero[1] / (nonzero[0] + nonzero[1]) };
  });
  return homes.map((home) => {
    const fellows = homes.filter(({ corner, side }) => corner === home.corner && side === home.side);
    const place = fellows.sort((a, b) => a.along - b.along).indexOf(home);
    return { corner: home.corner, side: home.side, place, count: fellows.length };
  });
}

/** The functions of a scheme on a mesh of triangles, held to zero on `walls`. */
export function hermiteSpace(mesh: Topology, scheme: Scheme, walls: readonly BoundaryEdge[]): PlaneSpace {
  const conditions = conditionsOf(scheme);
  const sites = sitesOf(conditions);
  const wallEdges = new Set(walls.map(({ cell, side }) => mesh.cellEdges[cell][side]));
  const atNodes = nodeFrames(mesh, walls);
  const atEdges = mesh.edges.map((edge, index) =>
    frameAlong(tangentOf(mesh, edge), wallEdges.has(index) ? 1 : 0),
  );
  const inside = frameAlong([1, 0], 0);
  const numbering = new Numbering(mesh);

  const cells = mesh.cells.map((corners, cell): CellBasis => {
    const edges = mesh.cellEdges[cell];
    const local = ([x, y]: Point): Point => mesh.maps[cell].localVector(x, y);
    const normals = edges.map((edge) => local(atEdges[edge].axes[1]));
    const homeOf = ({ corner, side, count }: Site): [Frame, number] => {
      if (corner >= 0) return [atNodes[corners[corner]], numbering.ofNode(corners[corner], count)];
      if (side >= 0) return [atEdges[edges[side]], numbering.ofEdge(edges[side], count)];
      return [inside, numbering.ofCell(cell, count)];
    };
    const unknowns = new Int32Array(conditions.length);
    const directions = conditions.map((condition, s) => {
      const [frame, first] = homeOf(sites[s]);
      const { kind, derivative } = condition;
      unknowns[s] = first + sites[s].place;
      const isTangential =
        (frame.walls >= 1 && derivative[1] === 0) || (frame.walls === 2 && derivative[0] === 0);
      numbering.isFixed[unknowns[s]] = kind === "AP1" && isTangential;
      return directionsOf(condition, frame.axes.map(local), normals);
    });
    return {
      shape: bernsteinShape(scheme.degree),
      unknowns,
      transform: dualBasis(scheme.degree, conditions, directions),
    };
  });
  return new PlaneSpace(mesh, cells, numbering);
}
