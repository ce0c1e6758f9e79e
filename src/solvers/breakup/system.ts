/** Three identical particles with an s-wave pair force, in units where ħ²/m = 1. */
import { brief, KantorError, quote } from "../../core/errors.js";
import { checkChoice, checkFinite, checkFunction, checkNumbers, checkPositive } from "../../core/options.js";
import { schrodinger } from "../line/schrodinger.js";
import { type RadialPotential, type Survey, surveyPotential } from "../three-body/pair/survey.js";

/** The particles and their force. */
export interface ParticleOptions {
  /** V(r) between each pair. It acts in the s wave, and must be of short range and bind a dimer. */
  readonly potential: RadialPotential;
  /** ħ², in units of energy · length² · mass. Default 1. */
  readonly hbar2?: number;
  /** Three equal masses. Default [1, 1, 1]. */
  readonly masses?: readonly number[];
  /** Spinless "bosons" (the default), or nucleons of total spin 3/2, the "quartet" of neutron and deuteron. */
  readonly symmetry?: "bosons" | "quartet";
  /** Distances at which the potential is known to jump. */
  readonly breakpoints?: readonly number[];
}

/** The energy of a collision. Give one of the two. */
export interface CollisionOptions {
  /** The total energy in the centre of mass, counted from three free particles. Breakup is open above 0. */
  readonly energy?: number;
  /** The kinetic energy of the projectile on a dimer at rest: 3/2 of `energy` less that of the dimer. */
  readonly labEnergy?: number;
}

/** A bound state of a pair: -φ″ + U φ = ε φ, with ∫ φ² dx = 1. */
export interface PairState {
  readonly energy: number;
  readonly wave: (x: number) => number;
}

/** What the solver knows of the particles. */
export interface Particles {
  /** ħ²/m. */
  readonly unit: number;
  /** The factor λ of the exchange integral. */
  readonly exchange: number;
  readonly survey: Survey;
  /** The distances at which the potential jumps, ascending. */
  readonly jumps: readonly number[];
  /** Deepest first. The first is positive. */
  readonly dimers: readonly PairState[];
  readonly warnings: readonly string[];
}

/** The total energy E, and the wave number q = √(E - ε) on the deepest dimer. */
export interface Collision {
  readonly energy: number;
  readonly waveNumber: number;
}

/** Each of the other two Faddeev components gives -2/√3, times -1/2 from recoupling spin and isospin in the quartet. */
const EXCHANGE = { bosons: -4 / Math.sqrt(3), quartet: 2 / Math.sqrt(3) };

/** The tolerance of the survey, which decides only where the tail of the potential is cut. */
const SURVEY_TOLERANCE = 1e-5;

/** An error in the energy of the dimer builds up in the phase, all the way to the outer radius. */
const DIMER_TOLERANCE = 1e-12;

/** An edge is a jump, and no mere change of sign, if U reach² changes by this height across this relative width. */
const JUMP = { height: 1e-6, width: 1e-11 };

/** Each dimer takes an angular function of its own, and a grid of practical size resolves no more than these. */
const MOST_DIMERS = 8;

function checkMass(given: readonly number[] = [1, 1, 1]): number {
  const masses = checkNumbers("masses", given);
  if (masses.length === 3 && masses.every((mass) => mass > 0 && mass === masses[0])) return masses[0];
  throw new KantorError(`masses must be three equal positive numbers, but is ${quote(given)}`);
}

function surveyShortRange(potential: RadialPotential, unit: number, hints: number[]): Survey {
  const survey = surveyPotential(potential, unit, SURVEY_TOLERANCE, hints);
  if (survey.wall === 0) return survey;
  throw new KantorError(
    `potential has a hard wall at r = ${brief(survey.wall, 3)}, which a grid in polar coordinates cannot follow; give it a soft core`,
  );
}

/** Checks the options, and finds the dimers. */
export function checkParticles(options: ParticleOptions): Particles {
  checkFunction("potential", options.potential, "(r) => -50 * Math.exp(-r * r)");
  const unit = checkPositive("hbar2", options.hbar2 ?? 1) / checkMass(options.masses);
  const symmetry = checkChoice("symmetry", options.symmetry ?? "bosons", ["bosons", "quartet"] as const);
  const hints = checkNumbers("breakpoints", options.breakpoints ?? []);
  const survey = surveyShortRange(options.potential, unit, hints);
  const { energies, functions } = schrodinger({
    potential: survey.potential,
    domain: [0, Infinity],
    breakpoints: survey.edges,
    tolerance: DIMER_TOLERANCE,
  }).boundStates({ count: MOST_DIMERS + 1 });
  if (energies.length === 0) {
    throw new KantorError("potential binds no dimer to scatter on; deepen it, or check hbar2");
  }
  if (energies.length > MOST_DIMERS) {
    throw new KantorError(`potential binds more than ${MOST_DIMERS} dimers; weaken it, or check hbar2`);
  }
  const dimers = energies.map((energy, j) => {
    const sign = functions[j](survey.reach) < 0 ? -1 : 1;
    return { energy, wave: (x: number) => sign * functions[j](x) };
  });
  const stepAt = (x: number): number =>
    Math.abs(survey.potential(x * (1 + JUMP.width)) - survey.potential(x * (1 - JUMP.width)));
  const jumps = survey.edges.filter((x) => stepAt(x) * survey.reach ** 2 > JUMP.height);
  return { unit, exchange: EXCHANGE[symmetry], survey, jumps, dimers, warnings: survey.warnings };
}

/** Requires an energy above that of the deepest dimer. */
export function checkCollision({ unit, dimers }: Particles, options: CollisionOptions): Collision {
  if ((options.energy === undefined) === (options.labEnergy === undefined)) {
    throw new KantorError("give either labEnergy or energy, as in { labEnergy: 14.1 }");
  }
  const threshold = dimers[0].energy;
  const energy =
    options.energy === undefined
      ? threshold + ((2 / 3) * checkPositive("labEnergy", options.labEnergy)) / unit
      : checkFinite("energy", options.energy) / unit;
  if (energy > threshold) return { energy, waveNumber: Math.sqrt(energy - threshold) };
  throw new KantorError(
    `energy must lie above that of the dimer, ${brief(threshold * unit)}, but is ${brief(energy * unit)}`,
  );
}
