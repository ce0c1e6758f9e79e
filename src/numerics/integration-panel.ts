/** The pieces into which `integrate` cuts its interval, and their error estimates. */
import { KantorError, quote } from "../core/errors.js";
import { gaussLegendre } from "./quadrature.js";
import { sequenceLimit } from "./sequence-limit.js";

/** A function of the variable of integration t, and the user's x that belongs to t. */
export interface Integrand {
  at(t: number): number;
  position(t: number): number;
}

/** One piece of an integral. */
export interface Panel {
  readonly integrand: Integrand;
  readonly from: number;
  readonly to: number;
  /** The integrand at the two edges; NaN where it may be singular. */
  readonly edgeValues: readonly [number, number];
  /** The Gauss sum, and the same for |f|. */
  readonly sum: number;
  readonly magnitude: number;
  /** The best estimate of the integral, and its error. */
  readonly value: number;
  readonly error: number;
  /** At a possibly singular edge: what each of the latest bisections added to the integral. */
  readonly changes: readonly number[];
}

/** An even count keeps the points off the centre, where symmetric integrands have their singularities. */
const { points, weights } = gaussLegendre(16);

/** Weights that extrapolate the values at the Gauss points to t = 0. */
const EDGE_WEIGHTS = points.map((point) =>
  points.reduce((product, other) => (other === point ? product : (product * other) / (other - point)), 1),
);

/** In a narrower panel, relative to its position, the outermost Gauss points would round to the edges. */
const NARROWEST = 512 * Number.EPSILON;

/** Bisection towards 0 ends here, before 1/t² overflows. */
const SMALLEST = 1e-150;

/** Seven terms let extrapolation remove three powers, and two more give three limits to compare. */
const EXTRAPOLATED_TERMS = 7;
const KEPT_CHANGES = EXTRAPOLATED_TERMS + 1;

/** Changes that shrink more slowly than this belong to x^-0.999 or worse, which counts as divergent. */
const SLOWEST_RATIO = 0.999;

/** At a jump or a kink both signs of error can be several times too small by chance; found by trial. */
const SAFETY = 8;

/** A panel of the first partition. Until it is bisected, nothing is known of its error. */
export function firstPanel(integrand: Integrand, from: number, to: number): Panel {
  const panel = measure(integrand, from, to, [NaN, NaN]);
  return { ...panel, error: panel.magnitude };
}

/** Whether floating-point numbers can resolve the halves of a panel. */
export function isDivisible({ from, to }: Panel): boolean {
  return to - from > Math.max(SMALLEST, NARROWEST * Math.max(Math.abs(from), Math.abs(to)));
}

/** The two halves of a panel. Their errors come from how much they change its sum. */
export function bisect(parent: Panel): Panel[] {
  const { integrand, from, to, edgeValues } = parent;
  const middle = from / 2 + to / 2;
  const middleValue = integrand.at(middle);
  const centre = Number.isFinite(middleValue) ? middleValue : NaN;
  const halves = [
    measure(integrand, from, middle, [edgeValues[0], centre]),
    measure(integrand, middle, to, [centre, edgeValues[1]]),
  ];
  const change = halves[0].sum + halves[1].sum - parent.sum;
  return halves.map((half, side) => {
    const isAtEnd = Number.isNaN(edgeValues[side]);
    if (isAtEnd) {
      return endPanel(half, [...parent.changes, change].slice(-KEPT_CHANGES), side === 0 ? from : to);
    }
    // Next to a singular end the change is the other half's doing.
    const isBlameless = Number.isNaN(edgeValues[1 - side]) && parent.changes.length > 1;
    return {
      ...half,
      error: isBlameless ? half.error / points[0] : SAFETY * (SAFETY * half.error + Math.abs(change)),
    };
  });
}

/** Applies the Gauss rule. The error covers only what may hide between the edges and the outermost points. */
function measure(integrand: Integrand, from: number, to: number, edgeValues: [number, number]): Panel {
  const width = to - from;
  let sum = 0;
  let magnitude = 0;
  let leftMismatch = -edgeValues[0];
  let rightMismatch = -edgeValues[1];
  for (let i = 0; i < points.length; i++) {
    const t = from + width * points[i];
    const value = integrand.at(t);
    if (!Number.isFinite(value)) {
      throw new KantorError(
        `integrate needs finite real values of f, but got ${quote(value)} at x = ${integrand.position(t)}; ` +
          "check that f is defined there and that the integral does not diverge",
      );
    }
    sum += width * weights[i] * value;
    magnitude += width * weights[i] * Math.abs(value);
    leftMismatch += EDGE_WEIGHTS[i] * value;
    rightMismatch += EDGE_WEIGHTS[points.length - 1 - i] * value;
  }
  const error = width * points[0] * ((Math.abs(leftMismatch) || 0) + (Math.abs(rightMismatch) || 0));
  return { integrand, from, to, edgeValues, sum, magnitude, value: sum, error, changes: [] };
}

/** At a power singularity the changes form a geometric series, and the rest of that series is the error. */
function endPanel(panel: Panel, changes: number[], end: number): Panel {
  const ratios = changes.slice(1).map((change, i) => Math.abs(change / changes[i]) || 0);
  const ratio = Math.min(ratios.at(-1) ?? 0, SLOWEST_RATIO);
  const rest = (2 * Math.abs(changes[changes.length - 1])) / (1 - ratio);
  const plain = { ...panel, changes, error: panel.error + rest };

  // Bisection can go on and on towards 0. Any other end is soon blurred by rounding, so the series is summed.
  if (end === 0 || changes.length < KEPT_CHANGES || ratios.some((each) => each >= SLOWEST_RATIO)) {
    return plain;
  }
  const sums = [0];
  for (const change of changes.toReversed()) sums.unshift(sums[0] - change);
  const limits = [2, 1, 0].map((start) => sequenceLimit(sums.slice(start, start + EXTRAPOLATED_TERMS)));
  const spread = 2 * (Math.abs(limits[0] - limits[1]) + Math.abs(limits[0] - limits[2]));
  return spread < rest ? { ...plain, value: panel.sum + limits[0], error: spread } : plain;
}
