// kantor/numerics: quadrature, roots, interpolation, extrapolation and special functions.
export { extrapolate, type ExtrapolationOptions } from "./extrapolate.js";
export { type Integral, integrate, type IntegrateOptions } from "./integrate.js";
export { interpolatingSpline, type InterpolatingSpline } from "./interpolating-spline.js";
export { legendreValues } from "./legendre.js";
export { applyRule, compositeRule, gaussLegendre, type QuadratureRule } from "./quadrature.js";
export { findMinimum, findRoot, type SearchOptions } from "./roots.js";
export { rungeCoefficient } from "./runge-coefficient.js";
export { sequenceLimit } from "./sequence-limit.js";
export { coulombPhase, type CoulombWave, coulombWave } from "./special/coulomb.js";
export { gamma, logGamma } from "./special/gamma.js";
