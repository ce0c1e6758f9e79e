import type { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { range } from "../../../numerics/range.js";

/** Points of the interpolating polynomial, and the denominators of its Lagrange weights. */
const STENCIL = 6;
const DENOMINATORS = [-120, 24, -12, 12, -24, 120];

/**
 * Interpolates even functions of p from a table that is evenly spaced, by `step`, in asinh(p/low). They count as
 * zero above `high`. `sample` returns one row for each momentum.
 */
export function tabulateFormFactors(
  sample: (momenta: number[]) => RealMatrix,
  [low, high]: readonly [number, number],
  step: number,
): (p: number, values: Float64Array, offset: number) => void {
  const lead = STENCIL / 2 - 1;
  const steps = Math.ceil(Math.asinh(high / low) / step);
  const { data, columns } = sample(
    range(-lead, steps + STENCIL).map((i) => Math.abs(low * Math.sinh(i * step))),
  );
  const weights = new Float64Array(STENCIL);
  return (p, values, offset) => {
    values.fill(0, offset, offset + columns);
    if (!(p < high)) return;
    const place = Math.asinh(p / low) / step;
    const first = Math.floor(place);
    const x = place - first + lead;
    for (let k = 0, product = 1; k < STENCIL; product *= x - k++) weights[k] = product / DENOMINATORS[k];
    for (let k = STENCIL - 1, product = 1; k >= 0; product *= x - k--) weights[k] *= product;
    for (let k = 0; k < STENCIL; k++) {
      const weight = weights[k];
      const start = (first + k) * columns;
      for (let i = 0; i < columns; i++) values[offset + i] += weight * data[start + i];
    }
  };
}
