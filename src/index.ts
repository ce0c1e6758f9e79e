// Every public name of kantor. Each is also a global in notebook cells.

// Numbers, matrices and errors
export { Matrix } from "ml-matrix";
export { complex, Complex, type ComplexLike } from "./core/complex.js";
export { KantorError } from "./core/errors.js";
export {
  blockCosts,
  type BlockCosts,
  type BlockCostsOptions,
  type BlockPlan,
} from "./linalg/block-tridiagonal/cost-model.js";
export type { BlockTridiagonalOptions } from "./linalg/block-tridiagonal/input.js";
export type { Partition } from "./linalg/block-tridiagonal/partition.js";
export {
  type BlockSolveOptions,
  blockTridiagonal,
  type BlockTridiagonalProblem,
} from "./linalg/block-tridiagonal/problem.js";
export type { BlockSolution } from "./linalg/block-tridiagonal/solution.js";
export { ComplexMatrix, type ComplexMatrixLike } from "./linalg/dense/complex-matrix.js";
export { diagonalise } from "./linalg/dense/diagonalise.js";
export { extrapolate, type ExtrapolationOptions } from "./numerics/extrapolate.js";
export { type Integral, integrate, type IntegrateOptions } from "./numerics/integrate.js";
export { linspace, logspace, range } from "./numerics/range.js";
export { findMinimum, findRoot } from "./numerics/roots.js";
export { gamma } from "./numerics/special/gamma.js";

// Display
export { compare, type CompareOptions, type Comparison } from "./display/compare.js";
export { convergence, type Convergence, type ConvergenceOptions } from "./display/convergence.js";
export { display } from "./display/display.js";
export { type Latex, latex } from "./display/latex.js";
export type { LineOptions, PanelOptions, PlotOptions, PointOptions } from "./display/plot/options.js";
export { plot, type Plot } from "./display/plot/plot.js";
export { type Progress, progress } from "./display/progress.js";
export type { SaveOptions } from "./display/result.js";
export { record } from "./display/record.js";
export { type Table, table, type TableOptions } from "./display/table.js";

// Exact algebra and series
export type { CollectedPolynomial } from "./symbolic/collected.js";
export {
  powerSeries,
  type PowerSeriesOptions,
  solveSeries,
  type SolveSeriesOptions,
} from "./symbolic/expand.js";
export { type LadderBasis, laguerreBasis, legendreBasis, oscillatorBasis } from "./symbolic/ladder-basis.js";
export { polynomial, Polynomial, type PolynomialLike } from "./symbolic/polynomial.js";
export {
  rationalFunction,
  type RationalFunction,
  type RationalFunctionLike,
} from "./symbolic/rational-function.js";
export { Rational, rational, type RationalLike } from "./symbolic/rational.js";
export type { Series } from "./symbolic/series.js";
export { type SeriesSum, sumToSmallestTerm } from "./symbolic/smallest-term.js";
export { type AnharmonicOptions, anharmonicOscillator } from "./solvers/series/anharmonic.js";
export { matrixFamily, type MatrixFamilyOptions } from "./solvers/series/matrix-family.js";
export type { NormalForm, NormalFormOptions } from "./solvers/series/normal-form.js";
export { perturbation, type PerturbationOptions } from "./solvers/series/perturbation.js";
export {
  polynomialHamiltonian,
  type PolynomialHamiltonianOptions,
  weylQuantise,
} from "./solvers/series/polynomial-hamiltonian.js";
export {
  type ChannelValues,
  type SeriesSwitchOptions,
  switchToSeries,
} from "./solvers/series/series-switch.js";

// Meshes, elements and files
export { hermite, lagrange, type LineElement } from "./fem/line/element.js";
export { grid } from "./fem/line/grid.js";
export { type HermitePolynomial, hermitePolynomials } from "./fem/line/hermite-polynomials.js";
export type { NodalUnknown, NumberingOptions } from "./fem/line/numbering.js";
export type { PlaneMesh } from "./fem/plane/mesh/mesh.js";
export { polygon, type PolygonOptions, rectangle } from "./fem/plane/mesh/polygon.js";
export { rectangles, type TriangleOptions, triangles } from "./fem/plane/mesh/triangles.js";
export type { PlacedElement } from "./fem/simplex/placed-element.js";
export { type RectangleElement, rectangleElement } from "./fem/simplex/rectangle-element.js";
export { type SimplexElement, simplexElement, type SimplexFunction } from "./fem/simplex/simplex-element.js";
export { readGmsh } from "./io/gmsh.js";
export type { DataTable } from "./io/read/data-table.js";
export type { ReadTableOptions } from "./io/read/options.js";
export { readTable } from "./io/read/read-table.js";
export { save } from "./io/save.js";
export { tabulated, type TabulatedFunction, type TabulatedOptions } from "./io/tabulated.js";

// Units
export { constants } from "./io/units/constants.js";
export { convert, hbar2Over2m } from "./io/units/convert.js";

// Equations on a line
export type { BoundStateOptions, BoundStates } from "./solvers/line/bound/bound-states.js";
export type { ComplexLevels } from "./solvers/line/complex/complex-levels.js";
export type { ResonanceOptions } from "./solvers/line/complex/resonances.js";
export type { AsymptoticSolutions, End, SchrodingerOptions, SeriesTail } from "./solvers/line/options.js";
export type { ScatteringScan } from "./solvers/line/scattering/scan.js";
export type { Scattering } from "./solvers/line/scattering/scattering.js";
export { schrodinger, type SchrodingerProblem } from "./solvers/line/schrodinger.js";
export {
  asymptoticSeries,
  type AsymptoticSeries,
  type AsymptoticSeriesOptions,
} from "./solvers/line/series/asymptotic-series.js";
export type { WaveFunction } from "./solvers/line/wave-function.js";
export type { PiecewiseBoundStates } from "./solvers/piecewise/bound-states.js";
export type { PiecewiseOptions } from "./solvers/piecewise/layers.js";
export { piecewiseConstant, type PiecewiseProblem } from "./solvers/piecewise/piecewise-constant.js";
export type { PiecewiseResonances } from "./solvers/piecewise/resonances.js";
export type { PiecewiseScattering } from "./solvers/piecewise/scattering.js";

// The adiabatic method
export type { CurveOptions, Curves } from "./solvers/adiabatic/curves.js";
export { closeCoupling, type CloseCouplingOptions, kantorovich } from "./solvers/adiabatic/kantorovich.js";
export { parametric, type ParametricBasis, type ParametricOptions } from "./solvers/adiabatic/parametric.js";
export type { ReducedProblem, ReductionOptions } from "./solvers/adiabatic/reduction/reduced-problem.js";
export type { ReducedStates } from "./solvers/adiabatic/reduction/reduced-states.js";
export type { ParametricStates } from "./solvers/adiabatic/states.js";

// Equations in the plane
export { elliptic, type EllipticProblem } from "./solvers/plane/elliptic.js";
export type { Boundary, BoundaryCondition, EllipticOptions } from "./solvers/plane/options.js";
export type { PlaneFunction } from "./solvers/plane/plane-function.js";
export type { PlaneStateOptions, PlaneStates } from "./solvers/plane/plane-states.js";
export type { PlaneSolution, PlaneSourceOptions } from "./solvers/plane/source-solution.js";
export type { AxialAmplitudes } from "./solvers/axial/amplitudes.js";
export { type AxialProblem, axialScattering } from "./solvers/axial/axial-scattering.js";
export type { AxialOptions } from "./solvers/axial/model.js";

// Integral equations
export { cubicSplines, type CubicSplinesOptions, type SplineBasis } from "./spline-projection/basis.js";
export {
  type SplineEquation,
  splineEquation,
  splineEquation2d,
  type SplineEquation2dOptions,
  type SplineEquationOptions,
} from "./spline-projection/equation.js";
export { gradeMesh, type GradingOptions, solveAndRegrade } from "./spline-projection/grading.js";
export type { Spline, SplineSurface } from "./spline-projection/spline.js";
export { findUnitEigenvalue } from "./spline-projection/unit-eigenvalue.js";
export { type NodalBasis, nodalBasis, type NodalBasisOptions } from "./blending/nodal-basis.js";
export type { FredholmEquation } from "./solvers/fredholm/equation.js";
export {
  fredholm,
  fredholm2d,
  type Fredholm2dOptions,
  type FredholmOptions,
} from "./solvers/fredholm/fredholm.js";
export {
  blending,
  collocation,
  galerkin,
  type IntegralMethod,
  type ProjectionOptions,
  type SeparableOptions,
  tensorProduct,
} from "./solvers/fredholm/methods.js";
export type { FredholmEigenvalues, FredholmSolution } from "./solvers/fredholm/results.js";
export type { SeparableForm } from "./solvers/fredholm/separable-form.js";

// Time evolution
export { padeFactors } from "./magnus/pade.js";
export { type CommutatorSeries, gaugeSeries, magnusSeries } from "./magnus/series.js";
export { kickTrain, rungeCoefficient } from "./solvers/evolution/diagnostics.js";
export type { Evolution } from "./solvers/evolution/line/evolution.js";
export type { Drive, EvolveOptions } from "./solvers/evolution/line/options.js";
export { magnus, type MagnusOptions, type MagnusProblem } from "./solvers/evolution/magnus.js";
export type { MatrixEvolution, Propagator } from "./solvers/evolution/matrix-results.js";
export type { Kick } from "./solvers/evolution/timing.js";

// Three bodies, and the block systems that they lead to
export type { ScatteringComponent } from "./solvers/breakup/component.js";
export type { ArcMesh } from "./solvers/breakup/discretisation.js";
export {
  particleDimer,
  type ParticleDimerOptions,
  type ParticleDimerProblem,
} from "./solvers/breakup/particle-dimer.js";
export type { DimerScattering } from "./solvers/breakup/results.js";
export type { PolarMesh } from "./solvers/three-body/configuration/polar-mesh.js";
export type { FaddeevComponent, ThreeBodyWave } from "./solvers/three-body/method.js";
export type { Dimer } from "./solvers/three-body/pair/pair-problem.js";
export type { SeparableTerm } from "./solvers/three-body/pair/separable-force.js";
export type { CouplingStrengths, ScatteringLength, Trimers } from "./solvers/three-body/results.js";
export type { ThreeBodyOptions } from "./solvers/three-body/system.js";
export { threeBody, type ThreeBodyProblem } from "./solvers/three-body/three-body.js";

// Models
export {
  amadoLovelace,
  type AmadoLovelace,
  type AmadoLovelaceOptions,
} from "./models/amado-lovelace/model.js";
export type { AmadoLovelaceScattering, AmadoLovelaceStates } from "./models/amado-lovelace/results.js";
export { berylliumDimerStandIn, type BerylliumDimerStandIn } from "./models/beryllium-dimer.js";
export { drivenOscillator, type DrivenOscillator } from "./models/driven-oscillator.js";
export { type KickedHydrogen, kickedHydrogen } from "./models/kicked-hydrogen/kicked-hydrogen.js";
export type { LegendreExpansion } from "./models/magnetic-hydrogen/angular-matrix.js";
export type { AsymptoticSolutionsOptions } from "./models/magnetic-hydrogen/far-expansion.js";
export type { HydrogenState } from "./models/magnetic-hydrogen/hydrogen-state.js";
export type { HydrogenLevels } from "./models/magnetic-hydrogen/levels.js";
export {
  magneticHydrogen,
  type MagneticHydrogen,
  type MagneticHydrogenOptions,
} from "./models/magnetic-hydrogen/magnetic-hydrogen.js";
export {
  magneticHydrogenSeries,
  type MagneticHydrogenSeriesOptions,
} from "./models/magnetic-hydrogen/series/magnetic-hydrogen-series.js";
export { nuclearForce, type NuclearForce } from "./models/nuclear-forces.js";
export { type PlanarOscillator, planarOscillator } from "./models/planar-oscillator.js";
export { type PoschlTellerAtom, poschlTellerAtom } from "./models/poschl-teller-atom.js";
export {
  quadrupoleNucleus,
  type QuadrupoleNucleus,
  type QuadrupoleOptions,
} from "./models/quadrupole-nucleus.js";
export { type SpheroidalAtom, spheroidalAtom, type SpheroidalAtomOptions } from "./models/spheroidal-atom.js";
export { steppedWaveguide, type WaveguideOptions } from "./models/stepped-waveguide.js";
export {
  type ThreeBosonsOnLine,
  threeBosonsOnLine,
  type ThreeBosonsOptions,
} from "./models/three-bosons/three-bosons-on-line.js";
export type { Barrier } from "./models/tunnelling-pair/barrier.js";
export {
  type TunnellingPair,
  tunnellingPair,
  type TunnellingPairOptions,
} from "./models/tunnelling-pair/tunnelling-pair.js";
export {
  twoElectronAtom,
  type TwoElectronAtom,
  type TwoElectronOptions,
} from "./models/two-electron-atom.js";
