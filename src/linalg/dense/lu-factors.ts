/** P A = L U with partial pivoting, on real or complex planes. lu.ts and complex-lu.ts give it its types. */
import { Complex } from "../../core/complex.js";
import { KantorError } from "../../core/errors.js";
import { kernels } from "../simd/dense-kernels.js";
import { plainEliminate, plainSubstitute } from "../simd/lu-plain.js";
import { solveTriangular, splitPoint, View, workingCopy } from "../simd/view.js";
import { scratch, withWorkspace } from "../workspace.js";
import { binaryUnit, checkRoom, checkSquare, largestFinite, modulus, type Shape } from "./entries.js";

const JOB = "LU factorisation";

// Up to this order, and this many multiplications, plain loops end before a kernel's operands are in place (measured).
const TINY_SIZE = 5;
const TINY_SUBSTITUTION = 100;

/** Up to this many columns, elimination beats a further split into products (measured). */
const PANEL_COLUMNS = 8;

/** Hager's estimate nearly always settles in two steps; LAPACK allows it five. */
const MOST_ESTIMATE_STEPS = 5;

/** The factors of a square matrix. A singular one is factored too, so that callers can word their own errors. */
export class LuFactors {
  readonly size: number;
  /** Whether a pivot is exactly zero. Solving then throws. */
  readonly isSingular: boolean;
  private readonly re: Float64Array;
  private readonly im: Float64Array | undefined;
  private readonly pivots: number[] = [];
  private readonly norm: number;
  private condition: number | undefined;

  constructor(shape: Shape, re: Float64Array, im?: Float64Array) {
    const size = checkSquare(JOB, shape);
    checkRoom(JOB, size, im ? 6 : 3);
    largestFinite(JOB, re, size);
    if (im) largestFinite(JOB, im, size);
    this.size = size;
    this.norm = largestRowSum(size, re, im);
    this.re = re.slice();
    this.im = im?.slice();
    if (size <= TINY_SIZE) plainEliminate(size, this.pivots, this.re, this.im);
    else this.eliminateInWorkspace();
    this.isSingular = this.pivots.some((_, k) => this.re[k * size + k] === 0 && !this.im?.[k * size + k]);
  }

  /**
   * An estimate of 1 / (‖A‖ ‖A⁻¹‖) in the maximum norm, worked out when first read. It is 0 for a singular matrix,
   * and near 1e-16 for one that is singular to rounding.
   */
  get reciprocalCondition(): number {
    if (this.size === 0) return 1;
    this.condition ??= this.isSingular ? 0 : 1 / withWorkspace(() => this.estimateCondition()) || 0;
    return this.condition;
  }

  /** Overwrites B with A⁻¹ B. B has an imaginary plane if and only if A has. */
  protected solveInPlace(rows: number, columns: number, re: Float64Array, im?: Float64Array): void {
    if (rows !== this.size) {
      throw new KantorError(
        `the right-hand side must have ${this.size} rows like the matrix, but has ${rows}`,
      );
    }
    if (this.isSingular) {
      throw new KantorError("the matrix is singular; look for a zero or repeated row or column");
    }
    if (rows * rows * columns <= TINY_SUBSTITUTION) {
      plainSubstitute(this.pivots, this.re, this.im, columns, re, im);
    } else this.solveInWorkspace(columns, re, im);
  }

  /** The determinant. Its exponent is kept apart, so that only the final value can overflow. */
  protected pivotProduct(): Complex {
    let product = new Complex(1);
    let exponent = 0;
    this.pivots.forEach((row, k) => {
      const pivot = new Complex(this.re[k * this.size + k], this.im?.[k * this.size + k]);
      product = product.mul(row === k ? pivot : pivot.neg());
      const unit = binaryUnit(2 * modulus(product.re, product.im));
      product = product.div(unit);
      exponent += Math.round(Math.log2(unit));
    });
    const half = exponent >> 1;
    const restore = (part: number): number => (part === 0 ? 0 : part * 2 ** half * 2 ** (exponent - half));
    return new Complex(restore(product.re), restore(product.im));
  }

  private eliminateInWorkspace(): void {
    const { size, re, im } = this;
    withWorkspace(() => {
      const pivots = scratch(size);
      updateInWorkspace(size, size, re, im, (a) => eliminate(a, 0, size, pivots.byteOffset));
      for (let k = 0; k < size; k++) this.pivots.push(pivots[k] | 0);
    });
  }

  private solveInWorkspace(columns: number, re: Float64Array, im?: Float64Array): void {
    const { size } = this;
    updateInWorkspace(size, columns, re, im, (b) =>
      this.substitute(View.reading(size, size, this.re, this.im), b),
    );
  }

  private substitute(factors: View, b: View): void {
    for (let k = 0; k < this.size; k++) exchange(b, k, this.pivots[k]);
    solveTriangular(factors, "unit lower", b);
    solveTriangular(factors, "upper", b);
  }

  private substituteAdjoint(factors: View, b: View): void {
    solveTriangular(factors.adjoint(), "lower", b);
    solveTriangular(factors.adjoint(), "unit upper", b);
    for (let k = this.size - 1; k >= 0; k--) exchange(b, k, this.pivots[k]);
  }

  /** Hager's ascent of ‖A⁻ᴴ x‖₁ over the unit ball, and Higham's alternating vector for the cases that fool it. */
  private estimateCondition(): number {
    const { size, norm } = this;
    const factors = View.reading(size, size, this.re, this.im);
    const re = scratch(size);
    const im = scratch(size);
    const x = View.over(size, 1, re, this.im && im);
    const magnitude = (i: number): number => modulus(re[i], im[i]);
    // Vectors of length √‖A‖ keep both the solutions and the terms of the substitution in range.
    const length = Math.sqrt(norm);
    const growth = (entry: (i: number) => number): number => {
      for (let i = 0; i < size; i++) re[i] = length * entry(i);
      im.fill(0);
      this.substituteAdjoint(factors, x);
      return length * re.reduce((sum, _, i) => sum + magnitude(i), 0);
    };

    let estimate = growth(() => 1 / size);
    for (let step = 0; step < MOST_ESTIMATE_STEPS; step++) {
      for (let i = 0; i < size; i++) {
        const entry = magnitude(i);
        re[i] = length * (entry === 0 ? 1 : re[i] / entry);
        im[i] = length * (entry === 0 ? 0 : im[i] / entry);
      }
      this.substitute(factors, x);
      const steepest = re.reduce((best, _, i) => (magnitude(i) > magnitude(best) ? i : best), 0);
      const previous = estimate;
      estimate = Math.max(
        estimate,
        growth((i) => (i === steepest ? 1 : 0)),
      );
      if (!(estimate > previous)) break;
    }
    return Math.max(
      estimate,
      growth((i) => ((i % 2 === 0 ? 1 : -1) * (1 + i / size)) / (1.5 * size)),
    );
  }
}

/** B ← A⁻¹ B within the workspace, for loops that must not allocate. It destroys A, and is false if a pivot is 0 or not finite. */
export function divideInPlace(a: View, b: View): boolean {
  return withWorkspace(() => {
    const pivots = scratch(a.rows);
    eliminate(a, 0, a.rows, pivots.byteOffset);
    for (let k = 0; k < a.rows; k++) {
      const size = a.get(k, k).abs();
      if (!(size > 0 && size < Infinity)) return false;
      exchange(b, k, pivots[k]);
    }
    solveTriangular(a, "unit lower", b);
    solveTriangular(a, "upper", b);
    return true;
  });
}

function exchange(b: View, one: number, other: number): void {
  if (one === other) return;
  kernels.swap(b.columns, b.at(one, 0), b.at(other, 0));
  if (b.plane !== 0) kernels.swap(b.columns, b.at(one, 0) + b.plane, b.at(other, 0) + b.plane);
}

function updateInWorkspace(
  rows: number,
  columns: number,
  re: Float64Array,
  im: Float64Array | undefined,
  update: (view: View) => void,
): void {
  withWorkspace(() => {
    const real = workingCopy(re);
    const imaginary = im && workingCopy(im);
    update(View.over(rows, columns, real, imaginary));
    re.set(real);
    if (imaginary) im.set(imaginary);
  });
}

/** Factors columns `from` to `to`: the left half, its effect on the right half, then the right half. */
function eliminate(a: View, from: number, to: number, pivots: number): void {
  if (to - from <= PANEL_COLUMNS) {
    kernels.luPanel(a.rows, from, to, a.address, a.rowStep, a.plane, pivots);
    return;
  }
  const half = splitPoint(to - from);
  const middle = from + half;
  const below = a.rows - middle;
  const upper = a.block(from, middle, half, to - middle);
  eliminate(a, from, middle, pivots);
  solveTriangular(a.block(from, from, half, half), "unit lower", upper);
  a.block(middle, middle, below, to - middle).addProduct(a.block(middle, from, below, half), upper, -1);
  eliminate(a, middle, to, pivots);
}

function largestRowSum(size: number, re: Float64Array, im?: Float64Array): number {
  let largest = 0;
  for (let start = 0; start < re.length; start += size) {
    let sum = 0;
    for (let at = start; at < start + size; at++) sum += im ? modulus(re[at], im[at]) : Math.abs(re[at]);
    largest = Math.max(largest, sum);
  }
  return largest;
}
