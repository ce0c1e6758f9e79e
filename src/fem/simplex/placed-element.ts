/** An element carried to a physical simplex by the affine map x = x_0 + J z. */
import { KantorError, quote } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { checkNumbers } from "../../core/options.js";
import { realLu } from "../../linalg/dense/lu.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { dot } from "../../linalg/simd/blas.js";
import type { Polynomial } from "../../symbolic/polynomial.js";
import { bernsteinDerivatives } from "./bernstein.js";
import { dualBasis } from "./dual-basis.js";
import { coordinateNames } from "./nodal-polynomials.js";
import { type Condition, directionsOf, FACE_DIRECTIONS, type Scheme } from "./scheme.js";

/** An element on one simplex. */
export interface PlacedElement {
  /** Of the physical simplex. */
  readonly vertices: number[][];
  /** For a triangle, [f_i1, f_i2] of each face i: the inward unit normal derivative is f_i1 ∂_across + f_i2 ∂_along. */
  readonly normals: number[][];
  /** The values of t_i = f_i2/f_i1 and g_i = 1/f_i1, to be given to a polynomial with z1 and z2. */
  readonly geometry: Record<string, number>;
  /** The physical point that has these local coordinates. */
  physical(local: readonly number[]): number[];
  /** The local coordinates of a physical point. */
  local(point: readonly number[]): number[];
  /** The basis as functions of physical coordinates. Its AP1 are dual to derivatives along the physical axes. */
  readonly functions: ((...point: number[]) => number)[];
}

/** A simplex this near to flat has a map that is mostly rounding. */
const FLATTEST = 1e-12;

/**
 * ∂_z^λ = Σ_κ c_λκ ∂_x^κ, by expanding Π_k (Σ_i J_ik X_i)^λ_k. The function dual to ∂_x^κ is then Σ_λ c_λκ φ_λ.
 * This gives c_λκ, one factor at a time.
 */
function chainCoefficient(
  jacobian: RealMatrix,
  local: readonly number[],
  physical: readonly number[],
): number {
  const axis = local.findIndex((order) => order > 0);
  if (axis < 0) return Number(physical.every((order) => order === 0));
  const fewer = local.with(axis, local[axis] - 1);
  return physical.reduce(
    (sum, order, i) =>
      order === 0
        ? sum
        : sum + jacobian.get(i, axis) * chainCoefficient(jacobian, fewer, physical.with(i, order - 1)),
    0,
  );
}

/** `exact` gives the polynomial of a condition; a triangle does without, since Bernstein's form keeps more digits. */
export function placeElement(
  { dimension, degree }: Scheme,
  conditions: readonly Condition[],
  exact: (index: number) => Polynomial,
  given: readonly (readonly number[])[],
): PlacedElement {
  const checkPoint = (name: string, value: unknown): number[] => {
    const point = checkNumbers(name, value);
    if (point.length === dimension) return point;
    throw new KantorError(`${name} must have ${dimension} coordinates, but is ${quote(value)}`);
  };
  if (!Array.isArray(given) || given.length !== dimension + 1) {
    throw new KantorError(`vertices must list ${dimension + 1} points, but is ${quote(given)}`);
  }
  const vertices = given.map((vertex, k) => checkPoint(`vertices[${k}]`, vertex));
  const jacobian = RealMatrix.fromFunction(
    dimension,
    dimension,
    (i, k) => vertices[k + 1][i] - vertices[0][i],
  );
  const factors = realLu(jacobian);
  if (!(Math.abs(factors.determinant()) > FLATTEST * jacobian.maxAbs() ** dimension)) {
    throw new KantorError(`the simplex ${quote(given)} is flat; move a vertex`);
  }
  const inverse = factors.inverse();
  const local = (point: readonly number[]): number[] => [
    ...inverse.apply(checkPoint("the point", point).map((x, i) => x - vertices[0][i])),
  ];
  const physical = (z: readonly number[]): number[] =>
    Array.from(jacobian.apply(checkPoint("the point", z)), (x, i) => x + vertices[0][i]);

  if (dimension !== 2) {
    const names = coordinateNames(dimension);
    const functions = conditions.map(({ weights, derivative }) => (...point: number[]) => {
      const values = Object.fromEntries(local(point).map((z, k) => [names[k], z]));
      return conditions.reduce((sum, other, index) => {
        const factor =
          other.weights === weights ? chainCoefficient(jacobian, other.derivative, derivative) : 0;
        return factor === 0 ? sum : sum + factor * exact(index).evaluate(values);
      }, 0);
    });
    return { vertices, normals: [], geometry: {}, physical, local, functions };
  }

  // The inward normal of face i is along the gradient of z_i.
  const inward = [
    [-1, -1],
    [1, 0],
    [0, 1],
  ].map((gradient) => {
    const normal = inverse.transpose().apply(gradient);
    return Array.from(inverse.apply(normal), (component) => component / Math.hypot(...normal));
  });
  const normals = FACE_DIRECTIONS.map(({ across, along }, face) =>
    [across, along].map(
      ([one, two]) => (one * inward[face][0] + two * inward[face][1]) / (one * one + two * two),
    ),
  );
  const geometry = Object.fromEntries(
    normals.flatMap(([f1, f2], face) => [
      [`t${face}`, f2 / f1],
      [`g${face}`, 1 / f1],
    ]),
  );
  const axes = inverse.transpose().to2DArray();
  const basis = lazy(() =>
    dualBasis(
      degree,
      conditions,
      conditions.map((condition) => directionsOf(condition, axes, inward)),
    ),
  );
  const functions = conditions.map(
    (_, s) =>
      (...point: number[]) =>
        dot(basis().column(s), bernsteinDerivatives(degree, local(point))),
  );
  return { vertices, normals, geometry, physical, local, functions };
}
