import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { legendreValues } from "../../../numerics/legendre.js";
import { inversePropagator, type PartialWave, type SeparablePair } from "../pair/separable-pair.js";

/** The third particle at one momentum q, and the terms of the pair's force beside it. The s wave comes first. */
export class Spectator {
  readonly rank: number;
  /** The highest l. */
  readonly highest: number;
  private readonly legendre: Float64Array;

  constructor(
    readonly q: number,
    private readonly pair: SeparablePair,
    private readonly higher: readonly PartialWave[] = [],
  ) {
    this.rank = higher.reduce((sum, { rank }) => sum + rank, pair.rank);
    this.highest = higher.at(-1)?.l ?? 0;
    this.legendre = new Float64Array(this.highest + 1);
  }

  /** Writes g_l(p) √(2l + 1) P_l(cos θ) from `offset` on, where θ lies between p and q, and `along` is p cos θ. */
  formFactors(p: number, along: number, values: Float64Array, offset: number): void {
    this.pair.formFactors(p, values, offset);
    if (this.highest === 0) return;
    legendreValues(this.highest, p > 0 ? along / p : 0, this.legendre);
    let at = offset + this.pair.rank;
    for (const wave of this.higher) {
      wave.formFactors(p, values, at);
      const angular = Math.sqrt(2 * wave.l + 1) * this.legendre[wave.l];
      for (const end = at + wave.rank; at < end; at++) values[at] *= angular;
    }
  }

  /** τ⁻¹(E - q²). */
  inversePropagator(energy: number): RealMatrix {
    return this.blockDiagonal((wave) => inversePropagator(wave, this.q ** 2 - energy));
  }

  /** Its derivative by E. */
  slope(energy: number): RealMatrix {
    return this.blockDiagonal((wave) => wave.overlap(this.q ** 2 - energy, 2));
  }

  private blockDiagonal(blockOf: (wave: SeparablePair) => RealMatrix): RealMatrix {
    const matrix = new RealMatrix(this.rank, this.rank);
    let start = 0;
    for (const wave of [this.pair, ...this.higher]) {
      addDiagonalBlock(matrix, start, blockOf(wave));
      start += wave.rank;
    }
    return matrix;
  }
}

/** Adds a square block to `target`, with its corner at (start, start). */
export function addDiagonalBlock(target: RealMatrix, start: number, { rows, data }: RealMatrix): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < rows; j++) {
      target.data[(start + i) * target.columns + start + j] += data[i * rows + j];
    }
  }
}
