import type { Complex } from "../../core/complex.js";
import { checkEntries, type Shape } from "./entries.js";
import { LuFactors } from "./lu-factors.js";

/** A complex vector, or the entries of a matrix, as two planes. */
export interface Planes {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** Complex LU factors that work on bare planes, so that `ComplexMatrix` itself can use them. */
export class ComplexFactors extends LuFactors {
  /** The planes of X with A X = B. @internal */
  solvePlanes(b: Shape & Planes): Planes {
    checkEntries("im", b.im, b.rows, b.columns);
    const re = b.re.slice();
    const im = b.im.slice();
    this.solveInPlace(b.rows, b.columns, re, im);
    return { re, im };
  }

  /** x with A x = re + i im. @internal */
  solveVector(re: Float64Array, im: Float64Array = new Float64Array(re.length)): Planes {
    return this.solvePlanes({ rows: re.length, columns: 1, re, im });
  }

  determinant(): Complex {
    return this.pivotProduct();
  }
}
