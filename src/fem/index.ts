// kantor/fem: meshes, elements, and the matrices of weak forms on them.
export type { SparseEigen, SparseEigenOptions, SparseMatrix } from "../linalg/sparse-matrix.js";
export { hermite, lagrange, type LineElement } from "./line/element.js";
export { type LineForms, lineForms, type LineFormsOptions } from "./line/forms.js";
export { grid } from "./line/grid.js";
export { type HermitePolynomial, hermitePolynomials } from "./line/hermite-polynomials.js";
export type { NodalUnknown, NumberingOptions } from "./line/numbering.js";
export { type PlaneForms, planeForms, type PlaneFormsOptions } from "./plane/forms.js";
export type { PlaneMesh } from "./plane/mesh/mesh.js";
export { polygon, type PolygonOptions, rectangle } from "./plane/mesh/polygon.js";
export { rectangles, type TriangleOptions, triangles } from "./plane/mesh/triangles.js";
export type { PlacedElement } from "./simplex/placed-element.js";
export { rectangleElement, type RectangleElement } from "./simplex/rectangle-element.js";
export {
  simplexElement,
  type SimplexElement,
  type SimplexFunction,
  type SimplexOptions,
} from "./simplex/simplex-element.js";
