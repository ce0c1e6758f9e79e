/** The dominant eigenpairs of a discretised kernel, and their normalisation. */
import { Complex } from "../../core/complex.js";
import { realArnoldi } from "../../linalg/dense/arnoldi.js";
import { generalEigen } from "../../linalg/dense/general-eigen.js";
import type { RealMatrix } from "../../linalg/dense/real-matrix.js";

/** λ, and the parts of its vector. */
export interface Eigenpair {
  readonly value: Complex;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** Up to this size the whole spectrum takes a few hundredths of a second. */
const DENSE_SIZE = 160;

/** Krylov's method pays while the wanted pairs are at most this share of all. */
const KRYLOV_SHARE = 1 / 8;

/** The spectrum of a compact operator needs a few restarts. One that needs more is crowded, and goes to the dense solver. */
const MOST_RESTARTS = 20;

/** Beyond this size the dense solver takes many seconds. Krylov's best is then used, and its residual enters the error. */
const LARGEST_DENSE = 600;

/** Moduli that agree to this share count as equal, so that rounding does not decide between λ and -λ. */
const TIE = 1e-11;

/** At most `count` pairs by descending modulus; among equal moduli, by descending real and then imaginary part. */
export function dominantPairs(matrix: RealMatrix, count: number): Eigenpair[] {
  const size = matrix.rows;
  const apply = (x: Float64Array, y: Float64Array): void => y.set(matrix.apply(x.slice()));
  const krylov =
    size > DENSE_SIZE && count <= KRYLOV_SHARE * size
      ? realArnoldi({ size, count: count + 1, apply, tolerance: 1e-14, maxRestarts: MOST_RESTARTS })
      : undefined;
  const { values, vectors } =
    krylov && (krylov.isConverged || size > LARGEST_DENSE) ? krylov : generalEigen(matrix);
  const order = values.map((_, k) => k);
  order.sort((k, l) => {
    const [a, b] = [values[k], values[l]];
    const excess = b.abs() - a.abs();
    return Math.abs(excess) > TIE * a.abs() ? excess : b.re - a.re || b.im - a.im;
  });
  return order.slice(0, count).map((k) => ({
    value: values[k],
    re: Float64Array.from({ length: size }, (_, i) => vectors.re[i * vectors.columns + k]),
    im: Float64Array.from({ length: size }, (_, i) => vectors.im[i * vectors.columns + k]),
  }));
}

/** The phase is read at the first sample above this share of the peak: unlike the peak, symmetry cannot tie it. */
const PHASE_SHARE = 0.6;

/** The factor that makes ∫ |f|² = 1 by the given rule, and f real and positive where it first nears its peak. */
export function normalisingFactor(samples: readonly Complex[], weights: ArrayLike<number>): Complex {
  const peak = samples.reduce((most, sample) => Math.max(most, sample.abs()), 0);
  const leading = samples.find((sample) => sample.abs() > PHASE_SHARE * peak);
  if (leading === undefined) return new Complex(0);
  const square = samples.reduce((sum, sample, k) => sum + weights[k] * (sample.abs() / peak) ** 2, 0);
  return leading
    .conj()
    .div(leading.abs())
    .div(peak * Math.sqrt(square));
}

/** The values of a pair's vector. */
export function entriesOf({ re, im }: Eigenpair): Complex[] {
  return Array.from(re, (part, i) => new Complex(part, im[i]));
}

/** A warning about the eigenvalues that are no larger than their errors, if there are any. */
export function vanishingValues(values: readonly Complex[], errors: readonly number[]): string[] {
  const count = values.filter((value, k) => value.abs() <= errors[k]).length;
  if (count === 0) return [];
  return [
    `${count} of the ${values.length} eigenvalues cannot be told from 0, and their functions mean little. ` +
      "The kernel may have no more eigenvalues than the rest.",
  ];
}

/** Each value's distance from its own partner among `exact`, which may be in another order where moduli tie. */
export function distancesFrom(
  values: readonly Complex[],
  exact: readonly Complex[],
): { distance: number; partner: number }[] {
  const free = new Set(exact.keys());
  return values.map((value, k) => {
    const gap = (l: number): number => value.sub(exact[l]).abs();
    if (free.size === 0) return { distance: Infinity, partner: 0 };
    const partner = [...free].reduce((best, l) => (gap(l) < gap(best) ? l : best));
    free.delete(partner);
    return { distance: Math.max(gap(partner), Math.abs(value.abs() - exact[k].abs())), partner };
  });
}
