/**
 * AP2 and AP3, which complete the nodal polynomials of a triangle, for any shape of triangle.
 *
 * The inward unit normal derivative on face i is f_i1 (∂_across + t_i ∂_along), with t_i = f_i2/f_i1 and the directions
 * of `FACE_DIRECTIONS`. So the polynomials depend on the triangle through the variables t_i and g_i = 1/f_i1 alone.
 */
import { Polynomial } from "../../symbolic/polynomial.js";
import { Rational, rational } from "../../symbolic/rational.js";
import { bernsteinIndices } from "./bernstein.js";
import { barycentric } from "./nodal-polynomials.js";
import {
  type Condition,
  directionsOf,
  FACE_DIRECTIONS,
  LOCAL_AXES,
  LOCAL_NORMALS,
  type Scheme,
} from "./scheme.js";

function exactPoint({ weights }: Condition): Rational[] {
  return weights.map((weight) => rational(weight, weights[0] + weights[1] + weights[2]));
}

/** The condition applied to each Bernstein polynomial: `bernsteinDerivatives` in exact arithmetic. */
function exactRow(degree: number, condition: Condition): Rational[] {
  const [, x, y] = barycentric(2);
  const [z0, z1, z2] = exactPoint(condition);
  const directions = directionsOf(condition, LOCAL_AXES, LOCAL_NORMALS);
  const product = directions.reduce(
    (all, [one, two], k) =>
      all.mul(
        x
          .mul(one)
          .add(y.mul(two))
          .sub(one + two)
          .mul(degree - k),
      ),
    x
      .mul(z1)
      .add(y.mul(z2))
      .add(z0)
      .pow(degree - directions.length),
  );
  return bernsteinIndices(degree).map(([i, j]) => product.coefficient({ z1: i, z2: j }));
}

function bernsteinPolynomials(degree: number): Polynomial[] {
  const [z0, z1, z2] = barycentric(2);
  const generating = z1.add(z2).add(1).pow(degree);
  return bernsteinIndices(degree).map(([i, j]) =>
    z1
      .pow(i)
      .mul(z2.pow(j))
      .mul(z0.pow(degree - i - j))
      .mul(generating.coefficient({ z1: i, z2: j })),
  );
}

/** The polynomials dual to the conditions from `first` on, with t_i = 0 and f_i1 = 1, by Gauss-Jordan elimination. */
function referenceDuals(degree: number, conditions: readonly Condition[], first: number): Polynomial[] {
  const size = conditions.length;
  const rows = conditions.map((condition, r) => [
    ...exactRow(degree, condition),
    ...conditions.slice(first).map((_, s) => (r === first + s ? Rational.ONE : Rational.ZERO)),
  ]);
  // Rows are taken in their order, since those of the nodes are sparse and stay so.
  const columns = rows.map((row) => {
    const column = row.findIndex((entry) => !entry.isZero());
    const pivot = row[column];
    const filled = [...row.keys()].filter((k) => !row[k].isZero());
    for (const k of filled) row[k] = row[k].div(pivot);
    for (const other of rows) {
      const factor = other[column];
      if (other === row || factor.isZero()) continue;
      for (const k of filled) other[k] = other[k].sub(factor.mul(row[k]));
    }
    return column;
  });
  const basis = bernsteinPolynomials(degree);
  return conditions
    .slice(first)
    .map((_, s) => Polynomial.sum(rows.map((row, r) => basis[columns[r]].mul(row[size + s]))));
}

/** An AP2 or AP3 condition applied to a polynomial, without its factor f_i1^k: a polynomial in the t_i. */
function applied(condition: Condition, polynomial: Polynomial): Polynomial {
  let derivative = polynomial;
  for (let k = 0; k < condition.order; k++) {
    const face = condition.weights.indexOf(0);
    const { across, along } = FACE_DIRECTIONS[face];
    const slant = Polynomial.variable(`t${face}`);
    const terms = ["z1", "z2"].map((name, axis) =>
      derivative.derivative(name).mul(slant.mul(along[axis]).add(across[axis])),
    );
    derivative = Polynomial.sum(terms);
  }
  const [, z1, z2] = exactPoint(condition);
  return derivative.substitute({ z1, z2 });
}

/** The auxiliary polynomials of a triangle, and the step that makes the nodal ones dual to them. */
export class AuxiliaryPolynomials {
  private readonly conditions: readonly Condition[];
  /** Q_s without its factor g_i^k. */
  private readonly unscaled: Polynomial[];

  constructor({ degree, smoothness }: Scheme, all: readonly Condition[]) {
    this.conditions = all.filter(({ kind }) => kind !== "AP1");
    const first = all.length - this.conditions.length;
    this.unscaled = this.conditions.length === 0 ? [] : referenceDuals(degree, all, first);
    // A slanted normal mixes in only derivatives of lower order, so those of higher order are final first.
    for (let order = smoothness - 1; order >= 1; order--) {
      this.conditions.forEach((condition, s) => {
        if (condition.order === order) this.unscaled[s] = this.corrected(this.unscaled[s], order + 1);
      });
    }
  }

  /** Q_s, for the conditions that are not AP1, in their order. */
  polynomial(s: number): Polynomial {
    const { weights, order } = this.conditions[s];
    if (order === 0) return this.unscaled[s];
    return this.unscaled[s].mul(Polynomial.variable(`g${weights.indexOf(0)}`).pow(order));
  }

  /** φ - Σ_s c_s Q_s, where c_s is condition s applied to φ: the paper's Eq. (24). */
  corrected(polynomial: Polynomial, leastOrder = 0): Polynomial {
    const parts = this.conditions.map((condition, s) =>
      condition.order < leastOrder ? Polynomial.ZERO : applied(condition, polynomial).mul(this.unscaled[s]),
    );
    return polynomial.sub(Polynomial.sum(parts));
  }
}
