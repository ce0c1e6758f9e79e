import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../../linalg/dense/symmetric-eigen.js";
import { zeros } from "../../../linalg/workspace.js";
import type { Blocks } from "./blocks.js";

/** An operator g(x) C in the eigenvectors of C, where it couples no channels. */
export interface Eigenchannels {
  readonly blocks: Blocks;
  /** The addresses of the matrices, of pairs, that take the channels there and back. */
  readonly there: number;
  readonly back: number;
}

/** Undefined unless the blocks couple channels and are all multiples of one band, as a dipole's are. It allocates in the workspace. */
export function eigenchannelsOf(blocks: Blocks, channels: number): Eigenchannels | undefined {
  const bands = new Set([...blocks.values()].map(({ band }) => band));
  if (bands.size !== 1 || [...blocks.keys()].every((key) => key % (channels + 1) === 0)) return undefined;
  const [band] = bands;
  const matrix = new RealMatrix(channels, channels);
  for (const [key, { factor }] of blocks) {
    matrix.data[key] = factor;
    matrix.data[(key % channels) * channels + Math.floor(key / channels)] = factor;
  }
  const { values, vectors } = symmetricEigen(matrix);
  const [there, back] = [zeros(2 * channels ** 2), zeros(2 * channels ** 2)];
  for (let i = 0; i < channels; i++) {
    for (let k = 0; k < channels; k++) {
      there[2 * (k * channels + i)] = vectors.get(i, k);
      back[2 * (i * channels + k)] = vectors.get(i, k);
    }
  }
  return {
    blocks: new Map(Array.from(values, (factor, k) => [k * (channels + 1), { band, factor }])),
    there: there.byteOffset,
    back: back.byteOffset,
  };
}
