import { loadKernels } from "../workspace.js";

/**
 * The kernels of paired.as.ts, for the very many solves of time stepping. The rows of a narrow band are too short to
 * fill the SIMD lanes of banded.ts, so here each complex number is a pair (re, im). Profiles are as in banded.ts, whose
 * kernels are the oracles of the tests. Arrays are given by their workspace addresses.
 */
export interface PairedKernels {
  /** Entry i of a vector in planes becomes pair places[i], and back. */
  toPairs(size: number, places: number, planes: number, pairs: number): void;
  toPlanes(size: number, places: number, pairs: number, planes: number): void;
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
  /** x ← (L D Lᵀ)⁻¹ x. */
  solvePairs(size: number, firsts: number, origins: number, values: number, x: number): void;
  /** y += A x for a real symmetric band. */
  addBandProduct(size: number, firsts: number, origins: number, band: number, x: number, y: number): void;
}

export const pairedKernels = loadKernels<PairedKernels>("paired");
