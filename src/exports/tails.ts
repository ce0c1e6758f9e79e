export type { SeriesTail } from "../solvers/line/options.js";
export {
  type AsymptoticSeries,
  asymptoticSeries,
  type AsymptoticSeriesOptions,
} from "../solvers/line/series/asymptotic-series.js";
