import { measure } from "../measure.js";
import { ladder } from "../problems.js";

/** The first and the tenth level, which are the same for both sizes to these digits. */
const FIRST = -64.935383832;
const TENTH = -13.80499066;

function run(channels) {
  // The levels reach 65, so this tolerance is an absolute error of 1e-7.
  const job = () => ladder(channels, { tolerance: 1.5e-9 }).boundStates({ count: 10 }).energies;
  const { value, ...figures } = measure(job);
  return { ...figures, error: Math.max(Math.abs(value[0] - FIRST), Math.abs(value[9] - TENTH)) };
}

export const cases = [10, 40].map((channels) => ({
  problem: `${channels} channels, 10 states`,
  goal: 1e-7,
  run: () => run(channels),
}));
