/** Follows fast states along the parameter, so that their signs are continuous. */
import { checkMemory } from "../../core/memory.js";
import type { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { type Couplings, DegeneracyError } from "./couplings.js";
import { conventionalSigns, type Family, type SolvedPoint, solvePoint, withSigns } from "./family.js";

/** What a sweep keeps of a point. Q, H and the remainder have the sweep's signs; `vectors` times `signs` do. */
export interface SweptPoint extends Couplings {
  readonly parameter: number;
  readonly remainder: RealMatrix;
  readonly nextEnergy: number;
  readonly errors: Couplings;
  readonly signs: readonly number[];
  readonly space: unknown;
  readonly vectors: RealMatrix;
}

/** Two states that took each other's place between two values of the parameter. */
export interface Crossing {
  readonly lower: number;
  readonly parameter: number;
  readonly energy: number;
}

/** A state is recognised if it has turned by less than about 45°, and its speed rules out a further half turn. */
const LEAST_OVERLAP = 0.7;
const LONGEST_TURN = 1.5;

/** An avoided crossing narrower than this part of the range is a true one, for all that double precision can do. */
export const NARROWEST_CROSSING = 1e-9;

/** The points that have been solved, each joined to its nearest neighbour by steps in which every state is recognised. */
export class Sweep<Wave = unknown> {
  /** Ascending. */
  readonly points: SweptPoint[] = [];
  /** Where states were not recognised even across the shortest step. */
  readonly crossings: Crossing[] = [];
  /** Those of the first point that had any. */
  warnings: readonly string[] = [];
  onPoint?: () => void;
  private readonly states: number[];

  constructor(
    readonly family: Family<Wave>,
    readonly count: number,
  ) {
    this.states = Array.from({ length: count }, (_, i) => i);
  }

  /** The point at a value, after as many between it and the nearest as steps no shorter than `shortest` allow. */
  at(parameter: number, shortest: number): SweptPoint {
    const nearest = this.nearest(parameter);
    if (nearest?.parameter === parameter) return nearest;
    const { point, signs } = this.solve(parameter, shortest);
    return this.keep(point, signs);
  }

  /** The whole solution at a value, and the signs that the sweep gives its states. The point is not kept. */
  solve(parameter: number, shortest: number): { point: SolvedPoint<Wave>; signs: number[] } {
    const point = solvePoint(this.family, parameter, this.states);
    this.onPoint?.();
    for (let limit = shortest; ;) {
      const nearest = this.nearest(parameter);
      if (!nearest) return { point, signs: conventionalSigns(point) };
      const overlaps = point.system.overlaps(point.vectors, nearest.space, nearest.vectors);
      const step = Math.abs(parameter - nearest.parameter);
      const speed = (i: number): number => Math.sqrt(Math.min(point.H.get(i, i), nearest.H.get(i, i)));
      const lost = overlaps.findIndex(
        (overlap, i) => Math.abs(overlap) < LEAST_OVERLAP || step * speed(i) > LONGEST_TURN,
      );
      const signs = overlaps.map((overlap, i) => (overlap < 0 ? -1 : 1) * nearest.signs[i]);
      if (lost < 0) return { point, signs };
      if (step <= limit) {
        const middle = (parameter + nearest.parameter) / 2;
        this.crossings.push({ lower: lost, parameter: middle, energy: point.energies[lost] });
        return { point, signs };
      }
      try {
        // Not the middle, since symmetric ranges have their degeneracies there.
        this.at(nearest.parameter + 0.4871 * (parameter - nearest.parameter), shortest);
      } catch (error) {
        if (!(error instanceof DegeneracyError)) throw error;
        limit = step;
      }
    }
  }

  /**
   * A point far out in a tail, where states may travel without changing shape and so lose all overlap. Each that has
   * takes the sign that keeps its couplings to the lower states like those of the nearest point.
   */
  leap(parameter: number): SweptPoint {
    const nearest = this.nearest(parameter) as SweptPoint;
    if (nearest.parameter === parameter) return nearest;
    const point = solvePoint(this.family, parameter, this.states);
    this.onPoint?.();
    const signs: number[] = [];
    point.system.overlaps(point.vectors, nearest.space, nearest.vectors).forEach((overlap, j) => {
      const likeness = signs.reduce(
        (sum, sign, i) => sum + sign * point.Q.get(i, j) * nearest.Q.get(i, j),
        0,
      );
      const evidence =
        Math.abs(overlap) >= LEAST_OVERLAP ? overlap * nearest.signs[j] : likeness || nearest.signs[j];
      signs.push(evidence < 0 ? -1 : 1);
    });
    return this.keep(point, signs);
  }

  /** Forgets the points that fail a test. */
  retain(test: (point: SweptPoint) => boolean): void {
    this.points.splice(0, this.points.length, ...this.points.filter(test));
  }

  private nearest(parameter: number): SweptPoint | undefined {
    const distance = (point: SweptPoint): number => Math.abs(point.parameter - parameter);
    let nearest: SweptPoint | undefined;
    for (const point of this.points) if (!nearest || distance(point) < distance(nearest)) nearest = point;
    return nearest;
  }

  private keep(point: SolvedPoint, signs: number[]): SweptPoint {
    const { parameter, energies, derivatives, nextEnergy, vectors } = point;
    checkMemory(
      `a sweep of ${this.points.length + 1} points`,
      (this.points.length + 1) * (vectors.data.length + 5 * this.count ** 2),
      "use fewer states or points, or a reduced basis",
    );
    const kept = {
      parameter,
      energies,
      derivatives,
      nextEnergy,
      Q: withSigns(point.Q, signs),
      H: withSigns(point.H, signs),
      remainder: withSigns(point.remainder, signs),
      errors: point.errors ?? point.floors,
      signs,
      space: point.system.space,
      vectors,
    };
    if (this.warnings.length === 0) this.warnings = point.warnings;
    this.points.splice(this.points.findLastIndex((other) => other.parameter < parameter) + 1, 0, kept);
    return kept;
  }
}
