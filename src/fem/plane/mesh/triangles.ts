/** Meshes that the user gives cell by cell, or as a grid. */
import { KantorError, quote } from "../../../core/errors.js";
import { checkMemory } from "../../../core/memory.js";
import { checkInteger, checkNumbers, checkOptions } from "../../../core/options.js";
import { CELL_FOOTPRINT, PlaneMesh } from "./mesh.js";
import { checkPoints, cross, liesWithin, type Point, pointText } from "./point.js";
import { Locator } from "./locator.js";
import { ascending, edgeKey, Topology } from "./topology.js";

/** A mesh of triangles. Indices start at 0. */
export interface TriangleOptions {
  /** Points [x, y]. */
  readonly nodes: readonly (readonly number[])[];
  /** Three nodes each, clockwise or anticlockwise. */
  readonly cells: readonly (readonly number[])[];
  /** Named pieces of the boundary, each a list of edges [node, node]. */
  readonly groups?: Readonly<Record<string, readonly (readonly number[])[]>>;
}

/** A triangle whose height is less than this part of its base has an area that is mostly rounding. */
const FLATTEST = 1e-12;

/**
 * A mesh of the user's own triangles. Neighbours share two nodes; a slit has separate nodes on its two banks.
 *
 * @example
 * triangles({ nodes: [[0, 0], [1, 0], [0, 1]], cells: [[0, 1, 2]], groups: { base: [[0, 1]] } }).refined(4);
 */
export function triangles(options: TriangleOptions): PlaneMesh {
  checkOptions("triangles", options, ["nodes", "cells", "groups"]);
  const nodes = checkPoints("nodes", options.nodes, 3);
  const cells = checkNodeLists("cells", options.cells, 3, nodes.length);
  const names = new Map<number, string[]>();
  const topology = new Topology(nodes, cells, names);
  checkCells(topology);

  const outer = new Set(topology.boundary.map(({ from, to }) => edgeKey(from, to)));
  for (const [name, given] of Object.entries(options.groups ?? {})) {
    checkNodeLists(`groups.${name}`, given, 2, nodes.length).forEach(([from, to], index) => {
      const key = edgeKey(from, to);
      if (!outer.has(key)) {
        throw new KantorError(`groups.${name}[${index}] = [${from}, ${to}] is not an edge of the boundary`);
      }
      names.set(key, [...(names.get(key) ?? []), name]);
    });
  }
  const named = names.size === 0 ? topology : new Topology(nodes, cells, names);
  return new PlaneMesh(named, { warnings: slitWarnings(topology) });
}

function checkNodeLists(name: string, value: unknown, length: number, nodeCount: number): number[][] {
  if (!Array.isArray(value) || value.length === 0) {
    throw new KantorError(`${name} must be a list of lists of ${length} nodes, but is ${quote(value)}`);
  }
  return Array.from(value, (list: unknown, index) => {
    if (!Array.isArray(list) || list.length !== length) {
      throw new KantorError(`${name}[${index}] must list ${length} nodes, but is ${quote(list)}`);
    }
    const nodes = Array.from(list, (node, k) =>
      checkInteger(`the node ${name}[${index}][${k}]`, node, 0, nodeCount - 1),
    );
    if (new Set(nodes).size < length) {
      throw new KantorError(`${name}[${index}] = ${quote(list)} repeats a node`);
    }
    return ascending(nodes);
  });
}

function checkCells(mesh: Topology): void {
  const cellText = (cell: number): string =>
    `cells[${cell}], with corners ${mesh.cells[cell].map((node) => pointText(mesh.nodes[node])).join(", ")}`;
  mesh.maps.forEach(({ jacobian }, cell) => {
    if (jacobian > FLATTEST * mesh.diameter(cell) ** 2) return;
    throw new KantorError(`${cellText(cell)}, has zero area; remove it or move a node`);
  });

  const overlap = (cell: number, other: number): KantorError =>
    new KantorError(`${cellText(cell)}, overlaps cells[${other}]; triangles may share only edges and nodes`);
  for (const edge of mesh.edges) {
    const sides = edge.cells.map((cell) => cross(...mesh.ends(edge), mesh.centre(cell)) > 0);
    const repeat = sides.findIndex((side, k) => sides.indexOf(side) < k);
    if (repeat >= 0) throw overlap(edge.cells[sides.indexOf(sides[repeat])], edge.cells[repeat]);
  }

  // A node in the middle of a neighbour's edge would silently make that edge a wall.
  const locator = new Locator(mesh);
  for (const { from, to, cell } of mesh.boundary) {
    const covering = locator.cellsAt(...mesh.centre(cell)).find((other) => other !== cell);
    if (covering !== undefined) throw overlap(cell, covering);
    for (const node of [from, to]) {
      const near = locator.cellsAt(...mesh.nodes[node]).flatMap((other) => mesh.cellEdges[other]);
      const cut = near.find((edge) => liesWithin(mesh.nodes[node], ...mesh.ends(mesh.edges[edge])));
      if (cut === undefined) continue;
      throw new KantorError(
        `node ${node} at ${pointText(mesh.nodes[node])} hangs on an edge of ${cellText(mesh.edges[cut].cells[0])}; cut that triangle at the node`,
      );
    }
  }
}

function slitWarnings({ nodes, boundary }: Topology): string[] {
  const seen = new Map<string, number>();
  for (const node of new Set(boundary.flatMap(({ from, to }) => [from, to]))) {
    const twin = seen.get(String(nodes[node]));
    if (twin !== undefined) {
      return [
        `Nodes ${twin} and ${node} are both at ${pointText(nodes[node])}, so the mesh has a slit there. If none is meant, use one node.`,
      ];
    }
    seen.set(String(nodes[node]), node);
  }
  return [];
}

/** The names of the sides of a rectangle, anticlockwise from its lower left corner. */
export const RECTANGLE_SIDES = ["bottom", "right", "top", "left"];

/**
 * The mesh of rectangles between ascending lines x and y, for tensor-product elements. Its sides are named "bottom",
 * "right", "top" and "left", or 0 to 3.
 *
 * @example
 * rectangles(grid("0(8)1"), grid("0(4)2")).triangulated();
 */
export function rectangles(x: readonly number[], y: readonly number[]): PlaneMesh {
  const columns = checkLines("x", x);
  const rows = checkLines("y", y);
  const count = (columns.length - 1) * (rows.length - 1);
  checkMemory(`a mesh of ${count} cells`, 2 * CELL_FOOTPRINT * count, "use coarser grids");
  const nodes = rows.flatMap((ordinate) => columns.map((abscissa): Point => [abscissa, ordinate]));
  const cells: number[][] = [];
  const names = new Map<number, string[]>();
  for (let j = 1; j < rows.length; j++) {
    for (let i = 1; i < columns.length; i++) {
      const upper = j * columns.length + i;
      const lower = upper - columns.length;
      cells.push([lower - 1, lower, upper - 1, upper]);
      const ring = [lower - 1, lower, upper, upper - 1, lower - 1];
      [j === 1, i === columns.length - 1, j === rows.length - 1, i === 1].forEach((isOuter, side) => {
        if (isOuter) names.set(edgeKey(ring[side], ring[side + 1]), [String(side), RECTANGLE_SIDES[side]]);
      });
    }
  }
  return new PlaneMesh(new Topology(nodes, cells, names), { sides: 4 });
}

function checkLines(name: string, value: unknown): number[] {
  const lines = checkNumbers(`the grid of ${name}`, value);
  if (lines.length >= 2 && lines.every((line, k) => k === 0 || line > lines[k - 1])) return lines;
  throw new KantorError(`the grid of ${name} must be two or more ascending numbers, but is ${quote(value)}`);
}
