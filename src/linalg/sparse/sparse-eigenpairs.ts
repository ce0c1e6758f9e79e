/**
 * `Spectrum` on a pencil of cell matrices, guarded against what elimination without pivoting can lose.
 *
 * A state whose nodal line runs along a separator is also a state of the parts on either side, as often happens in a
 * symmetric domain. At a shift very near its energy their pivots vanish, so that counts and solutions go wrong.
 */
import { rescale } from "../dense/entries.js";
import type { Eigenpair, SymmetricPencil } from "../pencil/pencil.js";
import { Spectrum, type SpectrumHints } from "../pencil/spectrum.js";
import { axpy, dot } from "../simd/blas.js";
import { scratch, withWorkspace } from "../workspace.js";
import type { CellMatrix } from "./cell-matrix.js";
import { sparsePencil } from "./sparse-pencil.js";

/** A pair whose value is the Rayleigh quotient of its vector, with what rounding the matrix does to that. */
export interface SparsePair extends Eigenpair {
  readonly roundoff: number;
}

/** Counts are distrusted near a known eigenvalue, as if it had this relative rounding. */
const COUNT_BLUR = 2e-10;

/** Beyond this growth, iteration converges to vectors that have lost half their digits, or to none of the pencil's. */
const HARMFUL_GROWTH = 1e7;

/** If so many shifts in a row are harmful, the growth belongs to the problem and is borne. */
const MOST_REFUSALS = 8;

/** The pencil with both guards. `quotient` gives the eigenvalue of a vector. */
function guarded(
  pencil: SymmetricPencil,
  quotient: (unit: Float64Array) => number,
  spacing: number,
): SymmetricPencil {
  let refusals = 0;
  return {
    ...pencil,
    roundoff: (unit) => pencil.roundoff(unit) + COUNT_BLUR * Math.max(Math.abs(quotient(unit)), spacing),
    factor(shift) {
      const factor = pencil.factor(shift);
      if (factor.growth <= HARMFUL_GROWTH) refusals = 0;
      if (factor.growth <= HARMFUL_GROWTH || refusals >= MOST_REFUSALS) return factor;
      // A start of zero ends the iteration with nothing found, and the search moves to another shift.
      const solve = (x: Float64Array): void => {
        refusals++;
        x.fill(0);
      };
      return { ...factor, solve };
    },
  };
}

/** Levels closer than this, relative to their size or the spacing, may have been mixed by the rounding of a factor. */
const CLUSTER = 1e-5;

/**
 * One sweep of Jacobi rotations among close levels. A coupling c = uᵀ(A - λB)v moves them by about c²/gap, and is
 * rotated away if that is more than their rounding. `pairs` ascend, and `pairOf` makes the pair of a vector.
 */
function unmix(
  pairs: SparsePair[],
  spacing: number,
  residualOf: (pair: SparsePair) => Float64Array,
  pairOf: (vector: Float64Array) => SparsePair,
): void {
  for (let i = 0; i < pairs.length; i++) {
    for (let j = i + 1; j < pairs.length; j++) {
      const [one, other] = [pairs[i], pairs[j]];
      const gap = other.value - one.value;
      const size = Math.max(Math.abs(one.value), spacing);
      if (gap > CLUSTER * size) break;
      const coupling = dot(other.vector, residualOf(one));
      const angle = Math.atan((2 * coupling) / gap) / 2;
      if (!(Math.abs(coupling * Math.tan(angle)) > one.roundoff + Number.EPSILON * size)) continue;
      const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
      pairs[i] = pairOf(one.vector.map((entry, k) => cosine * entry - sine * other.vector[k]));
      pairs[j] = pairOf(one.vector.map((entry, k) => sine * entry + cosine * other.vector[k]));
    }
  }
}

/** The lowest `count` pairs of A x = λ B x, or those nearest a value, ascending, and the number of the first. */
export function sparseEigenpairs(
  matrix: CellMatrix,
  mass: CellMatrix,
  { count, near }: { count: number; near?: number },
  hints: SpectrumHints,
): { first: number; pairs: SparsePair[] } {
  if (matrix.pattern.size === 0) return { first: 0, pairs: [] };
  return withWorkspace(() => {
    const resident = matrix.inWorkspace();
    const pencil = sparsePencil(resident, mass);
    const image = scratch(pencil.size);
    const quotient = (unit: Float64Array): number => dot(unit, resident.multiply(unit, image));
    const spectrum = new Spectrum(guarded(pencil, quotient, hints.spacing), hints);
    const found =
      near === undefined ? { first: 0, pairs: spectrum.pairs(0, count) } : spectrum.nearest(near, count);

    const pairOf = (vector: Float64Array): SparsePair => {
      pencil.multiplyMass(vector, image);
      const norm = Math.sqrt(dot(vector, image));
      const unit = rescale(vector.slice(), 1 / norm);
      return { value: quotient(unit), vector: unit, roundoff: pencil.roundoff(unit) };
    };
    const residualOf = ({ value, vector }: SparsePair): Float64Array => {
      const residual = resident.multiply(vector);
      pencil.multiplyMass(vector, image);
      axpy(-value, image, residual);
      return residual;
    };
    const byValue = (a: SparsePair, b: SparsePair): number => a.value - b.value;
    const pairs = found.pairs.map(({ vector }) => pairOf(vector)).sort(byValue);
    unmix(pairs, hints.spacing, residualOf, pairOf);
    return { first: found.first, pairs: pairs.sort(byValue) };
  });
}
