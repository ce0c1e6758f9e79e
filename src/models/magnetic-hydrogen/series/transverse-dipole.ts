/** The matrix of ρ between the perturbed Landau functions of |m| = μ and of μ - 1. */
import { remembered } from "../../../core/lazy.js";
import {
  checkState,
  distanceBetween,
  type LadderExpansion,
  type StateNumber,
} from "../../../symbolic/ladder-expansion.js";
import { Ladder } from "../../../symbolic/ladder.js";
import type { Vector } from "../../../symbolic/rayleigh-schrodinger.js";
import type { Series } from "../../../symbolic/series.js";
import type { Atom } from "./expansions.js";

/**
 * ⟨i, μ| ρ |j, μ - 1⟩. Between Landau functions,
 *
 *     ⟨n, μ| ρ |n', μ - 1⟩ = √(2/γ) [√(n + μ) δ(n', n) - √(n + 1) δ(n', n + 1)],
 *
 * so the two sets interleave as one ladder, with links n + μ and n + 1 in turn, on which ρ steps to a neighbour.
 * Two links in a row make one link of either set, so the vectors carry over with their offsets doubled.
 */
export function transverseDipole<T>(
  atom: Atom,
  upper: LadderExpansion<T>,
  lower: LadderExpansion<T>,
  i: StateNumber,
  j: StateNumber,
): Series<T> {
  const { arithmetic, order } = upper;
  const { integer, mul } = arithmetic;
  const n = arithmetic.from(checkState(i));
  const mu = arithmetic.from(atom.mu);
  const link = (offset: number): T =>
    arithmetic.sum([n, integer((offset >> 1) + 1), offset & 1 ? mu : integer(0)]);
  const ladder = new Ladder(arithmetic, remembered(link));
  const doubled = (vector: Vector<T>): Vector<T> =>
    new Map(Array.from(vector, ([offset, entry]) => [2 * offset, entry]));
  const rho = { up: () => integer(-1), diagonal: () => integer(0), down: () => integer(1) };
  const images = upper.vectors(i).map((vector) => ladder.apply(rho, doubled(vector)));
  const distance = 2 * distanceBetween(i, j) - 1;
  const coefficients = ladder.overlap(images, lower.vectors(j).map(doubled), distance, order);
  return upper.series(coefficients, mul(ladder.span(distance), arithmetic.from(atom.gamma.pow(-1).mul(2n))));
}
