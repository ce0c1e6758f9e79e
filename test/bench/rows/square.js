import { rectangle } from "../../../dist/src/index.js";
import { drumCase } from "../problems.js";

const numbers = [1, 2, 3, 4, 5, 6];
const levels = numbers
  .flatMap((m) => numbers.map((n) => (m * m + n * n) * Math.PI ** 2))
  .sort((a, b) => a - b);

export const cases = [
  drumCase("unit square, 20 states", {
    makeDomain: () => rectangle([0, 1], [0, 1]),
    exact: levels.slice(0, 20),
    shape: "square",
    sizes: [31, 33, 36],
  }),
];
