export {
  type BlockCosts,
  blockCosts,
  type BlockCostsOptions,
  type BlockPlan,
} from "../linalg/block-tridiagonal/cost-model.js";
export type { BlockTridiagonalOptions } from "../linalg/block-tridiagonal/input.js";
export type { Partition } from "../linalg/block-tridiagonal/partition.js";
export {
  type BlockSolveOptions,
  blockTridiagonal,
  type BlockTridiagonalProblem,
} from "../linalg/block-tridiagonal/problem.js";
export type { BlockSolution } from "../linalg/block-tridiagonal/solution.js";
export type { ScatteringComponent } from "../solvers/breakup/component.js";
export type { ArcMesh } from "../solvers/breakup/discretisation.js";
export {
  particleDimer,
  type ParticleDimerOptions,
  type ParticleDimerProblem,
} from "../solvers/breakup/particle-dimer.js";
export type { DimerScattering } from "../solvers/breakup/results.js";
