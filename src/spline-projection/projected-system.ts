import type { Complex } from "../core/complex.js";
import { KantorError } from "../core/errors.js";
import { checkInteger } from "../core/options.js";
import { realArnoldi } from "../linalg/dense/arnoldi.js";
import { type GeneralEigen, generalEigen } from "../linalg/dense/general-eigen.js";
import { realLu } from "../linalg/dense/lu.js";
import { RealMatrix } from "../linalg/dense/real-matrix.js";
import { gemv } from "../linalg/simd/blas.js";
import { resident, withWorkspace } from "../linalg/workspace.js";

/** An eigenvalue, and the real and imaginary parts of its spline coefficients. */
export interface ProjectedEigenpair {
  readonly value: Complex;
  readonly re: number[];
  readonly im: number[];
}

/** Which eigenvalues come first: those of largest modulus, or of largest real part. */
export type EigenvalueOrder = "modulus" | "real";

/** With a reciprocal condition below this, 1 - K is singular but for rounding. */
const SINGULAR = 1e-13;

/** Arnoldi's method beats the full QR algorithm if no more than this share of the spectrum is wanted (measured). */
const ARNOLDI_SHARE = 1 / 12;

/** Eigenvalues sought beyond those wanted, so that a conjugate pair or a negative one does not force a second search. */
const SPARE_EIGENVALUES = 4;

/** f = g + K f as the algebraic system (M - N) c = b. M is the projection of the splines, and N that of K on them. */
export class ProjectedSystem {
  private reduced: RealMatrix | undefined;

  constructor(
    readonly mass: RealMatrix,
    readonly kernel: RealMatrix,
  ) {}

  /** M⁻¹ N, which is K acting on spline coefficients. */
  get operator(): RealMatrix {
    this.reduced ??= realLu(this.mass).solve(this.kernel);
    return this.reduced;
  }

  /** The coefficients of f, given the projection of g. */
  solve(driving: ArrayLike<number>): Float64Array {
    const factors = realLu(RealMatrix.identity(this.mass.rows).sub(this.operator));
    if (factors.reciprocalCondition < SINGULAR) {
      throw new KantorError(
        "the equation is singular: its kernel has an eigenvalue at 1; change the kernel's strength, or ask for eigenvalues",
      );
    }
    return factors.solveVector(realLu(this.mass).solveVector(driving));
  }

  /** The first `count` solutions of η M c = N c, in descending order. */
  eigenpairs(count: number, order: EigenvalueOrder = "modulus"): ProjectedEigenpair[] {
    const { operator } = this;
    const size = operator.rows;
    checkInteger("count", count, 1, size);
    const key = (value: Complex): number => (order === "real" ? value.re : value.abs());
    const leading = ({ values, vectors }: GeneralEigen): ProjectedEigenpair[] =>
      values
        .map((value, k) => ({ value, k }))
        .sort((a, b) => key(b.value) - key(a.value) || b.value.im - a.value.im)
        .slice(0, count)
        .map(({ value, k }) => {
          const entries = Array.from({ length: size }, (_, i) => vectors.get(i, k));
          return { value, re: entries.map(({ re }) => re), im: entries.map(({ im }) => im) };
        });

    for (let sought = count + SPARE_EIGENVALUES; sought <= ARNOLDI_SHARE * size; sought *= 2) {
      const found = withWorkspace(() => {
        const a = resident(operator.data);
        return realArnoldi({
          size,
          count: sought,
          apply: (x, y) => gemv({ rows: size, columns: size, a, x, y }),
        });
      });
      if (!found.isConverged) break;
      const pairs = leading(found);
      // Whatever was not found is smaller in modulus than the last that was.
      if (key(pairs[count - 1].value) >= found.values[sought - 1].abs()) return pairs;
    }
    return leading(generalEigen(operator));
  }
}
