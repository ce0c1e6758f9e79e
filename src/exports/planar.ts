export {
  type SpheroidalAtom,
  spheroidalAtom,
  type SpheroidalAtomOptions,
} from "../models/spheroidal-atom.js";
export {
  type QuadrupoleNucleus,
  quadrupoleNucleus,
  type QuadrupoleOptions,
} from "../models/quadrupole-nucleus.js";
export type { AxialAmplitudes } from "../solvers/axial/amplitudes.js";
export { type AxialProblem, axialScattering } from "../solvers/axial/axial-scattering.js";
export type { AxialOptions } from "../solvers/axial/model.js";
