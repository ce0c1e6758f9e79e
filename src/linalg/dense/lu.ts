import { LuFactors } from "./lu-factors.js";
import { RealMatrix } from "./real-matrix.js";

/** The LU factors of a real matrix A. */
export class RealLu extends LuFactors {
  /** X with A X = B. */
  solve(b: RealMatrix): RealMatrix {
    const x = b.clone();
    this.solveInPlace(x.rows, x.columns, x.data);
    return x;
  }

  /** x with A x = b. */
  solveVector(b: ArrayLike<number>): Float64Array {
    const x = new Float64Array(b);
    this.solveInPlace(x.length, 1, x);
    return x;
  }

  /** A⁻¹. */
  inverse(): RealMatrix {
    return this.solve(RealMatrix.identity(this.size));
  }

  /** det A. */
  determinant(): number {
    return this.pivotProduct().re;
  }
}

/** Factors a finite square matrix, with partial pivoting. Read `isSingular` or `reciprocalCondition` before solving. */
export function realLu(a: RealMatrix): RealLu {
  return new RealLu(a, a.data);
}
