import { lazy } from "../../../core/lazy.js";
import { CellRules } from "../../../fem/line/cell-rules.js";
import type { Coefficients } from "../../../fem/line/coefficients.js";
import { legendreValues } from "../../../numerics/legendre.js";
import { gaussLegendre } from "../../../numerics/quadrature.js";
import { range } from "../../../numerics/range.js";
import { PerturbedStep } from "./step.js";

/** A stretch on which V is its mean plus a small polynomial. */
export interface Step {
  readonly length: number;
  readonly mean: number;
  readonly step: PerturbedStep;
}

const POINTS = 14;

/** The range of (V - mean) h² w/p in a step. The perturbation then turns the phase by well under a right angle. */
const LARGEST_PERTURBATION = 2;

/** Legendre coefficients below this part of V are rounding. */
const ROUNDING = 4e-15;

/** Shooting pays only while the steps are far fewer than the elements would be. */
const MOST_STEPS = 4000;
const SHORTEST = 1e-7;

/** The coefficients of P_n(2t - 1) by ascending power of t: (-1)^(n+k) C(n, k) C(n + k, k). */
function shiftedLegendre(n: number): number[] {
  const coefficients = [(-1) ** n];
  for (let k = 1; k <= n; k++) coefficients.push((-coefficients[k - 1] * (n - k + 1) * (n + k)) / (k * k));
  return coefficients;
}

const SHIFTED_LEGENDRE = range(POINTS).map(shiftedLegendre);

/** Row i holds (2n + 1) w_i P_n(2t_i - 1) for each n. */
const legendreTransform = lazy(() => {
  const { points, weights } = gaussLegendre(POINTS);
  return Array.from(points, (point, i) =>
    legendreValues(POINTS - 1, 2 * point - 1).map((value, n) => (2 * n + 1) * weights[i] * value),
  );
});

function legendreSeries(values: Float64Array): Float64Array {
  const series = new Float64Array(POINTS);
  legendreTransform().forEach((row, i) => {
    for (let n = 0; n < POINTS; n++) series[n] += row[n] * (values[i] - values[0]);
  });
  series[0] += values[0];
  return series;
}

/**
 * Steps that resolve a real potential to rounding between edges within which it is smooth; undefined if that takes too
 * many. `ratio` is the constant w/p, and `energyUnit` an energy beside which a small V need not keep its own digits.
 */
export function stepsBetween(
  coefficients: Coefficients,
  edges: readonly number[],
  ratio: number,
  energyUnit: number,
): Step[] | undefined {
  const steps: Step[] = [];
  const pending = edges
    .slice(1)
    .map((right, i) => [edges[i], right])
    .reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [left, right] = next;
    // A step that rounding in V keeps splitting would never be resolved.
    if (
      steps.length + pending.length > MOST_STEPS ||
      right - left < SHORTEST * (edges[edges.length - 1] - edges[0])
    ) {
      return undefined;
    }
    const { potential } = new CellRules([[{ left, right, pointCount: POINTS }]]).sampleSmooth(coefficients);
    if (potential.im) return undefined;
    const series = legendreSeries(potential.re);
    const highest = potential.re.reduce((most, value) => Math.max(most, value));
    const lowest = potential.re.reduce((least, value) => Math.min(least, value));
    const noise = ROUNDING * (Math.max(highest, -lowest) + energyUnit);
    const scale = ratio * (right - left) ** 2;
    const size = scale * (highest - lowest);
    const isResolved = series.subarray(-2).every((coefficient) => Math.abs(coefficient) <= noise);
    if (!isResolved || size > LARGEST_PERTURBATION) {
      // The perturbation falls as the cube of the length.
      const parts = Math.min(16, Math.max(2, Math.ceil(Math.cbrt(size / LARGEST_PERTURBATION))));
      for (let part = parts; part > 0; part--) {
        pending.push(
          [part - 1, part].map((k) => (k === parts ? right : left + ((right - left) * k) / parts)),
        );
      }
      continue;
    }

    const degree = Math.max(
      0,
      series.findLastIndex((coefficient) => Math.abs(coefficient) > noise / 4),
    );
    const perturbation = new Array<number>(degree + 1).fill(0);
    for (let n = 1; n <= degree; n++) {
      SHIFTED_LEGENDRE[n].forEach((coefficient, k) => {
        perturbation[k] += scale * series[n] * coefficient;
      });
    }
    steps.push({ length: right - left, mean: series[0], step: new PerturbedStep(perturbation) });
  }
  return steps;
}
