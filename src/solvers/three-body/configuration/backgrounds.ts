/**
 * Any function W_i(ρ) may be taken from the potential of pair i and added to the kinetic energy: the left side stays a
 * Kronecker sum, and with all partial waves nothing changes. W_i acts in every wave, and only the rest is truncated.
 */
import { logspace } from "../../../numerics/range.js";
import type { Forces } from "./forces.js";

/** W_i(ρ) for the three pairs. */
export type Backgrounds = readonly ((rho: number) => number)[];

/** The kinetic energy of three particles is at least this over ρ² (Hardy's inequality in six dimensions). */
const LEAST_KINETIC = 4;

/** The hyperradii, in sizes of the force, at which the left side is checked to be positive. */
const CHECKED = logspace(0.1, 1e5, 100);

/**
 * The least that must be moved: the limit of a potential, or, if it confines, a function that lies above it and above
 * the pair's share of `energy`. The left side of the Faddeev equation then stays positive.
 */
export function neededBackgrounds({ pairs, confined }: Forces, energy: number): Backgrounds {
  const floors = pairs.map((pair) => (pair.limit < Infinity ? pair.limit : pair.at(pair.size, Infinity)));
  const lift = Math.max(0, energy - floors[0] - floors[1] - floors[2]) / confined;
  return pairs.map((pair) =>
    pair.limit < Infinity ? () => pair.limit : (rho) => pair.at(Math.hypot(rho, pair.size), Infinity) + lift,
  );
}

/**
 * A bound pair and a far particle need ever more waves in the other two frames, so truncation would lose the Coulomb
 * force between them. This moves that force as well, and leaves only the dipole to the partial waves.
 */
export function screeningBackgrounds(forces: Forces, energy: number): Backgrounds {
  const needed = neededBackgrounds(forces, energy);
  if (forces.confined > 0) return needed;
  const screening = forces.pairs.map((pair, frame) => {
    const share = pair.isLongRange ? forces.separation(frame) : undefined;
    return share ? (rho: number) => pair.at(Math.hypot(share * rho, pair.size), Infinity) : needed[frame];
  });
  const isPositive = CHECKED.map((sizes) => sizes * forces.size).every(
    (rho) => screening.reduce((sum, part) => sum + part(rho), LEAST_KINETIC / rho ** 2) > forces.threshold(),
  );
  return isPositive
    ? screening
    : screening.map((part, frame) => (forces.pairs[frame].attracts ? needed[frame] : part));
}
