import { rectangle } from "../../../dist/src/fem/plane/mesh/polygon.js";
import { drumRow } from "../drum.js";

export function run() {
  const numbers = [1, 2, 3, 4, 5, 6];
  const levels = numbers
    .flatMap((m) => numbers.map((n) => (m * m + n * n) * Math.PI ** 2))
    .sort((a, b) => a - b);
  return [drumRow("unit square, 20 states to 1e-9", () => rectangle([0, 1], [0, 1]), levels.slice(0, 20))];
}
