import { measure } from "./measure.js";

/** Times `solve(tolerance)`. The error is the largest absolute distance of a level from that at a tolerance of 1e-13. */
export function measureLevels(problem, solve, tolerance) {
  const { cold, warm, value } = measure(() => solve(tolerance));
  const { energies } = solve(1e-13);
  return {
    problem,
    cold,
    warm,
    error: Math.max(...value.energies.map((energy, n) => Math.abs(energy - energies[n]))),
  };
}
