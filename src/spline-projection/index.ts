// kantor/spline-projection: cubic splines, integral equations projected on them, and meshes graded to a solution.
export { cubicSplines, type CubicSplinesOptions, type SplineBasis } from "./basis.js";
export {
  type SplineEquation,
  splineEquation,
  splineEquation2d,
  type SplineEquation2dOptions,
  type SplineEquationOptions,
} from "./equation.js";
export { gradeMesh, type GradingOptions, solveAndRegrade } from "./grading.js";
export type { ProjectedSystem } from "./projected-system.js";
export type { Spline, SplineSurface } from "./spline.js";
export { findUnitEigenvalue } from "./unit-eigenvalue.js";
