import { schrodinger } from "../../../dist/src/index.js";
import { measureLevels } from "../levels.js";

export function run() {
  return [100, 1000].map((count) => {
    const solve = (tolerance) =>
      schrodinger({ potential: (x) => 2 * Math.cos(2 * x), domain: [0, Math.PI], tolerance }).boundStates({
        count,
      });
    return measureLevels(`Mathieu, ${count} states`, solve, 1e-10);
  });
}
