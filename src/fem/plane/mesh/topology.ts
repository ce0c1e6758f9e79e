import { lazy } from "../../../core/lazy.js";
import type { CellLayout } from "../../../linalg/sparse/dissection.js";
import { type Box, boxOf, type Point, separation } from "./point.js";

/** The corners at the ends of each side. Side i of a triangle is opposite corner i. */
export const SIDES: Record<number, readonly (readonly [number, number])[]> = {
  3: [
    [1, 2],
    [0, 2],
    [0, 1],
  ],
  4: [
    [0, 1],
    [2, 3],
    [0, 2],
    [1, 3],
  ],
};

/** The local coordinates of the corners; a triangle has the first three. */
export const CORNERS: readonly Point[] = [
  [0, 0],
  [1, 0],
  [0, 1],
  [1, 1],
];

/** An edge, from its lower node to its higher, and the one or two cells beside it. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly cells: number[];
}

/** An edge of one cell only, with the names of the pieces of boundary that it belongs to. */
export interface BoundaryEdge {
  readonly from: number;
  readonly to: number;
  readonly cell: number;
  readonly side: number;
  readonly names: readonly string[];
}

/** A number for a pair of nodes, whichever comes first. */
export function edgeKey(a: number, b: number): number {
  return (Math.max(a, b) * (Math.max(a, b) + 1)) / 2 + Math.min(a, b);
}

/** x = origin + z1 · first + z2 · second, for the local coordinates z. */
export class AffineMap {
  readonly first: Point;
  readonly second: Point;
  /** |det ∂x/∂z|. */
  readonly jacobian: number;
  /** The gradients of z1 and z2. */
  readonly inverse: readonly [Point, Point];

  constructor(
    readonly origin: Point,
    one: Point,
    two: Point,
  ) {
    this.first = [one[0] - origin[0], one[1] - origin[1]];
    this.second = [two[0] - origin[0], two[1] - origin[1]];
    const determinant = this.first[0] * this.second[1] - this.first[1] * this.second[0];
    this.jacobian = Math.abs(determinant);
    this.inverse = [
      [this.second[1] / determinant, -this.second[0] / determinant],
      [-this.first[1] / determinant, this.first[0] / determinant],
    ];
  }

  x(z1: number, z2: number): number {
    return this.origin[0] + z1 * this.first[0] + z2 * this.second[0];
  }

  y(z1: number, z2: number): number {
    return this.origin[1] + z1 * this.first[1] + z2 * this.second[1];
  }

  /** A vector in local components. */
  localVector(dx: number, dy: number): Point {
    const [one, two] = this.inverse;
    return [one[0] * dx + one[1] * dy, two[0] * dx + two[1] * dy];
  }

  local(x: number, y: number): Point {
    return this.localVector(x - this.origin[0], y - this.origin[1]);
  }
}

/**
 * Cells, all triangles or all rectangles, with their edges. The nodes of a cell ascend, so two neighbours run along
 * their common edge the same way and no basis function needs a sign.
 */
export class Topology {
  readonly corners: number;
  readonly edges: Edge[] = [];
  /** The edge on each side of each cell. */
  readonly cellEdges: number[][];
  readonly boundary: BoundaryEdge[] = [];
  readonly maps: AffineMap[];
  readonly box: () => Box = lazy(() => boxOf(this.boundary.flatMap((edge) => this.ends(edge))));

  /** `names` holds those of boundary edges, by `edgeKey`. */
  constructor(
    readonly nodes: readonly Point[],
    readonly cells: readonly (readonly number[])[],
    readonly names: ReadonlyMap<number, readonly string[]>,
  ) {
    this.corners = cells[0].length;
    const edgesFrom: number[][] = nodes.map(() => []);
    this.cellEdges = cells.map((corners, cell) =>
      SIDES[this.corners].map(([start, end]) => {
        const from = corners[start];
        const to = corners[end];
        let edge = edgesFrom[from].find((known) => this.edges[known].to === to);
        if (edge === undefined) {
          edge = this.edges.push({ from, to, cells: [] }) - 1;
          edgesFrom[from].push(edge);
        }
        this.edges[edge].cells.push(cell);
        return edge;
      }),
    );
    this.edges.forEach(({ from, to, cells: [cell, other] }, edge) => {
      if (other !== undefined) return;
      const side = this.cellEdges[cell].indexOf(edge);
      this.boundary.push({ from, to, cell, side, names: names.get(edgeKey(from, to)) ?? [] });
    });
    this.maps = cells.map(([a, b, c]) => new AffineMap(nodes[a], nodes[b], nodes[c]));
  }

  ends({ from, to }: { from: number; to: number }): [Point, Point] {
    return [this.nodes[from], this.nodes[to]];
  }

  length(edge: number): number {
    return separation(this.nodes[this.edges[edge].from], this.nodes[this.edges[edge].to]);
  }

  /** The longest side of a cell. */
  diameter(cell: number): number {
    return Math.max(...this.cellEdges[cell].map((edge) => this.length(edge)));
  }

  area(cell: number): number {
    return this.maps[cell].jacobian * (this.corners === 3 ? 0.5 : 1);
  }

  centre(cell: number): Point {
    const middle = this.corners === 3 ? 1 / 3 : 1 / 2;
    return [this.maps[cell].x(middle, middle), this.maps[cell].y(middle, middle)];
  }

  layout(): CellLayout {
    return {
      centres: Float64Array.from(this.cells.flatMap((_, cell) => this.centre(cell))),
      cells: Int32Array.from(this.cells.flat()),
      corners: this.corners,
    };
  }
}

/** The nodes of a cell in the order that `Topology` needs. */
export function ascending(corners: readonly number[]): number[] {
  return corners.toSorted((a, b) => a - b);
}
