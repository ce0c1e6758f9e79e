/**
 * The raw dense kernels. They check nothing. Addresses, strides and steps are in bytes of the workspace, and a
 * `plane` is the distance from a real part to its imaginary part, or 0 for real data.
 */
import { loadKernels } from "../workspace.js";

// prettier-ignore
interface DenseKernels {
  read(address: number): number;
  write(address: number, value: number): void;
  dot(count: number, x: number, y: number): number;
  /** y += alpha x. */
  axpy(count: number, alpha: number, x: number, y: number): void;
  /** x *= alpha. Zero clears x, whatever it held. */
  scale(count: number, alpha: number, x: number): void;
  /** `scale` for each row. */
  scaleRows(rows: number, columns: number, alpha: number, a: number, stride: number): void;
  swap(count: number, x: number, y: number): void;
  copy(rows: number, columns: number, from: number, rowStep: number, columnStep: number,
    to: number, stride: number): void;
  /** y += alpha A x. */
  gemv(rows: number, columns: number, alpha: number, a: number, stride: number, x: number, y: number): void;
  /** y += alpha Aᵀ x, where A has `rows` and `columns`. */
  gemvTransposed(rows: number, columns: number, alpha: number, a: number, stride: number,
    x: number, y: number): void;
  /** y = A x for a symmetric A, read from its upper triangle. */
  symv(size: number, a: number, stride: number, x: number, y: number): void;
  /** B = T⁻¹ B for a complex lower triangle T, whose imaginary part is multiplied by `sign`. */
  solveLowerComplex(size: number, columns: number, t: number, rowStep: number, columnStep: number,
    planeT: number, sign: number, isUnit: boolean, b: number, stride: number, planeB: number): void;
  /** Eliminates within columns `from` to `to`, exchanging whole rows. Row k changes place with `pivots[k]`. */
  luPanel(size: number, from: number, to: number, a: number, stride: number, plane: number,
    pivots: number): void;
  /** Overwrites the upper triangle of A = UᵀU with U. Returns 0 if A is not positive definite. */
  choleskyPanel(size: number, a: number, stride: number): number;
}

// prettier-ignore
interface GemmKernels {
  /** The room that `gemm` needs at `packing`. */
  packingBytes(columns: number, inner: number): number;
  /** C += alpha A B. */
  gemm(rows: number, columns: number, inner: number, alpha: number,
    a: number, rowStepA: number, columnStepA: number, b: number, rowStepB: number, columnStepB: number,
    c: number, stride: number, packing: number): void;
  /** B = T⁻¹ B for a real lower triangle T. */
  solveLower(size: number, columns: number, t: number, rowStep: number, columnStep: number, isUnit: boolean,
    b: number, stride: number): void;
}

// prettier-ignore
interface EigenKernels {
  /** (x, y) = (c x + s y, c y - s x). */
  rotate(count: number, x: number, y: number, step: number, c: number, s: number): void;
  /** (x, y) = (c x + s y, c y - s* x) with s = re + i im. */
  rotateComplex(count: number, x: number, y: number, step: number, plane: number,
    c: number, re: number, im: number): void;
  /** Applies 1 - tau v vᵀ, with v = (1, second, third), to three lines that lie `lineStep` apart. */
  reflectThree(count: number, x: number, lineStep: number, step: number,
    tau: number, second: number, third: number): void;
  /**
   * Overwrites the diagonal `d` of a tridiagonal matrix of norm near 1 with its unsorted eigenvalues, and rotates
   * `width` entries of the rows of Z to match. Destroys `size` entries of `e`. Returns 0 if it did not converge.
   */
  tridiagonalQl(size: number, d: number, e: number, z: number, stride: number, width: number): number;
  /** Root `index` of 1 + Σ weight_j / (pole_j - x), for ascending poles. Fills `gaps` with pole_j - root. */
  secularRoot(size: number, index: number, poles: number, weights: number, gaps: number): number;
  /**
   * Turns the `gaps` of all roots, a row each, into unit eigenvectors of diag(poles) + z zᵀ, whose components are
   * listed in `order`. It overwrites the poles.
   */
  secularVectors(size: number, poles: number, z: number, gaps: number, order: number, work: number): void;
}

/** The matrix product and real substitution, which work in tiles of registers. */
export const gemmKernels = loadKernels<GemmKernels>("dense-gemm");

/** Vector operations and factorisation panels. */
export const kernels = loadKernels<DenseKernels>("dense");

/** The inner loops of the eigensolvers. */
export const eigenKernels = loadKernels<EigenKernels>("dense-eigen");
