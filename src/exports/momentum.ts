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
export type { Dimer } from "../solvers/three-body/pair/pair-problem.js";
export type { SeparableTerm } from "../solvers/three-body/pair/separable-force.js";
export type { ScatteringLength, Trimers } from "../solvers/three-body/results.js";
export type { ThreeBodyOptions } from "../solvers/three-body/system.js";
export { threeBody, type ThreeBodyProblem } from "../solvers/three-body/three-body.js";
export { type NuclearForce, nuclearForce } from "../models/nuclear-forces.js";
