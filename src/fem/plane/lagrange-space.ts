import { triangleDimension } from "../simplex/bernstein.js";
import type { BoundaryEdge, Topology } from "./mesh/topology.js";
import { hierarchicalShape } from "./shapes.js";
import { type CellBasis, Numbering, PlaneSpace } from "./space.js";

/**
 * Continuous functions on triangles, with every polynomial of `degrees[cell]` on each, held to zero on `walls`.
 * An edge takes the higher degree of its two cells.
 */
export function lagrangeSpace(
  mesh: Topology,
  degrees: readonly number[],
  walls: readonly BoundaryEdge[],
): PlaneSpace {
  const edgeDegrees = mesh.edges.map(({ cells }) => Math.max(...cells.map((cell) => degrees[cell])));
  const numbering = new Numbering(mesh);
  const cells = mesh.cells.map((corners, cell): CellBasis => {
    const edges = mesh.cellEdges[cell];
    const shape = hierarchicalShape(Math.max(...edges.map((edge) => edgeDegrees[edge])));
    const unknowns = new Int32Array(shape.size).fill(-1);
    corners.forEach((node, corner) => (unknowns[corner] = numbering.ofNode(node, 1)));
    edges.forEach((edge, side) => {
      const first = numbering.ofEdge(edge, edgeDegrees[edge] - 1);
      for (let k = 2; k <= edgeDegrees[edge]; k++) unknowns[triangleDimension(k - 1) + side] = first + k - 2;
    });
    let inner = numbering.ofCell(cell, triangleDimension(degrees[cell] - 3));
    for (let k = 3; k <= degrees[cell]; k++) {
      for (let i = triangleDimension(k - 1) + 3; i < triangleDimension(k); i++) unknowns[i] = inner++;
    }
    return { shape, unknowns };
  });

  for (const { from, to, cell, side } of walls) {
    const first = numbering.ofEdge(mesh.cellEdges[cell][side], 0);
    numbering.isFixed.fill(true, first, first + degrees[cell] - 1);
    for (const node of [from, to]) numbering.isFixed[numbering.ofNode(node, 1)] = true;
  }
  return new PlaneSpace(mesh, cells, numbering);
}
