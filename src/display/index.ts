export { compare, type CompareOptions, type Comparison } from "./compare.js";
export { type Convergence, convergence, type ConvergenceOptions } from "./convergence.js";
export { display } from "./display.js";
export { type Latex, latex } from "./latex.js";
export type { LineOptions, PanelOptions, PlotOptions, PointOptions } from "./plot/options.js";
export { type Plot, plot } from "./plot/plot.js";
export { type Progress, progress } from "./progress.js";
export { type Table, table, type TableOptions } from "./table.js";
