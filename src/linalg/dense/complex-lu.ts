import { ComplexFactors } from "./complex-factors.js";
import { ComplexMatrix } from "./complex-matrix.js";

/** The LU factors of a complex matrix A. */
export class ComplexLu extends ComplexFactors {
  /** X with A X = B. */
  solve(b: ComplexMatrix): ComplexMatrix {
    const { re, im } = this.solvePlanes(b);
    return new ComplexMatrix(b.rows, b.columns, re, im);
  }

  /** A⁻¹. */
  inverse(): ComplexMatrix {
    return this.solve(ComplexMatrix.identity(this.size));
  }
}

/** Factors a finite square matrix, with partial pivoting. Read `isSingular` or `reciprocalCondition` before solving. */
export function complexLu(a: ComplexMatrix): ComplexLu {
  return new ComplexLu(a, a.re, a.im);
}
