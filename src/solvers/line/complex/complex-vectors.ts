/** Complex vectors as their real parts followed by their imaginary parts. Products never conjugate. */
import { Complex } from "../../../core/complex.js";
import type { LineSpace } from "../../../fem/line/space.js";
import type { LineSystem, PointTerm } from "../../../fem/line/system.js";
import { shiftedScales } from "../../../linalg/banded/band-pencil.js";
import { dot } from "../../../linalg/simd/blas.js";

/** aᵀb. */
export function bilinear(a: Float64Array, b: Float64Array): Complex {
  const size = a.length / 2;
  const [aRe, aIm, bRe, bIm] = [a.subarray(0, size), a.subarray(size), b.subarray(0, size), b.subarray(size)];
  return new Complex(dot(aRe, bRe) - dot(aIm, bIm), dot(aRe, bIm) + dot(aIm, bRe));
}

/** factor · vector. */
export function scaled(vector: Float64Array, { re, im }: Complex): Float64Array {
  const size = vector.length / 2;
  const product = new Float64Array(vector.length);
  for (let i = 0; i < size; i++) {
    product[i] = re * vector[i] - im * vector[size + i];
    product[size + i] = re * vector[size + i] + im * vector[i];
  }
  return product;
}

/** The multiple of y with yᵀ B y = 1, without conjugation, given B y. */
export function withUnitMass(vector: Float64Array, weighted: Float64Array): Float64Array {
  return scaled(vector, new Complex(1).div(bilinear(vector, weighted).sqrt()));
}

/** Adds the point terms times a vector to `product`, and returns that. */
export function addTermProducts(
  product: Float64Array,
  space: LineSpace,
  terms: readonly PointTerm[],
  vector: Float64Array,
): Float64Array {
  for (const { node, matrix } of terms) {
    const [re, im] = space.planesOf(vector).map((plane) => space.valuesAt(plane, node));
    const [targetRe, targetIm] = space.planesOf(product).map((plane) => space.valuesAt(plane, node));
    matrix.apply(Array.from(re, (value, i) => new Complex(value, im[i]))).forEach((entry, i) => {
      targetRe[i] += entry.re;
      targetIm[i] += entry.im;
    });
  }
  return product;
}

/** What rounding the matrices can do to the eigenvalue of a vector with yᵀ B y = 1. It is large for a sensitive eigenvalue. */
export function roundingOf({ matrix, mass }: LineSystem, energy: Complex, vector: Float64Array): number {
  const scales = shiftedScales(matrix, mass, energy.abs());
  let sum = 0;
  for (let i = 0; i < scales.length; i++) {
    sum += scales[i] * (vector[i] ** 2 + vector[scales.length + i] ** 2);
  }
  return 8 * Number.EPSILON * sum;
}

/** A complex eigenvalue of a discretisation. */
export interface ComplexState {
  readonly energy: Complex;
  /** Scaled so that an error in yᵀ(A - E B)y is the error of the energy. */
  readonly vector: Float64Array;
  readonly rounding: number;
  /** The size of (A - E B)y beside that of its terms. */
  readonly residual: number;
}

/** |(A - E B)y| over the size of its terms, with every row scaled by its diagonal. */
export function relativeResidual(
  { matrix, mass }: LineSystem,
  energy: Complex,
  vector: Float64Array,
  residual: Float64Array,
): number {
  const scales = shiftedScales(matrix, mass, energy.abs());
  let top = 0;
  let bottom = 0;
  for (let i = 0; i < vector.length; i++) {
    top += residual[i] ** 2 / scales[i % scales.length];
    bottom += vector[i] ** 2 * scales[i % scales.length];
  }
  return Math.sqrt(top / bottom);
}

/** (A - E B + terms) y. */
export function residualOf(
  system: LineSystem,
  terms: readonly PointTerm[],
  energy: Complex,
  vector: Float64Array,
): Float64Array {
  const inertia = scaled(system.mass.multiplyComplex(vector), energy);
  const product = system.matrix.multiplyComplex(vector).map((entry, i) => entry - inertia[i]);
  return addTermProducts(product, system.space, terms, vector);
}
