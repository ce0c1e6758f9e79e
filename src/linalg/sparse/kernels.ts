import { loadKernels } from "../workspace.js";

/**
 * The kernels of sparse.as.ts. They check nothing. Addresses, strides and planes are in bytes of the workspace, and
 * a plane is the distance from a real part to its imaginary part, or 0 for real data. A front keeps its upper triangle.
 */
// prettier-ignore
interface SparseKernels {
  /** Adds a multiple of a symmetric block at the rows and columns `places`, leaving out the negative ones. */
  addCell(count: number, block: number, factor: number, places: number, front: number, stride: number): void;
  /** Adds the upper triangle of a block at ascending `places`. */
  addUpdate(count: number, update: number, places: number, front: number, stride: number): void;
  /**
   * Eliminates within the first `pivots` rows of a front, and returns how many pivots were negative. The rows of Lᵀ,
   * with 1/d on the diagonal, go to `scaled` in full and to `packed` from the diagonal on. Adds l² |d| to `magnitudes`.
   */
  eliminate(pivots: number, size: number, front: number, stride: number, plane: number,
    scaled: number, scaledPlane: number, packed: number, packedPlane: number,
    unknowns: number, scales: number, magnitudes: number): number;
  /** `solve` for a complex factor. */
  solveComplex(fronts: number, shapes: number, unknowns: number, rows: number, plane: number,
    x: number, planeX: number, work: number, planeWork: number): void;
}

/** The kernels of sparse-real.as.ts, with the same conventions. */
// prettier-ignore
interface RealSparseKernels {
  /** x ← (L D Lᵀ)⁻¹ x. `shapes` holds the number of pivots and the size of each front. */
  solve(fronts: number, shapes: number, unknowns: number, rows: number, x: number, work: number): void;
  /** y += A x for a sum of cell matrices. `work` holds twice the order of the largest. */
  multiply(cells: number, starts: number, unknowns: number, blocks: number,
    x: number, y: number, work: number): void;
}

export const sparseKernels = loadKernels<SparseKernels>("sparse");
export const realSparseKernels = loadKernels<RealSparseKernels>("sparse-real");
