/** Where a function is roughest. */
export interface Edge {
  readonly x: number;
  /** The size of the feature: all but zero for a jump, a kink or a pole. */
  readonly width: number;
  /** Whether the function stayed rough at every scale. */
  readonly isSharp: boolean;
}

const POINTS = 9;
const MOST_HALVINGS = 64;

/** Halving the step divides a smooth function's fourth difference by 16; that of a cubic spline's knot by only 8. */
const SMOOTH_RATIO = 11;
const SMOOTH_RUN = 3;

/** Fourth differences magnify rounding sixteenfold. */
const ROUNDING = 64 * Number.EPSILON;

/** The size of the fourth difference centred on entry i. */
export function fourthDifference(values: ArrayLike<number>, i: number): number {
  return Math.abs(values[i - 2] - 4 * values[i - 1] + 6 * values[i] - 4 * values[i + 1] + values[i + 2]);
}

/**
 * Zooms in on the largest fourth difference, halving the window until the function is seen to be smooth or the
 * feature is lost in rounding. `sample` gives the function at a list of points, and may give NaN at a pole.
 */
export function findEdge(sample: (points: number[]) => number[], from: number, to: number): Edge {
  let points = Array.from({ length: POINTS }, (_, i) => from + ((to - from) * i) / (POINTS - 1));
  let values = sample(points);
  let previous = 0;
  let smoothRun = 0;
  for (let halving = 0; ; halving++) {
    const width = points[POINTS - 1] - points[0];
    const pole = values.findIndex((value) => !Number.isFinite(value));
    if (pole >= 0) return { x: points[pole], width: 0, isSharp: true };

    const differences = values.map((_, i) => (i < 2 || i > POINTS - 3 ? 0 : fourthDifference(values, i)));
    const largest = Math.max(...differences);
    const centre = Math.max(2, differences.indexOf(largest));
    smoothRun = largest * SMOOTH_RATIO < previous ? smoothRun + 1 : 0;
    previous = largest;
    const isLost = largest <= ROUNDING * Math.max(...values.map(Math.abs));
    const isAtResolution =
      width <= 2 * Number.EPSILON * Math.abs(points[centre]) || halving === MOST_HALVINGS;
    if (smoothRun === SMOOTH_RUN || isLost || isAtResolution) {
      const isSharp = smoothRun < SMOOTH_RUN - 1 && halving > SMOOTH_RUN;
      // Doubles are dense enough near the origin to resolve a pole there completely, if the edge is put exactly on it.
      const holdsOrigin = isSharp && points[0] <= 0 && points[POINTS - 1] >= 0;
      return {
        x: holdsOrigin ? 0 : points[(POINTS - 1) / 2],
        width: isSharp ? width : width * 2 ** SMOOTH_RUN,
        isSharp,
      };
    }

    const kept = points.slice(centre - 2, centre + 3);
    const keptValues = values.slice(centre - 2, centre + 3);
    const middles = kept.slice(1).map((x, i) => (kept[i] + x) / 2);
    const middleValues = sample(middles);
    points = points.map((_, i) => (i % 2 === 0 ? kept[i / 2] : middles[i >> 1]));
    values = points.map((_, i) => (i % 2 === 0 ? keptValues[i / 2] : middleValues[i >> 1]));
  }
}
