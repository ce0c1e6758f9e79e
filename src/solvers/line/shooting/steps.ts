import { CellRules } from "../../../fem/line/cell-rules.js";
import type { Coefficients } from "../../../fem/line/coefficients.js";
import type { Samples } from "../../../fem/line/samples.js";
import { POINTS, resolvedSeries, ROUNDING, variationOf } from "./step-series.js";
import { type Frame, normalForm } from "./liouville.js";
import { PerturbedStep } from "./step.js";

/** A stretch on which the potential of the normal form is its mean plus a small polynomial. */
export interface Step extends Frame {
  readonly mean: number;
  /** The least of V itself, and the size of the energies that the transformation adds to it. */
  readonly lowest: number;
  readonly metricEnergy: number;
  readonly step: PerturbedStep;
}

/** The range of (V - mean) h² w/p in a step. The perturbation then turns the phase by well under a right angle. */
const LARGEST_PERTURBATION = 2;

/** Shooting pays only while the steps are far fewer than the elements would be. */
const MOST_STEPS = 4000;
const SHORTEST = 1e-7;

/** The step that these samples resolve, or else the number of parts to divide it into. */
function stepOf(samples: Samples, width: number, energyUnit: number): Step | number {
  const { re } = samples.potential;
  const lowest = re.reduce((least, value) => Math.min(least, value));
  const noise = ROUNDING * re.reduce((most, value) => Math.max(most, Math.abs(value) + energyUnit), 0);
  const form = normalForm(samples, width, noise);
  if (!form) return 2;
  const { length, impedances, drifts, potential, curvature } = form;
  const values: number[] = [];
  for (let i = 0; i < POINTS; i++) values.push(potential[i] + (curvature?.[i] ?? 0));
  const size = length ** 2 * (Math.max(...values) - Math.min(...values));
  // An error of f''/f that is rounding beside 1/length² is no more than rounding in f.
  const series = resolvedSeries(values, curvature ? noise + ROUNDING / length ** 2 : noise);
  if (!series || size > LARGEST_PERTURBATION) {
    // The perturbation falls as the cube of the length.
    return Math.min(16, Math.max(2, Math.ceil(Math.cbrt(size / LARGEST_PERTURBATION)) || 2));
  }
  const metricEnergy = curvature ? Math.max(...curvature.map(Math.abs), drifts[0] ** 2, drifts[1] ** 2) : 0;
  const step = new PerturbedStep(variationOf(series, length ** 2));
  return { length, impedances, drifts, mean: series[0], lowest, metricEnergy, step };
}

/**
 * Steps that resolve real coefficients to rounding between edges within which they are smooth; undefined if that takes
 * too many. `energyUnit` is an energy beside which a small V need not keep its own digits.
 */
export function stepsBetween(
  coefficients: Coefficients,
  edges: readonly number[],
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
    const samples = new CellRules([[{ left, right, pointCount: POINTS }]]).sampleSmooth(coefficients);
    if (samples.potential.im) return undefined;
    const outcome = stepOf(samples, right - left, energyUnit);
    if (typeof outcome !== "number") {
      steps.push(outcome);
      continue;
    }
    for (let part = outcome; part > 0; part--) {
      pending.push(
        [part - 1, part].map((k) => (k === outcome ? right : left + ((right - left) * k) / outcome)),
      );
    }
  }
  return steps;
}
