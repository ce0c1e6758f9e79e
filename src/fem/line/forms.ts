/** The weak forms of one function on a line, for those who write their own equation. */
import { KantorError } from "../../core/errors.js";
import { checkChoice, checkFinite, checkInteger, checkNumbers, checkOptions } from "../../core/options.js";
import { SymmetricBand } from "../../linalg/banded/symmetric-band.js";
import { checkVector, SparseMatrix } from "../../linalg/sparse-matrix.js";
import { checkLineElement } from "../simplex/simplex-element.js";
import { Assembler } from "./assembler.js";
import { CellRules } from "./cell-rules.js";
import type { LineElement } from "./element.js";
import { shapeTable } from "./shape-functions.js";
import { checkMeshFits, LineSpace, REMOVED } from "./space.js";

/** The options of `lineForms`. */
export interface LineFormsOptions {
  /** The ascending ends of the elements, such as `grid("0(20)1")`. */
  readonly mesh: readonly number[];
  /** `lagrange(p)` or `hermite([...])`. */
  readonly element: LineElement;
  /** A "dirichlet" end, which is the default, holds every function to zero. A "neumann" end leaves it free. */
  readonly left?: "dirichlet" | "neumann";
  /** As `left`. */
  readonly right?: "dirichlet" | "neumann";
  /** Gauss points in each element. By default the degree plus one. */
  readonly quadrature?: number;
}

/** Integrals over the basis φ_i of a finite element space on a line. The basis is hierarchical, not nodal. */
export interface LineForms {
  /** The number of basis functions. */
  readonly size: number;
  /** The matrix of ∫ c φ_i' φ_j' dx. By default c = 1. */
  stiffness(coefficient?: number | ((x: number) => number)): SparseMatrix;
  /** The matrix of ∫ c φ_i φ_j dx. By default c = 1. */
  mass(coefficient?: number | ((x: number) => number)): SparseMatrix;
  /** The vector of ∫ f φ_i dx. */
  load(source: number | ((x: number) => number)): Float64Array;
  /** The function Σ vector[i] φ_i, which is zero outside the mesh. */
  functionOf(vector: ArrayLike<number>): (x: number) => number;
}

const MOST_POINTS = 100;

function readSpace({ mesh, element, left = "dirichlet", right = "dirichlet" }: LineFormsOptions): LineSpace {
  const nodes = checkNumbers("mesh", mesh);
  if (nodes.length < 2 || nodes.some((x, index) => x <= nodes[index - 1])) {
    throw new KantorError('mesh must be two or more ascending points, as from grid("0(20)1")');
  }
  const { degree, multiplicities } = checkLineElement("lineForms", element);
  const degrees = nodes.slice(1).map(() => degree);
  checkMeshFits(degrees, 1);
  const isZero = (name: string, end: unknown) =>
    checkChoice(name, end, ["dirichlet", "neumann"]) === "dirichlet";
  const constraints = { isLeftZero: isZero("left", left), isRightZero: isZero("right", right) };
  return new LineSpace({ nodes, degrees, shared: multiplicities[0] }, 1, constraints);
}

/**
 * The matrices and vectors of finite elements on a line, as `schrodinger` assembles them.
 *
 * @example
 * const forms = lineForms({ mesh: grid("0(8)1"), element: lagrange(2) });
 * forms.functionOf(forms.stiffness().solve(forms.load(2)))(0.5); // -u'' = 2 gives u(1/2) = 1/4
 */
export function lineForms(options: LineFormsOptions): LineForms {
  checkOptions("lineForms", options, ["mesh", "element", "left", "right", "quadrature"]);
  const space = readSpace(options);
  const { nodes, degrees, shared } = space.mesh;
  const [degree] = degrees;
  const pointCount = checkInteger("quadrature", options.quadrature ?? degree + 1, degree, MOST_POINTS);
  const rules = CellRules.uniform(nodes, pointCount);
  const assembler = new Assembler(space, rules);

  function sample(name: string, given: number | ((x: number) => number)): Float64Array {
    if (typeof given !== "function") return rules.points.slice().fill(checkFinite(name, given));
    return rules.points.map((x) => {
      const value = given(x);
      return Number.isFinite(value) ? value : checkFinite(`${name}(${x})`, value);
    });
  }

  function matrixOf(form: "mass" | "stiffness", coefficient: number | ((x: number) => number) = 1) {
    const matrix = new SymmetricBand(space.scalarProfile);
    assembler.addScalar(matrix, form, sample("coefficient", coefficient));
    return new SparseMatrix(matrix);
  }

  return {
    size: space.size,
    stiffness: (coefficient) => matrixOf("stiffness", coefficient),
    mass: (coefficient) => matrixOf("mass", coefficient),
    load(source) {
      const weighted = sample("source", source).map((value, point) => value * rules.weights[point]);
      const load = new Float64Array(space.size);
      rules.rules.forEach((rule, cell) => {
        const { values } = space.scaled(cell, shapeTable(degree, shared, rule));
        space.functionsOf(cell).forEach((number, local) => {
          for (let point = 0; point < pointCount && number !== REMOVED; point++) {
            load[number] += values[local * pointCount + point] * weighted[rules.starts[cell] + point];
          }
        });
      });
      return load;
    },
    functionOf(vector) {
      const coefficients = checkVector("vector", vector, space.size);
      return (x) => (x < nodes[0] || x > nodes[nodes.length - 1] ? 0 : space.evaluate(coefficients, x)[0]);
    },
  };
}
