export type { LegendreExpansion } from "../models/magnetic-hydrogen/angular-matrix.js";
export type { AsymptoticSolutionsOptions } from "../models/magnetic-hydrogen/far-expansion.js";
export type { HydrogenState } from "../models/magnetic-hydrogen/hydrogen-state.js";
export type { HydrogenLevels } from "../models/magnetic-hydrogen/levels.js";
export {
  type MagneticHydrogen,
  magneticHydrogen,
  type MagneticHydrogenOptions,
} from "../models/magnetic-hydrogen/magnetic-hydrogen.js";
