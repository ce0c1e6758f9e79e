import { KantorError } from "../core/errors.js";
import { checkInteger, checkNumbers } from "../core/options.js";
import { bSplineValues, findSpan } from "./b-spline.js";

/** A piecewise polynomial. */
export interface InterpolatingSpline {
  /** The value, or a derivative of any order. Beyond the ends the outermost pieces continue. */
  at(x: number, derivative?: number): number;
  /** The points where two pieces meet. */
  readonly joints: number[];
}

/**
 * The not-a-knot spline through points with strictly ascending x, of a degree from 1 to their count less one.
 * It has degree - 1 continuous derivatives, and its error is O(h^(degree + 1)) right up to the ends.
 */
export function interpolatingSpline(
  x: readonly number[],
  y: readonly number[],
  degree: number,
): InterpolatingSpline {
  const fault = checkNumbers("x", x).findIndex((point, i) => point <= x[i - 1]);
  if (fault >= 0) {
    throw new KantorError(`x must ascend, but x[${fault}] = ${x[fault]} follows ${x[fault - 1]}`);
  }
  if (checkNumbers("y", y).length !== x.length) {
    throw new KantorError(`y must have an entry for each of the ${x.length} points, but has ${y.length}`);
  }
  checkInteger("degree", degree, 1, x.length - 1);

  // The joints are the inner points for an odd degree, and lie midway between them for an even one.
  const joints = Array.from(
    { length: x.length - degree - 1 },
    (_, i) => x[i + Math.ceil(degree / 2)] / 2 + x[i + Math.floor(degree / 2) + 1] / 2,
  );
  const repeated = (end: number): number[] => new Array<number>(degree + 1).fill(end);
  const knots = Float64Array.from([...repeated(x[0]), ...joints, ...repeated(x[x.length - 1])]);
  const coefficients = collocate(knots, degree, x, y);

  const values = new Float64Array(degree + 1);
  const at = (point: number, derivative = 0): number => {
    const span = findSpan(knots, degree, point);
    bSplineValues(knots, degree, span, point, derivative, values);
    let sum = 0;
    for (let j = 0; j <= degree; j++) sum += coefficients[span - degree + j] * values[j];
    return sum;
  };
  return { at, joints };
}

/**
 * Solves Σ_j c_j B_j(x_i) = y_i. The matrix is totally positive, so elimination needs no pivoting (de Boor and
 * Pinkus), and since its rows form a staircase there is no fill.
 */
function collocate(
  knots: Float64Array,
  degree: number,
  x: readonly number[],
  y: readonly number[],
): number[] {
  const rows = x.map((point) => {
    const span = findSpan(knots, degree, point);
    return { first: span - degree, last: span, entries: bSplineValues(knots, degree, span, point) };
  });
  const solution = [...y];
  rows.forEach(({ first, entries }, i) => {
    for (let k = first; k < i; k++) {
      const pivot = rows[k];
      const factor = entries[k - first] / pivot.entries[k - pivot.first];
      for (let j = k + 1; j <= pivot.last; j++) entries[j - first] -= factor * pivot.entries[j - pivot.first];
      solution[i] -= factor * solution[k];
    }
  });
  for (let i = rows.length - 1; i >= 0; i--) {
    const { first, last, entries } = rows[i];
    for (let j = i + 1; j <= last; j++) solution[i] -= entries[j - first] * solution[j];
    solution[i] /= entries[i - first];
  }
  return solution;
}
