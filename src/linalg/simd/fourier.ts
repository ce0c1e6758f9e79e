import { loadKernels, resident, scratch } from "../workspace.js";

/** The kernels of fourier.as.ts. A complex number is a pair (re, im), and arrays are given by their workspace addresses. */
export interface FourierKernels {
  /** x_k ← Σ_j x_j exp(sign · 2πi jk/size), given the roots exp(2πi j/size) and room for as many numbers again. */
  transform(size: number, sign: number, roots: number, x: number, spare: number): void;
  /** factors_j = exp(2πi · scale · values_j), for an even count of real values. */
  phases(count: number, scale: number, values: number, factors: number): void;
  /** x_j ← scale · factors_j x_j. */
  multiply(count: number, scale: number, factors: number, x: number): void;
  /** (x_j, y_j) ← exp(iθ_j σ_x) (x_j, y_j), given the factors exp(iθ_j). */
  couple(count: number, factors: number, x: number, y: number): void;
  /** Σ |x_j|². */
  squaredNorm(count: number, x: number): number;
}

export const fourierKernels = loadKernels<FourierKernels>("fourier");

/** The least size from `least` on that is 1, 3, 9 or 27 times a power of two, and a multiple of 4. */
export function fourierSize(least: number): number {
  return Math.min(...[1, 3, 9, 27].map((odd) => odd * 2 ** Math.max(2, Math.ceil(Math.log2(least / odd)))));
}

/** The discrete Fourier transform of one size, which `fourierSize` must allow. It lives in the workspace. */
export class Fourier {
  private readonly roots: number;
  private readonly spare: number;

  constructor(private readonly size: number) {
    const indices = new Float64Array(size);
    // Angles near zero keep more digits than those near a full turn.
    for (let j = 0; j < size; j++) indices[j] = (2 * j < size ? j : j - size) / size;
    this.roots = scratch(2 * size).byteOffset;
    this.spare = scratch(2 * size).byteOffset;
    fourierKernels.phases(size, 1, resident(indices).byteOffset, this.roots);
  }

  /** Transforms the pairs at an address in place. The sign -1 gives the spectrum, and +1 then gives `size` times the values. */
  transform(sign: -1 | 1, address: number): void {
    fourierKernels.transform(this.size, sign, this.roots, address, this.spare);
  }
}
