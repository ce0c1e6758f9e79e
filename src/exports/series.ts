export type { CollectedPolynomial } from "../symbolic/collected.js";
export {
  powerSeries,
  type PowerSeriesOptions,
  solveSeries,
  type SolveSeriesOptions,
} from "../symbolic/expand.js";
export { type LadderBasis, laguerreBasis, legendreBasis, oscillatorBasis } from "../symbolic/ladder-basis.js";
export { polynomial } from "../symbolic/polynomial.js";
export {
  type RationalFunction,
  rationalFunction,
  type RationalFunctionLike,
} from "../symbolic/rational-function.js";
export type { Series } from "../symbolic/series.js";
export { type SeriesSum, sumToSmallestTerm } from "../symbolic/smallest-term.js";
export { anharmonicOscillator, type AnharmonicOptions } from "../solvers/series/anharmonic.js";
export { matrixFamily, type MatrixFamilyOptions } from "../solvers/series/matrix-family.js";
export type { NormalForm, NormalFormOptions } from "../solvers/series/normal-form.js";
export { perturbation, type PerturbationOptions } from "../solvers/series/perturbation.js";
export {
  polynomialHamiltonian,
  type PolynomialHamiltonianOptions,
  weylQuantise,
} from "../solvers/series/polynomial-hamiltonian.js";
export {
  type ChannelValues,
  type SeriesSwitchOptions,
  switchToSeries,
} from "../solvers/series/series-switch.js";
export {
  magneticHydrogenSeries,
  type MagneticHydrogenSeriesOptions,
} from "../models/magnetic-hydrogen/series/magnetic-hydrogen-series.js";
