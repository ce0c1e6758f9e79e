/** Grids in the hyperradius and the hyperangle. */
import { range } from "../../../numerics/range.js";
import { findRoot } from "../../../numerics/roots.js";
import type { Backgrounds } from "./backgrounds.js";
import type { Forces } from "./forces.js";

/** A discretisation of the Faddeev equations. */
export interface PolarGrid {
  /** Knots in r = 1 - exp(-rate ρ), from 0 to 1. */
  readonly radial: readonly number[];
  /** Knots in θ, from 0 to π/2. */
  readonly angular: readonly number[];
  /** The rate of the map at a trial energy. */
  readonly rate: (energy: number) => number;
  readonly degree: number;
  readonly maxL: number;
  readonly backgrounds: Backgrounds;
  /** Cores are lowered to wall/x². */
  readonly wall: number;
}

/** What a grid is made for: the state of this index. */
export interface Target {
  readonly backgrounds: Backgrounds;
  readonly index: number;
  /** The hyperradius at which it has fallen by exp(-decay). */
  readonly reach: (decay: number) => number;
}

/** Quintics reach five digits with about a third of the points of cubics in each direction. */
const DEGREE = 5;

/** Each level has this many times the intervals of the last. */
const GROWTH = 1.3;

/** The last finite knot lies where the state has fallen by exp(-decay). Excited states spread farther. */
const DECAY = { first: 7, perLevel: 0.7, perState: 1.5 };

/** rate · reach. It leaves the last 8% of r to the infinite interval, whose points end at about twice the reach. */
const MAP_RATE = 2.5;

/** The intervals of level 0: for each e-fold of distance from the origin, a pair or a ridge, and for each radian (by trial). */
const DENSITY = { radial: 1.1, radialBase: 2, pair: 0.9, ridge: 0.4, radian: 1.5 };

/** The half-width of a ridge, in angles that a pair fills at the reach. */
const RIDGE_WIDTH = 4;

/** A core rises with the level, so that what its lowering changes shows in the errors. */
const WALL = { first: 60, growth: 2.5 };

/** How the spacing of a level compares with that of level 0. */
export function fineness(level: number): number {
  return GROWTH ** level;
}

/** Knots at equal steps of a rising function `count`, which is the number of intervals wanted below a point. */
function knotsBy(count: (x: number) => number, end: number, level: number): number[] {
  const intervals = Math.round(Math.ceil(count(end)) * fineness(level));
  const inner = range(1, intervals).map((k) =>
    findRoot((x) => count(x) - (k * count(end)) / intervals, [0, end]),
  );
  return [0, ...inner, end];
}

/** Moves the nearest inner knot to each of `edges`, as long as there is a knot to spare. */
function snapped(knots: number[], edges: readonly number[]): number[] {
  const free = new Set(range(1, knots.length - 1));
  for (const edge of new Set(edges)) {
    const distances = knots.map((knot) => Math.abs(knot - edge));
    const nearest = Math.max(1, distances.indexOf(Math.min(...distances)));
    if (edge > 0 && free.delete(nearest)) knots[nearest] = edge;
  }
  return knots;
}

/** The grid of a level. At hyperradius ρ a pair fills an angle size/ρ, so the knots crowd towards θ = π/2. */
export function automaticGrid(forces: Forces, target: Target, level: number, maxL: number): PolarGrid {
  const decayAt = (at: number): number => DECAY.first + DECAY.perLevel * at + DECAY.perState * target.index;
  const [firstReach, reach] = [0, level].map((at) => target.reach(decayAt(at)));
  const size = Math.min(forces.size, firstReach / DECAY.first);
  const rate = MAP_RATE / reach;
  const radialCount = (rho: number): number =>
    DENSITY.radial * Math.log1p((rho * firstReach) / (reach * size)) +
    ((DENSITY.radialBase + target.index) * rho) / reach;
  // A jump first meets the grid at θ = 0, where ρ = x.
  const radii = snapped(
    knotsBy(radialCount, reach, level),
    forces.pairs.flatMap(({ edges }) => edges),
  );

  const narrow = size / firstReach;
  // A force of long range also feels another bound pair, as a narrow ridge at one angle.
  const shares = forces.pairs.flatMap((pair, i) =>
    forces.confined < 2 && pair.isLongRange ? (forces.separation(i) ?? []) : [],
  );
  const ridges = [...new Set(shares)].map(Math.acos);
  const width = RIDGE_WIDTH * narrow;
  const ridgeCount = (theta: number): number =>
    ridges.reduce((sum, at) => sum + Math.asinh((theta - at) / width) + Math.asinh(at / width), 0);
  const angularCount = (theta: number): number =>
    DENSITY.radian * theta +
    DENSITY.ridge * ridgeCount(theta) -
    DENSITY.pair * Math.log1p(-theta / (Math.PI / 2 + narrow));
  return {
    radial: [...radii.map((rho) => -Math.expm1(-rate * rho)), 1],
    angular: knotsBy(angularCount, Math.PI / 2, level),
    rate: () => rate,
    degree: DEGREE,
    maxL,
    backgrounds: target.backgrounds,
    wall: WALL.first * WALL.growth ** level,
  };
}
