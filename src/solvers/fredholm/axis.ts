import type { Point } from "../../blending/product-grid.js";
import { brief, KantorError, quote } from "../../core/errors.js";
import { linspace } from "../../numerics/range.js";
import { type CoordinateMap, mapOnto } from "../../spline-projection/coordinate-map.js";

/** An infinite range is drawn out to this many scales, where an exponential has fallen to a thousandth. */
const SHOWN_SCALES = 7;

/** A point this far outside a range, as a share of its size, is an end spoilt by rounding. */
const ROUNDING = 1e-12;

/** The range of one variable s. Fixed methods put their nodes in `box`: the range itself, or [-1, 1] if it is infinite. */
export class Axis {
  readonly isFinite: boolean;
  readonly box: readonly [number, number];
  /** From x in the box to s. */
  readonly map: CoordinateMap;
  /** The finite end from which distances count, or 0 on the whole line. */
  readonly origin: number;

  constructor(
    readonly from: number,
    readonly to: number,
    readonly scale = to - from,
    /** Strictly inside the range. */
    readonly breakpoints: readonly number[] = [],
  ) {
    this.isFinite = Number.isFinite(to - from);
    this.box = this.isFinite ? [from, to] : [-1, 1];
    this.map = mapOnto([from, to], scale);
    this.origin = [from, to].find(Number.isFinite) ?? 0;
  }

  /** x, held `gap` away from an infinite end, where a function can be had only as a limit. */
  shortOfInfinity(x: number, gap: number): number {
    if (this.to === Infinity && x > 1 - gap) return 1 - gap;
    return this.from === -Infinity && x < gap - 1 ? gap - 1 : x;
  }

  /** The part of the range that is drawn. */
  window(): [number, number] {
    const reach = SHOWN_SCALES * this.scale;
    return [
      Number.isFinite(this.from) ? this.from : this.origin - reach,
      Number.isFinite(this.to) ? this.to : this.origin + reach,
    ];
  }

  /** Evenly spaced points of the window. */
  samples(count: number): number[] {
    return linspace(...this.window(), count);
  }

  /** Requires a finite point of the range. */
  check(name: string, s: unknown): number {
    const slack = ROUNDING * (this.scale + Math.abs(this.origin));
    if (typeof s === "number" && Number.isFinite(s) && s >= this.from - slack && s <= this.to + slack) {
      return Math.min(this.to, Math.max(this.from, s));
    }
    throw new KantorError(`${name} must be a number in the domain ${this.toString()}, but is ${quote(s)}`);
  }

  toString(): string {
    const from = this.from === -Infinity ? "(-∞" : `[${brief(this.from)}`;
    return `${from}, ${this.to === Infinity ? "∞)" : `${brief(this.to)}]`}`;
  }
}

/** The names of the variables. */
export const VARIABLES = ["s", "t"];

/** A function of a point, as one of loose coordinates that are checked against the domain. `save` reads its range. */
export function overDomain<Coordinates extends number[], Value>(
  axes: readonly Axis[],
  f: (point: Point) => Value,
): (...point: Coordinates) => Value {
  const checked = (...point: Coordinates): Value =>
    f(axes.map((axis, k) => axis.check(VARIABLES[k], point[k])));
  const ranges = axes.map(({ from, to }) => [from, to]);
  return Object.assign(checked, { range: ranges.length === 1 ? ranges[0] : ranges });
}
