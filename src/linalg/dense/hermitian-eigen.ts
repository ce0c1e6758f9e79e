import { Complex } from "../../core/complex.js";
import { View } from "../simd/view.js";
import { scratch, withWorkspace } from "../workspace.js";
import { ComplexMatrix } from "./complex-matrix.js";
import { binaryUnit, checkRoom, checkSquare, largestFinite, modulus, rescale } from "./entries.js";
import { reduceToHessenberg } from "./hessenberg.js";
import { applyReflectors } from "./householder.js";
import { RealMatrix } from "./real-matrix.js";
import { symmetricEigen } from "./symmetric-eigen.js";
import { type EigenOptions, solveTridiagonal } from "./tridiagonal-eigen.js";

const JOB = "the Hermitian eigenproblem";

/** A coupling below this is nothing beside 1, and may be too small to have an accurate phase. */
const NEGLIGIBLE = 1e-290;

/** Ascending eigenvalues, and orthonormal eigenvectors as columns. With `vectors: false` there are no columns. */
export interface HermitianEigen {
  readonly values: Float64Array;
  readonly vectors: ComplexMatrix;
}

/** All eigenpairs of a Hermitian matrix, of which the upper triangle is used. */
export function hermitianEigen(a: ComplexMatrix, { vectors = true }: EigenOptions = {}): HermitianEigen {
  const size = checkSquare(JOB, a);
  const columns = vectors ? size : 0;
  const imaginary = largestFinite(JOB, a.im, size);
  const unit = binaryUnit(Math.max(largestFinite(JOB, a.re, size), imaginary));
  if (imaginary === 0) {
    const real = symmetricEigen(new RealMatrix(size, size, a.re), { vectors });
    return { values: real.values, vectors: new ComplexMatrix(size, columns, real.vectors.data) };
  }
  checkRoom(JOB, size, vectors ? 12 : 6);
  return withWorkspace(() => {
    const t = completed(a, 1 / unit);
    const reflectors = reduceToHessenberg(t);
    const diagonal = Array.from({ length: size }, (_, k) => t.get(k, k).re);
    const couplings = Array.from({ length: size - 1 }, (_, k) => t.get(k + 1, k));
    const moduli = couplings.map(({ re, im }) => modulus(re, im));
    const re = scratch(size * columns);
    const im = scratch(size * columns);
    const values = rescale(solveTridiagonal(diagonal, moduli, vectors ? re : undefined), unit);

    // T = D |T| Dᴴ, where the diagonal D gathers the phases of the couplings.
    let phase = new Complex(1);
    for (let i = 0; i < columns; i++) {
      for (let at = i * size; at < (i + 1) * size; at++) {
        im[at] = phase.im * re[at];
        re[at] *= phase.re;
      }
      if (i < size - 1 && moduli[i] > NEGLIGIBLE) phase = phase.mul(couplings[i]);
      phase = phase.div(modulus(phase.re, phase.im));
    }
    if (vectors) applyReflectors(reflectors, View.over(size, size, re, im));
    return { values, vectors: new ComplexMatrix(size, columns, re.slice(), im.slice()) };
  });
}

/** `factor` times the Hermitian matrix that has the upper triangle of A, in the workspace. */
function completed(a: ComplexMatrix, factor: number): View {
  const size = a.rows;
  const re = scratch(size * size);
  const im = scratch(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const upper = Math.min(i, j) * size + Math.max(i, j);
      re[i * size + j] = factor * a.re[upper];
      im[i * size + j] = factor * a.im[upper] * Math.sign(j - i);
    }
  }
  return View.over(size, size, re, im);
}
