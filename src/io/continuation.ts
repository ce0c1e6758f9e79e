/** Joins a formula to one end of an interpolated table. */
import { brief, KantorError, quote } from "../core/errors.js";
import { checkFinite, checkFunction } from "../core/options.js";
import { centralDerivative } from "../numerics/central-derivative.js";
import type { InterpolatingSpline } from "../numerics/interpolating-spline.js";
import type { Points } from "./table-points.js";

/** A function beyond one end of a table. */
export interface Continuation {
  value(x: number): number;
  derivative(x: number): number;
  /** From here outwards it is exactly the user's formula. */
  readonly start: number;
}

/** The two ends: the names of their options, and which way is outwards. */
export const ENDS = {
  core: { name: "core", startName: "coreUpTo", outwards: -1, example: "(r) => 5e4 * Math.exp(-3 * r)" },
  tail: { name: "tail", startName: "tailFrom", outwards: 1, example: "(r) => -1e6 / r ** 6" },
} as const;

type End = (typeof ENDS)[keyof typeof ENDS];

/** Truncated long-range series miss by some per cent; a wrong sign, unit or zero of energy misses by far more. */
const GROSS_MISMATCH = 0.25;

/** A mismatch below this share of the table's typical variation is harmless, as when a tail is simply 0. */
const NEGLIGIBLE_MISMATCH = 1e-4;

/** The fading mismatch has a slope of up to 1.9 mismatch/width, which this keeps below half the table's own. */
const WIDTH_PER_SHIFT = 4;

/** The bridge is never wider than this many of the table's last steps, even where the table ends flat. */
const WIDEST_BRIDGE = 8;

/**
 * The formula plus a correction that fades out between the end of the table and `start`. The correction is the
 * quintic that makes the value and two derivatives continuous at both places.
 */
export function continuation(
  end: End,
  formula: (x: number) => number,
  start: number | undefined,
  points: Points,
  spline: InterpolatingSpline,
): Continuation {
  checkFunction(end.name, formula, end.example);
  const [last, inner] = end.outwards > 0 ? [points.x.length - 1, points.x.length - 2] : [0, 1];
  const edge = points.x[last];
  const spacing = Math.abs(edge - points.x[inner]);
  const mismatch = [
    points.y[last] - checkFinite(`${end.name}(${edge})`, formula(edge)),
    ...([1, 2] as const).map(
      (order) => spline.at(edge, order) - centralDerivative(formula, edge, order, spacing),
    ),
  ];
  if (!mismatch.every(Number.isFinite)) {
    throw new KantorError(`${end.name} must be smooth on both sides of x = ${edge}, where the table ends`);
  }

  if (start === undefined) {
    checkAgreement(end, points, last, inner, mismatch[0]);
    const shift = Math.abs(mismatch[0] / spline.at(edge, 1)) || 0;
    start =
      edge + end.outwards * Math.min(Math.max(spacing, WIDTH_PER_SHIFT * shift), WIDEST_BRIDGE * spacing);
  } else if (end.outwards * (checkFinite(end.startName, start) - edge) <= 0) {
    const side = end.outwards > 0 ? "above the last" : "below the first";
    throw new KantorError(
      `${end.startName} must lie ${side} point of the table, ${edge}, but is ${quote(start)}; ` +
        `to use the ${end.name} sooner, drop rows`,
    );
  }

  // The correction is (1 - t)³ (a + b t + c t²), with t from 0 at the edge to 1 at the start.
  const width = start - edge;
  const a = mismatch[0];
  const b = 3 * a + mismatch[1] * width;
  const c = 3 * (b - a) + (mismatch[2] * width * width) / 2;
  return {
    start,
    value(x) {
      const t = (x - edge) / width;
      return formula(x) + (t < 1 ? (1 - t) ** 3 * (a + t * (b + t * c)) : 0);
    },
    derivative(x) {
      const t = (x - edge) / width;
      const correction = t < 1 ? (1 - t) ** 2 * ((1 - t) * (b + 2 * c * t) - 3 * (a + t * (b + t * c))) : 0;
      return centralDerivative(formula, x, 1, spacing + Math.abs(x - edge) / 8) + correction / width;
    },
  };
}

/** Refuses a formula that is far from the last point, both for that point's size and for the table as a whole. */
function checkAgreement(end: End, { x, y }: Points, last: number, inner: number, mismatch: number): void {
  // The median is blind to a repulsive wall, and the differences to where the zero of energy lies.
  const distances = y.map((value) => Math.abs(value - y[last])).sort((a, b) => a - b);
  const typical = distances[distances.length >> 1];
  const size = Math.max(Math.min(Math.abs(y[last]), typical), Math.abs(y[last] - y[inner]));
  const rounding = Math.sqrt(Number.EPSILON) * Math.abs(y[last]);
  if (Math.abs(mismatch) <= Math.max(GROSS_MISMATCH * size, NEGLIGIBLE_MISMATCH * typical, rounding)) return;
  throw new KantorError(
    `the ${end.name} gives ${brief(y[last] - mismatch)} at x = ${x[last]}, where the table has ${brief(y[last])}; ` +
      `check its sign, units and zero of energy, or set ${end.startName} to bridge the gap on purpose`,
  );
}
