/** How well a polynomial through Gauss points stands for a function. It judges kernels and solutions alike. */
import { dot } from "../../../blending/product-grid.js";
import { legendreValues } from "../../../numerics/legendre.js";
import { GaussBasis, type Panel } from "../panel.js";

/** Points in a panel. Sixteen take a half wave to ten digits, and still let a jump be cornered cheaply. */
export const NODES = 16;

/** The polynomials of a panel. */
export const BASIS = new GaussBasis(NODES);

/** Rows that give the highest Legendre coefficients. They count in pairs, since one alone may vanish by symmetry. */
const HIGHEST = [NODES - 1, NODES - 2, NODES - 3, NODES - 4].map((degree) =>
  BASIS.points.map((x, j) => (2 * degree + 1) * BASIS.weights[j] * legendreValues(degree, 2 * x - 1)[degree]),
);

const ENDS = [BASIS.values(0), BASIS.values(1)];

/** A probe stands this many grains inside an end, so that it is on the proper side of a jump there. */
const PROBE_GRAINS = 4;

/** The size of the last terms of the Legendre series through the values. */
export function seriesTail(values: Float64Array): number {
  return Math.abs(dot(HIGHEST[0], values)) + Math.abs(dot(HIGHEST[1], values));
}

/** The fall of the series is trusted to go on, but by no more than this factor. */
const STEEPEST_FALL = 0.03;

/** The size of the first terms that the series leaves out, if it goes on falling as it does. */
export function seriesRemainder(values: Float64Array): number {
  const tail = seriesTail(values);
  const before = Math.abs(dot(HIGHEST[2], values)) + Math.abs(dot(HIGHEST[3], values));
  return tail < before ? tail * Math.max(STEEPEST_FALL, tail / before) : tail;
}

/** A point just inside `end`, towards `other`. Probes there see what hides between an end and the first node. */
export function probe(panel: Panel, end: number, other: number): number {
  const offset = PROBE_GRAINS * Math.max(panel.grain(end), Number.EPSILON * Math.abs(other - end));
  return end + Math.sign(other - end) * offset;
}

/** How far the polynomial through the values misses the value at the probe of end 0 or 1. */
export function mismatch(values: Float64Array, end: number, probed: number): number {
  return Math.abs(dot(ENDS[end], values) - probed);
}

/** What rounding alone does to such values: that of the values, and that of the points, a share `blur` of the piece. */
export function roundingOf(values: Float64Array, blur: number): number {
  let least = Infinity;
  let most = -Infinity;
  for (let j = 0; j < NODES; j++) {
    least = Math.min(least, values[j]);
    most = Math.max(most, values[j]);
  }
  return Number.EPSILON * Math.max(most, -least) + blur * (most - least);
}

/** The series tail magnifies the noise of the values by about 10, and a formula loses a few units in the last place. */
export const NOISE_GAIN = 40;
