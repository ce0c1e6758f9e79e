export type { CurveOptions, Curves } from "../solvers/adiabatic/curves.js";
export { parametric, type ParametricBasis, type ParametricOptions } from "../solvers/adiabatic/parametric.js";
export type { ParametricStates } from "../solvers/adiabatic/states.js";
export { closeCoupling, type CloseCouplingOptions, kantorovich } from "../solvers/adiabatic/kantorovich.js";
export type { ReducedProblem, ReductionOptions } from "../solvers/adiabatic/reduction/reduced-problem.js";
export type { ReducedStates } from "../solvers/adiabatic/reduction/reduced-states.js";
export {
  twoElectronAtom,
  type TwoElectronAtom,
  type TwoElectronOptions,
} from "../models/two-electron-atom.js";
