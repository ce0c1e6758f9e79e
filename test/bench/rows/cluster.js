import { schrodinger } from "../../../dist/src/index.js";
import { levelError, measure } from "../measure.js";
import { levelsBySines } from "../problems.js";

const goal = 1e-10;
const potential = (x) => -60 * Math.cos(2 * x) + 900 * Math.sin(2 * x) ** 2;

function run() {
  const options = { potential, domain: [-Math.PI / 2, Math.PI / 2], tolerance: goal };
  const { value, ...figures } = measure(() => schrodinger(options).boundStates({ count: 20 }).energies);
  // Moved to [0, pi], V = 450 + 60 cos 2x - 450 cos 4x. The lowest level is zero, so it is held to the first spacing.
  const exact = levelsBySines({ 0: 450, 2: 60, 4: -450 }, 20);
  return { ...figures, error: levelError(value, exact, exact[1] - exact[0]) };
}

export const cases = [{ problem: "Coffey-Evans, 20 states", goal, run }];
