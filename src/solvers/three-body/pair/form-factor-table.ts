import type { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { range } from "../../../numerics/range.js";

/** Points of the interpolating polynomial, and the denominators of its Lagrange weights. */
const STENCIL = 6;
const DENOMINATORS = [-120, 24, -12, 12, -24, 120];

/** The points of the stencil that lie before its middle interval. */
const LEAD = STENCIL / 2 - 1;

/** The momenta at which a table is sampled. The first few mirror those above 0, and the rest ascend. */
export function tableMomenta([low, high]: readonly [number, number], step: number): number[] {
  const steps = Math.ceil(Math.asinh(high / low) / step);
  return range(-LEAD, steps + STENCIL).map((i) => Math.abs(low * Math.sinh(i * step)));
}

/**
 * Interpolates even functions of p from a table that is evenly spaced, by `step`, in asinh(p/low). They count as
 * zero above `high`. `sample` returns one row for each momentum.
 */
export function tabulateFormFactors(
  sample: (momenta: number[]) => RealMatrix,
  [low, high]: readonly [number, number],
  step: number,
): (p: number, values: Float64Array, offset: number) => void {
  const { data, columns } = sample(tableMomenta([low, high], step));
  const weights = new Float64Array(STENCIL);
  return (p, values, offset) => {
    if (!(p < high)) {
      values.fill(0, offset, offset + columns);
      return;
    }
    const place = Math.asinh(p / low) / step;
    const first = Math.floor(place);
    const x = place - first + LEAD;
    for (let k = 0, product = 1; k < STENCIL; product *= x - k++) weights[k] = product / DENOMINATORS[k];
    for (let k = STENCIL - 1, product = 1; k >= 0; product *= x - k--) weights[k] *= product;
    const [w0, w1, w2, w3, w4, w5] = [weights[0], weights[1], weights[2], weights[3], weights[4], weights[5]];
    for (let i = 0, at = first * columns; i < columns; i++, at++) {
      const lower = w0 * data[at] + w1 * data[at + columns] + w2 * data[at + 2 * columns];
      values[offset + i] =
        lower + w3 * data[at + 3 * columns] + w4 * data[at + 4 * columns] + w5 * data[at + 5 * columns];
    }
  };
}
