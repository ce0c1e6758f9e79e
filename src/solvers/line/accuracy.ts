/** What a tolerance asks of the solvers on a line, and what they say when it is not met. */
import { missedTolerance } from "../accuracy.js";
import type { LineModel } from "./model.js";

const ADVICE =
  "Rounding, noise in the coefficients or a singular point sets this limit. " +
  "Ask for less, name singular points in breakpoints, or make them ends of the domain.";

/**
 * The error that a mesh may leave in a complex level of some size. Where `tolerance` is below the problem's own, the mesh
 * is for functions, and refining goes on below the rounding of the level.
 */
export function levelGoal(model: LineModel, tolerance: number, size: number, rounding: number): number {
  return tolerance < model.tolerance ? tolerance * size : Math.max((tolerance * size) / 2, rounding / 4);
}

/** A warning if any error exceeds what the tolerance allows it. */
export function missWarnings(
  subject: string,
  errors: readonly number[],
  allowed: readonly number[],
  tolerance: number,
): string[] {
  const missed = errors.filter((error, i) => !(error <= allowed[i]));
  if (missed.length === 0) return [];
  const which = errors.length === 1 ? subject : `${missed.length} of ${errors.length} values of ${subject}`;
  const worst = missed.reduce((largest, error) => Math.max(largest, error));
  return [missedTolerance(which, worst, tolerance, ADVICE)];
}
