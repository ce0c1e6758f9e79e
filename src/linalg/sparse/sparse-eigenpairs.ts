/**
 * `Spectrum` on a pencil of cell matrices, guarded against what elimination without pivoting can lose.
 *
 * A state whose nodal line runs along a separator is also a state of the parts on either side, as often happens in a
 * symmetric domain. At a shift very near its energy their pivots vanish, so that counts and solutions go wrong.
 */
import type { Eigenpair, SymmetricPencil } from "../pencil/pencil.js";
import { Spectrum, type SpectrumHints } from "../pencil/spectrum.js";
import { dot } from "../simd/blas.js";
import { withWorkspace } from "../workspace.js";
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
    const image = new Float64Array(pencil.size);
    const quotient = (unit: Float64Array): number => dot(unit, resident.multiply(unit, image));
    const spectrum = new Spectrum(guarded(pencil, quotient, hints.spacing), hints);
    const found =
      near === undefined ? { first: 0, pairs: spectrum.pairs(0, count) } : spectrum.nearest(near, count);

    const pairs = found.pairs.map(({ vector }) => {
      pencil.multiplyMass(vector, image);
      const norm = Math.sqrt(dot(vector, image));
      const unit = vector.map((entry) => entry / norm);
      return { value: quotient(unit), vector: unit, roundoff: pencil.roundoff(unit) };
    });
    return { first: found.first, pairs: pairs.sort((a, b) => a.value - b.value) };
  });
}
