export { padeFactors } from "../magnus/pade.js";
export { type CommutatorSeries, gaugeSeries, magnusSeries } from "../magnus/series.js";
export { kickTrain, rungeCoefficient } from "../solvers/evolution/diagnostics.js";
export type { Evolution } from "../solvers/evolution/line/evolution.js";
export type { Drive, EvolveOptions } from "../solvers/evolution/line/options.js";
export { magnus, type MagnusOptions, type MagnusProblem } from "../solvers/evolution/magnus.js";
export type { MatrixEvolution, Propagator } from "../solvers/evolution/matrix-results.js";
export type { Kick } from "../solvers/evolution/timing.js";
