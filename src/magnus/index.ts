// kantor/magnus: the exact series and the Padé factors of which a propagator is made.
export { padeFactors } from "./pade.js";
export { type CommutatorSeries, gaugeSeries, magnusSeries, type MagnusSeriesOptions } from "./series.js";
