import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import type { LineElement } from "../line/element.js";
import type { BoundaryEdge, Topology } from "./mesh/topology.js";
import { tensorShape } from "./shapes.js";
import { type CellBasis, Numbering, PlaneSpace } from "./space.js";

/** Products of a line element's functions on a mesh of rectangles, held to zero on `walls`. */
export function tensorSpace(
  mesh: Topology,
  element: LineElement,
  walls: readonly BoundaryEdge[],
): PlaneSpace {
  const { degree } = element;
  const [shared] = element.multiplicities;
  const inner = degree + 1 - 2 * shared;
  const shape = tensorShape(degree, shared);
  // A function of the line belongs to end 0 or 1, where it has one derivative of 1, or to neither.
  const line = Array.from({ length: degree + 1 }, (_, i) => {
    if (i < shared) return { end: 0, index: i, order: i };
    const index = i - shared;
    return index < inner
      ? { end: -1, index, order: 0 }
      : { end: 1, index: index - inner, order: index - inner };
  });
  const products = line.flatMap((y) => line.map((x) => ({ x, y })));
  const numbering = new Numbering(mesh);

  const cells = mesh.cells.map((corners, cell): CellBasis => {
    const edges = mesh.cellEdges[cell];
    const unknowns = Int32Array.from(products, ({ x, y }) => {
      const place = x.index + y.index * (x.end < 0 ? inner : shared);
      if (x.end < 0 && y.end < 0) return numbering.ofCell(cell, inner * inner) + place;
      if (x.end >= 0 && y.end >= 0) {
        return numbering.ofNode(corners[x.end + 2 * y.end], shared * shared) + place;
      }
      return numbering.ofEdge(edges[x.end < 0 ? y.end : 2 + x.end], inner * shared) + place;
    });
    if (shared === 1) return { shape, unknowns };
    const { first, second } = mesh.maps[cell];
    const scales = products.map(({ x, y }) => first[0] ** x.order * second[1] ** y.order);
    return { shape, unknowns, transform: RealMatrix.diagonal(scales) };
  });

  for (const { cell, side } of walls) {
    products.forEach(({ x, y }, s) => {
      const across = side < 2 ? y : x;
      if (across.end === side % 2 && across.order === 0) numbering.isFixed[cells[cell].unknowns[s]] = true;
    });
  }
  return new PlaneSpace(mesh, cells, numbering);
}
