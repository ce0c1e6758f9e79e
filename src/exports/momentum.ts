export { cubicSplines, type CubicSplinesOptions, type SplineBasis } from "../spline-projection/basis.js";
export {
  type SplineEquation,
  splineEquation,
  splineEquation2d,
  type SplineEquation2dOptions,
  type SplineEquationOptions,
} from "../spline-projection/equation.js";
export { gradeMesh, type GradingOptions, solveAndRegrade } from "../spline-projection/grading.js";
export type { Spline, SplineSurface } from "../spline-projection/spline.js";
export { findUnitEigenvalue } from "../spline-projection/unit-eigenvalue.js";
