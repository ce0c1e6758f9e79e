import { Complex } from "../../core/complex.js";
import { eigenKernels } from "../simd/dense-kernels.js";
import { View } from "../simd/view.js";
import { zeros } from "../workspace.js";
import { modulus } from "./entries.js";

/**
 * A similarity A = Z T Zᴴ in the workspace, on its way to the Schur form. A finished complex T is upper triangular.
 * A finished real T keeps a 2 x 2 block on its diagonal for each conjugate pair. A must have a norm near 1.
 */
export class SchurForm {
  /** The distance between rows, in entries. */
  readonly stride: number;
  readonly re: Float64Array;
  /** Zero while the form is real. */
  readonly im: Float64Array;
  readonly basisRe: Float64Array;
  readonly basisIm: Float64Array;

  /** Starts as T = 0 and Z = 1. Without `hasBasis`, Z is not kept, and only T's diagonal blocks end up right. */
  constructor(
    readonly size: number,
    public isComplex: boolean,
    readonly hasBasis: boolean,
  ) {
    // At a multiple of a power of two, the entries of a column would evict each other from the cache.
    this.stride = size % 16 === 0 ? size + 2 : size;
    const length = size * this.stride;
    this.re = zeros(length);
    this.im = zeros(length);
    this.basisRe = zeros(hasBasis ? length : 0);
    this.basisIm = zeros(hasBasis ? length : 0);
    for (let i = 0; hasBasis && i < size; i++) this.basisRe[i * this.stride + i] = 1;
  }

  /** The form whose T is a copy of a square view, with a basis. */
  static of(a: View): SchurForm {
    const form = new SchurForm(a.rows, a.plane !== 0, true);
    form.matrix.assign(a);
    return form;
  }

  /** T. */
  get matrix(): View {
    return View.over(this.size, this.size, this.re, this.isComplex ? this.im : undefined, this.stride);
  }

  /** Zᴴ, whose rows turn just as those of T do. */
  get basis(): View {
    return View.over(
      this.size,
      this.size,
      this.basisRe,
      this.isComplex ? this.basisIm : undefined,
      this.stride,
    );
  }

  get(i: number, j: number): Complex {
    return new Complex(this.re[i * this.stride + j], this.im[i * this.stride + j]);
  }

  set(i: number, j: number, re: number, im = 0): void {
    this.re[i * this.stride + j] = re;
    this.im[i * this.stride + j] = im;
  }

  /** |Re T_ij| + |Im T_ij|. */
  magnitude(i: number, j: number): number {
    return Math.abs(this.re[i * this.stride + j]) + Math.abs(this.im[i * this.stride + j]);
  }

  /** The order, 1 or 2, of the diagonal block that starts at k. */
  blockFrom(k: number): number {
    return k + 1 < this.size && this.magnitude(k + 1, k) !== 0 ? 2 : 1;
  }

  /** The order of the diagonal block that ends just before k. */
  blockBefore(k: number): number {
    return k > 1 ? this.blockFrom(k - 2) : 1;
  }

  /** Of the 2 x 2 block at k, the eigenvalue nearer to its last entry; of a real block's pair, the upper one. */
  cornerValue(k: number): Complex {
    const scale =
      this.magnitude(k, k) +
      this.magnitude(k, k + 1) +
      this.magnitude(k + 1, k) +
      this.magnitude(k + 1, k + 1);
    const last = this.get(k + 1, k + 1);
    const half = this.get(k, k)
      .sub(last)
      .div(2 * scale);
    const product = this.get(k, k + 1)
      .div(scale)
      .mul(this.get(k + 1, k).div(scale));
    const root = half.mul(half).add(product).sqrt();
    if (!this.isComplex && root.im !== 0) {
      return new Complex(last.re + scale * half.re, scale * Math.abs(root.im));
    }
    const larger = half.re * root.re + half.im * root.im < 0 ? half.sub(root) : half.add(root);
    return larger.re === 0 && larger.im === 0 ? last : last.sub(product.div(larger).mul(scale));
  }

  /** The eigenvalue of the finished block that starts at k; of a pair, the upper one. */
  valueAt(k: number): Complex {
    return this.blockFrom(k) === 1 ? this.get(k, k) : this.cornerValue(k);
  }

  /** The eigenvalues of a finished form, in the order of its diagonal. */
  values(): Complex[] {
    const values: Complex[] = [];
    while (values.length < this.size) {
      const isPair = this.blockFrom(values.length) === 2;
      const value = this.valueAt(values.length);
      values.push(value);
      if (isPair) values.push(value.conj());
    }
    return values;
  }

  /**
   * T = G T Gᴴ for the rotation G of lines k and k + 1 that takes (x, y) to (r, 0). The two rows are turned in
   * columns `left` to `right`, and the two columns in rows `top` to `bottom`, ends included.
   */
  rotate(
    k: number,
    xRe: number,
    xIm: number,
    yRe: number,
    yIm: number,
    left: number,
    right: number,
    top: number,
    bottom: number,
  ): void {
    if (yRe === 0 && yIm === 0) return;
    // Dividing first keeps the rotation unitary when x and y are subnormal.
    const scale = Math.abs(xRe) + Math.abs(xIm) + Math.abs(yRe) + Math.abs(yIm);
    const x = modulus(xRe / scale, xIm / scale);
    const radius = modulus(x, modulus(yRe / scale, yIm / scale));
    const phaseRe = x < Number.EPSILON ** 2 ? 1 : xRe / scale / x;
    const phaseIm = x < Number.EPSILON ** 2 ? 0 : xIm / scale / x;
    const c = x / radius;
    const re = (phaseRe * (yRe / scale) + phaseIm * (yIm / scale)) / radius;
    const im = (phaseIm * (yRe / scale) - phaseRe * (yIm / scale)) / radius;

    const step = 8 * this.stride;
    const start = this.re.byteOffset;
    const plane = this.im.byteOffset - start;
    const row = start + k * step + 8 * left;
    const column = start + top * step + 8 * k;
    const basis = this.basisRe.byteOffset + k * step;
    const length = this.hasBasis ? this.size : 0;
    if (this.isComplex) {
      eigenKernels.rotateComplex(right - left + 1, row, row + step, 8, plane, c, re, im);
      eigenKernels.rotateComplex(bottom - top + 1, column, column + 8, step, plane, c, re, -im);
      eigenKernels.rotateComplex(length, basis, basis + step, 8, plane, c, re, im);
    } else {
      eigenKernels.rotate(right - left + 1, row, row + step, 8, c, re);
      eigenKernels.rotate(bottom - top + 1, column, column + 8, step, c, re);
      eigenKernels.rotate(length, basis, basis + step, 8, c, re);
    }
  }

  /** Makes the 2 x 2 block at k triangular, with its eigenvalue `first` on top. */
  triangulate(k: number, first: Complex): void {
    // Either row of the block less `first` gives the eigenvector. The longer one has not been lost to cancellation.
    const fromUpper = [this.get(k, k + 1), first.sub(this.get(k, k))];
    const fromLower = [first.sub(this.get(k + 1, k + 1)), this.get(k + 1, k)];
    const length = ([x, y]: Complex[]): number => modulus(x.re, x.im) + modulus(y.re, y.im);
    const [x, y] = length(fromUpper) > length(fromLower) ? fromUpper : fromLower;
    this.rotate(k, x.re, x.im, y.re, y.im, k, this.size - 1, 0, k + 1);
    this.set(k + 1, k, 0);
    this.set(k, k, first.re, first.im);
  }

  /** Splits a 2 x 2 block at k, unless it is a real block with a conjugate pair. */
  finishBlock(k: number): void {
    if (this.blockFrom(k) === 1) return;
    const value = this.cornerValue(k);
    if (this.isComplex || value.im === 0) this.triangulate(k, value);
  }

  /** Turns a finished real form into a complex one. Each pair stays exactly conjugate, with its upper member first. */
  makeComplex(): void {
    if (this.isComplex) return;
    const values = this.values();
    this.isComplex = true;
    values.forEach((value, k) => {
      if (value.im <= 0) return;
      this.triangulate(k, value);
      this.set(k + 1, k + 1, value.re, -value.im);
    });
  }
}
