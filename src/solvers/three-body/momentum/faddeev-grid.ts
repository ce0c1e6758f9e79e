/**
 * The Faddeev equation of three bosons for a force of finite rank. With H₀ = p² + q² and F(p, q) = g(p) · f(q),
 *
 *     τ⁻¹(E - q²) f(q) + ∫ q'² dq' Z(q, q'; E) f(q') = 0,    Z = c ∫ dx g(p̄) g(p')ᵀ/(p'² + q'² - E),
 *     p̄² = (q² + 4q'² + 4qq'x)/3,    p'² = (4q² + q'² + 4qq'x)/3.
 *
 * On a grid in q this is M(E) f = 0. M is symmetric, and fᵀ M' f is the norm of the whole wave function.
 */
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { axpy, gemm } from "../../../linalg/simd/blas.js";
import { scratch, withWorkspace } from "../../../linalg/workspace.js";
import { gaussLegendre } from "../../../numerics/quadrature.js";
import { range } from "../../../numerics/range.js";
import { findRoot } from "../../../numerics/roots.js";
import {
  highestMomentum,
  inversePropagator,
  type PairForce,
  type SeparablePair,
} from "../pair/separable-pair.js";

/** c: two permutations, each with the Jacobian (2/√3)³ and an azimuth of 2π. */
export const EXCHANGE = (32 * Math.PI) / (3 * Math.sqrt(3));

/**
 * What each level uses: steps in ln q below the typical momentum and, in addition, above it;
 * a step in q times the radius of a sharp wall; and the least and most Gauss points in x.
 */
const settings = (level: number) => ({
  lowStep: 0.6 / (1 + 0.2 * level),
  highStep: 0.6 / 1.42 ** level,
  wallStep: 1.2 / (1 + 0.15 * level),
  angles: [8 + level, 16 + 8 * level],
});

/** The equation on the grid of one level. */
export class FaddeevGrid {
  /** Descending, so that the shallow states are eliminated last. */
  readonly momenta: number[];
  /** The roots of the weights of ∫ q² dq. The unknowns are f(q) times these. */
  readonly roots: number[];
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
    this.momenta = range(Math.ceil(u(top)))
      .map((k) => findRoot((q) => u(q) - k - 0.5, [0, 2 * top]))
      .reverse();
    this.roots = this.momenta.map(
      (q) =>
        q /
        Math.sqrt(
          1 / (lowStep * Math.hypot(q, low)) + 1 / (highStep * Math.hypot(q, knee)) + wall / wallStep,
        ),
    );
    this.size = this.momenta.length * pair.rank;
  }

  /** The upper blocks of M(E) and, if wanted, the whole of its derivative by E. */
  assemble(energy: number, slope?: RealMatrix): RealMatrix {
    const { pair, momenta, roots, size } = this;
    const { rank } = pair;
    const matrix = new RealMatrix(size, size);
    const powers = slope ? 2 : 1;
    this.withExchange(energy, powers, (exchange) => {
      momenta.forEach((q, i) => {
        for (let j = i; j < momenta.length; j++) {
          const z = exchange(q, momenta[j], roots[i] * roots[j]);
          for (let a = 0; a < rank; a++) {
            for (let b = 0; b < rank; b++) {
              const [row, column] = [i * rank + a, j * rank + b];
              matrix.data[row * size + column] = z[a * powers * rank + b];
              if (!slope) continue;
              slope.data[row * size + column] = z[(2 * a + 1) * rank + b];
              slope.data[column * size + row] = z[(2 * a + 1) * rank + b];
            }
          }
        }
      });
    });
    const addBlock = (target: RealMatrix, i: number, { data }: RealMatrix): void => {
      data.forEach((entry, at) => {
        target.data[(i * rank + Math.floor(at / rank)) * size + i * rank + (at % rank)] += entry;
      });
    };
    momenta.forEach((q, i) => {
      addBlock(matrix, i, inversePropagator(pair, q * q - energy));
      if (slope) addBlock(slope, i, pair.overlap(q * q - energy, 2));
    });
    return matrix;
  }

  /** The norm of the one Faddeev component with these unknowns. */
  componentNorm(energy: number, unknowns: Float64Array): number {
    const { rank } = this.pair;
    return this.momenta.reduce((sum, q, i) => {
      const f = unknowns.subarray(i * rank, (i + 1) * rank);
      const image = this.pair.overlap(q * q - energy, 2).apply(f);
      return f.reduce((inner, entry, a) => inner + entry * image[a], sum);
    }, 0);
  }

  /** ∫ q'² dq' Z(q, q') f(q'), at any q. */
  exchanged(energy: number, unknowns: Float64Array, q: number): Float64Array {
    const { rank } = this.pair;
    const sum = new Float64Array(rank);
    this.withExchange(energy, 1, (exchange) => {
      this.momenta.forEach((other, j) => {
        const z = new RealMatrix(rank, rank, exchange(q, other, this.roots[j]));
        axpy(1, z.apply(unknowns.subarray(j * rank, (j + 1) * rank)), sum);
      });
    });
    return sum;
  }

  /** Lends a function for factor · Z(q, q'). With two `powers`, each row of Z is followed by that of dZ/dE. */
  private withExchange(
    energy: number,
    powers: number,
    use: (exchange: (q: number, other: number, factor: number) => Float64Array) => void,
  ): void {
    const { pair } = this;
    const { rank } = pair;
    const { reach } = this.force;
    const [least, most] = settings(this.level).angles;
    const width = powers * rank;
    withWorkspace(() => {
      const left = scratch(most * rank);
      const right = scratch(most * width);
      const product = scratch(rank * width);
      use((q, other, factor) => {
        // At large momenta the form factors peak near x = -1, so 1 + x is spaced geometrically from that scale.
        const rate = (4 * q * other) / 3;
        const outer = (q - 2 * other) ** 2 / 3;
        const inner = (2 * q - other) ** 2 / 3;
        const scale = Math.min(2, (Math.min(outer, inner) + 0.25 / reach ** 2) / rate);
        const span = Math.log1p(2 / scale);
        const count = Math.min(most, least + Math.ceil(1.5 * Math.min(q, other) * reach));
        const { points, weights } = gaussLegendre(count);
        for (let k = 0; k < count; k++) {
          const y = scale * Math.expm1(span * points[k]);
          const green = 1 / (inner + rate * y + other * other - energy);
          const weight = EXCHANGE * factor * weights[k] * span * (y + scale) * green;
          pair.formFactors(Math.sqrt(outer + rate * y), left, k * rank);
          pair.formFactors(Math.sqrt(inner + rate * y), right, k * width);
          for (let at = k * width, end = at + rank; at < end; at++) {
            right[at] *= weight;
            if (powers === 2) right[at + rank] = right[at] * green;
          }
        }
        gemm({ rows: rank, columns: width, inner: count, a: left, transposeA: true, b: right, c: product });
        return product;
      });
    });
  }
}
