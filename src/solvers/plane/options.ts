/** What can be asked of `elliptic`. */
import type { Matrix } from "ml-matrix";
import type { ComplexLike } from "../../core/complex.js";
import type { LineElement } from "../../fem/line/element.js";
import type { PlaneCoefficient } from "../../fem/plane/fields.js";
import type { PlaneMesh } from "../../fem/plane/mesh/mesh.js";
import type { SimplexElement } from "../../fem/simplex/simplex-element.js";

/**
 * A condition on a piece of the boundary, whose outward normal is n.
 * - `"dirichlet"`: u = 0.
 * - `"neumann"`: n · G grad u = 0.
 * - `{ robin: c }`: n · G grad u = c u.
 *
 * A source problem may also have `{ value: g }` for u = g, and `{ flux: g }` or `{ robin: c, flux: g }` for
 * n · G grad u = c u + g.
 */
export type BoundaryCondition =
  | "dirichlet"
  | "neumann"
  | { readonly robin: PlaneCoefficient<ComplexLike>; readonly flux?: PlaneCoefficient<ComplexLike> }
  | { readonly flux: PlaneCoefficient<ComplexLike> }
  | { readonly value: PlaneCoefficient<ComplexLike> };

/**
 * One condition for the whole boundary; a list with one for each edge of a polygon; an object with one for each named
 * group and perhaps a `default` for the rest; or a function of the middle of each edge of the domain.
 */
export type Boundary =
  | BoundaryCondition
  | readonly BoundaryCondition[]
  | Readonly<Record<string, BoundaryCondition>>
  | ((x: number, y: number) => BoundaryCondition);

/** The equation -(1/w) div(G grad u) + V u = E u, and how to discretise it. */
export interface EllipticOptions {
  /** From `polygon`, `rectangle`, `triangles` or `readGmsh`. With a `mesh`, by default its region. */
  readonly domain?: PlaneMesh;
  /** V; by default 0. It may be complex in a source problem. */
  readonly potential?: PlaneCoefficient<ComplexLike>;
  /** G: a positive number, or a symmetric positive definite 2 × 2 matrix. By default 1. */
  readonly stiffness?: PlaneCoefficient<number | readonly (readonly number[])[] | Matrix>;
  /** w > 0; by default 1. Like G it may vanish on the boundary. */
  readonly weight?: PlaneCoefficient<number>;
  /** By default Dirichlet, as are the edges that an object of groups leaves out. */
  readonly boundary?: Boundary;
  /** Hints: points [x, y] where V is singular or has a narrow feature, and lines [[x, y], …] where a coefficient jumps. */
  readonly breakpoints?: readonly (readonly number[] | readonly (readonly number[])[])[];
  /** The relative error that the solver refines to; by default 1e-8. */
  readonly tolerance?: number;
  /** Triangles or rectangles. The solver then uses exactly these. */
  readonly mesh?: PlaneMesh;
  /** The element of a given mesh; by default `lagrange(4)`. On triangles, `hermite([3, 3])` is that of Argyris. */
  readonly element?: LineElement | SimplexElement;
  /** Gauss points in each direction of a cell of a given mesh; by default the degree plus three. */
  readonly quadrature?: number;
}
