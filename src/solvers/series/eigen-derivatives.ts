import type { Matrix } from "ml-matrix";
import { brief, KantorError } from "../../core/errors.js";
import { checkInteger } from "../../core/options.js";
import { plot, type Plot } from "../../display/plot/plot.js";
import { progress } from "../../display/progress.js";
import { Result } from "../../display/result.js";
import { table, type Table } from "../../display/table.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../linalg/dense/symmetric-eigen.js";
import { factorial } from "../../numerics/special/factorial.js";
import { FLOATING } from "../../symbolic/arithmetic.js";
import { normalised, rayleighSchrodinger, type Vector } from "../../symbolic/rayleigh-schrodinger.js";

/** The derivatives of one order. */
export interface EigenDerivative {
  /** Those of the eigenvalues, in the order of the eigenvalues. */
  readonly energies: number[];
  /** Estimates of the rounding errors of `energies`. */
  readonly errors: number[];
  /** One column for each eigenvector. */
  readonly vectors: Matrix;
  /** This derivative of Q. It needs the eigenpairs to one order more. */
  readonly Q: Matrix;
  /** This derivative of H. It needs the eigenpairs to one order more. */
  readonly H: Matrix;
}

/** Taylor coefficients of one eigenpair. */
interface Expansion {
  readonly energies: number[];
  readonly errors: number[];
  readonly vectors: Float64Array[];
}

/** Eigenvalues closer than this many roundings cannot be told apart. */
const LEAST_GAP = 100;

/** Vectors that keep fewer than half their digits earn a warning. */
const DOUBTFUL_GAP = 1e8;

/** The number of colours in the palette. */
const MOST_PLOTTED = 8;

const lengthOf = (vector: Vector<number>): number => Math.sqrt(dot(vector, vector));

function dot(left: Vector<number>, right: Vector<number>): number {
  let sum = 0;
  for (const [i, entry] of left) sum += entry * (right.get(i) ?? 0);
  return sum;
}

/**
 * Eigenpairs of A(r) with their derivatives. A(r + t) = Σ A^(k) t^k/k! is a perturbation problem in the eigenvectors
 * of A(r), so the derivatives are k! times the Rayleigh-Schrödinger coefficients, and one diagonalisation serves all.
 */
export class EigenDerivatives extends Result {
  /** The eigenvalues, ascending. */
  readonly energies: number[];
  readonly errors: number[];
  /** The normalised eigenvectors, as columns. */
  readonly vectors: Matrix;
  /** The highest derivative that is known. */
  readonly order: number;
  readonly warnings: string[] = [];
  readonly #expansions: Expansion[] = [];

  constructor(
    readonly parameter: number,
    derivatives: readonly RealMatrix[],
    count: number,
    signOf: (vector: number[]) => number,
  ) {
    super();
    this.order = derivatives.length - 1;
    const { values, vectors: basis } = symmetricEigen(derivatives[0]);
    const size = values.length;
    const terms = derivatives.map((matrix, k) =>
      basis
        .transpose()
        .mul(matrix.mul(basis))
        .scale(1 / factorial(k)),
    );
    const sizes = terms.map((term) => term.maxAbs());
    const rounding = 4 * Math.sqrt(size) * Number.EPSILON;
    const dense = (vector: Vector<number>): Float64Array => values.map((_, i) => vector.get(i) ?? 0);
    const apply = (k: number, vector: Vector<number>): Vector<number> =>
      new Map(sizes[k] === 0 ? [] : terms[k].apply(dense(vector)).entries());

    for (const state of progress([...values.keys()].slice(0, count), "eigenpairs")) {
      const gap = (other: number): number => values[other] - values[state];
      const nearest = Math.min(
        state > 0 ? -gap(state - 1) : Infinity,
        state + 1 < size ? gap(state + 1) : Infinity,
      );
      if (this.order > 0) this.checkGap(state, nearest, rounding * sizes[0]);
      const { energies, vectors } = rayleighSchrodinger({ field: FLOATING, state, gap, apply }, this.order);
      const squaredNorm = vectors.map((_, k) =>
        FLOATING.sum(vectors.slice(0, k + 1).map((part, j) => dot(part, vectors[k - j]))),
      );
      const sign = signOf([...basis.column(state)]) < 0 ? -1 : 1;
      // Each order divides once more by a gap, which is known only to the rounding of the whole matrix.
      const errors = vectors.map((_, k) => {
        const sources = vectors.slice(0, k).map((part, j) => sizes[k - j] * lengthOf(part));
        return k === 0
          ? rounding * sizes[0]
          : rounding * k * (1 + sizes[0] / nearest) * FLOATING.sum(sources);
      });
      const columns = normalised(FLOATING, vectors, squaredNorm).map((part) =>
        basis.apply(dense(part)).map((entry) => sign * entry),
      );
      this.#expansions.push({ energies: energies.with(0, values[state]), errors, vectors: columns });
    }
    const { energies, errors, vectors } = this.derivative(0);
    this.energies = energies;
    this.errors = errors;
    this.vectors = vectors;
  }

  /** Q_ij = -c_iᵀ c_j'. */
  get Q(): Matrix {
    return this.derivative(0).Q;
  }

  /** H_ij = c_i'ᵀ c_j'. */
  get H(): Matrix {
    return this.derivative(0).H;
  }

  /** The derivatives of one order of the eigenvalues, the eigenvectors, Q and H. */
  derivative(order: number): EigenDerivative {
    const factor = factorial(this.checkOrder(order));
    // Leibniz's rule.
    const product = (first: number): Matrix => {
      let sum = this.overlaps(first, order + 1);
      for (let k = 1; k <= order; k++) {
        sum = sum.add(
          this.overlaps(first + k, order + 1 - k).mul(factor / (factorial(k) * factorial(order - k))),
        );
      }
      return sum;
    };
    return {
      energies: this.#expansions.map(({ energies }) => factor * energies[order]),
      errors: this.#expansions.map(({ errors }) => factor * errors[order]),
      vectors: this.rowsOf(order).transpose().toMatrix(),
      get Q() {
        return product(0).neg();
      },
      get H() {
        return product(1);
      },
    };
  }

  /** The products c_i^(k)ᵀ c_j^(n) of derivatives of the eigenvectors. */
  overlaps(k: number, n: number): Matrix {
    return this.rowsOf(k).mul(this.rowsOf(n).transpose()).toMatrix();
  }

  table(): Table {
    const names = Array.from({ length: this.order + 1 }, (_, k) => (k === 0 ? "λ" : `derivative ${k}`));
    const column = (part: "energies" | "errors"): Record<string, number[]> =>
      Object.fromEntries(names.map((name, k) => [name, this.derivative(k)[part]]));
    const columns = { state: this.energies.map((_, i) => i), ...column("energies") };
    return table(columns, { caption: `Eigenvalues at ${this.parameter}`, errors: column("errors") });
  }

  plot(): Plot {
    const x = this.vectors.getColumn(0).map((_, i) => i);
    const lines = this.energies
      .slice(0, MOST_PLOTTED)
      .map((_, j) => ({ label: `state ${j}`, x, y: this.vectors.getColumn(j), markers: true }));
    return plot({ x: "component", y: "eigenvector", lines, height: 220 });
  }

  private rowsOf(order: number): RealMatrix {
    const factor = factorial(this.checkOrder(order));
    return RealMatrix.from(this.#expansions.map(({ vectors }) => vectors[order])).scale(factor);
  }

  private checkOrder(order: number): number {
    if (checkInteger("the order of a derivative", order, 0) <= this.order) return order;
    throw new KantorError(
      `this needs derivative ${order}, but only ${this.order} were worked out; give at(r, { order: ${order} })`,
    );
  }

  private checkGap(state: number, gap: number, rounding: number): void {
    if (gap <= LEAST_GAP * rounding) {
      throw new KantorError(
        `eigenvalue ${state} is degenerate at ${this.parameter}, so its vector has no derivatives; solve one symmetry class at a time, or lower count`,
      );
    }
    if (gap > DOUBTFUL_GAP * rounding) return;
    this.warnings.push(
      `Eigenvalue ${state} is within ${brief(gap, 2)} of another, so its derivatives lose digits; solve one symmetry class at a time.`,
    );
  }
}
