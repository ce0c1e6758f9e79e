// kantor/linalg: dense and sparse matrices, their factorisations and their eigenproblems.
export {
  blockCosts,
  type BlockCosts,
  type BlockCostsOptions,
  type BlockPlan,
} from "./block-tridiagonal/cost-model.js";
export type { BlockTridiagonalOptions } from "./block-tridiagonal/input.js";
export type { Partition } from "./block-tridiagonal/partition.js";
export {
  type BlockSolveOptions,
  blockTridiagonal,
  type BlockTridiagonalProblem,
} from "./block-tridiagonal/problem.js";
export type { BlockSolution } from "./block-tridiagonal/solution.js";
export { type ArnoldiOptions, type ArnoldiResult, realArnoldi } from "./dense/arnoldi.js";
export { type Cholesky, cholesky } from "./dense/cholesky.js";
export { type ComplexLu, complexLu } from "./dense/complex-lu.js";
export { ComplexMatrix, type ComplexMatrixLike } from "./dense/complex-matrix.js";
export { type ComplexSchur, complexSchur, type GeneralEigen, generalEigen } from "./dense/general-eigen.js";
export { type HermitianEigen, hermitianEigen } from "./dense/hermitian-eigen.js";
export { type RealLu, realLu } from "./dense/lu.js";
export { RealMatrix } from "./dense/real-matrix.js";
export { generalisedSymmetricEigen, symmetricEigen } from "./dense/symmetric-eigen.js";
export { type EigenOptions, type SymmetricEigen, tridiagonalEigen } from "./dense/tridiagonal-eigen.js";
export { bandMatrix, type SparseEigen, type SparseEigenOptions, type SparseMatrix } from "./sparse-matrix.js";
