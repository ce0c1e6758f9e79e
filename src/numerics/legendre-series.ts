/** Functions on 0 ≤ t ≤ 1 as series in P_n(2t - 1). */
import { remembered } from "../core/lazy.js";
import { legendreValues } from "./legendre.js";
import { gaussLegendre } from "./quadrature.js";

/** For each of so many Gauss points t_i, the factors (2n + 1) w_i P_n(2t_i - 1) by which its value enters the series. */
export const legendreTransform = remembered((count: number): readonly Float64Array[] => {
  const { points, weights } = gaussLegendre(count);
  return Array.from(points, (point, i) =>
    legendreValues(count - 1, 2 * point - 1).map((value, n) => (2 * n + 1) * weights[i] * value),
  );
});

/** The series of the polynomial that has these values at the Gauss points. */
export function legendreSeries(values: ArrayLike<number>): number[] {
  const count = values.length;
  const series = new Array<number>(count).fill(0);
  // Transforming departures from one value keeps a constant exact.
  const base = values[count >> 1];
  legendreTransform(count).forEach((row, i) => {
    const departure = values[i] - base;
    if (departure !== 0) for (let n = 0; n < count; n++) series[n] += row[n] * departure;
  });
  series[0] += base;
  return series;
}

/** The sum of a series at t, by Clenshaw's recurrence. */
export function sumOf(series: readonly number[], t: number): number {
  let sum = 0;
  let earlier = 0;
  for (let n = series.length - 1; n >= 0; n--) {
    const next = series[n] + ((2 * n + 1) / (n + 1)) * (2 * t - 1) * sum - ((n + 1) / (n + 2)) * earlier;
    earlier = sum;
    sum = next;
  }
  return sum;
}

/** d/dt, by P_n' = Σ (2k + 1) P_k over k = n - 1, n - 3, … */
export function derivativeOf(series: readonly number[]): number[] {
  const tails = [0, 0];
  const derivative = new Array<number>(Math.max(0, series.length - 1)).fill(0);
  for (let k = series.length - 2; k >= 0; k--) {
    tails[k % 2] += series[k + 1];
    derivative[k] = 2 * (2 * k + 1) * tails[k % 2];
  }
  return derivative;
}

/** ∫₀ᵗ, by (2n + 1) P_n = (P_(n+1) - P_(n-1))'. */
export function integralOf(series: readonly number[]): number[] {
  const integral = new Array<number>(series.length + 1).fill(0);
  series.forEach((coefficient, n) => {
    const part = coefficient / (2 * (2 * n + 1));
    integral[n + 1] += part;
    if (n === 0) integral[0] += part;
    else integral[n - 1] -= part;
  });
  return integral;
}
