import { brief, KantorError } from "../../../core/errors.js";
import { SIDES } from "../equation.js";
import { findEdge, fourthDifference } from "./edge.js";
import { vanishesAt } from "./end-behaviour.js";
import { type Damping, disagreement, FIT_POINTS, fitSignals, type SignalFit } from "./panel-fit.js";
import type { Survey } from "./survey.js";
import { COUPLING, POTENTIAL, STIFFNESS, WEIGHT, type Witness, witnessesAt } from "./witness.js";

/** A stretch on which every coefficient is a polynomial to rounding. Quadrature never crosses the edge of one. */
export interface Panel {
  readonly left: number;
  readonly right: number;
  /** The degree of that polynomial. */
  readonly degree: number;
  /** Entry n bounds the relative size of degree n and above that the coefficients induce in a solution's slope. */
  readonly roughness: Float64Array;
  /** What could not be resolved: the mean error of V, and the relative error of p and w. */
  readonly potentialError: number;
  readonly relativeError: number;
  /** Whether it is one of the shrinking panels next to a singular point, too short to be an element. */
  readonly isMinor: boolean;
  /** An end of the domain that it touches, at which V may have a pole. */
  readonly pole?: number;
}

interface Attempt {
  readonly fits: SignalFit[];
  /** The mean error of each fit, the size up to which that is harmless, and the size that has to be put up with. */
  readonly misfits: number[];
  readonly harmless: number[];
  readonly allowances: number[];
  /** The size that each signal has in the core. */
  readonly units: number[];
  /** The signal that is furthest from resolved, and where a witness contradicts it if its own samples do not. */
  readonly worst: number;
  readonly unseenAt?: number;
}

/** Rounding in the transform leaves Legendre coefficients of about this relative size. */
const ROUNDING = 2e-14;

/** An error whose integral is this part of the core's energy times its length cannot move any level. */
const NEGLIGIBLE = 1e-16;

/** Solutions grow as 1/√p where p falls, so a fit relative to the largest p would be too lax over a wider range. */
const STIFFNESS_RANGE = 1e3;

/** A solution is taken to rise from an end within this part of the core, at the fastest. */
const STEEPEST_RISE = 1e3;

/** A misfit above this part of a coefficient is a feature, however rough it looks. */
const LOUDEST_NOISE = 1e-5;

const MINOR_FRACTION = 1e-3;
const GRADING = 0.34;
const OFF_CENTRE = 0.4721;
const MOST_PANELS = 20000;

/** Splits stretches of the domain into panels, finding jumps, kinks and singular points on the way. */
export class PanelBuilder {
  private count = 0;

  constructor(private readonly survey: Survey) {}

  /** The panels between consecutive `edges`. */
  build(edges: readonly number[]): Panel[] {
    const panels: Panel[] = [];
    const pending = edges
      .slice(1)
      .map((right, i) => ({ left: edges[i], right, isGraded: false }))
      .reverse();
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { left, right, isGraded } = next;
      const attempt = this.attempt(left, right);
      const split = this.splitOf(attempt, left, right);
      if (!split) {
        panels.push(this.finish(attempt, left, right, isGraded));
        continue;
      }
      if (++this.count > MOST_PANELS) {
        throw new KantorError(
          `the coefficients are too rough near x = ${brief(left)}: ${MOST_PANELS} pieces do not resolve them. Smooth them, or give a mesh`,
        );
      }
      const gradedSide = split.gradedSide;
      pending.push(
        { left: split.x, right, isGraded: isGraded || gradedSide === 1 },
        { left, right: split.x, isGraded: isGraded || gradedSide === 0 },
      );
    }
    return panels;
  }

  /** A solution that vanishes at an end cancels a double pole of V there; otherwise p does so. */
  private dampingPowers(left: number, right: number): number[] {
    return SIDES.map((side) => {
      const end = this.survey.ends[side];
      if (end.kind !== "power" || [left, right][side] !== end.origin) return 0;
      return vanishesAt(end) ? 2 : end.limit.maxAbs() > 0 ? Math.max(0, 2 - end.stiffnessPower) : 0;
    });
  }

  /** A bound on y² in a panel beside y² in the core. It is small next to an end at which solutions vanish. */
  private densityIn(left: number, right: number): number {
    const power = Math.max(...this.dampingPowers(left, right));
    return Math.min(1, ((STEEPEST_RISE * (right - left)) / this.survey.core.length) ** power);
  }

  private dampingOf(left: number, right: number): Damping {
    const powers = this.dampingPowers(left, right);
    if (powers[0] + powers[1] === 0) return () => 1;
    const length = right - left;
    return (signal, x) =>
      signal < POTENTIAL ? 1 : ((x - left) / length) ** powers[0] * ((right - x) / length) ** powers[1];
  }

  /** The range inside which a panel can be sampled without straying over a jump at its edge. */
  private interior(left: number, right: number): [number, number] {
    const nudge = (x: number): number => Math.max(1e-11 * (right - left), 64 * Number.EPSILON * Math.abs(x));
    return [left + nudge(left), right - nudge(right)];
  }

  /** The survey's witnesses in a panel, and two just inside its edges, where Gauss points do not look. */
  private witnessesIn(left: number, right: number): Witness[] {
    const { equation, landscape, witnesses } = this.survey;
    const [from, to] = this.interior(left, right);
    const known = witnesses
      .slice(landscape.indexAt(from), landscape.indexAt(to) + 1)
      .filter(({ x }) => x > from && x < to);
    const beside = (edge: number, x: number): Witness[] =>
      equation.domain.includes(edge) ? [] : witnessesAt(equation.coefficients, [x]);
    return [...beside(left, from), ...known, ...beside(right, to)].filter(({ isValid }) => isValid);
  }

  /** Where w is far smaller than p would make it in the core, its own digits do not matter. */
  private weightUnit(fits: readonly SignalFit[], span: number): number {
    const { energy, length } = this.survey.core;
    return Math.max(fits[WEIGHT].largest, fits[STIFFNESS].largest / (energy * Math.max(length, span) ** 2));
  }

  private attempt(left: number, right: number): Attempt {
    const { equation, core } = this.survey;
    const damping = this.dampingOf(left, right);
    const fits = fitSignals(equation.coefficients, left, right, damping);
    const length = right - left;
    const negligible = (NEGLIGIBLE * core.length) / length;
    const weight = this.weightUnit(fits, length);
    const units = [
      fits[STIFFNESS].largest,
      weight,
      (weight * core.energy) / this.densityIn(left, right),
      fits[STIFFNESS].largest / core.length,
    ];
    // Rounding x inside the user's formula moves a value along its slope.
    const jitter = (4 * Number.EPSILON * Math.max(Math.abs(left), Math.abs(right))) / length;
    const harmless = fits.map(
      ({ largest }, signal) => ROUNDING * largest + negligible * units[signal] + Number.MIN_VALUE,
    );
    const allowances = fits.map(({ variation }, signal) => harmless[signal] + 8 * jitter * variation);
    const worstOf = (misfits: number[]): number =>
      misfits.reduce(
        (worst, misfit, signal) =>
          misfit / allowances[signal] > misfits[worst] / allowances[worst] ? signal : worst,
        0,
      );

    const tails = fits.map(({ tail }) => tail);
    if (tails[worstOf(tails)] > allowances[worstOf(tails)]) {
      return { fits, misfits: tails, harmless, allowances, units, worst: worstOf(tails) };
    }
    const witnesses = this.witnessesIn(left, right);
    const checks = fits.map((fit, signal) => disagreement(fit, signal, witnesses, left, right, damping));
    const misfits = checks.map(({ mean }, signal) => Math.max(tails[signal], mean / 4));
    const worst = worstOf(misfits);
    return { fits, misfits, harmless, allowances, units, worst, unseenAt: checks[worst].worstAt };
  }

  private splitOf(
    { fits, misfits, allowances, units, worst, unseenAt }: Attempt,
    left: number,
    right: number,
  ): { x: number; gradedSide?: number } | undefined {
    const { equation, core } = this.survey;
    const length = right - left;
    const middle = { x: left + OFF_CENTRE * length };
    // Any shorter, and Gauss points would round onto the edges.
    const shortest = Math.max(2 ** 14 * Number.EPSILON * Math.abs(left), 1e-60 * core.length);
    if (length < 8 * shortest) return undefined;
    if (misfits[worst] <= allowances[worst]) {
      const isWide = fits[STIFFNESS].largest > STIFFNESS_RANGE * fits[STIFFNESS].smallest;
      return isWide && !equation.domain.some((end) => end === left || end === right) ? middle : undefined;
    }

    const damping = this.dampingOf(left, right);
    const sample = (points: number[]): number[] =>
      witnessesAt(equation.coefficients, points).map(({ x, signals }) => signals[worst] * damping(worst, x));
    if (
      misfits[worst] < LOUDEST_NOISE * (fits[worst].largest + units[worst]) &&
      isNoise(sample, left, right, misfits[worst])
    ) {
      return undefined;
    }
    const [from, to] = this.interior(left, right);
    const isUnseenInside =
      unseenAt !== undefined && Math.min(unseenAt - left, right - unseenAt) > length / FIT_POINTS;
    if (isUnseenInside) return { x: unseenAt };

    const edge = findEdge(sample, from, to);
    const gradedSide = edge.x - left < right - edge.x ? 0 : 1;
    const clearance = Math.min(edge.x - from, to - edge.x);
    if (edge.isSharp && clearance > 4 * edge.width + Math.max(from - left, shortest)) return { x: edge.x };
    if (edge.width > length / 8) return middle;
    if (clearance > length / 16) return { x: edge.x };
    return { x: gradedSide === 0 ? left + GRADING * length : right - GRADING * length, gradedSide };
  }

  private finish(
    { fits, misfits, harmless, allowances }: Attempt,
    left: number,
    right: number,
    isGraded: boolean,
  ): Panel {
    const { core, equation } = this.survey;
    const length = right - left;
    const stiffness = fits[STIFFNESS].largest;
    const weight = fits[WEIGHT].largest || Number.MIN_VALUE;
    const unresolved = misfits.map((misfit, signal) => (misfit > harmless[signal] ? misfit : 0));
    const potentialError =
      (this.densityIn(left, right) * (unresolved[POTENTIAL] + unresolved[COUPLING] / core.length)) / weight;
    const isResolved = misfits.every((misfit, signal) => misfit <= allowances[signal]);
    if (
      !isResolved &&
      length < 1e-8 * core.length &&
      unresolved[POTENTIAL] * length * core.length > 1e-3 * stiffness &&
      !equation.domain.some((end) => end === left || end === right)
    ) {
      throw new KantorError(
        `the potential has a singularity at x = ${brief(left + length / 2)} that cannot be integrated. Solve on each side of it, with that point as an end of the domain`,
      );
    }

    const roughness = new Float64Array(FIT_POINTS + 1);
    let degree = 0;
    for (let n = FIT_POINTS - 1; n > 0; n--) {
      const sizes = fits.map(({ series }, signal) =>
        Math.abs(series[n]) > allowances[signal] / 4 ? Math.abs(series[n]) : 0,
      );
      if (degree === 0 && sizes.some((size) => size > 0)) degree = n;
      const induced =
        (sizes[STIFFNESS] + sizes[COUPLING] * length + (sizes[POTENTIAL] * length ** 2) / (4 * n)) /
          stiffness +
        sizes[WEIGHT] / (4 * n * this.weightUnit(fits, length));
      roughness[n] = Math.max(roughness[n + 1], induced);
    }
    return {
      left,
      right,
      degree,
      roughness,
      potentialError,
      relativeError: unresolved[STIFFNESS] / stiffness + unresolved[WEIGHT] / weight,
      isMinor: isGraded && length < MINOR_FRACTION * core.length,
      pole: this.poleOf(left, right),
    };
  }

  private poleOf(left: number, right: number): number | undefined {
    const { equation, witnesses, landscape } = this.survey;
    const side = SIDES.find((candidate) => [left, right][candidate] === equation.domain[candidate]);
    if (side === undefined) return undefined;
    const [near, far] = [this.survey.outermost(side), witnesses[landscape.indexAt((left + right) / 2)]];
    const grows = (signal: number): boolean =>
      Math.abs(near.signals[signal]) >
      1e3 * (Math.abs(far.signals[signal]) + near.signals[WEIGHT] * this.survey.core.energy);
    return grows(POTENTIAL) || grows(COUPLING) ? equation.domain[side] : undefined;
  }
}

/** Whether a function is as rough over tiny steps as its fit is wrong: then no splitting would help. */
function isNoise(
  sample: (points: number[]) => number[],
  left: number,
  right: number,
  misfit: number,
): boolean {
  const length = right - left;
  const roughness = [0.23, 0.57, 0.81].map((place) => {
    const points = [0, 1, 2, 3, 4].map((step) => left + length * (place + step * 1.1e-5));
    return fourthDifference(sample(points), 2);
  });
  return roughness.filter((difference) => difference >= misfit / 4).length >= 2;
}
