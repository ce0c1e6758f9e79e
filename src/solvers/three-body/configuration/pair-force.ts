/** The force within one pair, as U(x) = V/ħ² of the mass-scaled distance x: its size, its far end and its lowest level. */
import { brief, KantorError, quote } from "../../../core/errors.js";
import { lazy } from "../../../core/lazy.js";
import { schrodinger } from "../../line/schrodinger.js";
import { findEdges, RADII, type RadialPotential } from "../pair/survey.js";

/** Two radii beyond any range in any units, at which the limit of a potential is read. */
const FAR = [2 ** 40, 2 ** 60];

/** A potential confines if it grows by this factor between them. A logarithm grows by 1.5. */
const CONFINING_GROWTH = 1.01;

/** Jumps are sought, and NaN is refused, within these multiples of the size of the force. */
const SEARCHED = [1e-3, 1e2];

/** A jump of x² U below this moves no level noticeably. */
const NEGLIGIBLE_JUMP = 1e-8;

/** A pair's level is found with walls of x² U lowered to this, which lets a wave in by 1e-6 of their radius. */
const HIGHEST_WALL = 1e12;

/** Far below any three-body tolerance in reach. */
const LEVEL_TOLERANCE = 1e-9;

/** Whether r³ V fails to die away, as for a Coulomb or a confining force. */
export function hasLongRange(potential: RadialPotential): boolean {
  if ((potential.domain?.[1] ?? Infinity) < Infinity) return false;
  const [far, farther] = FAR.map((r) => Math.abs(r ** 3 * potential(r)));
  return farther > 0 && CONFINING_GROWTH * farther >= far;
}

/** One pair's potential. */
export class PairPotential {
  /** U at infinity, which is Infinity if the pair is confined. */
  readonly limit: number;
  /** Whether U falls without end, which the other two pairs must then outweigh. `limit` is 0 in that case. */
  readonly isFalling: boolean;
  /** The x at which the force begins to matter; Infinity if there is no force. */
  readonly size: number;
  readonly attracts: boolean;
  /** Whether it falls no faster than 1/x². */
  readonly isLongRange: boolean;
  /** The x at which U jumps, and those that the user named. */
  readonly edges: number[];

  /** The lowest level of the pair, or `limit` if there is none. */
  readonly level = lazy(() => this.findLevel());

  constructor(
    readonly name: string,
    private readonly given: RadialPotential,
    private readonly units: { readonly scale: number; readonly hbar2: number },
    private readonly lowestL: number,
    hints: readonly number[],
  ) {
    const limit = this.findLimit();
    this.isFalling = limit === -Infinity;
    this.limit = this.isFalling ? 0 : limit;
    const offset = this.limit < Infinity ? this.limit : 0;
    const radii = RADII.filter((r) => r >= (given.domain?.[0] ?? 0) && r < FAR[0]).map(
      (r) => r * units.scale,
    );
    // Far from where it acts, a sound formula may overflow to NaN.
    const strengths = radii.map((x) => x * x * (this.raw(x) - offset) || 0);
    const deepest = strengths.reduce((least, value) => Math.min(least, value), 0);
    const highest = strengths.reduce((most, value) => Math.max(most, value), 0);
    if (deepest < 0 && strengths[0] < Math.max(-0.25, deepest / 2) && radii[0] === RADII[0] * units.scale) {
      throw new KantorError(
        `${name} falls to the centre as -1/r² or faster, so that there is no lowest state; give it a core`,
      );
    }
    this.attracts = deepest < 0;
    const last = Math.abs(strengths[strengths.length - 1]);
    this.isLongRange = last > NEGLIGIBLE_JUMP;
    // A pair feels a force once x² |U| is about 1. A core, where that holds from the start, counts by its outer end.
    const mark = Math.min(1, (this.attracts ? -deepest : highest) / 2);
    const isFelt = strengths.map((value) => (this.attracts ? -value : value) > mark);
    const start = isFelt[0] ? isFelt.indexOf(false) : isFelt.indexOf(true);
    this.size = radii[start] ?? Infinity;

    const searched = radii.filter((x) => x > SEARCHED[0] * this.size && x < SEARCHED[1] * this.size);
    const lowered = (x: number): number => Math.min(this.raw(x), HIGHEST_WALL / this.size ** 2);
    const isJump = (x: number): boolean =>
      x * x * Math.abs(lowered(x * (1 + 1e-13)) - lowered(x * (1 - 1e-13))) > NEGLIGIBLE_JUMP;
    const jumps = findEdges(lowered, searched, NEGLIGIBLE_JUMP).filter(isJump);
    this.edges = [...jumps, ...hints.map((r) => r * units.scale)].sort((a, b) => a - b);
    if (start < 0) this.at(Math.max(units.scale, radii[0]), Infinity);
  }

  /** U(x), with a repulsive core lowered to wall/x². */
  at(x: number, wall: number): number {
    const value = this.raw(x);
    if (Number.isNaN(value) && x > SEARCHED[1] * this.size && this.limit < Infinity) return this.limit;
    const isCore = this.limit < Infinity || x < this.size;
    const lowered = isCore
      ? Math.min(value, (this.limit < Infinity ? this.limit : 0) + wall / x ** 2)
      : value;
    if (Number.isFinite(lowered)) return lowered;
    throw new KantorError(
      `${this.name} is ${value} at r = ${brief(x / this.units.scale)}; check its formula there (only a core may be Infinity)`,
    );
  }

  private raw(x: number): number {
    const r = x / this.units.scale;
    const value = r > (this.given.domain?.[1] ?? Infinity) ? 0 : this.given(r);
    if (typeof value === "number") return value / this.units.hbar2;
    throw new KantorError(
      `${this.name} must return a real number, but returns ${quote(value)} at r = ${brief(r)}`,
    );
  }

  private findLimit(): number {
    const [far, farther] = FAR.map((r) => this.raw(r * this.units.scale) || 0);
    if (Number.isFinite(farther) && Math.abs(farther) <= CONFINING_GROWTH * Math.abs(far)) {
      return CONFINING_GROWTH * Math.abs(farther) < Math.abs(far) ? 0 : farther;
    }
    return farther > 0 ? Infinity : -Infinity;
  }

  private findLevel(): number {
    const { limit, lowestL, size } = this;
    if (this.isFalling || (!this.attracts && limit < Infinity)) return limit;
    // In units of the size, so that the user's units do not matter.
    const { energies } = schrodinger({
      potential: (t) =>
        t === 0 ? 0 : size ** 2 * this.levelPotential(t * size) + (lowestL * (lowestL + 1)) / t ** 2,
      domain: [0, Infinity],
      left: "dirichlet",
      breakpoints: this.edges.map((x) => x / size),
      tolerance: LEVEL_TOLERANCE,
    }).boundStates();
    return energies.length > 0 ? energies[0] / size ** 2 : limit;
  }

  private levelPotential(x: number): number {
    if (this.raw(x) === Infinity && this.limit === Infinity && x > this.size) return Infinity;
    return this.at(x, (HIGHEST_WALL * x * x) / this.size ** 2);
  }
}
