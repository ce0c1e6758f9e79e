// What a user needs to state a problem and to see its answer. Each name is also a global in notebook cells.
// The lower layer and the models have entry points of their own, in the index.ts of their folders.

// Numbers, matrices and errors
export { Matrix } from "ml-matrix";
export { complex, Complex, type ComplexLike } from "./core/complex.js";
export { KantorError } from "./core/errors.js";
export { ComplexMatrix, type ComplexMatrixLike } from "./linalg/dense/complex-matrix.js";
export { diagonalise } from "./linalg/dense/diagonalise.js";
export { extrapolate, type ExtrapolationOptions } from "./numerics/extrapolate.js";
export { type Integral, integrate, type IntegrateOptions } from "./numerics/integrate.js";
export { linspace, logspace, range } from "./numerics/range.js";
export { findMinimum, findRoot, type SearchOptions } from "./numerics/roots.js";
export { gamma } from "./numerics/special/gamma.js";

// Display
export { compare, type CompareOptions, type Comparison } from "./display/compare.js";
export { convergence, type Convergence, type ConvergenceOptions } from "./display/convergence.js";
export { display } from "./display/display.js";
export { type Latex, latex } from "./display/latex.js";
export type {
  AxisOptions,
  ContourOptions,
  HeatmapOptions,
  LabelOptions,
  LineOptions,
  PanelOptions,
  PlotOptions,
  PointOptions,
  RuleOptions,
} from "./display/plot/options.js";
export { plot, type Plot } from "./display/plot/plot.js";
export type { FigureOptions } from "./display/plot/print/page.js";
export type { Problem } from "./display/problem.js";
export { progress, type Progress, type ProgressOptions } from "./display/progress.js";
export type { Result, SaveOptions } from "./display/result.js";
export { record } from "./display/record.js";
export type { TableData } from "./display/table-data.js";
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
export { polynomial, type Polynomial, type PolynomialLike } from "./symbolic/polynomial.js";
export {
  rationalFunction,
  type RationalFunction,
  type RationalFunctionLike,
} from "./symbolic/rational-function.js";
export { type Rational, rational, type RationalLike } from "./symbolic/rational.js";
export type { Series } from "./symbolic/series.js";
export {
  type AnharmonicOptions,
  anharmonicOscillator,
  type AnharmonicOscillator,
  type AnharmonicSeries,
} from "./solvers/series/anharmonic.js";
export type { EigenDerivatives } from "./solvers/series/eigen-derivatives.js";
export { matrixFamily, type MatrixFamily, type MatrixFamilyOptions } from "./solvers/series/matrix-family.js";
export type { NormalForm, NormalFormOptions } from "./solvers/series/normal-form.js";
export {
  perturbation,
  type PerturbationOptions,
  type PerturbationProblem,
  type PerturbationSeries,
} from "./solvers/series/perturbation.js";
export {
  polynomialHamiltonian,
  type PolynomialHamiltonian,
  type PolynomialHamiltonianOptions,
  weylQuantise,
} from "./solvers/series/polynomial-hamiltonian.js";
export type { QuantisedNormalForm } from "./solvers/series/quantised-normal-form.js";
export type { ShellLevels } from "./solvers/series/shell-levels.js";
export type { WeylOperator } from "./solvers/series/weyl-operator.js";

// Meshes, elements and files
export { hermite, lagrange, type LineElement } from "./fem/line/element.js";
export { grid } from "./fem/line/grid.js";
export type { SquareMatrix } from "./fem/line/matrix-reader.js";
export type { PlaneMesh } from "./fem/plane/mesh/mesh.js";
export { polygon, type PolygonOptions, rectangle } from "./fem/plane/mesh/polygon.js";
export { rectangles, type TriangleOptions, triangles } from "./fem/plane/mesh/triangles.js";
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
export type { BandOptions, Bands } from "./solvers/line/bound/bands.js";
export type { BoundStates } from "./solvers/line/bound/bound-states.js";
export type { ComplexLevels } from "./solvers/line/complex/complex-levels.js";
export type { EigenvalueOptions } from "./solvers/line/complex/eigenvalues.js";
export type { ResonanceOptions } from "./solvers/line/complex/resonances.js";
export type {
  AsymptoticSolutions,
  End,
  ReferenceTail,
  SchrodingerOptions,
  SeriesTail,
  TailFunction,
} from "./solvers/line/options.js";
export type { ScatteringScan } from "./solvers/line/scattering/scan.js";
export type { Scattering } from "./solvers/line/scattering/scattering.js";
export type { LineScatteringLength } from "./solvers/line/scattering/zero-energy.js";
export { type ScanOptions, schrodinger, type SchrodingerProblem } from "./solvers/line/schrodinger.js";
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
export type { BoundStateOptions } from "./solvers/state-request.js";

// The adiabatic method
export type { CurveOptions, Curves } from "./solvers/adiabatic/curves.js";
export { closeCoupling, type CloseCouplingOptions, kantorovich } from "./solvers/adiabatic/kantorovich.js";
export {
  parametric,
  type ParametricBasis,
  type ParametricOptions,
  type ParametricStateOptions,
} from "./solvers/adiabatic/parametric.js";
export type { ReducedBasisOptions } from "./solvers/adiabatic/reduced-basis.js";
export type { ChannelConvergence } from "./solvers/adiabatic/reduction/channel-convergence.js";
export type { FullWave } from "./solvers/adiabatic/reduction/full-wave.js";
export type { ReducedProblem, ReductionOptions } from "./solvers/adiabatic/reduction/reduced-problem.js";
export type { ReducedStates } from "./solvers/adiabatic/reduction/reduced-states.js";
export type { ParametricStates } from "./solvers/adiabatic/states.js";

// Equations in the plane
export { elliptic, type EllipticProblem } from "./solvers/plane/elliptic.js";
export type { Boundary, BoundaryCondition, EllipticOptions } from "./solvers/plane/options.js";
export type { PlaneFunction } from "./solvers/plane/plane-function.js";
export type { PlaneStateOptions, PlaneStates } from "./solvers/plane/plane-states.js";
export type { PlaneSolution, PlaneSourceOptions } from "./solvers/plane/source-solution.js";
export type { Symmetry } from "./solvers/plane/symmetry.js";
export type { AxialAmplitudes } from "./solvers/axial/amplitudes.js";
export { type AxialProblem, axialScattering } from "./solvers/axial/axial-scattering.js";
export type { AxialOptions } from "./solvers/axial/model.js";

// Integral equations
export { cubicSplines, type CubicSplinesOptions, type SplineBasis } from "./spline-projection/basis.js";
export type { FredholmEquation } from "./solvers/fredholm/equation.js";
export { fredholm, fredholm2d } from "./solvers/fredholm/fredholm.js";
export {
  blending,
  collocation,
  galerkin,
  type IntegralMethod,
  type ProjectionOptions,
  type SeparableOptions,
  tensorProduct,
} from "./solvers/fredholm/methods.js";
export type { Fredholm2dOptions, FredholmOptions } from "./solvers/fredholm/options.js";
export type { FredholmEigenvalues, FredholmSolution } from "./solvers/fredholm/results.js";
export type { SeparableForm } from "./solvers/fredholm/separable-form.js";

// Time evolution
export { kickTrain, type KickTrainOptions } from "./solvers/evolution/kick-train.js";
export type { Evolution } from "./solvers/evolution/line/evolution.js";
export type { Absorber, Drive, DriveTerm, EvolveOptions } from "./solvers/evolution/line/options.js";
export {
  magnus,
  type MagnusEvolveOptions,
  type MagnusOptions,
  type MagnusProblem,
} from "./solvers/evolution/magnus.js";
export type { MatrixEvolution, Propagator } from "./solvers/evolution/matrix-results.js";
export type { Kick } from "./solvers/evolution/timing.js";

// Three bodies
export type { ScatteringComponent } from "./solvers/breakup/component.js";
export type { ArcMesh } from "./solvers/breakup/discretisation.js";
export {
  type ComponentOptions,
  type DimerScatteringOptions,
  particleDimer,
  type ParticleDimerOptions,
  type ParticleDimerProblem,
} from "./solvers/breakup/particle-dimer.js";
export type { DimerScattering } from "./solvers/breakup/results.js";
export type { PolarMesh } from "./solvers/three-body/configuration/polar-mesh.js";
export type { FaddeevComponent, ThreeBodyWave } from "./solvers/three-body/method.js";
export type { Dimer } from "./solvers/three-body/pair/pair-problem.js";
export type { SeparableTerm } from "./solvers/three-body/pair/separable-force.js";
export type { RadialPotential } from "./solvers/three-body/pair/survey.js";
export type { CouplingStrengths, ScatteringLength, Trimers } from "./solvers/three-body/results.js";
export type { ThreeBodyOptions } from "./solvers/three-body/system.js";
export { threeBody, type ThreeBodyProblem } from "./solvers/three-body/three-body.js";
