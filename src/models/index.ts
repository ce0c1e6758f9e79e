// kantor/models: particular systems of physics, built on the solvers.
export {
  type ChannelValues,
  type SeriesSwitch,
  type SeriesSwitchOptions,
  switchToSeries,
} from "../solvers/series/series-switch.js";
export { amadoLovelace, type AmadoLovelace, type AmadoLovelaceOptions } from "./amado-lovelace/model.js";
export type { AmadoLovelaceScattering, AmadoLovelaceStates } from "./amado-lovelace/results.js";
export { berylliumDimerStandIn, type BerylliumDimerStandIn } from "./beryllium-dimer.js";
export { drivenOscillator, type DrivenOscillator, type OscillatorOptions } from "./driven-oscillator.js";
export type { HyperradialOptions } from "./hyperradial.js";
export {
  kickedHydrogen,
  type KickedHydrogen,
  type KickedHydrogenOptions,
} from "./kicked-hydrogen/kicked-hydrogen.js";
export type { LegendreExpansion } from "./magnetic-hydrogen/angular-matrix.js";
export type { AsymptoticSolutionsOptions } from "./magnetic-hydrogen/far-expansion.js";
export type { HydrogenState } from "./magnetic-hydrogen/hydrogen-state.js";
export type { HydrogenLevels } from "./magnetic-hydrogen/levels.js";
export {
  magneticHydrogen,
  type MagneticHydrogen,
  type MagneticHydrogenOptions,
} from "./magnetic-hydrogen/magnetic-hydrogen.js";
export type { Photoionisation, PhotoionisationOptions } from "./magnetic-hydrogen/photoionisation.js";
export type { HydrogenSettings } from "./magnetic-hydrogen/reduction.js";
export {
  magneticHydrogenSeries,
  type MagneticHydrogenSeries,
  type MagneticHydrogenSeriesOptions,
} from "./magnetic-hydrogen/series/magnetic-hydrogen-series.js";
export type { HydrogenScattering } from "./magnetic-hydrogen/transmission.js";
export { nuclearForce, type NuclearForce, type NuclearForceName } from "./nuclear-forces.js";
export {
  planarOscillator,
  type PlanarOscillator,
  type PlanarOscillatorOptions,
} from "./planar-oscillator.js";
export { type PoschlTellerAtom, poschlTellerAtom } from "./poschl-teller-atom.js";
export { quadrupoleNucleus, type QuadrupoleNucleus, type QuadrupoleOptions } from "./quadrupole-nucleus.js";
export { type SpheroidalAtom, spheroidalAtom, type SpheroidalAtomOptions } from "./spheroidal-atom.js";
export { steppedWaveguide, type WaveguideOptions } from "./stepped-waveguide.js";
export {
  type ThreeBosonsOnLine,
  threeBosonsOnLine,
  type ThreeBosonsOptions,
} from "./three-bosons/three-bosons-on-line.js";
export type { Barrier } from "./tunnelling-pair/barrier.js";
export {
  type PairChannelOptions,
  tunnellingPair,
  type TunnellingPair,
  type TunnellingPairOptions,
} from "./tunnelling-pair/tunnelling-pair.js";
export { twoElectronAtom, type TwoElectronAtom, type TwoElectronOptions } from "./two-electron-atom.js";
