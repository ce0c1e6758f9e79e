import { loadKernels } from "../workspace.js";

/**
 * The kernels of paired.as.ts and paired-vectors.as.ts, for the very many solves of time stepping. The rows of a narrow band are too short to
 * fill the SIMD lanes of banded.ts, so here each complex number is a pair (re, im). Profiles are as in banded.ts, whose
 * kernels are the oracles of the tests. Arrays are given by their workspace addresses.
 */
export interface PairedKernels {
  /** Entry i of a vector in planes becomes pair places[i], and back. */
  toPairs(size: number, places: number, planes: number, pairs: number): void;
  toPlanes(size: number, places: number, pairs: number, planes: number): void;
  /** x_i = source[places[i]], and the reverse. */
  gather(count: number, places: number, source: number, x: number): void;
  scatter(count: number, places: number, x: number, target: number): void;
  /** Re target[places[i]] += factor · values_i for real values, wherever the place is not negative. */
  addToRealParts(count: number, places: number, factor: number, values: number, target: number): void;
  /** x = 0. */
  clear(count: number, x: number): void;
  /** y = (re + i im) x + keep · y. If `keep` is 0, y is not read. */
  blend(count: number, re: number, im: number, x: number, keep: number, y: number): void;
  /** sum = Σ a_k x_k over four vectors, of which it may be one. */
  mix(
    count: number,
    a0: number,
    x0: number,
    a1: number,
    x1: number,
    a2: number,
    x2: number,
    a3: number,
    x3: number,
    sum: number,
  ): void;
  /** sum += x. It gives the `weightedSquare` of x. */
  accumulate(count: number, weights: number, x: number, sum: number): number;
  /** Σ weights_i |x_i|², for real weights. */
  weightedSquare(count: number, weights: number, x: number): number;
  /** C = sign · A B, or that added to C, for dense matrices by rows. */
  multiplyMatrices(
    rows: number,
    inner: number,
    columns: number,
    sign: number,
    a: number,
    b: number,
    isAdded: boolean,
    c: number,
  ): void;
  /** A + shift · mass = L D Lᵀ in place and without pivoting, for complex A and real mass. The diagonal then holds 1/d. */
  factorShifted(
    size: number,
    firsts: number,
    origins: number,
    values: number,
    mass: number,
    shiftRe: number,
    shiftIm: number,
  ): void;
  /** x = (L D Lᵀ)⁻¹ y, in the rows from `from` and below `to`, which no others are coupled to. It spoils y. */
  solvePairs(
    from: number,
    to: number,
    firsts: number,
    origins: number,
    values: number,
    y: number,
    x: number,
  ): void;
  /** y = A x for a real symmetric band. */
  bandProduct(size: number, firsts: number, origins: number, band: number, x: number, y: number): void;
}

export const pairedKernels = {
  ...loadKernels<PairedKernels>("paired"),
  ...loadKernels<PairedKernels>("paired-vectors"),
};
