/** The weak forms of one function in the plane, for those who write their own equation. */
import { KantorError, quote } from "../../core/errors.js";
import { checkChoice, checkInteger, checkOptions } from "../../core/options.js";
import { checkVector, SparseMatrix } from "../../linalg/sparse-matrix.js";
import type { LineElement } from "../line/element.js";
import { schemeOf } from "../simplex/scheme.js";
import { checkLineElement } from "../simplex/simplex-element.js";
import { assemble, cellLoad, gaussQuadrature } from "./assembler.js";
import { elementSpace } from "./element-space.js";
import { evaluator } from "./evaluation.js";
import { complexField, type Field, type PlaneCoefficient, symmetricField, weightField } from "./fields.js";
import { PlaneMesh } from "./mesh/mesh.js";
import type { BoundaryEdge } from "./mesh/topology.js";

/** The options of `planeForms`. */
export interface PlaneFormsOptions {
  /** Triangles or rectangles. `mesh.refined(parts)` makes them smaller. */
  readonly mesh: PlaneMesh;
  /** `lagrange(p)` or `hermite([...])`, which gives the nodes along each edge. */
  readonly element: LineElement;
  /** Those of `mesh.groups` on which every function is held to zero. By default the whole boundary. */
  readonly dirichlet?: readonly string[];
  /** Gauss points in each direction of a cell. By default the degree plus three. */
  readonly quadrature?: number;
}

/** Integrals over the basis φ_i of a finite element space in the plane. */
export interface PlaneForms {
  /** The number of basis functions. */
  readonly size: number;
  /** The matrix of ∫ grad φ_i · G grad φ_j, for a number or a symmetric 2 × 2 matrix G. By default G = 1. */
  stiffness(coefficient?: PlaneCoefficient<number | readonly (readonly number[])[]>): SparseMatrix;
  /** The matrix of ∫ c φ_i φ_j. By default c = 1. */
  mass(coefficient?: PlaneCoefficient<number>): SparseMatrix;
  /** The vector of ∫ f φ_i. */
  load(source: PlaneCoefficient<number>): Float64Array;
  /** The function Σ vector[i] φ_i, which is zero outside the mesh. */
  functionOf(vector: ArrayLike<number>): (x: number, y: number) => number;
}

/** As in `elliptic`: enough for a coefficient of degree 4 to be integrated exactly. */
const EXTRA_POINTS = 3;
const MOST_POINTS = 100;

function readWalls(
  { topology: { boundary }, groups }: PlaneMesh,
  dirichlet?: readonly string[],
): BoundaryEdge[] {
  if (dirichlet === undefined) return boundary;
  if (!Array.isArray(dirichlet)) {
    throw new KantorError(`dirichlet must be a list of names from mesh.groups, but is ${quote(dirichlet)}`);
  }
  for (const name of dirichlet) checkChoice("A name in dirichlet", name, groups);
  return boundary.filter(({ names }) => names.some((name) => dirichlet.includes(name)));
}

function complexRefused(name: string): KantorError {
  return new KantorError(`${name} must be real; assemble its real and imaginary parts one at a time`);
}

/**
 * The matrices and vectors of finite elements in the plane, as `elliptic` assembles them.
 *
 * @example
 * const forms = planeForms({ mesh: rectangle([0, 1], [0, 1]).refined(4), element: lagrange(4) });
 * forms.stiffness().eigenpairs({ mass: forms.mass(), count: 1 }).values; // 2π²
 */
export function planeForms(options: PlaneFormsOptions): PlaneForms {
  checkOptions("planeForms", options, ["mesh", "element", "dirichlet", "quadrature"]);
  const { mesh } = options;
  if (!(mesh instanceof PlaneMesh)) {
    throw new KantorError(
      `mesh must come from polygon, rectangle, rectangles, triangles or readGmsh, but is ${quote(mesh)}`,
    );
  }
  const element = checkLineElement("planeForms", options.element);
  const { degree } = element;
  const points = checkInteger(
    "quadrature",
    options.quadrature ?? degree + EXTRA_POINTS,
    degree + 1,
    MOST_POINTS,
  );
  const { topology } = mesh;
  const walls = readWalls(mesh, options.dirichlet);
  const space = elementSpace(topology, topology.corners === 3 ? schemeOf(element, 2) : element, walls);
  const quadrature = gaussQuadrature(space, () => points);

  /** The equation whose only term is the given one. */
  function systemOf(term: { potential?: Field; stiffness?: Field }) {
    const equation = {
      potential: complexField("coefficient", 0),
      stiffness: symmetricField("coefficient", 0),
      weight: weightField("weight", 1),
      condition: () => ({ isWall: false }),
      ...term,
    };
    return assemble(equation, space, quadrature);
  }

  return {
    size: space.size,
    stiffness: (coefficient = 1) =>
      new SparseMatrix(systemOf({ stiffness: symmetricField("coefficient", coefficient) }).matrix),
    mass(coefficient = 1) {
      const { matrix, imaginary } = systemOf({ potential: complexField("coefficient", coefficient) });
      if (imaginary) throw complexRefused("coefficient");
      return new SparseMatrix(matrix);
    },
    load(source) {
      const [system, field] = [systemOf({}), complexField("source", source)];
      const load = new Float64Array(space.total);
      for (let cell = 0; cell < space.cells.length; cell++) {
        const [re, im] = cellLoad(system, cell, field);
        if (im.some((value) => value !== 0)) throw complexRefused("source");
        space.scatter(cell, re, load);
      }
      return load.slice(0, space.size);
    },
    functionOf(vector) {
      const evaluate = evaluator(space, [checkVector("vector", vector, space.size)]);
      return (x, y) => evaluate(x, y)?.[0][0] ?? 0;
    },
  };
}
