/** Refines step, angles and radius together until the elastic amplitude settles. */
import { brief, KantorError } from "../../core/errors.js";
import { propose } from "./discretisation.js";
import { fittingRadii, limitOf } from "./limit.js";
import { type Amplitudes, type Discretisation, type Match, sweep } from "./sweep.js";
import type { Collision, Particles } from "./system.js";

/** The outcome of one sweep. */
export interface Run {
  readonly discretisation: Discretisation;
  readonly limit: Amplitudes;
  /** At the radii that were asked for, or else at those of the fit. */
  readonly matches: Match[];
}

/** The absolute errors of a₀, and of A(θ) at its worst angle. */
export interface Accuracy {
  readonly elastic: number;
  readonly breakup: number;
}

/** A run and how far it can be trusted. */
export interface Converged extends Run {
  readonly accuracy: Accuracy;
  readonly warnings: string[];
}

/** The number of arcs times the cube of the number of angles at which refining stops: about a minute of work. */
const MOST_WORK = 8e10;

/** The change from one grid to the next can be small by chance, but is not believed to shrink faster than this. */
const FASTEST_GAIN = { smooth: 5, withJumps: 1 };

/** A level may gain less than a factor of 2, and then more than the last change remains. */
const MARGIN = 2;

/** Sweeps once, and takes the limit. */
export function runOn(
  particles: Particles,
  collision: Collision,
  discretisation: Discretisation,
  radii: readonly number[] = [],
): Run {
  const fitted = fittingRadii(discretisation.radius);
  const all = sweep(particles, collision, discretisation, [...fitted, ...radii]);
  return {
    discretisation,
    limit: limitOf(all.slice(0, fitted.length), collision, discretisation.matching),
    matches: radii.length > 0 ? all.slice(fitted.length) : all,
  };
}

/** How far two sets of amplitudes lie apart. */
export function distanceBetween(first: Amplitudes, second: Amplitudes): Accuracy {
  const length = Math.max(first.coefficients.length, second.coefficients.length);
  // Four angles to a lobe of the highest sine find the largest difference.
  const angles = Array.from({ length: 4 * length }, (_, i) => (Math.PI * (i + 0.5)) / (8 * length));
  return {
    elastic: first.elastic.sub(second.elastic).abs(),
    breakup: Math.max(0, ...angles.map((theta) => first.breakup(theta).sub(second.breakup(theta)).abs())),
  };
}

/** The amplitudes, with a₀ to `tolerance` if that can be had. */
export function converge(particles: Particles, collision: Collision, tolerance: number): Converged {
  if (propose(particles, collision, 2).work > MOST_WORK) {
    throw new KantorError(
      "the dimer is too large, or the energy too high, for an automatic grid; lower the energy, or give a mesh",
    );
  }
  let run = runOn(particles, collision, propose(particles, collision, 0).build());
  let change = 0;
  const gain = particles.jumps.length > 0 ? FASTEST_GAIN.withJumps : FASTEST_GAIN.smooth;
  for (let level = 1; ; level++) {
    const finer = runOn(particles, collision, propose(particles, collision, level).build());
    const { elastic, breakup } = distanceBetween(finer.limit, run.limit);
    const accuracy = { elastic: MARGIN * Math.max(elastic, change / gain), breakup: MARGIN * breakup };
    [run, change] = [finer, elastic];
    if (level >= 2 && accuracy.elastic <= tolerance) return { ...run, accuracy, warnings: [] };
    if (propose(particles, collision, level + 1).work <= MOST_WORK) continue;
    const warning = `The elastic amplitude is good to about ${brief(accuracy.elastic, 1)}, not to the tolerance of ${brief(tolerance)}. A finer grid would take minutes: give a mesh if you want one. Jumps and steep cores of the potential converge slowly.`;
    return { ...run, accuracy, warnings: [warning] };
  }
}
