/** Pieces of an axis, on which functions are polynomials through Gauss points. */
import { gaussLegendre } from "../../numerics/quadrature.js";
import type { Axis } from "./axis.js";

/** The way to infinity. */
interface Tail {
  readonly start: number;
  readonly length: number;
  /** Whether functions must vanish at infinity, because the kernel alone is not integrable there. */
  readonly isDamped: boolean;
}

/**
 * A piece of an axis, with a coordinate z from `from` to `to`. On a finite piece z is s. A tail runs from `start`
 * to infinity as s = start ± length (1 - |z|)/|z|, with z in [-1, 0] for the upper sign and in [0, 1] for the lower.
 * Infinity is at z = 0, where numbers are densest.
 */
export class Panel {
  constructor(
    readonly from: number,
    readonly to: number,
    readonly tail?: Tail,
  ) {}

  /** Which way a tail runs. */
  private get direction(): number {
    return this.from < 0 ? 1 : -1;
  }

  /** s(z). */
  point(z: number): number {
    if (!this.tail) return z;
    return this.tail.start + (this.direction * this.tail.length * (1 - Math.abs(z))) / Math.abs(z);
  }

  /** ds/dz. */
  slope(z: number): number {
    return this.tail ? this.tail.length / (z * z) : 1;
  }

  /** Functions on the panel are this times a polynomial. */
  envelope(z: number): number {
    return this.tail?.isDamped ? Math.abs(z) : 1;
  }

  /** z(s), which is not between `from` and `to` if s is outside the panel. */
  coordinate(s: number): number {
    if (!this.tail) return s;
    const distance = Math.max(0, this.direction * (s - this.tail.start));
    return (-this.direction * this.tail.length) / (this.tail.length + distance);
  }

  /** The z at a share of the way through the panel. */
  at(share: number): number {
    return this.from + (this.to - this.from) * share;
  }

  /** The inverse of `at`. */
  share(z: number): number {
    return (z - this.from) / (this.to - this.from);
  }

  /** The least change of z that is sure to change s. */
  grain(z: number): number {
    const shift = this.tail ? (Math.abs(this.tail.start) / this.tail.length) * z * z : 0;
    return Number.EPSILON * (Math.abs(z) + shift);
  }

  /** The two parts on either side of a share of the way. A tail sheds a finite part and doubles its length. */
  split(share: number): Panel[] {
    if (!this.tail) return [new Panel(this.from, this.at(share)), new Panel(this.at(share), this.to)];
    const { start, length } = this.tail;
    const next = this.point(this.at(0.5));
    const rest = new Panel(this.from, this.to, { ...this.tail, start: next, length: 2 * length });
    return next > start ? [new Panel(start, next), rest] : [rest, new Panel(next, start)];
  }
}

/** Panels between the edges and the breakpoints, and a tail of the given length at each infinite end. */
export function panelsOf(
  axis: Axis,
  edges: readonly number[],
  tailLength: number,
  isDamped = false,
): Panel[] {
  const ends = [axis.from, axis.to].filter(Number.isFinite);
  const sorted = [...new Set([...ends, ...edges, ...axis.breakpoints])].sort((a, b) => a - b);
  const panels = sorted.slice(1).map((to, k) => new Panel(sorted[k], to));
  const tail = (start: number): Tail => ({
    start,
    isDamped,
    length: Math.max(tailLength, Math.abs(start - axis.origin)),
  });
  if (axis.from === -Infinity) panels.unshift(new Panel(0, 1, tail(sorted[0])));
  if (axis.to === Infinity) panels.push(new Panel(-1, 0, tail(sorted[sorted.length - 1])));
  return panels;
}

/** The Lagrange polynomials through the Gauss points of [0, 1]. */
export class GaussBasis {
  readonly points: Float64Array;
  readonly weights: Float64Array;
  private readonly barycentric: Float64Array;

  constructor(readonly size: number) {
    ({ points: this.points, weights: this.weights } = gaussLegendre(size));
    // For Gauss points the barycentric weights follow from those of the quadrature.
    this.barycentric = this.points.map((x, j) => (-1) ** j * Math.sqrt(x * (1 - x) * this.weights[j]));
  }

  /** Writes the value of each polynomial at x. */
  values(x: number, values: Float64Array = new Float64Array(this.size)): Float64Array {
    let sum = 0;
    for (let j = 0; j < this.size; j++) {
      if (x === this.points[j]) return values.fill(0).fill(1, j, j + 1);
      values[j] = this.barycentric[j] / (x - this.points[j]);
      sum += values[j];
    }
    const factor = 1 / sum;
    for (let j = 0; j < this.size; j++) values[j] *= factor;
    return values;
  }
}
