import { legendreSeries } from "../../../numerics/legendre-series.js";
import { CellRules } from "../cell-rules.js";
import type { Coefficients } from "../coefficients.js";
import { signalsAt, type Witness } from "./witness.js";

/** The points of a fit. They resolve x^α to rounding on [d, 3d]. */
export const FIT_POINTS = 32;

/** This many of the highest Legendre coefficients stand for all that the fit leaves out. */
const TAIL = 4;

/** One coefficient of the equation on a panel, as a Legendre series. */
export interface SignalFit {
  readonly series: readonly number[];
  /** The extremes of its absolute value. */
  readonly largest: number;
  readonly smallest: number;
  /** Its range of values. */
  readonly variation: number;
  /** The size of the highest terms. */
  readonly tail: number;
}

function fitValues(values: number[]): SignalFit {
  const series = legendreSeries(values);
  let largest = 0;
  let smallest = Infinity;
  for (const value of values) {
    largest = Math.max(largest, Math.abs(value));
    smallest = Math.min(smallest, Math.abs(value));
  }
  let tail = 0;
  for (let k = FIT_POINTS - TAIL; k < FIT_POINTS; k++) tail = Math.max(tail, Math.abs(series[k]));
  return { series, largest, smallest, variation: Math.max(...values) - Math.min(...values), tail };
}

/** Multiplies a signal by a weight that depends on the position, to take out a pole that the solution cancels. */
export type Damping = (signal: number, x: number) => number;

/** Fits p, w, wV and pQ on a panel. */
export function fitSignals(
  coefficients: Coefficients,
  left: number,
  right: number,
  damping: Damping,
): SignalFit[] {
  const samples = new CellRules([[{ left, right, pointCount: FIT_POINTS }]]).sampleSmooth(coefficients);
  const signals = Array.from(samples.points, (_, point) => signalsAt(samples, point));
  return signals[0].map((_, signal) =>
    fitValues(signals.map((values, point) => values[signal] * damping(signal, samples.points[point]))),
  );
}

/** Σ series[k] P_k(t) at each t by Clenshaw's recurrence. The places advance together, so that none waits for a result. */
function legendreSums(series: readonly number[], degree: number, places: readonly number[]): number[] {
  let sums = places.map(() => series[degree]);
  let earlier = sums.slice();
  for (let k = degree - 1; k >= 0; k--) {
    const rising = (2 * k + 1) / (k + 1);
    const falling = k === degree - 1 ? 0 : (k + 1) / (k + 2);
    for (let i = 0; i < places.length; i++) {
      earlier[i] = series[k] + rising * places[i] * sums[i] - falling * earlier[i];
    }
    [sums, earlier] = [earlier, sums];
  }
  return sums;
}

/** How far a fit is from witnesses that it was not made from. */
export interface Disagreement {
  /** The mean over the panel. */
  readonly mean: number;
  readonly worstAt: number;
}

/** `witnesses` ascend and lie inside the panel. Each stands for the stretch up to its neighbours, or to the nearest fitted point. */
export function disagreement(
  fit: SignalFit,
  signal: number,
  witnesses: readonly Witness[],
  left: number,
  right: number,
  damping: Damping,
): Disagreement {
  const length = right - left;
  const degree = Math.max(
    0,
    fit.series.findLastIndex((coefficient) => coefficient !== 0),
  );
  const places = witnesses.map(({ x }) => (2 * (x - left)) / length - 1);
  const models = legendreSums(fit.series, degree, places);
  let mean = 0;
  let worst = 0;
  let worstAt = NaN;
  witnesses.forEach(({ x, signals }, i) => {
    const span = (witnesses[i + 1]?.x ?? right) - (witnesses[i - 1]?.x ?? left);
    const part =
      Math.abs(signals[signal] * damping(signal, x) - models[i]) *
      Math.min(span / (2 * length), 1 / FIT_POINTS);
    mean += part;
    if (part <= worst) return;
    worst = part;
    worstAt = x;
  });
  return { mean, worstAt };
}
