import { polygon } from "../../../dist/src/index.js";
import { drumCase } from "../problems.js";

const VERTICES = [
  [0, 0],
  [2, 0],
  [2, 1],
  [1, 1],
  [1, 2],
  [0, 2],
];

// Trefethen and Betcke, "Computed eigenmodes of planar regions". Three are levels of the unit square.
// prettier-ignore
const LEVELS = [
  9.6397238440219, 15.197251926454, 2 * Math.PI ** 2, 29.521481114145, 31.912635957138,
  41.474509890215, 44.948487781351, 5 * Math.PI ** 2, 5 * Math.PI ** 2, 56.709609887385,
];

export const cases = [
  drumCase("L shape, 10 states", {
    makeDomain: () => polygon(VERTICES),
    exact: LEVELS,
    shape: "corner",
    sizes: [10, 11, 12, 14],
  }),
];
