/**
 * Vectors on a ladder of orthonormal states, whose operators couple neighbours by multiples of √link.
 *
 * A vector belongs to one rung, its origin. Its entry at offset s stands for that entry times the root of the product
 * of the links between the origin and rung s. No root is ever taken and no norm divided by, so polynomials stay
 * polynomials and nothing overflows at high quantum numbers.
 */
import { remembered } from "../core/lazy.js";
import type { Field } from "./arithmetic.js";
import { gathered, type Vector } from "./rayleigh-schrodinger.js";

/** O|s⟩ = up(s) √link(s) |s+1⟩ + diagonal(s) |s⟩ + down(s) √link(s-1) |s-1⟩. */
export interface LadderOperator<T> {
  up(offset: number): T;
  diagonal(offset: number): T;
  down(offset: number): T;
}

/** A ladder, seen from one of its rungs. */
export class Ladder<T> {
  /** The product of the links between the origin and a rung. */
  readonly span: (offset: number) => T;

  constructor(
    readonly field: Field<T>,
    /** The link between the rungs `offset` and `offset + 1`. The ladder ends where it vanishes. */
    readonly link: (offset: number) => T,
  ) {
    this.span = remembered((offset) => {
      if (offset === 0) return field.integer(1);
      return field.mul(this.span(offset - Math.sign(offset)), link(offset > 0 ? offset - 1 : offset));
    });
  }

  apply(operator: LadderOperator<T>, vector: Vector<T>): Vector<T> {
    const { mul, isZero } = this.field;
    const terms: [number, T][] = [];
    for (const [offset, entry] of vector) {
      const diagonal = operator.diagonal(offset);
      if (!isZero(diagonal)) terms.push([offset, mul(diagonal, entry)]);
      for (const step of [1, -1]) {
        const link = this.link(step > 0 ? offset : offset - 1);
        const factor = step > 0 ? operator.up(offset) : operator.down(offset);
        if (isZero(link) || isZero(factor)) continue;
        // A step outwards adds a root to the span. A step inwards meets one that is there already.
        terms.push([offset + step, mul(step * offset < 0 ? mul(factor, link) : factor, entry)]);
      }
    }
    return gathered(this.field, terms);
  }

  /**
   * The orders 0 to `order` of ⟨left|right⟩ over √span(distance), for series of vectors. The origin of `left` is this
   * one, and that of `right` is `distance` rungs above it.
   */
  overlap(left: readonly Vector<T>[], right: readonly Vector<T>[], distance: number, order: number): T[] {
    const { integer, sum, mul } = this.field;
    const low = Math.min(0, distance);
    const high = Math.max(0, distance);
    // The links outside the two origins are in both spans, and those between them are in exactly one.
    const shared = remembered((offset: number): T => {
      if (offset > high) return mul(shared(offset - 1), this.link(offset - 1));
      return offset < low ? mul(shared(offset + 1), this.link(offset)) : integer(1);
    });
    return Array.from({ length: order + 1 }, (_, k) => {
      const terms: [number, T][] = [];
      for (let j = 0; j <= k; j++) {
        if (!right[k - j]?.size) continue;
        for (const [offset, entry] of left[j] ?? []) {
          const other = right[k - j].get(offset - distance);
          if (other !== undefined) terms.push([offset, mul(entry, other)]);
        }
      }
      return sum(Array.from(gathered(this.field, terms), ([offset, term]) => mul(shared(offset), term)));
    });
  }
}
