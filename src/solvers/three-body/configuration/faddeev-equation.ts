/**
 * The Faddeev equations in x = ρ cos θ, y = ρ sin θ, by collocation (Schellingerhout, Kok and Bosveld,
 * "Configuration-space Faddeev calculations"). For the values φ at the points, and after multiplying by ρ²,
 *
 *     η (A ⊗ 1 + 1 ⊗ T_l) φ = -ρ² (U - W_i) (1 + J) φ,
 *     A = ρ² (-∂ρ² - ∂ρ/ρ + Σ W_i - E),    T_l = -∂θ² + 4 l (l + 1)/sin² 2θ.
 *
 * A state has η = 1. The backgrounds W_i(ρ) are zero in the paper. A vector has a row for each ρ, which runs through the
 * channels and, within each, through θ.
 */
import type { Complex } from "../../../core/complex.js";
import { checkMemory } from "../../../core/memory.js";
import { realArnoldi } from "../../../linalg/dense/arnoldi.js";
import { type Eigenbasis, eigenbasis, KroneckerSum } from "../../../linalg/dense/kronecker-sum.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { gemm } from "../../../linalg/simd/blas.js";
import { resident, withWorkspace } from "../../../linalg/workspace.js";
import { range } from "../../../numerics/range.js";
import { HermiteCollocation } from "../../../spline-projection/hermite-collocation.js";
import { ChannelField } from "./channel-field.js";
import type { Forces } from "./forces.js";
import type { PolarGrid } from "./grids.js";
import type { Channel } from "./particles.js";
import { potentialAlong } from "./potential-values.js";
import { recoupling, type RecouplingBlock } from "./recoupling.js";

/** The eigenvalues η of largest real part, descending, with their vectors. */
export interface KernelSpectrum {
  readonly values: Complex[];
  readonly fields: ChannelField[];
  /** The largest residual, which is about the error of the values. */
  readonly residual: number;
}

/** What a search for eigenvalues is given. */
export interface SpectrumRequest {
  readonly count: number;
  readonly tolerance: number;
  /** The residual may also be this share of the distance of the last η from 1. */
  readonly share?: number;
  /** Eigenvectors of a neighbouring problem, on any grid. */
  readonly start?: readonly ChannelField[];
}

/** The Krylov basis beyond two vectors a value, and its restarts: about 2000 products, which a steep core can need. */
const KRYLOV = { spare: 38, restarts: 100 };

/** Diagonalising a matrix of order n takes as long as this many times n³ multiplications in a matrix product. */
const DIAGONALISING = 60;

/** The equations on one grid. All that does not depend on the energy is made once. */
export class FaddeevEquation {
  readonly radial: HermiteCollocation;
  readonly angular: HermiteCollocation;
  readonly channels: Channel[];
  /** The multiplications spent so far. */
  work: number;
  private readonly columns: number;
  private readonly blocks: RecouplingBlock[];
  private readonly angularParts: Eigenbasis[];

  constructor(
    readonly forces: Forces,
    readonly grid: PolarGrid,
  ) {
    const points = grid.degree - 1;
    this.channels = forces.particles.channels(grid.maxL);
    this.columns = this.channels.length * points * (grid.angular.length - 1);
    const rows = points * (grid.radial.length - 1);
    const doubles = 3 * this.columns ** 2 + 20 * rows ** 2 + 100 * rows * this.columns;
    checkMemory(`a grid with ${rows * this.columns} unknowns`, doubles, "use fewer intervals, or lower maxL");

    const multiplicities = [2, ...range(grid.degree - 3).map(() => 1), 2];
    this.radial = new HermiteCollocation(grid.radial, multiplicities);
    this.angular = new HermiteCollocation(grid.angular, multiplicities);
    this.blocks = recoupling(forces.particles, grid.maxL, this.angular);
    const curvature = this.angular.matrix(2).mul(this.angular.interpolation());
    const parts = new Map<number, Eigenbasis>();
    for (const l of new Set(this.channels.map((channel) => channel.l))) {
      const barrier = this.angular.points.map((theta) => (4 * l * (l + 1)) / Math.sin(2 * theta) ** 2);
      parts.set(l, eigenbasis(RealMatrix.diagonal(barrier).sub(curvature)));
    }
    this.work = DIAGONALISING * parts.size * this.angular.size ** 3;
    this.angularParts = this.channels.flatMap(({ l }) => parts.get(l) ?? []);
  }

  /** The number of unknowns. */
  get size(): number {
    return this.radial.size * this.columns;
  }

  /** The hyperradii of the points under the map r = 1 - exp(-rate ρ). */
  radii(rate: number): Float64Array {
    return this.radial.points.map((r) => -Math.log1p(-r) / rate);
  }

  /** Writes (1 + J) φ, which is the whole wave function in the channels of each frame. */
  recouple(phi: Float64Array, psi: Float64Array, blocks = this.blocks): void {
    const { columns, angular } = this;
    psi.set(phi);
    for (const { row, column, matrix } of blocks) {
      gemm({
        rows: this.radial.size,
        columns: matrix.rows,
        inner: matrix.columns,
        a: phi.subarray(column * angular.size),
        strideA: columns,
        b: matrix.data,
        transposeB: true,
        c: psi.subarray(row * angular.size),
        strideC: columns,
        beta: 1,
      });
    }
  }

  /** The leading eigenvalues η at an energy. */
  spectrum(energy: number, { count, tolerance, share = 0, start }: SpectrumRequest): KernelSpectrum {
    const { size } = this;
    const rate = this.grid.rate(energy);
    const left = new KroneckerSum(eigenbasis(this.radialPart(energy, rate)), this.angularParts);
    const attraction = this.attraction(rate);
    const first = new Float64Array(size);
    for (const field of start ?? []) field.addTo(first, this, rate);

    const found = withWorkspace(() => {
      const blocks = this.blocks.map(({ row, column, matrix }) => ({
        row,
        column,
        matrix: new RealMatrix(matrix.rows, matrix.columns, resident(matrix.data)),
      }));
      const apply = (phi: Float64Array, image: Float64Array): void => {
        this.recouple(phi, image, blocks);
        for (let at = 0; at < size; at++) image[at] *= attraction[at];
        left.solveInPlace(image);
      };
      const limits = { basisSize: 2 * count + KRYLOV.spare, maxRestarts: KRYLOV.restarts };
      return realArnoldi({
        size,
        count: Math.min(count, size),
        apply,
        tolerance,
        slack: ({ re }) => share * Math.abs(re - 1),
        rightmost: true,
        start: first,
        ...limits,
      });
    });
    const recouplings = this.blocks.reduce((sum, { matrix }) => sum + matrix.data.length, 0) / this.columns;
    this.work +=
      found.applications *
      size *
      (recouplings + 2 * (this.radial.size + this.angular.size) + 4 * KRYLOV.spare);
    this.work += DIAGONALISING * this.radial.size ** 3;

    const vectors = new RealMatrix(size, found.values.length, found.vectors.re);
    return {
      values: found.values,
      fields: found.values.map((_, k) => new ChannelField(this, rate, vectors.column(k))),
      residual: Math.max(...found.residuals),
    };
  }

  /** A, with ∂ρ = g ∂r and ∂ρ² = g² ∂r² - rate g ∂r, where g = rate (1 - r). */
  private radialPart(energy: number, rate: number): RealMatrix {
    const { radial } = this;
    const radii = this.radii(rate);
    const { backgrounds } = this.grid;
    const excess = radii.map((rho) => backgrounds.reduce((sum, part) => sum + part(rho), -energy));
    const [values, slopes, curvatures] = [0, 1, 2].map((order) => radial.matrix(order));
    return RealMatrix.fromFunction(radial.size, radial.size, (p, k) => {
      const [rho, g] = [radii[p], rate * (1 - radial.points[p])];
      const laplacian = g * g * curvatures.get(p, k) + g * (1 / rho - rate) * slopes.get(p, k);
      return rho * rho * (excess[p] * values.get(p, k) - laplacian);
    }).mul(radial.interpolation());
  }

  /** -ρ² (U - W_i) at every unknown. */
  private attraction(rate: number): Float64Array {
    const { forces, angular, grid } = this;
    const values = new Float64Array(this.size);
    for (const frame of forces.particles.independent) {
      const background = grid.backgrounds[frame];
      this.radii(rate).forEach((rho, p) => {
        const base = background(rho);
        const row = potentialAlong(forces.pairs[frame], rho, angular, grid.wall).map(
          (u) => rho * rho * (base - u),
        );
        this.channels.forEach((channel, c) => {
          if (channel.frame === frame) values.set(row, p * this.columns + c * angular.size);
        });
      });
    }
    return values;
  }
}
