/** Functions on one step, 0 ≤ t ≤ 1, as series in P_n(2t - 1). */
import { legendreSeries } from "../../../numerics/legendre-series.js";
import { range } from "../../../numerics/range.js";

/** The Gauss points of a step, and the terms of a series. */
export const POINTS = 14;

/** Legendre coefficients below this part of a function are rounding. */
export const ROUNDING = 4e-15;

/** The coefficients of P_n(2t - 1) by ascending power of t: (-1)^(n+k) C(n, k) C(n + k, k). */
const POWERS = range(POINTS).map((n) => {
  const coefficients = [(-1) ** n];
  for (let k = 1; k <= n; k++) coefficients.push((-coefficients[k - 1] * (n - k + 1) * (n + k)) / (k * k));
  return coefficients;
});

/** The series of values at the Gauss points, without its last terms that are `noise`. Undefined if none are. */
export function resolvedSeries(values: ArrayLike<number>, noise: number): number[] | undefined {
  const series = legendreSeries(values);
  if (!series.slice(-2).every((coefficient) => Math.abs(coefficient) <= noise)) return undefined;
  const degree = series.findLastIndex((coefficient) => Math.abs(coefficient) > noise / 4);
  return series.slice(0, Math.max(0, degree) + 1);
}

/** `scale` times a series less its mean, by ascending power of t. */
export function variationOf(series: readonly number[], scale: number): number[] {
  const powers = new Array<number>(series.length).fill(0);
  for (let n = 1; n < series.length; n++) {
    for (let k = 0; k <= n; k++) powers[k] += scale * series[n] * POWERS[n][k];
  }
  return powers;
}
