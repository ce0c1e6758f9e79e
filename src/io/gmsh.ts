/** The text formats MSH 2.2 and 4.1, as the Gmsh reference manual defines them. */
import { KantorError, quote } from "../core/errors.js";
import { checkText } from "../display/checks.js";
import type { PlaneMesh } from "../fem/plane/mesh/mesh.js";
import { boxOf, COINCIDENT, extentOf, type Point } from "../fem/plane/mesh/point.js";
import { ascending, edgeKey, Topology } from "../fem/plane/mesh/topology.js";
import { triangles } from "../fem/plane/mesh/triangles.js";
import { GmshFile, type GmshElement, readElements, readNames, readNodes } from "./gmsh-sections.js";
import { decode } from "./read/decode.js";
import { parseFile } from "./read/file.js";

// Gmsh's numbers for the types of element. Those of higher order list their corners first.
const POINT = 15;
const LINES = [1, 8, 26, 27, 28];
const TRIANGLES = [2, 9, 20, 21, 22, 23, 24, 25];
const QUADRANGLES = [3, 10, 16, 36, 37, 38];
const FIRST_ORDER = [1, 2, 3, POINT];

/**
 * Reads a plane mesh that Gmsh wrote as text, in MSH 2.2 or 4.1. Each physical curve on the boundary becomes a group,
 * known by its number and by its name. If there are none, the numbers are those of the elementary curves.
 * Quadrangles are cut in two, and the edges of curved elements are taken as straight.
 *
 * @example
 * elliptic({ domain: readGmsh("drum.msh"), boundary: { rim: "dirichlet", default: "neumann" } });
 */
export function readGmsh(path: string): PlaneMesh {
  return parseFile(checkText("path", path), parseGmsh);
}

/** The mesh in the content of a file. @internal */
export function parseGmsh(bytes: Buffer): PlaneMesh {
  const file = new GmshFile(decode(bytes).text);
  const positions = readNodes(file);
  const elements = readElements(file);
  const nodes: Point[] = [];
  const heights: number[] = [];
  const numbers = new Map<number, number>();
  const numberOf = (tag: number, { line }: GmshElement): number => {
    const position = positions.get(tag);
    if (!position) {
      throw new KantorError(`line ${line} refers to node ${tag}, which the file does not define`);
    }
    const known = numbers.get(tag);
    if (known !== undefined) return known;
    numbers.set(tag, nodes.length);
    heights.push(position[2]);
    return nodes.push([position[0], position[1]]) - 1;
  };

  // MSH 2.2 repeats an element for each physical group that holds it.
  const distinct = new Map<string, number[]>();
  for (const element of elements.filter(({ type }) => type !== POINT && !LINES.includes(type))) {
    const corners = element.nodes.slice(0, cornerCount(element)).map((tag) => numberOf(tag, element));
    const [a, b, c, d] = corners;
    for (const cell of d === undefined
      ? [corners]
      : [
          [a, b, c],
          [a, c, d],
        ]) {
      distinct.set(String(ascending(cell)), ascending(cell));
    }
  }
  const cells = [...distinct.values()];
  if (cells.length === 0) {
    throw new KantorError(
      "it holds no triangles; mesh with gmsh -2, and if there are physical groups, put the surface in one too",
    );
  }
  const closeness = COINCIDENT * extentOf(boxOf(nodes));
  const raised = heights.find((height) => Math.abs(height - heights[0]) > closeness);
  if (raised !== undefined) {
    throw new KantorError(
      `the mesh must lie in a plane of constant z, but has z = ${heights[0]} and z = ${raised}`,
    );
  }

  const outer = new Set(
    new Topology(nodes, cells, new Map()).boundary.map(({ from, to }) => edgeKey(from, to)),
  );
  const lines = elements.filter(({ type }) => LINES.includes(type));
  const groups = groupsOf(lines, readNames(file), (tags) => {
    const [from, to] = tags.map((tag) => numbers.get(tag));
    return from !== undefined && to !== undefined && outer.has(edgeKey(from, to)) ? [from, to] : undefined;
  });
  const mesh = triangles({ nodes, cells, groups });
  if (elements.every(({ type }) => FIRST_ORDER.includes(type))) return mesh;
  return mesh.withWarning(
    "The mesh has elements of higher order. Only their corners are used, so curved edges are straight.",
  );
}

function cornerCount({ type, nodes, line }: GmshElement): number {
  if (!TRIANGLES.includes(type) && !QUADRANGLES.includes(type)) {
    throw new KantorError(
      `line ${line} has an element of type ${type}, which is not a plane one; mesh with gmsh -2`,
    );
  }
  const count = TRIANGLES.includes(type) ? 3 : 4;
  if (FIRST_ORDER.includes(type) ? nodes.length === count : nodes.length >= count) return count;
  throw new KantorError(`line ${line} should list ${count} nodes, but has ${quote(nodes)}`);
}

function groupsOf(
  lines: readonly GmshElement[],
  names: ReadonlyMap<number, string>,
  boundaryEdge: (tags: number[]) => number[] | undefined,
): Record<string, number[][]> {
  const hasPhysical = lines.some(({ physical }) => physical.length > 0);
  const groups = new Map<string, number[][]>();
  for (const { nodes, physical, entity, line } of lines) {
    if (nodes.length < 2) throw new KantorError(`line ${line} should list 2 nodes, but has ${quote(nodes)}`);
    const edge = boundaryEdge(nodes.slice(0, 2));
    if (!edge) continue;
    for (const tag of hasPhysical ? physical : [entity]) {
      for (const name of new Set([String(tag), names.get(tag) ?? String(tag)])) {
        if (!groups.has(name)) groups.set(name, []);
        groups.get(name)?.push(edge);
      }
    }
  }
  return Object.fromEntries(groups);
}
