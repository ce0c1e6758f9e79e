import { schrodinger } from "../../../dist/src/index.js";
import { measureLevels } from "../levels.js";

export function run() {
  const potential = (x) => -60 * Math.cos(2 * x) + 900 * Math.sin(2 * x) ** 2;
  const solve = (tolerance) =>
    schrodinger({ potential, domain: [-Math.PI / 2, Math.PI / 2], tolerance }).boundStates({ count: 20 });
  return [measureLevels("Coffey-Evans, 20 states", solve, 1e-10)];
}
