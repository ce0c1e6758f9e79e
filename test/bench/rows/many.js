import { schrodinger } from "../../../dist/src/index.js";
import { levelError, measure } from "../measure.js";
import { levelsBySines } from "../problems.js";

const goal = 1e-10;

function run(count) {
  const options = { potential: (x) => 2 * Math.cos(2 * x), domain: [0, Math.PI], tolerance: goal };
  const { value, ...figures } = measure(() => schrodinger(options).boundStates({ count }).energies);
  const exact = levelsBySines({ 2: 2 }, count);
  return { ...figures, error: levelError(value, exact, exact[1] - exact[0]) };
}

export const cases = [100, 1000].map((count) => ({
  problem: `Mathieu, ${count} states`,
  goal,
  run: () => run(count),
}));
