import { KantorError } from "../../core/errors.js";
import { kernels } from "../simd/dense-kernels.js";
import { solveTriangular, splitPoint, subtractUpperProduct, View, workingCopy } from "../simd/view.js";
import { withWorkspace } from "../workspace.js";
import { checkRoom, checkSquare, largestFinite } from "./entries.js";
import { RealMatrix } from "./real-matrix.js";

const JOB = "Cholesky factorisation";

/** Up to this order, elimination beats a further split into products (measured). */
const PANEL_SIZE = 24;

/** A = L Lᵀ = Uᵀ U for a symmetric positive definite A. */
export class Cholesky {
  constructor(
    /** U. */
    readonly upper: RealMatrix,
  ) {}

  /** L, the transpose of U. */
  get lower(): RealMatrix {
    return this.upper.transpose();
  }

  /** X with A X = B. */
  solve(b: RealMatrix): RealMatrix {
    return this.substitute(b, ["lower", "upper"]);
  }

  /** x with A x = b. */
  solveVector(b: ArrayLike<number>): Float64Array {
    return this.solve(new RealMatrix(b.length, 1, new Float64Array(b))).data;
  }

  /** L⁻¹ B. */
  solveLower(b: RealMatrix): RealMatrix {
    return this.substitute(b, ["lower"]);
  }

  /** U⁻¹ B. */
  solveUpper(b: RealMatrix): RealMatrix {
    return this.substitute(b, ["upper"]);
  }

  private substitute(b: RealMatrix, triangles: ("lower" | "upper")[]): RealMatrix {
    const size = this.upper.rows;
    if (b.rows !== size) {
      throw new KantorError(`the right-hand side must have ${size} rows like the matrix, but has ${b.rows}`);
    }
    return withWorkspace(() => {
      const upper = View.reading(size, size, this.upper.data);
      const x = workingCopy(b.data);
      for (const triangle of triangles) {
        solveTriangular(
          triangle === "upper" ? upper : upper.transpose(),
          triangle,
          View.over(size, b.columns, x),
        );
      }
      return new RealMatrix(size, b.columns, x.slice());
    });
  }
}

/** Factors a symmetric matrix from its upper triangle, or gives `undefined` if it is not positive definite. */
export function cholesky(a: RealMatrix): Cholesky | undefined {
  const size = checkSquare(JOB, a);
  checkRoom(JOB, size, 3);
  largestFinite(JOB, a.data, size);
  return withWorkspace(() => {
    const entries = workingCopy(a.data);
    if (!factor(View.over(size, size, entries))) return undefined;
    for (let i = 1; i < size; i++) kernels.scale(i, 0, entries.byteOffset + 8 * i * size);
    return new Cholesky(new RealMatrix(size, size, entries.slice()));
  });
}

function factor(a: View): boolean {
  if (a.rows <= PANEL_SIZE) return kernels.choleskyPanel(a.rows, a.address, a.rowStep) !== 0;
  const half = splitPoint(a.rows);
  const rest = a.rows - half;
  const leading = a.block(0, 0, half, half);
  const border = a.block(0, half, half, rest);
  const trailing = a.block(half, half, rest, rest);
  if (!factor(leading)) return false;
  solveTriangular(leading.transpose(), "lower", border);
  subtractUpperProduct(trailing, border.transpose(), border);
  return factor(trailing);
}
