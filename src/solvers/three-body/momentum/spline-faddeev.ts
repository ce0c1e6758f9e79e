/**
 * The Faddeev equation of three bosons on a given mesh of bicubic splines in p and q (Eyre, "Cubic spline-projection
 * method for two-dimensional integral equations of scattering theory"):
 *
 *     η F(p, q) = -c ∫ q'² dq' ∫ dx t(p, p̄; E - q²) F(p', q')/(p'² + q'² - E).
 *
 * At threshold Ω = q² F obeys the same equation with η = 1 and a driving term.
 */
import type { Complex } from "../../../core/complex.js";
import { checkMemory } from "../../../core/memory.js";
import { realLu } from "../../../linalg/dense/lu.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { kernels } from "../../../linalg/simd/dense-kernels.js";
import { View } from "../../../linalg/simd/view.js";
import { scratch, withWorkspace } from "../../../linalg/workspace.js";
import { compositeRule, gaussLegendre } from "../../../numerics/quadrature.js";
import { findRoot } from "../../../numerics/roots.js";
import { OVERLAP, type SplineBasis } from "../../../spline-projection/basis.js";
import { type ProjectedEigenpair, ProjectedSystem } from "../../../spline-projection/projected-system.js";
import {
  productMass,
  Projection,
  type ProjectionMethod,
  projectSlices,
} from "../../../spline-projection/projection.js";
import { type SplineSurface, surfaceOf } from "../../../spline-projection/spline.js";
import {
  formFactorsAt,
  inversePropagator,
  type PairState,
  type SeparablePair,
  thresholdPropagator,
} from "../pair/separable-pair.js";
import { drivingTerm } from "./converged.js";
import { EXCHANGE } from "./faddeev-grid.js";
import { Spectator } from "./spectator.js";

/** Gauss points for q' on each interval, and for x. Doubling them changes far less than adding one node does. */
const SPECTATOR_POINTS = 8;
const ANGLE_POINTS = 16;

/** The search for a root starts with steps of this share of its depth below threshold, and doubles them. */
const FIRST_STEP = 0.01;

/** A root whose depth differs from the true one by more than this factor belongs to no state. */
const WIDEST_RATIO = 3;

/** At a true root η is this near to 1. Otherwise it is one of a complex pair. */
const NEAR_ONE = 1e-6;

/** What does not depend on the energy, for one test point q and every (q', x). */
interface Slice {
  readonly q: number;
  /** g(p̄). */
  readonly formFactors: Float64Array;
  /** The nonzero splines at p', and the index of the first. */
  readonly splines: Float64Array;
  readonly firsts: Int32Array;
  /** p'² + q'². */
  readonly kinetic: Float64Array;
}

/** The equation on one mesh, in units where ħ²/m = 1. */
export class SplineFaddeev {
  private readonly projections: readonly [Projection, Projection];
  private readonly mass: RealMatrix;
  /** The projection of g(p). */
  private readonly tested: RealMatrix;
  private readonly spectators: { q: number; weight: number; first: number; splines: Float64Array }[];
  /** None at q = ∞, where the kernel vanishes. */
  private readonly slices: (Slice | undefined)[];

  constructor(
    private readonly pair: SeparablePair,
    private readonly bases: readonly [SplineBasis, SplineBasis],
    method: ProjectionMethod,
  ) {
    const [across, along] = bases;
    this.projections = [new Projection(across, method), new Projection(along, method)];
    this.mass = productMass(this.projections);
    this.tested = this.projections[0].project(pair.rank, (s) =>
      s < 1 ? formFactorsAt(pair, across.map.toPoint(s)) : new Float64Array(pair.rank),
    );
    const rule = compositeRule(gaussLegendre(SPECTATOR_POINTS), along.nodes);
    this.spectators = Array.from(rule.points, (t, k) => {
      const splines = new Float64Array(OVERLAP);
      const first = along.nonzero(t, splines);
      return { q: along.map.toPoint(t), weight: rule.weights[k] * along.map.slope(t), first, splines };
    });
    const { tests } = this.projections[1];
    const samples = tests.length * this.spectators.length * ANGLE_POINTS;
    checkMemory("the Faddeev kernel on this mesh", samples * (pair.rank + OVERLAP + 2), "use fewer nodes");
    this.slices = tests.map(({ s }) => (s < 1 ? this.prepare(along.map.toPoint(s)) : undefined));
  }

  private prepare(q: number): Slice {
    const { pair, spectators } = this;
    const [across] = this.bases;
    const count = spectators.length * ANGLE_POINTS;
    const slice = {
      q,
      formFactors: new Float64Array(count * pair.rank),
      splines: new Float64Array(count * OVERLAP),
      firsts: new Int32Array(count),
      kinetic: new Float64Array(count),
    };
    const splines = new Float64Array(OVERLAP);
    let at = 0;
    for (const { q: other } of spectators) {
      for (const point of gaussLegendre(ANGLE_POINTS).points) {
        const cross = 4 * q * other * (2 * point - 1);
        const inner = (4 * q * q + other * other + cross) / 3;
        pair.formFactors(
          Math.sqrt((q * q + 4 * other * other + cross) / 3),
          slice.formFactors,
          at * pair.rank,
        );
        slice.firsts[at] = across.nonzero(across.map.toMesh(Math.sqrt(inner)), splines);
        for (let i = 0; i < OVERLAP; i++) slice.splines[at * OVERLAP + i] = splines[i];
        slice.kinetic[at++] = inner + other * other;
      }
    }
    return slice;
  }

  /** -c ∫ q'^power dq' ∫ dx g(p̄) B_i(p') C_j(q')/(p'² + q'² - E): first over x, and then over q'. */
  private integrate(slice: Slice, energy: number, power: number): RealMatrix {
    const { rank } = this.pair;
    const [m, n] = this.bases.map(({ size }) => size);
    const { weights } = gaussLegendre(ANGLE_POINTS);
    const { formFactors, splines, firsts, kinetic } = slice;
    const integrals = new RealMatrix(rank, m * n);
    withWorkspace(() => {
      const factors = View.reading(kinetic.length, rank, formFactors);
      const angular = scratch(m * ANGLE_POINTS);
      const partial = View.blank(1, m * rank);
      // A row for each C_j, which runs through the B_i and, within each, through g.
      const sums = scratch(n * m * rank);
      const rows = View.over(n, m * rank, sums).scale(0);
      this.spectators.forEach((spectator, k) => {
        const start = k * ANGLE_POINTS;
        // p' rises with x, so only these splines are met.
        const lowest = firsts[start];
        const met = firsts[start + ANGLE_POINTS - 1] + OVERLAP - lowest;
        kernels.scale(met * ANGLE_POINTS, 0, angular.byteOffset);
        for (let x = 0, at = start; x < ANGLE_POINTS; x++, at++) {
          const green = (2 * weights[x]) / (kinetic[at] - energy);
          const first = (firsts[at] - lowest) * ANGLE_POINTS + x;
          for (let i = 0; i < OVERLAP; i++) {
            angular[first + i * ANGLE_POINTS] = green * splines[at * OVERLAP + i];
          }
        }
        kernels.scale(met * rank, 0, partial.address);
        for (let i = 0; i < met; i++) {
          const row = angular.byteOffset + 8 * i * ANGLE_POINTS;
          // prettier-ignore
          kernels.gemvTransposed(
            ANGLE_POINTS, rank, 1, factors.at(start, 0), factors.rowStep, row, partial.at(0, i * rank),
          );
        }
        const measure = -EXCHANGE * spectator.weight * spectator.q ** power;
        for (let j = 0; j < OVERLAP; j++) {
          const row = rows.at(spectator.first + j, lowest * rank);
          kernels.axpy(met * rank, measure * spectator.splines[j], partial.address, row);
        }
      });
      for (let j = 0, at = 0; j < n; j++) {
        for (let i = 0; i < m; i++) {
          for (let a = 0; a < rank; a++) integrals.data[(a * m + i) * n + j] = sums[at++];
        }
      }
    });
    return integrals;
  }

  /** Projects `rows(slice)`, which is zero at q = ∞. */
  private project(width: number, rows: (slice: Slice) => RealMatrix): RealMatrix {
    return projectSlices(this.projections, width, (_, index) => {
      const slice = this.slices[index];
      return slice ? rows(slice) : new RealMatrix(this.bases[0].size, width);
    });
  }

  /** The eigenvalues η of largest real part, at an energy below threshold. */
  eigenpairs(energy: number, count: number): ProjectedEigenpair[] {
    const kernel = this.project(this.mass.rows, (slice) => {
      const propagator = realLu(inversePropagator(this.pair, slice.q ** 2 - energy)).inverse();
      return this.tested.mul(propagator).mul(this.integrate(slice, energy, 2));
    });
    return new ProjectedSystem(this.mass, kernel).eigenpairs(count, "real");
  }

  /**
   * The root of η = 1 that stands for the state `index`, whose true energy is `near`. A coarse mesh has other roots
   * too, or none: only a real η that rises through 1 with the energy, not far away, counts.
   */
  trimer(
    index: number,
    near: number,
    threshold: number,
  ): { energy: number; spline: SplineSurface } | undefined {
    if (index >= this.mass.rows) return undefined;
    const known = new Map<number, ProjectedEigenpair>();
    const energyOf = (shift: number): number => threshold - (threshold - near) * Math.exp(shift);
    const pairAt = (shift: number): ProjectedEigenpair => {
      const found = known.get(shift) ?? this.eigenpairs(energyOf(shift), index + 1)[index];
      known.set(shift, found);
      return found;
    };
    const excess = (shift: number): number => pairAt(shift).value.re - 1;
    const direction = excess(0) > 0 ? 1 : -1;
    const widest = Math.log(WIDEST_RATIO);
    let [inner, outer] = [0, direction * FIRST_STEP];
    while (excess(outer) * direction > 0) {
      if (Math.abs(outer) === widest) return undefined;
      [inner, outer] = [outer, direction * Math.min(2 * Math.abs(outer), widest)];
    }
    const root = findRoot(excess, [Math.min(inner, outer), Math.max(inner, outer)], {
      tolerance: NEAR_ONE / 100,
    });
    const { value, re }: { value: Complex; re: number[] } = pairAt(root);
    if (value.sub(1).abs() > NEAR_ONE) return undefined;
    // With clamped knots the first coefficient is F(0, 0).
    return {
      energy: energyOf(root),
      spline: surfaceOf(
        this.bases,
        re.map((entry) => entry / re[0]),
      ),
    };
  }

  /** Ω(p, q) for a particle at rest that meets the dimer. */
  scatter(dimer: PairState): SplineSurface {
    const { pair, tested } = this;
    const propagated = (q: number): RealMatrix => {
      const propagate = thresholdPropagator(pair, dimer, q);
      const rows = new RealMatrix(tested.rows, pair.rank);
      for (let i = 0; i < tested.rows; i++) {
        rows.data.set(propagate(tested.block(i, 0, 1, pair.rank).data), i * pair.rank);
      }
      return rows;
    };
    const kernel = this.project(this.mass.rows, (slice) =>
      propagated(slice.q).mul(this.integrate(slice, -dimer.binding, 0)),
    );
    const driving = this.project(1, ({ q }) =>
      propagated(q).mul(new RealMatrix(pair.rank, 1, drivingTerm(new Spectator(q, pair), dimer))),
    );
    return surfaceOf(this.bases, new ProjectedSystem(this.mass, kernel).solve(driving.data));
  }
}
