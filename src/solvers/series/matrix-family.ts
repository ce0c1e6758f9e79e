import { KantorError, quote } from "../../core/errors.js";
import { remembered } from "../../core/lazy.js";
import { checkFinite, checkFunction, checkInteger, checkOptions } from "../../core/options.js";
import { type Equation, Problem } from "../../display/problem.js";
import { checkSquare, type Rows } from "../../linalg/dense/entries.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { FLOATING } from "../../symbolic/arithmetic.js";
import { checkFormula } from "../../symbolic/ladder-problem.js";
import type { RationalFunction, RationalFunctionLike } from "../../symbolic/rational-function.js";
import { EigenDerivatives } from "./eigen-derivatives.js";

/** The options of `matrixFamily`. Give `matrix` or `derivative`. */
export interface MatrixFamilyOptions {
  /** The entries of A as numbers, or as formulas in one variable such as "r^2/(1 + r)". */
  readonly matrix?: readonly (readonly RationalFunctionLike[])[];
  /** The derivative of A of a given order at r. Order 0 is A itself. */
  readonly derivative?: (r: number, order: number) => Rows<number>;
  /** A number that is to be positive for each eigenvector, which fixes its sign. By default, its largest component. */
  readonly sign?: (vector: number[]) => number;
}

/** The options of `at`. */
export interface EigenDerivativesOptions {
  /** How many of the lowest eigenpairs. They must be simple. The default is all. */
  readonly count?: number;
  /** The highest derivative. The default is 2, which gives Q, H and their first derivatives. */
  readonly order?: number;
}

/** The factorial of a higher order overflows. */
const HIGHEST_DERIVATIVE = 170;

/** Asymmetry up to this share of the largest entry is rounding. */
const ASYMMETRY = 1e-12;

function largestComponent(vector: number[]): number {
  return vector.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
}

function derivativeOfFormulas(
  matrix: MatrixFamilyOptions["matrix"],
): (r: number, order: number) => number[][] {
  if (!Array.isArray(matrix) || !matrix.every(Array.isArray)) {
    throw new KantorError(
      `matrix must be a list of rows, as in [["r", 1], [1, "-r"]], but is ${quote(matrix)}`,
    );
  }
  const entries = matrix.map((row, i) =>
    row.map((entry: unknown, j: number) => checkFormula(`matrix[${i}][${j}]`, entry)),
  );
  const names = [...new Set(entries.flat().flatMap((entry) => entry.variables))];
  if (names.length > 1) {
    throw new KantorError(
      `matrix must depend on one variable, but has ${names.join(", ")}; substitute the others`,
    );
  }
  const [name = "r"] = names;
  const formulas: (order: number) => RationalFunction[][] = remembered((order) =>
    order === 0 ? entries : formulas(order - 1).map((row) => row.map((entry) => entry.derivative(name))),
  );
  return (r, order) => formulas(order).map((row) => row.map((entry) => FLOATING.from(entry, { [name]: r })));
}

/** A symmetric matrix that depends on a parameter. Make one with `matrixFamily`. */
export class MatrixFamily extends Problem {
  readonly #derivative: (r: number, order: number) => Rows<number>;
  readonly #sign: (vector: number[]) => number;

  constructor(options: MatrixFamilyOptions) {
    super();
    checkOptions("matrixFamily", options, ["matrix", "derivative", "sign"]);
    if ((options.matrix === undefined) === (options.derivative === undefined)) {
      throw new KantorError(
        'matrixFamily needs either matrix, as in [["r", 1], [1, "-r"]], or derivative, but not both',
      );
    }
    this.#derivative = options.derivative ?? derivativeOfFormulas(options.matrix);
    this.#sign = options.sign ?? largestComponent;
    checkFunction("derivative", this.#derivative, "(r, order) => rows");
    checkFunction("sign", this.#sign, "(vector) => vector[0]");
  }

  /** The lowest eigenpairs at r, with their derivatives. */
  at(r: number, options: EigenDerivativesOptions = {}): EigenDerivatives {
    checkFinite("r", r);
    checkOptions("at", options, ["count", "order"]);
    const order = checkInteger("order", options.order ?? 2, 0, HIGHEST_DERIVATIVE);
    const matrices = Array.from({ length: order + 1 }, (_, k) => this.checkedDerivative(r, k));
    const size = matrices[0].rows;
    const odd = matrices.findIndex(({ rows }) => rows !== size);
    if (odd >= 0) {
      throw new KantorError(`derivative ${odd} has ${matrices[odd].rows} rows, but the matrix has ${size}`);
    }
    return new EigenDerivatives(
      r,
      matrices,
      checkInteger("count", options.count ?? size, 1, size),
      this.#sign,
    );
  }

  equation(): Equation {
    return { latex: "A(r)\\,c = \\lambda(r)\\,c, \\qquad c^T c = 1", text: "A(r) c = λ(r) c,  cᵀc = 1" };
  }

  description(): string[] {
    return ["A is real and symmetric"];
  }

  private checkedDerivative(r: number, order: number): RealMatrix {
    const name = order === 0 ? `the matrix at ${r}` : `derivative ${order} of the matrix at ${r}`;
    const matrix = RealMatrix.from(this.#derivative(r, order), name);
    checkSquare("matrixFamily", matrix);
    if (matrix.sub(matrix.transpose()).maxAbs() <= ASYMMETRY * matrix.maxAbs()) return matrix;
    throw new KantorError(`${name} must be finite and symmetric, but is ${quote(matrix.to2DArray())}`);
  }
}

/**
 * The eigenproblem A(r) c = λ c of a real symmetric matrix, with derivatives of any order of its simple eigenpairs.
 *
 * @example
 * const crossing = matrixFamily({ matrix: [["r", 1], [1, "-r"]] }).at(0, { order: 4 });
 * crossing.derivative(4).energies; // [3, -3]
 */
export function matrixFamily(options: MatrixFamilyOptions): MatrixFamily {
  return new MatrixFamily(options);
}
