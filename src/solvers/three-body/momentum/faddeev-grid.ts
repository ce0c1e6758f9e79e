/**
 * The Faddeev equation of three bosons for a force of finite rank. With H₀ = p² + q² and F(p, q) = g(p) · f(q),
 *
 *     τ⁻¹(E - q²) f(q) + ∫ q'² dq' Z(q, q'; E) f(q') = 0,    Z = c ∫ dx g(p̄) g(p')ᵀ/(p'² + q'² - E),
 *     p̄² = (q² + 4q'² + 4qq'x)/3,    p'² = (4q² + q'² + 4qq'x)/3.
 *
 * At total angular momentum zero the spectator has the l of the pair. So g lists the terms of every wave, each times
 * √(2l + 1) P_l of the angle between p̄ and q, or between p' and q'.
 *
 * On a grid in q this is M(E) f = 0. M is symmetric, and fᵀ M' f is the norm of the whole wave function.
 */
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { axpy, dot, gemm } from "../../../linalg/simd/blas.js";
import { scratch, withWorkspace } from "../../../linalg/workspace.js";
import { gaussLegendre } from "../../../numerics/quadrature.js";
import { range } from "../../../numerics/range.js";
import { findRoot } from "../../../numerics/roots.js";
import { highestMomentum, type PairForce, type SeparablePair } from "../pair/separable-pair.js";
import { addDiagonalBlock, Spectator } from "./spectator.js";

/** c: two permutations, each with the Jacobian (2/√3)³ and an azimuth of 2π. */
export const EXCHANGE = (32 * Math.PI) / (3 * Math.sqrt(3));

/**
 * What each level uses: steps in ln q below the typical momentum and, in addition, above it;
 * a step in q times the radius of a sharp wall; and the least and most Gauss points in x for s waves.
 */
const settings = (level: number) => ({
  lowStep: 0.6 / (1 + 0.2 * level),
  highStep: 0.6 / 1.42 ** level,
  wallStep: 1.2 / (1 + 0.15 * level),
  angles: [8 + level, 16 + 8 * level],
});

/** Each unit of l, on either side of Z, adds this many Gauss points in x, as for a polynomial. */
const ANGLES_PER_WAVE = 0.5;

/** The equation on the grid of one level. */
export class FaddeevGrid {
  /** Descending, so that the shallow states are eliminated last. */
  readonly spectators: Spectator[];
  /** The roots of the weights of ∫ q² dq. The unknowns are f(q) times these. */
  readonly roots: number[];
  /** The first unknown of each spectator, and then their number. */
  readonly starts = [0];
  readonly size: number;

  /** `lowest` is the smallest momentum on whose scale anything varies. */
  constructor(
    private readonly force: PairForce,
    readonly pair: SeparablePair,
    private readonly level: number,
    lowest: number,
  ) {
    // The integrands are even and analytic in q, so the midpoint rule in an odd u(q) converges exponentially.
    const { lowStep, highStep, wallStep } = settings(level);
    const { momentum, wall } = force;
    const low = Math.min(lowest, momentum);
    const knee = 2 * momentum;
    const u = (q: number): number =>
      Math.asinh(q / low) / lowStep + Math.asinh(q / knee) / highStep + (q * wall) / wallStep;
    const top = highestMomentum(force, level);
    const momenta = range(Math.ceil(u(top)))
      .map((k) => findRoot((q) => u(q) - k - 0.5, [0, 2 * top]))
      .reverse();
    this.roots = momenta.map(
      (q) =>
        q /
        Math.sqrt(
          1 / (lowStep * Math.hypot(q, low)) + 1 / (highStep * Math.hypot(q, knee)) + wall / wallStep,
        ),
    );
    const higher = force.higherWaves?.(level, pair);
    this.spectators = momenta.map((q, i) => new Spectator(q, pair, higher?.(q, this.roots[i] ** 2)));
    this.spectators.forEach(({ rank }, i) => this.starts.push(this.starts[i] + rank));
    this.size = this.starts[momenta.length];
  }

  /** The upper blocks of M(E) and, if wanted, the whole of its derivative by E. */
  assemble(energy: number, slope?: RealMatrix): RealMatrix {
    const { spectators, roots, starts, size } = this;
    const matrix = new RealMatrix(size, size);
    const powers = slope ? 2 : 1;
    this.withExchange(energy, powers, (exchange) => {
      spectators.forEach((spectator, i) => {
        for (let j = i; j < spectators.length; j++) {
          const z = exchange(spectator, spectators[j], roots[i] * roots[j]);
          const { rank } = spectators[j];
          for (let a = 0; a < spectator.rank; a++) {
            const row = starts[i] + a;
            for (let b = 0; b < rank; b++) {
              const column = starts[j] + b;
              matrix.data[row * size + column] = z[a * powers * rank + b];
              if (!slope) continue;
              slope.data[row * size + column] = z[(2 * a + 1) * rank + b];
              slope.data[column * size + row] = z[(2 * a + 1) * rank + b];
            }
          }
        }
      });
    });
    spectators.forEach((spectator, i) => {
      addDiagonalBlock(matrix, starts[i], spectator.inversePropagator(energy));
      if (slope) addDiagonalBlock(slope, starts[i], spectator.slope(energy));
    });
    return matrix;
  }

  /** The norm of the one Faddeev component with these unknowns. */
  componentNorm(energy: number, unknowns: Float64Array): number {
    return this.spectators.reduce((sum, spectator, i) => {
      const f = unknowns.subarray(this.starts[i], this.starts[i + 1]);
      return sum + dot(f, spectator.slope(energy).apply(f));
    }, 0);
  }

  /** The s wave of ∫ q'² dq' Z(q, q') f(q'), at any q. */
  exchanged(energy: number, unknowns: Float64Array, q: number): Float64Array {
    const spectator = new Spectator(q, this.pair);
    const sum = new Float64Array(spectator.rank);
    this.withExchange(energy, 1, (exchange) => {
      this.spectators.forEach((other, j) => {
        const z = new RealMatrix(spectator.rank, other.rank, exchange(spectator, other, this.roots[j]));
        axpy(1, z.apply(unknowns.subarray(this.starts[j], this.starts[j + 1])), sum);
      });
    });
    return sum;
  }

  /** Lends a function for factor · Z(q, q'). With two `powers`, each row of Z is followed by that of dZ/dE. */
  private withExchange(
    energy: number,
    powers: number,
    use: (exchange: (first: Spectator, second: Spectator, factor: number) => Float64Array) => void,
  ): void {
    const { reach } = this.force;
    const [least, most] = settings(this.level).angles;
    const widest = Math.max(...this.spectators.map(({ rank }) => rank));
    const highest = Math.max(...this.spectators.map((spectator) => spectator.highest));
    const room = most + Math.ceil(ANGLES_PER_WAVE * 2 * highest);
    withWorkspace(() => {
      const left = scratch(room * widest);
      const right = scratch(room * powers * widest);
      const product = scratch(widest * powers * widest);
      use((first, second, factor) => {
        const [q, other] = [first.q, second.q];
        const { rank } = second;
        const width = powers * rank;
        // At large momenta the form factors peak near x = -1, so 1 + x is spaced geometrically from that scale.
        const rate = (4 * q * other) / 3;
        const outer = (q - 2 * other) ** 2 / 3;
        const inner = (2 * q - other) ** 2 / 3;
        const scale = Math.min(2, (Math.min(outer, inner) + 0.25 / reach ** 2) / rate);
        const span = Math.log1p(2 / scale);
        const count =
          Math.min(most, least + Math.ceil(1.5 * Math.min(q, other) * reach)) +
          Math.ceil(ANGLES_PER_WAVE * (first.highest + second.highest));
        const { points, weights } = gaussLegendre(count);
        for (let k = 0; k < count; k++) {
          const y = scale * Math.expm1(span * points[k]);
          const green = 1 / (inner + rate * y + other * other - energy);
          const weight = EXCHANGE * factor * weights[k] * span * (y + scale) * green;
          first.formFactors(
            Math.sqrt(outer + rate * y),
            (q + 2 * other * (y - 1)) / Math.sqrt(3),
            left,
            k * first.rank,
          );
          second.formFactors(
            Math.sqrt(inner + rate * y),
            (other + 2 * q * (y - 1)) / Math.sqrt(3),
            right,
            k * width,
          );
          for (let at = k * width, end = at + rank; at < end; at++) {
            right[at] *= weight;
            if (powers === 2) right[at + rank] = right[at] * green;
          }
        }
        gemm({
          rows: first.rank,
          columns: width,
          inner: count,
          a: left,
          transposeA: true,
          b: right,
          c: product,
        });
        return product.subarray(0, first.rank * width);
      });
    });
  }
}
