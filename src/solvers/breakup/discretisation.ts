/** The grids of a collision: as the user gives them, or from the scales of the problem. */
import { KantorError, quote } from "../../core/errors.js";
import { checkMemory } from "../../core/memory.js";
import { checkChoice, checkInteger, checkNumbers, checkOptions, checkPositive } from "../../core/options.js";
import { LineElement } from "../../fem/line/element.js";
import { AngularGrid, crowdedKnots, QUARTER } from "./angular-grid.js";
import type { Matching } from "./far-field.js";
import { arcNear, fittedBeta, type RadialScheme } from "./radial-scheme.js";
import type { Discretisation } from "./sweep.js";
import type { Collision, Particles } from "./system.js";

/** A grid in polar coordinates, x = ρ cos θ and y = ρ sin θ. */
export interface ArcMesh {
  /** The outermost ρ. */
  readonly radius: number;
  /** The even spacing in ρ. */
  readonly step: number;
  /** The number of intervals in θ, which are crowded towards π/2; or their knots, from 0 to π/2. */
  readonly angles: number | readonly number[];
  /** In θ: cubic `hermite([2, 2])`, or quintic `hermite([3, 3])` or `hermite([2, 1, 1, 2])`, which is the default. */
  readonly element?: LineElement;
  /** In ρ: "numerov" (the default) or "three-point". */
  readonly scheme?: "numerov" | "three-point";
  /** The form of the elastic wave at the outer radius: the exact "cartesian" (the default), or "hyperspherical". */
  readonly matching?: Matching;
}

const QUINTIC = [2, 1, 1, 2];

/** Automatic grids use degree 7, which does with 90 angles what quintics do with 136 (measured on MT-III). */
const AUTOMATIC = { multiplicities: [2, 1, 1, 1, 1, 2], perInterval: 6 };

const BETAS = { numerov: 1 / 12, "three-point": 0 };

/** The coarsest automatic grid, which gives about three digits for nuclear forces (by trial). */
const COARSEST = {
  /** The far step in radians of the fastest wave, the first in reaches of the force, and the rate of growth. */
  phase: 0.35,
  firstStep: 0.03,
  growthRate: 0.015,
  /** The radius in sizes of the largest dimer, and in radians of the slow beat. */
  dimerSizes: 30,
  beats: 8,
  /** Even intervals in θ, more for each unit of q/κ, and graded ones for each factor e in the angle. */
  even: 3,
  evenPerMomentum: 0.7,
  gradedPerFold: 1,
  /** The distance, in reaches of the force, below which the grading stops on the outermost arc. */
  finest: 0.5,
};

/** From each automatic grid to the next, which cuts the error by about 4 for a smooth potential. */
const REFINEMENT = { step: 1.45, radius: 1.6, intervals: 1.2 };

/** The matrices of one arc, and of the matching, that are alive at one time. */
const MATRICES_HELD = 40;

/** Fewer arcs leave too few distinct radii for the limit; more would take days. */
const ARCS = { least: 40, most: 1e8 };

/** Knots that are written in decimals may miss π/2 by this much. */
const KNOT_SLACK = 1e-9;

/** A discretisation that is not yet built, with the multiplications that its sweep will take. */
export interface Proposal {
  readonly work: number;
  build(): Discretisation;
}

function angularShape(
  { survey, dimers }: Particles,
  { waveNumber }: Collision,
  radius: number,
): [even: number, graded: number, finest: number] {
  const finest = (COARSEST.finest * survey.reach) / radius;
  return [
    COARSEST.even + (COARSEST.evenPerMomentum * waveNumber) / Math.sqrt(-dimers[0].energy),
    COARSEST.gradedPerFold * Math.sqrt(dimers.length) * Math.log1p(QUARTER / finest),
    finest,
  ];
}

/** The automatic grid of a level 0, 1, 2, …, out to its own radius unless one is given. */
export function propose(particles: Particles, collision: Collision, level: number, given?: number): Proposal {
  const { survey, dimers } = particles;
  const { energy, waveNumber } = collision;
  const [deepest, shallowest] = [dimers[0], dimers[dimers.length - 1]].map((dimer) =>
    Math.sqrt(-dimer.energy),
  );
  const beat = energy > 0 ? COARSEST.beats / (waveNumber - Math.sqrt(energy)) : 0;
  const extent = Math.max(COARSEST.dimerSizes * Math.max(1 / shallowest, survey.reach), beat);
  const radius = given ?? extent * REFINEMENT.radius ** level;

  const coarseStep = COARSEST.phase / Math.max(waveNumber, deepest);
  const step = coarseStep / REFINEMENT.step ** level;
  const scheme: RadialScheme = {
    step,
    firstStep: step * Math.min(1, (COARSEST.firstStep * survey.reach) / coarseStep),
    growth: coarseStep / COARSEST.growthRate,
    beta: fittedBeta(waveNumber * step),
  };
  const shape = angularShape(particles, collision, radius);
  // An error in the discrete energy of the dimer shifts δ in proportion to 1/q, and falls as the twelfth power of a width.
  const slowness = Math.max(1, deepest / waveNumber) ** (1 / 12);
  const intervals = Math.ceil(slowness * (shape[0] + shape[1]) * REFINEMENT.intervals ** level);
  return {
    work: arcNear(scheme, radius) * (intervals * AUTOMATIC.perInterval) ** 3,
    build: () => ({
      grid: new AngularGrid(particles, crowdedKnots(intervals, ...shape), AUTOMATIC.multiplicities),
      scheme,
      radius,
      matching: "cartesian",
    }),
  };
}

function checkElement(element: unknown): readonly number[] {
  if (element === undefined) return QUINTIC;
  if (element instanceof LineElement && [2, 3].includes(element.multiplicities[0])) {
    return element.multiplicities;
  }
  throw new KantorError(
    `mesh.element must have a continuous slope or curvature, as hermite([2, 2]) and hermite([3, 3]) have, but is ${element instanceof LineElement ? `one with multiplicities ${quote(element.multiplicities)}` : quote(element)}`,
  );
}

function checkAngles(angles: unknown): number | number[] {
  if (typeof angles === "number" || angles === undefined) return checkInteger("mesh.angles", angles, 3);
  const knots = checkNumbers("mesh.angles", angles);
  const isAscending = knots.every((knot, i) => i === 0 || knot > knots[i - 1]);
  const isWhole = knots[0] === 0 && Math.abs(knots[knots.length - 1] - QUARTER) < KNOT_SLACK;
  if (isAscending && isWhole && knots.length > 3) return knots;
  throw new KantorError(
    `mesh.angles must be four or more knots that rise from 0 to π/2, but is ${quote(angles)}`,
  );
}

/** Checks a mesh, and returns the way to build it for a collision. */
export function checkMesh(particles: Particles, mesh: ArcMesh): (collision: Collision) => Discretisation {
  checkOptions("mesh", mesh, ["radius", "step", "angles", "element", "scheme", "matching"]);
  const radius = checkPositive("mesh.radius", mesh.radius);
  const step = checkPositive("mesh.step", mesh.step);
  checkInteger(
    "the number of arcs, mesh.radius / mesh.step,",
    Math.round(radius / step),
    ARCS.least,
    ARCS.most,
  );
  const angles = checkAngles(mesh.angles);
  const multiplicities = checkElement(mesh.element);
  const name = checkChoice("mesh.scheme", mesh.scheme ?? "numerov", ["numerov", "three-point"] as const);
  const matching = checkChoice("mesh.matching", mesh.matching ?? "cartesian", [
    "cartesian",
    "hyperspherical",
  ] as const);
  const perInterval = multiplicities.slice(1).reduce((sum, count) => sum + count);
  const size = perInterval * (Array.isArray(angles) ? angles.length - 1 : angles);
  checkMemory(`a grid of ${size} angles`, MATRICES_HELD * size * size, "use fewer mesh.angles");
  return (collision) => {
    const knots = Array.isArray(angles)
      ? angles
      : crowdedKnots(angles, ...angularShape(particles, collision, radius));
    return {
      grid: new AngularGrid(particles, knots, multiplicities),
      scheme: { step, firstStep: step, growth: radius, beta: BETAS[name] },
      radius,
      matching,
    };
  };
}
