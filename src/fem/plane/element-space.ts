import type { LineElement } from "../line/element.js";
import { triangleDimension } from "../simplex/bernstein.js";
import type { Scheme } from "../simplex/scheme.js";
import { hermiteSpace } from "./hermite-space.js";
import { lagrangeSpace } from "./lagrange-space.js";
import type { BoundaryEdge, Topology } from "./mesh/topology.js";
import { checkSpaceMemory, type PlaneSpace } from "./space.js";
import { tensorSpace } from "./tensor-space.js";

/** One element on every cell: a scheme on triangles, or products of a line element on rectangles. */
export function elementSpace(
  mesh: Topology,
  element: Scheme | LineElement,
  walls: readonly BoundaryEdge[],
): PlaneSpace {
  const { degree } = element;
  checkSpaceMemory(mesh.cells.length, mesh.corners === 4 ? (degree + 1) ** 2 : triangleDimension(degree));
  if ("multiplicities" in element) return tensorSpace(mesh, element, walls);
  if (element.multiplicity > 1) return hermiteSpace(mesh, element, walls);
  return lagrangeSpace(
    mesh,
    mesh.cells.map(() => degree),
    walls,
  );
}
