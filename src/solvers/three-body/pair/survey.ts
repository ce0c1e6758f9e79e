/** A first look at a local potential, in whatever units: where it attracts, where it ends and where it jumps. */
import { brief, KantorError, quote } from "../../../core/errors.js";
import { bracketOf, closeInOnJump, stepSize } from "../../../numerics/jump.js";
import { range } from "../../../numerics/range.js";

/** V(r). A tabulated function also tells where it is defined and where it is not smooth. */
export type RadialPotential = ((r: number) => number) & {
  readonly domain?: readonly [number, number];
  readonly breakpoints?: readonly number[];
};

/** What a survey finds. */
export interface Survey {
  /** U = V m/ħ², which is finite everywhere. */
  readonly potential: (r: number) => number;
  /** The radius at which -r² U is greatest; or r² U, if nothing attracts. */
  readonly reach: number;
  /** That greatest value. A pair binds once it is about 1. */
  readonly strength: number;
  /** The radius of the outermost high and sharp wall, or 0 if there is none. */
  readonly wall: number;
  /** Cutting the tail and lowering a wall change the force about as much as moving it by this length. */
  readonly blur: number;
  /** Beyond this radius the potential is left out. */
  readonly end: number;
  /** Ascending radii at which U jumps or changes sign. */
  readonly edges: number[];
  readonly warnings: string[];
}

/** Radii from 1e-18 to 1e18, in steps of half a per cent. */
export const RADII = range(-60 * 128, 60 * 128).map((step) => 2 ** ((step + 0.5) / 128));

/** The tail is cut where r³ |U|, its share of a scattering length, is this fraction of `tolerance` times the reach. */
const TAIL_SHARE = 1e-6;

/** The potential is followed to no more than this multiple of its reach. */
const FARTHEST = 1e5;

/** Structure within this fraction of the reach from the origin is left to the mesh. */
const NEAREST = 1e-3;

/**
 * A wall of height U lets a wave in by 1/√U. Walls, Infinity too, are lowered until that depth is this fraction of
 * `tolerance` times the reach, but to no less than a depth that the mesh can still resolve.
 */
const PENETRATION = { share: 1e-4, least: 1e-10 };

/** A table with more breakpoints than this is a smooth spline, whose joints need no edges. */
const MOST_HINTS = 48;

/** Halvings that take a step of the survey down to rounding. */
const BISECTIONS = 46;

/** A step of U is suspected of hiding a jump if it is this many times one of the steps beside it. */
const SUSPECT_RATIO = 1.5;

/** A wall is sharp if r² U drops from this height, by this factor, within so many steps. A Lennard-Jones wall does not. */
const WALL = { height: 20, drop: 10, steps: 5 };

/** The place of a jump or a change of sign between two radii, if there is one. */
function findEdge(u: (r: number) => number, from: number, to: number): number | undefined {
  const first = bracketOf(u, from, to);
  if (first.before * first.after < 0) {
    const side = (r: number): number => Number(u(r) * first.before > 0);
    return closeInOnJump(side, bracketOf(side, from, to), stepSize, BISECTIONS).to;
  }
  const last = closeInOnJump(u, first, stepSize, BISECTIONS);
  return stepSize(last.before, last.after) > stepSize(first.before, first.after) / 10 ? last.to : undefined;
}

/** The jumps and changes of sign of u among ascending radii. A step of r² u below `negligible` is ignored. */
export function findEdges(u: (r: number) => number, radii: readonly number[], negligible: number): number[] {
  const values = radii.map(u);
  const steps = values.slice(1).map((value, i) => Math.abs(value - values[i]));
  return steps.flatMap((step, i) => {
    if (step * radii[i] ** 2 < negligible) return [];
    const isSuspect = step > SUSPECT_RATIO * Math.min(steps[i - 1] ?? step, steps[i + 1] ?? step);
    if (!isSuspect && values[i] * values[i + 1] >= 0) return [];
    return findEdge(u, radii[i], radii[i + 1]) ?? [];
  });
}

function findWall(radii: readonly number[], strengths: readonly number[], from: number, to: number): number {
  const isWall = (r: number, i: number): boolean =>
    r > from && r <= to && strengths[i] > WALL.height && strengths[i + WALL.steps] < strengths[i] / WALL.drop;
  return radii.filter(isWall).at(-1) ?? 0;
}

/** Surveys V, where `unit` is ħ²/m and `hints` are radii at which it is known not to be smooth. */
export function surveyPotential(
  given: RadialPotential,
  unit: number,
  tolerance: number,
  hints: readonly number[],
): Survey {
  const [first, last] = given.domain ?? [0, Infinity];
  const raw = (r: number): number => {
    const value = r > last ? 0 : given(r);
    if (typeof value === "number") return value / unit;
    throw new KantorError(
      `potential must return a real number, but returns ${quote(value)} at r = ${brief(r)}`,
    );
  };
  const radii = RADII.filter((r) => r >= first);
  // Far from where it acts, a sound formula may overflow to NaN. Nearer by, that is an error (below).
  const strengths = radii.map((r) => r * r * raw(r) || 0);
  const deepest = strengths.reduce((least, value) => Math.min(least, value), 0);
  const highest = strengths.reduce((most, value) => Math.max(most, value), 0);
  if (deepest === 0 && highest === 0) {
    throw new KantorError(
      `potential is ${quote(raw(Math.max(1, first)))} wherever it was tried; check its formula`,
    );
  }
  const peak = deepest < 0 ? strengths.indexOf(deepest) : strengths.lastIndexOf(highest);
  const reach = radii[peak];
  if (deepest === -Infinity || (deepest < 0 && strengths[0] < deepest / 2 && first === 0)) {
    throw new KantorError(
      "potential falls to the centre as -1/r² or faster, so that there is no lowest state; give it a core",
    );
  }

  const tailAt = (i: number): number => (Math.abs(strengths[i]) * radii[i]) / reach;
  const negligible = TAIL_SHARE * tolerance;
  let outermost = radii.length - 1;
  while (outermost > peak && (radii[outermost] > FARTHEST * reach || tailAt(outermost) < negligible)) {
    outermost--;
  }
  const end = Math.min(radii[outermost + 1] ?? Infinity, last);
  const leftOut = end < last ? tailAt(outermost + 1) : tailAt(outermost);
  if (!(end < Infinity) || radii[radii.length - 1] < 2 * reach || (end < last && leftOut > 1e-2)) {
    throw new KantorError(
      "for this method the potential must die away faster than 1/r³; screen a Coulomb tail, or subtract a constant",
    );
  }
  const warnings =
    leftOut > tolerance
      ? [
          `The potential is taken as zero beyond r = ${brief(end)}, where it is still ${brief(raw(end) * unit, 2)}. The errors leave that out; give it a tail that dies away.`,
        ]
      : [];

  const penetration = reach * Math.max(PENETRATION.share * tolerance, PENETRATION.least);
  const ceiling = penetration ** -2;
  const potential = (r: number): number => {
    const value = raw(r);
    if (value > -Infinity) return Math.min(value, ceiling);
    throw new KantorError(`potential is ${value} at r = ${brief(r)}; check its formula there`);
  };
  const searched = radii.filter((r) => r > NEAREST * reach && r < 1.02 * end);
  const joints = given.breakpoints && given.breakpoints.length <= MOST_HINTS ? given.breakpoints : [];
  const edges = [...findEdges(potential, searched, negligible), ...hints, ...joints].filter(
    (r) => r > 0 && r <= end,
  );
  const wall = findWall(radii, strengths, NEAREST * reach, reach);
  const blur =
    (raw(1.01 * end) === 0 ? 0 : negligible * reach) + (wall > 0 && raw(wall) > ceiling ? penetration : 0);
  return {
    potential,
    blur,
    reach,
    strength: Math.abs(strengths[peak]),
    wall,
    end,
    edges: edges.sort((a, b) => a - b),
    warnings,
  };
}

/** Whether V has a high and sharp wall. One that the survey refuses, such as V = 0, has none. */
export function hasHardCore(potential: RadialPotential, unit: number, tolerance: number): boolean {
  try {
    return surveyPotential(potential, unit, tolerance, []).wall > 0;
  } catch (error) {
    if (error instanceof KantorError) return false;
    throw error;
  }
}
