import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../linalg/dense/symmetric-eigen.js";
import { compositeRule, gaussLegendre } from "../../numerics/quadrature.js";
import { linspace, range } from "../../numerics/range.js";
import { radialFunction } from "./states.js";

/** A level of a shell under the potential r² A(θ), by perturbation theory. */
export interface ShellLevel {
  /** The term of first order in the potential. */
  readonly first: number;
  /** The term of second order. */
  readonly second: number;
  /** 1 or -1 under z → -z. */
  readonly parity: number;
  /** The state in lowest order: the amplitudes of |n l m⟩, for l from |m| up. */
  readonly amplitudes: number[];
}

const POINTS = 20;

/** The radius at which the density of shell n has fallen to rounding. */
export function shellRadius(n: number): number {
  return n * (3 * n + 40);
}

/**
 * The levels of shell n by ascending first order, where `angular(l, l')` is the matrix of A.
 *
 * The second order needs every state of hydrogen, the continuum too. The Sturmian functions
 * S_kl(r) = (k²/n) R_kl(kr/n) hold them all: they obey (H - E_n) S = (k - n) S/(n r) and are orthonormal with weight 1/r,
 * and r² reaches only three of them beyond the shell. So the sum is finite:
 *
 *     E⁽²⁾ = -Σ_{l, k ≠ n} ⟨S_kl| V - E⁽¹⁾ |ψ⟩² n/(k - n)
 */
export function shellLevels(
  n: number,
  m: number,
  angular: (l: number, other: number) => number,
): ShellLevel[] {
  const { points, weights } = compositeRule(gaussLegendre(POINTS), linspace(0, shellRadius(n), 2 * n + 10));
  const sturmian = (k: number, l: number): Float64Array =>
    points.map((r) => (k ** 2 / n) * radialFunction(k, l, (k * r) / n));
  const moment = (left: Float64Array, right: Float64Array, power: number): number =>
    points.reduce((sum, r, i) => sum + weights[i] * r ** (2 + power) * left[i] * right[i], 0);

  const levels = [0, 1].flatMap((odd) => {
    const members = range(n).filter((l) => l >= m && (l - m) % 2 === odd);
    if (members.length === 0) return [];
    const shell = members.map((l) => points.map((r) => radialFunction(n, l, r)));
    const { values, vectors } = symmetricEigen(
      RealMatrix.fromFunction(
        members.length,
        members.length,
        (i, j) => angular(members[i], members[j]) * moment(shell[i], shell[j], 2),
      ),
    );
    const outside = [...members, members[members.length - 1] + 2].flatMap((l) =>
      range(n + 4)
        .filter((k) => k > l && k !== n && k >= n - 3)
        .map((k) => {
          const bra = sturmian(k, l);
          const potential = members.map(
            (other, j) => angular(l, other) && angular(l, other) * moment(bra, shell[j], 2),
          );
          return {
            k,
            potential,
            overlap: members.map((other, j) => (other === l ? moment(bra, shell[j], 0) : 0)),
          };
        }),
    );
    return Array.from(values, (first, v) => {
      const column = vectors.column(v);
      const second = outside.reduce((sum, { k, potential, overlap }) => {
        const element = column.reduce(
          (total, entry, j) => total + entry * (potential[j] - first * overlap[j]),
          0,
        );
        return sum - (element ** 2 * n) / (k - n);
      }, 0);
      const amplitudes = range(n - m).map((i) => column[members.indexOf(m + i)] ?? 0);
      return { first, second, parity: 1 - 2 * odd, amplitudes };
    });
  });
  return levels.sort((a, b) => a.first - b.first);
}
