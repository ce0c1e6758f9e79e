import { Complex } from "../../core/complex.js";
import type { ShiftedFactor } from "../pencil/pencil.js";
import { axpy, dot } from "../simd/blas.js";
import { scratch, withWorkspace, zeros } from "../workspace.js";
import { frontalLdl, isComplexSum, type MatrixTerm } from "./frontal-ldl.js";

/** A solution, by planes, and the relative size of its last correction, which is near 1 for a singular matrix. */
export interface SparseSolution {
  readonly planes: Float64Array[];
  readonly uncertainty: number;
}

/** Each correction regains the digits that elimination without pivoting lost, so few are ever needed. */
const MOST_CORRECTIONS = 4;
const SETTLED = 1e-13;

/**
 * Solves (Σ factor · matrix) x = b, with iterative refinement. `right` is the real part of b and, if b or the sum
 * is complex, its imaginary part.
 */
export function solveSparse(terms: readonly MatrixTerm[], right: readonly Float64Array[]): SparseSolution {
  return solveSparseMany(terms, [right])[0];
}

/** The same for several right sides, with one factorisation. */
export function solveSparseMany(
  terms: readonly MatrixTerm[],
  rights: readonly (readonly Float64Array[])[],
): SparseSolution[] {
  return withWorkspace(() => {
    const residentTerms = terms.map(({ matrix, factor }) => ({ matrix: matrix.inWorkspace(), factor }));
    const factors = frontalLdl(residentTerms);
    return rights.map((right) => withWorkspace(() => refine(residentTerms, factors, right)));
  });
}

function refine(
  terms: readonly MatrixTerm[],
  factors: ShiftedFactor,
  right: readonly Float64Array[],
): SparseSolution {
  const { size } = terms[0].matrix.pattern;
  const planesOf = (vector: Float64Array): Float64Array[] =>
    right.map((_, plane) => vector.subarray(plane * size, (plane + 1) * size));
  const solution = zeros(right.length * size);
  const correction = scratch(solution.length);
  const product = scratch(size);
  const planes = planesOf(solution);
  const residual = planesOf(correction);
  let uncertainty = 0;
  for (let step = 0; step <= MOST_CORRECTIONS; step++) {
    residual.forEach((part, plane) => part.set(right[plane]));
    for (const { matrix, factor } of step === 0 ? [] : terms) {
      const { re, im } = Complex.from(factor);
      planes.forEach((part, plane) => {
        matrix.multiply(part, product);
        axpy(-re, product, residual[plane]);
        if (im !== 0) axpy(plane === 0 ? -im : im, product, residual[1 - plane]);
      });
    }
    for (const part of isComplexSum(terms) ? [correction] : residual) factors.solve(part);
    axpy(1, correction, solution);
    const squared = dot(correction, correction);
    const previous = step === 0 ? Infinity : uncertainty;
    uncertainty = squared === 0 ? 0 : Math.sqrt(squared / dot(solution, solution));
    // Corrections that stop shrinking are the rounding of the residual.
    if (uncertainty <= SETTLED || uncertainty > previous / 2) break;
  }
  return { planes: planes.map((part) => part.slice()), uncertainty };
}
