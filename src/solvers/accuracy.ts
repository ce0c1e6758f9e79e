/** What a tolerance asks of every solver, and what they say when it is not met. */
import { brief, KantorError } from "../core/errors.js";

/**
 * Energies and S are wrong by the square of what functions are wrong by, so functions need a mesh for the square of the
 * tolerance. The estimates are those of a degree two lower, and of the slope, which leaves them this much in hand.
 */
const FUNCTION_MARGIN = 30;

/** Below this the coefficients that the estimates read are rounding. */
const FINEST_TOLERANCE = 1e-23;

/** The tolerance in the energy form at which functions meet `tolerance` point by point. */
export function functionTolerance(tolerance: number): number {
  return Math.min(tolerance, Math.max((FUNCTION_MARGIN * tolerance) ** 2, FINEST_TOLERANCE));
}

/** The warning for a tolerance that was not met. `advice` says why, and what to try. */
export function missedTolerance(subject: string, error: number, tolerance: number, advice: string): string {
  return `The tolerance ${brief(tolerance)} was not met for ${subject}: the error may be ${brief(error, 2)}. ${advice}`;
}

/**
 * The errors of a given mesh: how far its answers are from those of the automatic one, which `distances` gives together
 * with that one's own errors. Infinity where no such answer can be had.
 */
export function errorsAgainstAutomatic(
  count: number,
  distances: () => readonly (number | undefined)[],
): number[] {
  let known: readonly (number | undefined)[] = [];
  try {
    known = distances();
  } catch (error) {
    if (!(error instanceof KantorError)) throw error;
  }
  return Array.from({ length: count }, (_, i) => known[i] ?? Infinity);
}
