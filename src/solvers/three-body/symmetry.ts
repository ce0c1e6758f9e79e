/** Which of three particles are identical. */
import { KantorError, quote } from "../../core/errors.js";
import { checkChoice } from "../../core/options.js";
import { logspace } from "../../numerics/range.js";
import type { RadialPotential } from "./pair/survey.js";

/** The identical particles, none, two or three, and the sign of the wave function under their exchange. */
export interface Symmetry {
  readonly identical: readonly number[];
  readonly sign: number;
}

const PARTICLES = [0, 1, 2];

/** Two potentials are the same if they agree to this share at these radii. */
const SAME = { share: 1e-12, radii: logspace(1e-3, 1e3, 25) };

function areSame(first: RadialPotential, second: RadialPotential): boolean {
  if (first === second) return true;
  const isWithin = (r: number): boolean =>
    [first, second].every(({ domain }) => !domain || (r >= domain[0] && r <= domain[1]));
  return !SAME.radii
    .filter(isWithin)
    .some((r) => Math.abs(first(r) - second(r)) > SAME.share * Math.abs(first(r)));
}

/** Checks the options `identical` and `exchange` against the masses and the potentials. */
export function checkSymmetry(
  { identical, exchange }: { readonly identical?: readonly number[]; readonly exchange?: string },
  masses: readonly number[],
  potentials: readonly RadialPotential[] | undefined,
): Symmetry {
  const given: unknown = identical ?? (potentials ? [] : PARTICLES);
  const members = PARTICLES.filter((i) => Array.isArray(given) && given.includes(i));
  if (!Array.isArray(given) || members.length !== given.length || members.length === 1) {
    throw new KantorError(
      `identical must list two or three of the particles 0, 1, 2, but is ${quote(identical)}`,
    );
  }
  if (!potentials && members.length < 3) {
    throw new KantorError(
      `identical is ${quote(identical)}, but one potential means three identical bosons; give potentials: [v23, v31, v12]`,
    );
  }
  const sign =
    checkChoice("exchange", exchange ?? "symmetric", ["symmetric", "antisymmetric"]) === "symmetric" ? 1 : -1;
  if (members.length === 0 && exchange !== undefined) {
    throw new KantorError(
      `exchange is ${quote(exchange)}, but no particles are identical; name them, as in identical: [1, 2]`,
    );
  }
  for (const i of members.slice(1)) {
    const names = `particles ${members[0]} and ${i} are declared identical`;
    if (masses[i] !== masses[members[0]]) {
      throw new KantorError(`${names}, but masses is ${quote(masses)}; indices start at 0`);
    }
    if (potentials && !areSame(potentials[members[0]], potentials[i])) {
      throw new KantorError(
        `${names}, but potentials[${members[0]}] and potentials[${i}] differ; potentials[i] acts between the two other than i`,
      );
    }
  }
  return { identical: members, sign };
}
