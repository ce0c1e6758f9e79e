export { diagonalise } from "../linalg/dense/diagonalise.js";
export {
  threeBosonsOnLine,
  type ThreeBosonsOnLine,
  type ThreeBosonsOptions,
} from "../models/three-bosons/three-bosons-on-line.js";
export type { NodalUnknown, NumberingOptions } from "../fem/line/numbering.js";
export { berylliumDimerStandIn, type BerylliumDimerStandIn } from "../models/beryllium-dimer.js";
export { steppedWaveguide, type WaveguideOptions } from "../models/stepped-waveguide.js";
export type { PiecewiseBoundStates } from "../solvers/piecewise/bound-states.js";
export type { PiecewiseOptions } from "../solvers/piecewise/layers.js";
export { piecewiseConstant, type PiecewiseProblem } from "../solvers/piecewise/piecewise-constant.js";
export type { PiecewiseResonances } from "../solvers/piecewise/resonances.js";
export type { PiecewiseScattering } from "../solvers/piecewise/scattering.js";
