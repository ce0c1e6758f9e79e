/** Functions on one step, 0 ≤ t ≤ 1, as series in P_n(2t - 1). */
import { lazy } from "../../../core/lazy.js";
import { legendreValues } from "../../../numerics/legendre.js";
import { gaussLegendre } from "../../../numerics/quadrature.js";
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

/** Row i holds (2n + 1) w_i P_n(2t_i - 1) for each n. */
const transform = lazy(() => {
  const { points, weights } = gaussLegendre(POINTS);
  return Array.from(points, (point, i) =>
    legendreValues(POINTS - 1, 2 * point - 1).map((value, n) => (2 * n + 1) * weights[i] * value),
  );
});

/** The series of values at the Gauss points, without its last terms that are `noise`. Undefined if none are. */
export function resolvedSeries(values: ArrayLike<number>, noise: number): number[] | undefined {
  const series = new Array<number>(POINTS).fill(0);
  transform().forEach((row, i) => {
    for (let n = 0; n < POINTS; n++) series[n] += row[n] * (values[i] - values[0]);
  });
  series[0] += values[0];
  if (!series.slice(-2).every((coefficient) => Math.abs(coefficient) <= noise)) return undefined;
  const degree = series.findLastIndex((coefficient) => Math.abs(coefficient) > noise / 4);
  return series.slice(0, Math.max(0, degree) + 1);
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

/** `scale` times a series less its mean, by ascending power of t. */
export function variationOf(series: readonly number[], scale: number): number[] {
  const powers = new Array<number>(series.length).fill(0);
  for (let n = 1; n < series.length; n++) {
    for (let k = 0; k <= n; k++) powers[k] += scale * series[n] * POWERS[n][k];
  }
  return powers;
}
