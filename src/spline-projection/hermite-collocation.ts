/** Orthogonal collocation with piecewise Hermite polynomials (de Boor and Swartz, "Collocation at Gaussian points"). */
import { KantorError, quote } from "../core/errors.js";
import { lazy } from "../core/lazy.js";
import { checkNumbers } from "../core/options.js";
import { hermitePolynomials } from "../fem/line/hermite-polynomials.js";
import { realLu } from "../linalg/dense/lu.js";
import { RealMatrix } from "../linalg/dense/real-matrix.js";
import { compositeRule, gaussLegendre } from "../numerics/quadrature.js";
import { Polynomial } from "../symbolic/polynomial.js";

/** The orders of the derivatives that are zero at each end; 0 is the value. */
export interface VanishingDerivatives {
  readonly left: readonly number[];
  readonly right: readonly number[];
}

/** The functions that live on one interval: their places in the basis (-1 for one left out), and their values. */
export interface LocalValues {
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** A shape function: the order of the derivative that it stands for, and its coefficients in powers of t - 1/2. */
interface Shape {
  readonly order: number;
  readonly coefficients: readonly number[];
}

const knownShapes = new Map<string, Shape[]>();

function shapesOf(multiplicities: readonly number[]): Shape[] {
  const key = multiplicities.join();
  // Powers about the middle cancel far less than powers about an end.
  const centred = { x: Polynomial.variable("x").mul(2).add(1).div(2) };
  const shapes =
    knownShapes.get(key) ??
    hermitePolynomials(multiplicities).map(({ derivative, polynomial }) => ({
      order: derivative,
      coefficients: polynomial
        .substitute(centred)
        .coefficients("x")
        .map((coefficient) => coefficient.evaluate()),
    }));
  knownShapes.set(key, shapes);
  return shapes;
}

function derivativeAt(coefficients: readonly number[], t: number, derivative: number): number {
  let sum = 0;
  for (let power = coefficients.length - 1; power >= derivative; power--) {
    let factor = coefficients[power];
    for (let k = 0; k < derivative; k++) factor *= power - k;
    sum = sum * t + factor;
  }
  return sum;
}

/**
 * Piecewise polynomials on `knots`, with as many Gauss points as functions. A coefficient is a value or a derivative
 * at a node. `multiplicities` are those of `hermitePolynomials`:
 *
 * - [2, 2]: cubics with a continuous slope, on two points an interval. Eigenvalues converge as h⁴.
 * - [2, 1, 1, 2]: quintics with a continuous slope, on four points; h⁸. Each further 1 gains two orders.
 * - [3, 3]: quintics with a continuous curvature, on three points.
 *
 * By default the functions vanish at both ends. [3, 3] needs a third condition, by default no curvature on the right.
 */
export class HermiteCollocation {
  readonly knots: readonly number[];
  /** The number of functions, and of points. */
  readonly size: number;
  readonly degree: number;
  /** The collocation points, ascending, and their Gauss weights. */
  readonly points: Float64Array;
  readonly weights: Float64Array;
  /** The matrix that takes values at the points to coefficients. */
  readonly interpolation = lazy(() => realLu(this.matrix()).inverse());
  private readonly shapes: Shape[];
  private readonly perInterval: number;
  private readonly places: Int32Array;

  constructor(
    knots: readonly number[],
    multiplicities: readonly number[] = [2, 2],
    { left, right }: VanishingDerivatives = { left: [0], right: multiplicities[0] === 3 ? [0, 2] : [0] },
  ) {
    this.knots = checkNumbers("knots", knots);
    if (knots.length < 2 || knots.some((knot, i) => i > 0 && knot <= knots[i - 1])) {
      throw new KantorError(`knots must be two or more ascending numbers, but are ${quote(knots)}`);
    }
    const shared = multiplicities[0];
    const conditions = [left, right].flatMap((orders) => [...new Set(orders)].filter((k) => k < shared));
    if (multiplicities.length < 2 || multiplicities.at(-1) !== shared || conditions.length !== shared) {
      throw new KantorError(
        `multiplicities must begin and end with the number of end conditions, ${conditions.length}, but are ${quote(multiplicities)}`,
      );
    }
    this.shapes = shapesOf(multiplicities);
    this.degree = this.shapes.length - 1;
    this.perInterval = this.shapes.length - shared;
    this.size = this.perInterval * (knots.length - 1);
    ({ points: this.points, weights: this.weights } = compositeRule(gaussLegendre(this.perInterval), knots));
    let next = 0;
    this.places = Int32Array.from({ length: this.size + shared }, (_, k) =>
      left.includes(k) || right.includes(k - this.size) ? -1 : next++,
    );
  }

  /** The interval that holds x; the first or the last for a point outside. */
  intervalOf(x: number): number {
    let [low, high] = [0, this.knots.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (x < this.knots[middle]) high = middle;
      else low = middle;
    }
    return low;
  }

  /** The functions that are not zero at x, or a derivative of them. */
  at(x: number, derivative = 0): LocalValues {
    const interval = this.intervalOf(x);
    const width = this.knots[interval + 1] - this.knots[interval];
    const t = (x - this.knots[interval]) / width - 0.5;
    const values = new Float64Array(this.shapes.length);
    this.shapes.forEach(({ order, coefficients }, k) => {
      values[k] = width ** (order - derivative) * derivativeAt(coefficients, t, derivative);
    });
    const first = interval * this.perInterval;
    return { indices: this.places.subarray(first, first + values.length), values };
  }

  /** The function with these coefficients, or a derivative of it, at x. */
  evaluate(coefficients: ArrayLike<number>, x: number, derivative = 0): number {
    const { indices, values } = this.at(x, derivative);
    return values.reduce(
      (sum, value, k) => (indices[k] < 0 ? sum : sum + value * coefficients[indices[k]]),
      0,
    );
  }

  /** A derivative of every function (columns) at every point (rows). */
  matrix(derivative = 0, points: ArrayLike<number> = this.points): RealMatrix {
    const matrix = new RealMatrix(points.length, this.size);
    for (let row = 0; row < points.length; row++) {
      const { indices, values } = this.at(points[row], derivative);
      indices.forEach((column, k) => column < 0 || matrix.set(row, column, values[k]));
    }
    return matrix;
  }

  /** `from`, the knots between, and `to`: the edges of the pieces on which the functions are polynomials. */
  piecesBetween(from: number, to: number): number[] {
    return [from, ...this.knots.filter((knot) => knot > from && knot < to), to];
  }

  /** The integral of every function from `from` to `to`. */
  integrals(from: number, to: number): Float64Array {
    const rule = compositeRule(gaussLegendre((this.degree >> 1) + 1), this.piecesBetween(from, to));
    return this.matrix(0, rule.points).transpose().apply(rule.weights);
  }
}
