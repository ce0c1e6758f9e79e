/**
 * Well-shaped triangles for a polygon, after Ruppert, "A Delaunay refinement algorithm for quality 2-dimensional mesh
 * generation". Points are added in rounds, and each round triangulates afresh.
 */
import { createRequire } from "node:module";
import Delaunator from "delaunator";
import { angleAt, between, boxOf, cross, extentOf, inner, type Point, separation } from "./point.js";
import { arrange, type Segment, type Side } from "./segments.js";
import { ascending, edgeKey, Topology } from "./topology.js";

/** The boundary of a polygon and of its holes. */
export type Outline = readonly Side[];

/** The package describes itself by its source, which does not compile under this project's settings. */
type Constrainer = new (triangulation: Delaunator<Float64Array>, edges: [number, number][]) => unknown;

/** Refinement is proved to end below 20.7°, and in practice ends up to about 30°. */
const LEAST_ANGLE = (24 * Math.PI) / 180;

/** Triangles between two sides that meet more sharply than this cannot all be mended. */
const SHARP_CORNER = Math.PI / 3;

// Past these the triangles are left as they are: they are valid, and merely less efficient.
const MOST_ROUNDS = 60;
const MOST_ADDED_POINTS = 8000;

/** A part of the segment `whole`. */
interface Piece extends Segment {
  readonly whole: Segment;
}

/** The half-edge after this one in its triangle. */
function following(halfEdge: number): number {
  return halfEdge % 3 === 2 ? halfEdge - 2 : halfEdge + 1;
}

function circumcentre(a: Point, b: Point, c: Point): Point {
  const toB = inner(a, b, b) / (2 * cross(a, b, c));
  const toC = inner(a, c, c) / (2 * cross(a, b, c));
  return [a[0] + toB * (c[1] - a[1]) - toC * (b[1] - a[1]), a[1] + toC * (b[0] - a[0]) - toB * (c[0] - a[0])];
}

class Mesher {
  private readonly pieces = new Map<number, Piece>();
  /** For each point that was added on a segment, that segment. */
  private readonly hosts = new Map<number, Segment>();
  private readonly givenCount: number;
  private starts: Uint32Array = new Uint32Array();
  private twins: Int32Array = new Int32Array();
  private inside: number[] = [];

  constructor(
    private readonly points: Point[],
    segments: readonly Segment[],
  ) {
    // A distant frame keeps nearly collinear points off the hull, where they would give slivers.
    const { x, y } = boxOf(points);
    const margin = 3 * extentOf({ x, y });
    for (const side of [x[0] - margin, x[1] + margin]) {
      points.push([side, y[0] - margin], [side, y[1] + margin]);
    }
    this.givenCount = points.length;
    for (const whole of segments) this.pieces.set(edgeKey(whole.from, whole.to), { ...whole, whole });
  }

  run(): Topology {
    this.connect();
    for (
      let round = 0;
      round < MOST_ROUNDS && this.points.length < this.givenCount + MOST_ADDED_POINTS;
      round++
    ) {
      if (!this.improve()) break;
      this.connect();
    }
    const cells = this.inside.map((triangle) => [...this.starts.subarray(3 * triangle, 3 * triangle + 3)]);
    const used = ascending([...new Set(cells.flat())]);
    const numbers = new Map(used.map((point, number) => [point, number]));
    const renumber = (point: number): number => numbers.get(point) ?? -1;
    const names = new Map<number, readonly string[]>();
    for (const piece of this.pieces.values()) {
      if (piece.names) names.set(edgeKey(renumber(piece.from), renumber(piece.to)), piece.names);
    }
    const nodes = used.map((point) => this.points[point]);
    return new Topology(
      nodes,
      cells.map((corners) => ascending(corners.map(renumber))),
      names,
    );
  }

  private pieceAt(halfEdge: number): Piece | undefined {
    return this.pieces.get(edgeKey(this.starts[halfEdge], this.starts[following(halfEdge)]));
  }

  /** The ends of a half-edge, and the point opposite. */
  private around(halfEdge: number): [Point, Point, Point] {
    const next = following(halfEdge);
    const at = (edge: number): Point => this.points[this.starts[edge]];
    return [at(halfEdge), at(next), at(following(next))];
  }

  /** Triangulates the points, and finds the triangles that lie behind an odd number of sides. */
  private connect(): void {
    // The library takes points within 2⁻⁵² as one, whatever the unit. Scaling by a power of two is exact.
    const unit = 2 ** Math.round(Math.log2(extentOf(boxOf(this.points))));
    const triangulation = new Delaunator(Float64Array.from(this.points.flat(), (value) => value / unit));
    const Constrainautor = createRequire(import.meta.url)("@kninnug/constrainautor") as Constrainer;
    new Constrainautor(
      triangulation,
      [...this.pieces.values()].map(({ from, to }) => [from, to]),
    );
    this.starts = triangulation.triangles;
    this.twins = triangulation.halfedges;

    const isInside = new Map([[Math.floor(this.twins.indexOf(-1) / 3), false]]);
    for (const [triangle, state] of isInside) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const neighbour = Math.floor(this.twins[edge] / 3);
        if (neighbour < 0 || isInside.has(neighbour)) continue;
        isInside.set(neighbour, this.pieceAt(edge)?.names ? !state : state);
      }
    }
    this.inside = [...isInside.keys()].filter((triangle) => isInside.get(triangle));
  }

  /** Adds points for the thin triangles. False if there were none. */
  private improve(): boolean {
    const before = this.points.length;
    const crowded = new Set<Piece>();
    const centres: Point[] = [];
    const pieces = [...this.pieces.values()];
    for (const triangle of this.inside.filter((candidate) => this.isThin(candidate))) {
      const [a, b, c] = this.around(3 * triangle);
      const centre = circumcentre(a, b, c);
      const radius = separation(centre, a);
      const barrier = this.barrier(triangle, centre);
      const near = barrier
        ? [barrier]
        : pieces.filter(({ from, to }) => inner(centre, this.points[from], this.points[to]) < 0);
      for (const piece of near) crowded.add(piece);
      if (near.length === 0 && centres.every((other) => separation(centre, other) >= radius)) {
        centres.push(centre);
      }
    }
    this.points.push(...centres);
    for (const piece of crowded) this.split(piece);
    return this.points.length > before;
  }

  private isThin(triangle: number): boolean {
    const edges = [0, 1, 2].map((k) => 3 * triangle + k);
    const angles = edges.map((edge) => {
      const [a, b, opposite] = this.around(edge);
      return angleAt(opposite, a, b);
    });
    const least = Math.min(...angles);
    if (least >= LEAST_ANGLE) return false;
    const shortest = edges[angles.indexOf(least)];
    const longer = edges.filter((edge) => edge !== shortest);
    if (longer.every((edge) => this.pieceAt(edge))) return false;
    return !this.spansSharpCorner(this.starts[shortest], this.starts[following(shortest)]);
  }

  private spansSharpCorner(a: number, b: number): boolean {
    const one = this.hosts.get(a);
    const other = this.hosts.get(b);
    if (!one || !other || one === other) return false;
    const corner = [one.from, one.to].find((end) => end === other.from || end === other.to);
    return (
      corner !== undefined && angleAt(this.points[corner], this.points[a], this.points[b]) < SHARP_CORNER
    );
  }

  /** The segment that hides a triangle's circumcentre from it, if one does. */
  private barrier(start: number, centre: Point): Piece | undefined {
    let triangle = start;
    for (let step = 0; step < this.inside.length; step++) {
      const exit = [0, 1, 2]
        .map((k) => 3 * triangle + k)
        .find((edge) => {
          const [a, b, opposite] = this.around(edge);
          return Math.sign(cross(a, b, centre)) !== Math.sign(cross(a, b, opposite));
        });
      if (exit === undefined) break;
      const piece = this.pieceAt(exit);
      if (piece) return piece;
      triangle = Math.floor(this.twins[exit] / 3);
    }
    return undefined;
  }

  /** Next to a given point a piece is cut at a power of two, so that the sides of a sharp corner are cut alike. */
  private split(piece: Piece): void {
    const [from, to] = ascending([piece.from, piece.to]);
    const length = separation(this.points[from], this.points[to]);
    const isAtCorner = from < this.givenCount && to >= this.givenCount;
    const share = isAtCorner ? 2 ** Math.round(Math.log2(length / 2)) / length : 0.5;
    const middle = this.points.push(between(this.points[from], this.points[to], share)) - 1;
    this.hosts.set(middle, piece.whole);
    this.pieces.delete(edgeKey(from, to));
    for (const end of [from, to]) this.pieces.set(edgeKey(end, middle), { ...piece, from: end, to: middle });
  }
}

/** Triangles that fill an outline, with nodes at the points of `polylines` and edges along them. */
export function triangulate(outline: Outline, polylines: readonly (readonly Point[])[] = []): Topology {
  const { points, segments } = arrange(outline, polylines);
  return new Mesher(points, segments).run();
}
