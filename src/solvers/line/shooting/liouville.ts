/**
 * Liouville's transformation of one step. With dt = √(w/p) dx, f = (pw)^(1/4) and u = f y, the equation becomes
 *
 *     -u'' + (V + f''/f) u = E u,    p dy/dx = f (u' - u f'/f)
 *
 * The derivatives are those of a polynomial that matches f to rounding, and steps are joined by y and p dy/dx. So the
 * result is exact for coefficients that differ by rounding, however many digits f'' itself has lost.
 */
import type { Samples } from "../../../fem/line/samples.js";
import { derivativeOf, integralOf, sumOf } from "../../../numerics/legendre-series.js";
import { gaussLegendre } from "../../../numerics/quadrature.js";
import { POINTS, resolvedSeries, ROUNDING } from "./step-series.js";

/** What takes y and p dy/dx to u and u' at the two ends of a step. */
export interface Frame {
  /** In t. */
  readonly length: number;
  /** f². */
  readonly impedances: readonly number[];
  /** f'/f. */
  readonly drifts: readonly number[];
}

/** A step in normal form. */
export interface NormalForm extends Frame {
  /** V and f''/f at the Gauss points in t. The second is absent where p and w are constant. */
  readonly potential: ArrayLike<number>;
  readonly curvature?: readonly number[];
}

/** Over a step, ln f and ln(w/p)/2 change by at most about this, so that a fit keeps its digits at both ends. */
const LARGEST_CHANGE = 0.5;

/** From such a nearly uniform start, Newton's iteration reaches rounding in this many steps. */
const NEWTON_STEPS = 5;

function positiveSeries(values: readonly number[]): number[] | undefined {
  const largest = Math.max(...values);
  const isEven = Math.log(largest / Math.min(...values)) <= LARGEST_CHANGE;
  return isEven ? resolvedSeries(values, ROUNDING * largest) : undefined;
}

/** The normal form of a step of this width, from samples at its Gauss points; undefined if they do not resolve it. */
export function normalForm(
  { stiffness, weight, potential }: Samples,
  width: number,
  potentialNoise: number,
): NormalForm | undefined {
  if (stiffness.every((value, i) => value === stiffness[0] && weight[i] === weight[0])) {
    const impedance = Math.sqrt(stiffness[0]) * Math.sqrt(weight[0]);
    const length = width * Math.sqrt(weight[0] / stiffness[0]);
    return length > 0
      ? { length, impedances: [impedance, impedance], drifts: [0, 0], potential: potential.re }
      : undefined;
  }

  const slowness = positiveSeries(Array.from(weight, (value, i) => Math.sqrt(value / stiffness[i])));
  const inX = positiveSeries(
    Array.from(weight, (value, i) => Math.sqrt(Math.sqrt(value) * Math.sqrt(stiffness[i]))),
  );
  const potentialInX = resolvedSeries(potential.re, potentialNoise);
  if (!slowness || !inX || !potentialInX) return undefined;
  const points = Array.from(gaussLegendre(POINTS).points);
  const elapsed = integralOf(slowness);
  const places = points.map((t) => {
    let x = t;
    for (let step = 0; step < NEWTON_STEPS; step++) {
      x -= (sumOf(elapsed, x) - t * slowness[0]) / sumOf(slowness, x);
    }
    return x;
  });

  const factor = positiveSeries(places.map((x) => sumOf(inX, x)));
  if (!factor) return undefined;
  const length = width * slowness[0];
  const slope = derivativeOf(factor);
  const bend = derivativeOf(slope);
  return {
    length,
    impedances: [0, 1].map((t) => sumOf(factor, t) ** 2),
    drifts: [0, 1].map((t) => sumOf(slope, t) / (sumOf(factor, t) * length)),
    potential: places.map((x) => sumOf(potentialInX, x)),
    curvature: points.map((t) => sumOf(bend, t) / (sumOf(factor, t) * length ** 2)),
  };
}
