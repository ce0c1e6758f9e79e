/**
 * The s-wave Faddeev equation on an arc x = ρ cos θ, y = ρ sin θ, by Hermite collocation. For u = √ρ U it is u″ = W u,
 *
 *   W u = (-ρ⁻² ∂²/∂θ² + V - 1/(4ρ²) - E) u - λ V ∫ u dθ′,   from |π/3 - θ| to π/2 - |π/6 - θ|.
 *
 * Functions are held as their values at the collocation points.
 */
import { generalEigen } from "../../linalg/dense/general-eigen.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../linalg/dense/symmetric-eigen.js";
import { applyRule, compositeRule, gaussLegendre } from "../../numerics/quadrature.js";
import { linspace, range } from "../../numerics/range.js";
import { findRoot } from "../../numerics/roots.js";
import { HermiteCollocation } from "../../spline-projection/hermite-collocation.js";
import type { Particles } from "./system.js";

/** A right angle: the end of the arc at which the pair coincides. */
export const QUARTER = Math.PI / 2;

/** Points on each side of a jump of the potential, for its moments. */
const MOMENT_POINTS = 8;

/**
 * Knots with `even` intervals spread evenly, and `graded` more that shrink geometrically towards π/2, down to the angle
 * `finest`. A geometric grid looks the same from every radius, so it resolves the dimer on all arcs without moving.
 */
export function crowdedKnots(intervals: number, even: number, graded: number, finest: number): number[] {
  const share = (gap: number): number =>
    ((even * gap) / QUARTER + (graded * Math.log1p(gap / finest)) / Math.log1p(QUARTER / finest)) /
    (even + graded);
  const inner = linspace(1, 0, intervals + 1).slice(1, -1);
  return [0, ...inner.map((level) => QUARTER - findRoot((gap) => share(gap) - level, [0, QUARTER])), QUARTER];
}

/** Real eigenvectors as columns. A conjugate pair, which only unresolved waves form, gives its two parts. */
function realEigenvectors(matrix: RealMatrix): Float64Array {
  const { values, vectors } = generalEigen(matrix);
  return vectors.re.map((re, at) => (values[at % matrix.columns].im > 0 ? vectors.im[at] : re));
}

/** The operators of the equation on a fixed grid in θ. */
export class AngularGrid {
  readonly basis: HermiteCollocation;
  readonly size: number;
  /** -∂²/∂θ². */
  private readonly curvature: RealMatrix;
  /** λ ∫ dθ′. */
  private readonly exchange: RealMatrix;
  private readonly perInterval: number;

  constructor(
    private readonly particles: Particles,
    knots: readonly number[],
    private readonly multiplicities: readonly number[],
  ) {
    // The curvature vanishes with y, but not with x if the potential is singular there.
    const left = multiplicities[0] === 3 ? [0, 2] : [0];
    const basis = new HermiteCollocation(knots, multiplicities, { left, right: [0] });
    this.basis = basis;
    this.size = basis.size;
    this.perInterval = basis.size / (knots.length - 1);
    this.curvature = basis.matrix(2).mul(basis.interpolation()).scale(-1);
    const integrals = Array.from(basis.points, (theta) =>
      basis.integrals(Math.abs(Math.PI / 3 - theta), QUARTER - Math.abs(Math.PI / 6 - theta)),
    );
    this.exchange = RealMatrix.from(integrals).mul(basis.interpolation()).scale(particles.exchange);
  }

  /** Writes factor · W + shift, on the arc of this radius, to `entries`. */
  operator(radius: number, energy: number, factor: number, shift: number, entries: Float64Array): void {
    const { size } = this;
    const [curvature, exchange] = [this.curvature.data, this.exchange.data];
    const potential = this.potential(radius);
    const centrifugal = factor / radius ** 2;
    for (let i = 0; i < size; i++) {
      const v = factor * potential[i];
      for (let at = i * size; at < (i + 1) * size; at++) {
        entries[at] = centrifugal * curvature[at] - v * exchange[at];
      }
      entries[i * size + i] += v - centrifugal / 4 - factor * energy + shift;
    }
  }

  /** λ V ∫ u dθ′ for each column u. */
  source(radius: number, functions: RealMatrix): RealMatrix {
    return RealMatrix.diagonal(this.potential(radius)).mul(this.exchange.mul(functions));
  }

  /** The eigenfunctions φ_k(ρ|θ) of -ρ⁻² ∂²/∂θ² + V as columns of unit norm, lowest first, with any signs. */
  eigenfunctions(radius: number): RealMatrix {
    const { size, curvature } = this;
    const potential = this.potential(radius);
    const roots = this.basis.weights.map(Math.sqrt);
    const weighted = RealMatrix.fromFunction(
      size,
      size,
      (i, j) =>
        (roots[i] * curvature.data[i * size + j]) / (roots[j] * radius ** 2) + (i === j ? potential[i] : 0),
    );
    // With a continuous slope and no more, collocation is symmetric under the Gauss weights.
    const vectors =
      this.multiplicities[0] === 2 ? symmetricEigen(weighted).vectors.data : realEigenvectors(weighted);
    return RealMatrix.fromFunction(size, size, (i, k) => vectors[i * size + k] / roots[i]);
  }

  /** V at the points. Where it jumps within an interval, the values are those that have the same moments. */
  private potential(radius: number): Float64Array {
    const { potential } = this.particles.survey;
    const { basis, perInterval } = this;
    const { points, weights, knots } = basis;
    const at = (theta: number): number => potential(radius * Math.cos(theta));
    const values = points.map(at);
    const jumps = this.particles.jumps.filter((x) => x < radius).map((x) => Math.acos(x / radius));
    for (const interval of new Set(jumps.map((theta) => basis.intervalOf(theta)))) {
      const [from, to] = [knots[interval], knots[interval + 1]];
      const cuts = jumps.filter((theta) => theta > from && theta < to).reverse();
      const rule = compositeRule(gaussLegendre(MOMENT_POINTS), [from, ...cuts, to]);
      const own = range(interval * perInterval, (interval + 1) * perInterval);
      for (const i of own) {
        const cardinal = (theta: number): number =>
          own.reduce(
            (product, j) => (j === i ? product : (product * (theta - points[j])) / (points[i] - points[j])),
            1,
          );
        values[i] = applyRule(rule, (theta) => cardinal(theta) * at(theta)) / weights[i];
      }
    }
    return values;
  }
}
