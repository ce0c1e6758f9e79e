import type { LineSpace } from "../../../fem/line/space.js";

/**
 * A real symmetric operator as one scalar band for each pair of channels that it couples, under the key
 * row · channels + column with column ≤ row. A dipole couples few pairs, and then costs as little.
 */
export type Blocks = Map<number, Float64Array>;

/** target += factor · source. */
export function addBlocks(target: Blocks, source: Blocks, factor: number): Blocks {
  if (factor === 0) return target;
  for (const [key, values] of source) {
    const sum = target.get(key) ?? new Float64Array(values.length);
    for (let i = 0; i < values.length; i++) sum[i] += factor * values[i];
    target.set(key, sum);
  }
  return target;
}

/** y += the band times channel `from` of the complex vector x, into channel `to`. */
export function addBandProduct(
  { scalarProfile, channels, size }: LineSpace,
  band: Float64Array,
  x: Float64Array,
  from: number,
  y: Float64Array,
  to: number,
): void {
  const { firsts, origins } = scalarProfile;
  const offset = to - from;
  for (let i = 0, at = from; i < firsts.length; i++, at += channels) {
    const re = x[at];
    const im = x[at + size];
    const diagonal = origins[i] + i;
    let sumRe = band[diagonal] * re;
    let sumIm = band[diagonal] * im;
    for (let entry = origins[i] + firsts[i], j = firsts[i] * channels + from; entry < diagonal; entry++) {
      const value = band[entry];
      sumRe += value * x[j];
      sumIm += value * x[j + size];
      y[j + offset] += value * re;
      y[j + offset + size] += value * im;
      j += channels;
    }
    y[at + offset] += sumRe;
    y[at + offset + size] += sumIm;
  }
}

/** y = blocks · x, for a complex vector. */
export function multiplyBlocks(space: LineSpace, blocks: Blocks, x: Float64Array, y: Float64Array): Float64Array {
  y.fill(0);
  for (const [key, band] of blocks) {
    const row = Math.floor(key / space.channels);
    const column = key % space.channels;
    addBandProduct(space, band, x, column, y, row);
    if (row !== column) addBandProduct(space, band, x, row, y, column);
  }
  return y;
}
