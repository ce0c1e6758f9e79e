import type { LineSpace } from "../../../fem/line/space.js";
import { axpy } from "../../../linalg/simd/blas.js";
import { pairedKernels } from "../../../linalg/simd/paired.js";
import { resident, residentIndices, scratch, withWorkspace } from "../../../linalg/workspace.js";

/**
 * A real symmetric operator as one scalar band for each pair of channels that it couples, under the key
 * row · channels + column with column ≤ row. A dipole couples few pairs, and then costs as little.
 */
export type Blocks = Map<number, Float64Array>;

/** Bands that are used again from step to step: making new ones would cost more than adding them up. It lives in the workspace. */
export class BandPool {
  private readonly bands: Float64Array[] = [];
  private used = 0;

  /** Takes back every band, and so spoils the sums that hold them. */
  reset(): void {
    this.used = 0;
  }

  /** target += factor · source. */
  add(target: Blocks, source: Blocks, factor: number): Blocks {
    if (factor === 0) return target;
    for (const [key, values] of source) {
      const sum = target.get(key) ?? (this.bands[this.used++] ??= scratch(values.length)).fill(0);
      axpy(factor, values, sum);
      target.set(key, sum);
    }
    return target;
  }
}

/** The product with some blocks, for complex vectors. It lives in the workspace. */
export class BlockProduct {
  private readonly firsts: Int32Array;
  private readonly origins: Int32Array;
  /** The kernel takes the unknowns channel by channel. */
  private readonly places: Int32Array;
  private readonly input: Float64Array;
  private readonly output: Float64Array;

  constructor(private readonly space: LineSpace) {
    const { scalarProfile, size, channels, functionCount } = space;
    this.firsts = residentIndices(scalarProfile.firsts);
    this.origins = residentIndices(scalarProfile.origins);
    this.places = residentIndices(new Int32Array(size));
    for (let i = 0; i < size; i++) this.places[i] = (i % channels) * functionCount + Math.floor(i / channels);
    this.input = scratch(2 * size);
    this.output = scratch(2 * size);
  }

  /** y = blocks · x. The two vectors may be the same. */
  apply(blocks: Blocks, x: Float64Array, y: Float64Array): Float64Array {
    const { firsts, origins, places, input, output } = this;
    const { size, channels, functionCount } = this.space;
    const add = (band: number, from: number, to: number): void =>
      // prettier-ignore
      pairedKernels.addBandProduct(
        functionCount, firsts.byteOffset, origins.byteOffset, band,
        input.byteOffset + 16 * from * functionCount, output.byteOffset + 16 * to * functionCount,
      );
    output.set(x);
    pairedKernels.toPairs(size, places.byteOffset, output.byteOffset, input.byteOffset);
    output.fill(0);
    withWorkspace(() => {
      for (const [key, values] of blocks) {
        const band = resident(values).byteOffset;
        const row = Math.floor(key / channels);
        const column = key % channels;
        add(band, column, row);
        if (row !== column) add(band, row, column);
      }
    });
    pairedKernels.toPlanes(size, places.byteOffset, output.byteOffset, input.byteOffset);
    y.set(input);
    return y;
  }
}

/** A copy in the workspace, for blocks that are applied many times. */
export function residentBlocks(blocks: Blocks): Blocks {
  const copies = new Map([...new Set(blocks.values())].map((band) => [band, resident(band)]));
  return new Map([...blocks].map(([key, band]) => [key, copies.get(band) ?? band]));
}
