export { type NodalBasis, nodalBasis, type NodalBasisOptions } from "../blending/nodal-basis.js";
export type { FredholmEquation } from "../solvers/fredholm/equation.js";
export {
  fredholm,
  fredholm2d,
  type Fredholm2dOptions,
  type FredholmOptions,
} from "../solvers/fredholm/fredholm.js";
export {
  blending,
  collocation,
  galerkin,
  type IntegralMethod,
  type ProjectionOptions,
  type SeparableOptions,
  tensorProduct,
} from "../solvers/fredholm/methods.js";
export type { FredholmEigenvalues, FredholmSolution } from "../solvers/fredholm/results.js";
export type { SeparableForm } from "../solvers/fredholm/separable-form.js";
export {
  type AmadoLovelace,
  amadoLovelace,
  type AmadoLovelaceOptions,
} from "../models/amado-lovelace/model.js";
export type { AmadoLovelaceScattering, AmadoLovelaceStates } from "../models/amado-lovelace/results.js";
