import { KantorError } from "../../core/errors.js";
import { kernels } from "../simd/dense-kernels.js";
import { subtractUpperProduct, View, workingCopy } from "../simd/view.js";
import { scratch, withWorkspace } from "../workspace.js";
import { cholesky } from "./cholesky.js";
import { binaryUnit, checkRoom, checkSquare, largestFinite, rescale, shapeOf } from "./entries.js";
import { applyReflectors, makeReflector } from "./householder.js";
import { RealMatrix } from "./real-matrix.js";
import { type EigenOptions, solveTridiagonal, type SymmetricEigen } from "./tridiagonal-eigen.js";

export type { EigenOptions, SymmetricEigen };

const JOB = "the symmetric eigenproblem";

/** Reflectors gathered before the rest of the matrix is updated by one product (measured). */
const PANEL_REFLECTORS = 16;

/** All eigenpairs of a real symmetric matrix, of which the upper triangle is used. */
export function symmetricEigen(a: RealMatrix, { vectors = true }: EigenOptions = {}): SymmetricEigen {
  const size = checkSquare(JOB, a);
  checkRoom(JOB, size, vectors ? 7 : 2);
  const unit = binaryUnit(largestFinite(JOB, a.data, size));
  return withWorkspace(() => {
    const entries = workingCopy(a.data);
    kernels.scale(entries.length, 1 / unit, entries.byteOffset);
    const { diagonal, offDiagonal } = tridiagonalise(size, entries);
    const columns = scratch(vectors ? size * size : 0);
    const values = rescale(solveTridiagonal(diagonal, offDiagonal, vectors ? columns : undefined), unit);
    if (vectors) applyReflectors(View.over(size - 2, size, entries), View.over(size, size, columns));
    return { values, vectors: new RealMatrix(size, vectors ? size : 0, columns.slice()) };
  });
}

/** All solutions of A x = λ M x, for symmetric A and positive definite M. The vectors satisfy Xᵀ M X = 1. */
export function generalisedSymmetricEigen(
  a: RealMatrix,
  mass: RealMatrix,
  options: EigenOptions = {},
): SymmetricEigen {
  const size = checkSquare(JOB, a);
  if (mass.rows !== size || mass.columns !== size) {
    throw new KantorError(`the mass matrix must be ${shapeOf(a)} like the other, but is ${shapeOf(mass)}`);
  }
  largestFinite(JOB, a.data, size);
  const factors = cholesky(mass);
  if (!factors) {
    throw new KantorError(
      "the mass matrix is not positive definite; check the sign of the weight, and that the basis is independent",
    );
  }
  // With M = L Lᵀ, the vectors Lᵀ x belong to L⁻¹ A L⁻ᵀ.
  const { values, vectors } = symmetricEigen(factors.solveLower(factors.solveLower(a).transpose()), options);
  return { values, vectors: factors.solveUpper(vectors) };
}

/**
 * Reduces A to Qᵀ A Q, leaving reflector k in row k. Each step is A -= v wᵀ + w vᵀ with w = A v - (vᵀ A v / 2) v.
 * Within a panel the steps are only recorded, as A - Pᵀ Q with rows v, w, … in P and w, v, … in Q.
 */
function tridiagonalise(
  size: number,
  entries: Float64Array,
): { diagonal: Float64Array; offDiagonal: Float64Array } {
  const diagonal = scratch(size);
  const offDiagonal = scratch(size);
  const a = View.over(size, size, entries);
  const p = View.blank(2 * PANEL_REFLECTORS, size);
  const q = View.blank(2 * PANEL_REFLECTORS, size);
  const weights = View.blank(2 * PANEL_REFLECTORS, 1).address;
  const stride = a.rowStep;
  let recorded = 0;

  for (let k = 0; k < size; k++) {
    const rest = size - k - 1;
    kernels.copy(recorded, 1, p.at(0, k), stride, 8, weights, 8);
    kernels.gemvTransposed(recorded, rest + 1, -1, q.at(0, k), stride, weights, a.at(k, k));
    diagonal[k] = entries[k * size + k];
    if (rest === 0) break;
    offDiagonal[k] = makeReflector(k * size + k + 1, (k + 1) * size, entries).re;
    kernels.scale(k + 1, 0, a.at(k, 0));

    const v = a.at(k, k + 1);
    const w = p.at(recorded + 1, k + 1);
    kernels.symv(rest, a.at(k + 1, k + 1), stride, v, w);
    kernels.scale(recorded, 0, weights);
    kernels.gemv(recorded, rest, 1, q.at(0, k + 1), stride, v, weights);
    kernels.gemvTransposed(recorded, rest, -1, p.at(0, k + 1), stride, weights, w);
    kernels.axpy(rest, -0.5 * kernels.dot(rest, v, w), v, w);
    kernels.copy(1, rest, v, 0, 8, p.at(recorded, k + 1), 0);
    kernels.copy(2, rest, w, -stride, 8, q.at(recorded, k + 1), stride);
    recorded += 2;

    if (recorded === p.rows) {
      const trailing = a.block(k + 1, k + 1, rest, rest);
      subtractUpperProduct(
        trailing,
        p.block(0, k + 1, recorded, rest).transpose(),
        q.block(0, k + 1, recorded, rest),
      );
      recorded = 0;
    }
  }
  return { diagonal, offDiagonal };
}
