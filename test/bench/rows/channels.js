import { schrodinger } from "../../../dist/src/index.js";
import { measureLevels } from "../levels.js";

function ladder(channels) {
  return (x) => {
    const shape = x ** -12 - x ** -6;
    return Array.from({ length: channels }, (_, i) => {
      const row = new Array(channels).fill(0);
      row[i] = 400 * shape + 5 * i;
      if (i > 0) row[i - 1] = 40 * shape;
      if (i + 1 < channels) row[i + 1] = 40 * shape;
      return row;
    });
  };
}

export function run() {
  return [10, 40].map((channels) => {
    const options = { potential: ladder(channels), stiffness: 16.857629168087772 / 20, domain: [0.65, 6] };
    const solve = (tolerance) => schrodinger({ ...options, tolerance }).boundStates({ count: 10 });
    // The levels reach 65, so this tolerance is an absolute error of 1e-7.
    return measureLevels(`${channels} channels, 10 states`, solve, 1.5e-9);
  });
}
