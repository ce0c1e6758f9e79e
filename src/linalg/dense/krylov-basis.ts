import { KantorError } from "../../core/errors.js";
import { seededRandom } from "../random.js";
import { kernels } from "../simd/dense-kernels.js";
import { View } from "../simd/view.js";
import { scratch, withWorkspace } from "../workspace.js";
import { binaryUnit } from "./entries.js";
import type { SchurForm } from "./schur-form.js";

/** y = A x on planes. The imaginary ones are empty for a real operator. */
export type Operator = (xRe: Float64Array, xIm: Float64Array, yRe: Float64Array, yIm: Float64Array) => void;

/** A pass of Gram-Schmidt that keeps this much of a vector's length has made it orthogonal (Daniel, Gragg, Kaufman and Stewart). */
const KEPT_LENGTH = Math.SQRT1_2;
const MOST_PASSES = 3;

/**
 * A Krylov decomposition (A / unit) V = V H + v bᵀ in the workspace, real or complex. The rows of `vectors` are the
 * `length` orthonormal columns of V, then v. The rows of `projection` are those of H, then bᵀ.
 */
export class KrylovBasis {
  length = 0;
  applications = 0;
  /** The scale of the operator, a power of two, from its first image that is not zero. */
  unit = 1;
  /** The sum of log |b| over the steps since the last random start: v = p(A) start / exp(this), with p monic. */
  logNormalisation = 0;
  readonly vectors: View;
  readonly projection: View;
  private hasUnit = false;
  private readonly random: () => number;
  private readonly planes: Parameters<Operator>;
  private readonly input: View;
  private readonly output: View;

  constructor(
    private readonly operator: Operator,
    readonly size: number,
    readonly capacity: number,
    readonly isComplex: boolean,
    seed: number,
  ) {
    this.vectors = View.blank(capacity + 1, size, isComplex);
    this.projection = View.blank(capacity + 1, capacity, isComplex).scale(0);
    this.random = seededRandom(seed);
    const imaginary = isComplex ? size : 0;
    this.planes = [scratch(size), scratch(imaginary), scratch(size), scratch(imaginary)];
    const [xRe, xIm, yRe, yIm] = this.planes;
    this.input = View.over(1, size, xRe, isComplex ? xIm : undefined);
    this.output = View.over(1, size, yRe, isComplex ? yIm : undefined);
  }

  /** (A / unit) x for a row x. The result is overwritten by the next call. */
  apply(x: View): View {
    this.input.assign(x);
    this.output.scale(0);
    this.operator(...this.planes);
    this.applications++;
    const largest = Math.max(largestOutput(this.planes[2]), largestOutput(this.planes[3]));
    if (!this.hasUnit) this.unit = binaryUnit(largest);
    this.hasUnit ||= largest > 0;
    return this.output.scale(1 / this.unit);
  }

  /** Takes Arnoldi steps until there are `length` vectors. */
  extend(length: number): void {
    while (this.length < length) {
      const column = this.length++;
      const next = this.row(this.length).assign(this.apply(this.row(column)));
      const remainder = this.orthonormalise(next, this.projection.block(0, column, this.length, 1));
      this.projection.set(this.length, column, { re: remainder, im: 0 });
      this.logNormalisation += Math.log(remainder);
      if (remainder === 0) this.drawNext();
    }
  }

  /** bᵀ Z, the residuals of the Schur vectors of H. */
  residualRow(form: SchurForm): View {
    const b = this.projection.block(this.length, 0, 1, this.length);
    return View.blank(1, this.length, this.isComplex).setProduct(b, form.basis.adjoint());
  }

  /** Keeps the first `kept` Schur vectors of H, and v. */
  truncate(form: SchurForm, kept: number): void {
    withWorkspace(() => {
      const { length, size, isComplex, vectors, projection } = this;
      const residuals = this.residualRow(form);
      const mixing = form.basis.block(0, 0, kept, length).adjoint().transpose();
      const fresh = View.blank(kept, size, isComplex).setProduct(mixing, vectors.block(0, 0, length, size));
      vectors.block(0, 0, kept, size).assign(fresh);
      this.row(kept).assign(this.row(length));
      projection.scale(0).block(0, 0, kept, kept).assign(form.matrix);
      projection.block(kept, 0, 1, kept).assign(residuals);
      this.length = kept;
    });
  }

  /** Declares the present vectors invariant, and goes on from a new random one. */
  restartAtRandom(): void {
    this.projection.block(this.length, 0, 1, this.length).scale(0);
    this.logNormalisation = 0;
    this.drawNext();
  }

  /** Replaces the first vector of an empty basis by a real one, unless that is zero. */
  startFrom(start: Float64Array): void {
    this.planes[0].set(start);
    this.planes[1].fill(0);
    if (this.orthonormalise(this.row(0).assign(this.input)) === 0) this.drawNext();
  }

  private row(index: number): View {
    return this.vectors.block(index, 0, 1, this.size);
  }

  private drawNext(): void {
    for (const plane of this.planes.slice(0, 2)) {
      for (let i = 0; i < plane.length; i++) plane[i] = this.random() - 0.5;
    }
    this.orthonormalise(this.row(this.length).assign(this.input));
  }

  /** Removes the basis from w and normalises it. Returns the length that remained: 0 if w lay within the basis. */
  private orthonormalise(w: View, coefficients?: View): number {
    return withWorkspace(() => {
      const basis = this.vectors.block(0, 0, this.length, this.size);
      const overlaps = View.blank(this.length, 1, this.isComplex);
      const one = View.blank(1, 1);
      one.set(0, 0, { re: 1, im: 0 });
      let before = rowLength(w);
      for (let pass = 0; pass < MOST_PASSES; pass++) {
        overlaps.setProduct(basis.adjoint().transpose(), w.transpose());
        w.transpose().addProduct(basis.transpose(), overlaps, -1);
        coefficients?.addProduct(overlaps, one);
        const after = rowLength(w);
        if (after > KEPT_LENGTH * before && this.length < this.size) {
          w.scale(1 / after);
          return after;
        }
        before = after;
      }
      return 0;
    });
  }
}

/** The Euclidean length of a row. */
export function rowLength({ columns, address, plane }: View): number {
  const imaginary = plane === 0 ? 0 : kernels.dot(columns, address + plane, address + plane);
  return Math.sqrt(kernels.dot(columns, address, address) + imaginary);
}

function largestOutput(plane: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < plane.length; i++) {
    if (Math.abs(plane[i]) <= largest) continue;
    if (!Number.isFinite(plane[i])) {
      throw new KantorError(
        `the operator gave ${plane[i]} in component ${i}; look for an overflow or a singular shift`,
      );
    }
    largest = Math.abs(plane[i]);
  }
  return largest;
}
