import { tridiagonalEigen, tridiagonalEigenLastRow } from "../dense/tridiagonal-eigen.js";
import { axpy, dot, gemm, gemv } from "../simd/blas.js";
import { kernels } from "../simd/dense-kernels.js";
import { scratch, withWorkspace } from "../workspace.js";
import type { Eigenpair, ShiftedFactor, SymmetricPencil } from "./pencil.js";

/** One run of shift-invert Lanczos iteration. */
export interface LanczosRequest {
  readonly shift: number;
  readonly factor: ShiftedFactor;
  /** Known eigenvectors near the shift. The run stays orthogonal to them, and so finds further members of a multiplet. */
  readonly known: readonly Eigenpair[];
  /** How many new pairs are wanted on each side of the shift. */
  readonly below: number;
  readonly above: number;
  /** The residual, relative to the eigenvalue of the inverted problem, at which a vector counts as converged. */
  readonly tolerance: number;
  readonly random: () => number;
}

/** The converged pairs, and estimates of the eigenvalues that come next. */
export interface LanczosOutcome {
  readonly pairs: Eigenpair[];
  readonly estimates: number[];
}

/** The most pairs sought from one shift. More would make orthogonalisation, which is quadratic, the main cost. */
export const SLICE = 20;

// A run typically needs two steps a pair and fifteen more; these leave room for unevenly spaced spectra.
const STEPS_PER_PAIR = 3;
const SPARE_STEPS = 40;

/** The last wanted pair gains at most about this many digits a step, which says when to look at it again. */
const DIGITS_PER_STEP = 1.5;
const MOST_STEPS_UNCHECKED = 8;

/** Rounding is relative to the eigenvalue nearest the shift. Pairs this many times further away wait for another shift. */
const FURTHEST_RATIO = 2e3;

/** A B-orthonormal basis in the workspace: rows of `vectors`, with their images under B in `images`. */
class KrylovBasis {
  readonly vectors: Float64Array;
  private readonly images: Float64Array;
  private readonly overlaps: Float64Array;
  private readonly vectorRows: Float64Array[] = [];
  private readonly imageRows: Float64Array[] = [];
  count = 0;

  constructor(
    private readonly pencil: SymmetricPencil,
    capacity: number,
  ) {
    this.vectors = scratch(capacity * pencil.size);
    this.images = scratch(capacity * pencil.size);
    this.overlaps = scratch(capacity);
  }

  vector(index: number): Float64Array {
    return (this.vectorRows[index] ??= this.rowOf(this.vectors, index));
  }

  image(index: number): Float64Array {
    return (this.imageRows[index] ??= this.rowOf(this.images, index));
  }

  private rowOf(rows: Float64Array, index: number): Float64Array {
    return rows.subarray(index * this.pencil.size, (index + 1) * this.pencil.size);
  }

  appendKnown(vector: Float64Array): void {
    this.vector(this.count).set(vector);
    this.pencil.multiplyMass(this.vector(this.count), this.image(this.count));
    this.count++;
  }

  /** Orthonormalises the vector written after the last one, appends it, and returns the norm that was left of it. */
  appendNext(): number {
    const vector = this.vector(this.count);
    const image = this.image(this.count);
    const rows = this.count;
    const columns = this.pencil.size;
    const overlaps = this.overlaps.subarray(0, this.count);
    let squaredNorm = 0;
    // Twice is enough (Kahan and Parlett), and once is when the first pass removes little.
    for (let pass = 0; pass < 2; pass++) {
      if (this.count > 0) {
        gemv({ rows, columns, a: this.images, x: vector, y: overlaps });
        gemv({ rows, columns, a: this.vectors, x: overlaps, y: vector, transpose: true, alpha: -1, beta: 1 });
      }
      this.pencil.multiplyMass(vector, image);
      squaredNorm = dot(vector, image);
      if (dot(overlaps, overlaps) <= squaredNorm) break;
    }
    const norm = Math.sqrt(Math.max(squaredNorm, 0));
    const inverse = norm > 0 ? 1 / norm : 0;
    kernels.scale(columns, inverse, vector.byteOffset);
    kernels.scale(columns, inverse, image.byteOffset);
    this.count++;
    return norm;
  }
}

/**
 * Builds the Krylov space of T = (A - σB)⁻¹ B, in which T is tridiagonal:
 *
 *     T v_j = β_{j-1} v_{j-1} + α_j v_j + β_j v_{j+1}
 *
 * An eigenvalue θ of the tridiagonal matrix gives λ = σ + 1/θ, with the residual β_m s_m from its eigenvector s.
 */
export function lanczos(pencil: SymmetricPencil, request: LanczosRequest): LanczosOutcome {
  const { factor, known } = request;
  const wanted = Math.min(SLICE, request.below + request.above);
  const mostSteps = Math.min(pencil.size - known.length, STEPS_PER_PAIR * wanted + SPARE_STEPS);
  return withWorkspace(() => {
    const basis = new KrylovBasis(pencil, known.length + mostSteps + 1);
    for (const { vector } of known) basis.appendKnown(vector);
    if (mostSteps === 0 || !appendStart(pencil, basis, request)) return { pairs: [], estimates: [] };

    const alphas: number[] = [];
    const betas: number[] = [];
    let largest = 0;
    let nextCheck = 2 * wanted + 3;
    for (let step = 1; step <= mostSteps; step++) {
      const last = basis.count - 1;
      const next = basis.vector(last + 1);
      next.set(basis.image(last));
      factor.solve(next);
      const alpha = dot(next, basis.image(last));
      axpy(-alpha, basis.vector(last), next);
      if (step > 1) axpy(-betas[step - 2], basis.vector(last - 1), next);
      const beta = basis.appendNext();
      alphas.push(alpha);
      betas.push(beta);

      largest = Math.max(largest, Math.abs(alpha), beta);
      if (beta <= Number.EPSILON * largest) break;
      if (step < nextCheck) continue;
      const digits = digitsMissing(alphas, betas, request);
      if (digits === 0) break;
      // A check takes time like step², which for a small pencil is that of several steps.
      const wait = Math.max(digits / DIGITS_PER_STEP, step ** 2 / (3 * pencil.size));
      nextCheck = step + Math.min(MOST_STEPS_UNCHECKED, Math.ceil(wait));
    }
    return ritzPairs(pencil, basis, alphas, betas, request);
  });
}

/** A random start in the range of T, where it has no part that B cannot see. False if nothing is left to find. */
function appendStart(
  pencil: SymmetricPencil,
  basis: KrylovBasis,
  { factor, random }: LanczosRequest,
): boolean {
  const start = basis.vector(basis.count);
  const image = basis.image(basis.count);
  for (let i = 0; i < pencil.size; i++) start[i] = random() - 0.5;
  if (!(basis.appendNext() > 0)) return false;
  basis.count--;
  start.set(image);
  factor.solve(start);
  return basis.appendNext() > 0;
}

/** How many digits the wanted pairs still lack, at the least; 0 if enough have converged. */
function digitsMissing(
  alphas: number[],
  betas: number[],
  { below, above, tolerance }: LanczosRequest,
): number {
  const steps = alphas.length;
  const { values, lastRow } = tridiagonalEigenLastRow(alphas, betas);
  const excesses = Array.from(values, (value, k) =>
    Math.abs((betas[steps - 1] * lastRow[k]) / (tolerance * value)),
  );
  let lower = 0;
  while (lower < steps && values[lower] < 0 && excesses[lower] <= 1) lower++;
  let upper = 0;
  while (upper < steps && values[steps - 1 - upper] > 0 && excesses[steps - 1 - upper] <= 1) upper++;
  if ((lower >= below && upper >= above) || lower + upper >= SLICE) return 0;
  const wanted = [...excesses.slice(0, below), ...excesses.slice(Math.max(below, steps - above))];
  const last = wanted.sort((a, b) => a - b)[Math.min(SLICE, wanted.length) - 1];
  return Math.max(1, Math.log10(last) || 1);
}

function ritzPairs(
  pencil: SymmetricPencil,
  basis: KrylovBasis,
  alphas: number[],
  betas: number[],
  { shift, known, tolerance }: LanczosRequest,
): LanczosOutcome {
  const steps = alphas.length;
  const { values, vectors } = tridiagonalEigen(alphas, betas);
  const largest = Math.max(
    -values[0],
    values[steps - 1],
    ...known.map(({ value }) => 1 / Math.abs(value - shift)),
  );
  const converged: number[] = [];
  const estimates: number[] = [];
  for (let k = 0; k < steps; k++) {
    const residual = Math.abs(betas[steps - 1] * vectors.get(steps - 1, k));
    const size = Math.abs(values[k]);
    if (residual <= tolerance * size && size * FURTHEST_RATIO >= largest) converged.push(k);
    else estimates.push(shift + 1 / values[k]);
  }

  // x = T V s / θ = V s + (β s_m / θ) v_{m+1}: one more inverse iteration for free, which damps what B cannot see.
  const weights = scratch(converged.length * (steps + 1));
  const { data } = vectors;
  converged.forEach((k, row) => {
    for (let j = 0; j < steps; j++) weights[row * (steps + 1) + j] = data[j * steps + k];
    weights[row * (steps + 1) + steps] = (betas[steps - 1] * vectors.get(steps - 1, k)) / values[k];
  });
  const { size } = pencil;
  const combined = new Float64Array(converged.length * size);
  const krylov = basis.vectors.subarray(known.length * size);
  gemm({ rows: converged.length, columns: size, inner: steps + 1, a: weights, b: krylov, c: combined });
  const pairs = converged.map((k, row) => ({
    value: shift + 1 / values[k],
    vector: combined.subarray(row * size, (row + 1) * size),
  }));
  return { pairs, estimates };
}
