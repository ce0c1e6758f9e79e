export type { SeriesTail } from "../solvers/line/options.js";
export {
  type AsymptoticSeries,
  asymptoticSeries,
  type AsymptoticSeriesOptions,
} from "../solvers/line/series/asymptotic-series.js";
export type { Barrier } from "../models/tunnelling-pair/barrier.js";
export {
  type TunnellingPair,
  tunnellingPair,
  type TunnellingPairOptions,
} from "../models/tunnelling-pair/tunnelling-pair.js";
