import { axpy } from "../../../linalg/simd/blas.js";
import { scratch } from "../../../linalg/workspace.js";

/** A multiple of a scalar band. */
export interface Block {
  band: Float64Array;
  factor: number;
}

/**
 * A real symmetric operator as one block for each pair of channels that it couples, under the key
 * row · channels + column with column ≤ row. A dipole couples few pairs, all by one band, and then costs as little.
 */
export type Blocks = Map<number, Block>;

/** A multiple of an operator. */
export interface Term {
  readonly blocks: Blocks;
  readonly factor: number;
}

/** Bands that are used again from step to step: making new ones would cost more than adding them up. It lives in the workspace. */
export class BandPool {
  private readonly bands: Float64Array[] = [];
  private readonly copies = new Map<Float64Array, Float64Array>();
  private used = 0;

  /** Takes back every band, and so spoils the sums and copies that hold them. */
  reset(): void {
    this.used = 0;
    this.copies.clear();
  }

  private take(length: number): Float64Array {
    const band = (this.bands[this.used++] ??= scratch(length));
    this.copies.set(band, band);
    return band;
  }

  /** A band where the kernels can reach it. */
  hold(band: Float64Array): Float64Array {
    let copy = this.copies.get(band);
    if (copy) return copy;
    copy = this.take(band.length);
    copy.set(band);
    this.copies.set(band, copy);
    return copy;
  }

  /** The sum of some terms, each also times its weight. Multiples of one band stay a multiple of it. */
  combine(parts: readonly (readonly [weight: number, terms: readonly Term[]])[]): Blocks {
    const factors = new Map<Blocks, number>();
    for (const [weight, terms] of parts) {
      for (const { blocks, factor } of terms) {
        factors.set(blocks, (factors.get(blocks) ?? 0) + weight * factor);
      }
    }
    const sum: Blocks = new Map();
    const summed = new Set<Block>();
    factors.forEach((weight, blocks) => {
      if (weight === 0) return;
      blocks.forEach(({ band, factor }, key) => {
        const block = sum.get(key);
        if (!block) {
          sum.set(key, { band, factor: weight * factor });
        } else if (block.band === band) {
          block.factor += weight * factor;
        } else {
          if (!summed.has(block)) {
            const total = this.take(band.length).fill(0);
            axpy(block.factor, block.band, total);
            summed.add(Object.assign(block, { band: total, factor: 1 }));
          }
          axpy(weight * factor, band, block.band);
        }
      });
    });
    return sum;
  }
}
