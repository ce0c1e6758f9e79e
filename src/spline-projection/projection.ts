/**
 * Collocation and Galerkin's method differ only in how they weigh an equation sampled at test points. A Galerkin
 * row is thus a sum of collocation rows, and never a fourfold integral.
 */
import { checkMemory } from "../core/memory.js";
import { RealMatrix } from "../linalg/dense/real-matrix.js";
import { axpy } from "../linalg/simd/blas.js";
import { compositeRule, gaussLegendre } from "../numerics/quadrature.js";
import { OVERLAP, type SplineBasis } from "./basis.js";

/** The ways to project an equation on splines. */
export const PROJECTION_METHODS = ["collocation", "galerkin"] as const;

/** Collocation at `collocationPoints`, or Galerkin's method with the plain measure of the mesh coordinate. */
export type ProjectionMethod = (typeof PROJECTION_METHODS)[number];

/** Gauss points on an interval: four integrate a product of splines exactly, and two more serve the kernel. */
export const DEFAULT_QUADRATURE = 6;

/** A test point, whose sample enters the equations `first`, `first + 1`, … with these weights. */
export interface TestPoint {
  /** The mesh coordinate. */
  readonly s: number;
  readonly first: number;
  readonly weights: Float64Array;
}

/** A projection in one variable. */
export class Projection {
  readonly tests: readonly TestPoint[];

  constructor(
    readonly basis: SplineBasis,
    method: ProjectionMethod,
    quadrature = DEFAULT_QUADRATURE,
  ) {
    if (method === "collocation") {
      this.tests = basis.collocationPoints().map((s, first) => ({ s, first, weights: Float64Array.of(1) }));
      return;
    }
    const rule = compositeRule(gaussLegendre(quadrature), basis.nodes);
    this.tests = Array.from(rule.points, (s, k) => {
      const values = new Float64Array(OVERLAP);
      const first = basis.nonzero(s, values);
      return { s, first, weights: values.map((value) => value * rule.weights[k]) };
    });
  }

  /** Projects samples that are each a row of `width` numbers. A row of the result belongs to each spline. */
  project(width: number, sample: (s: number, index: number) => Float64Array): RealMatrix {
    const projected = new RealMatrix(this.basis.size, width);
    this.tests.forEach(({ s, first, weights }, index) => {
      const row = sample(s, index);
      weights.forEach((weight, i) => {
        axpy(weight, row, projected.data.subarray((first + i) * width, (first + i + 1) * width));
      });
    });
    return projected;
  }

  /** The projection of the splines themselves. */
  mass(): RealMatrix {
    return this.project(this.basis.size, (s) => Float64Array.from(this.basis.values(s)));
  }
}

/**
 * Projects in two variables, one at a time. `slice(t, index)` gives the rows at one test point of the second
 * variable, already projected in the first. Row i · n + j of the result belongs to B_i C_j.
 */
export function projectSlices(
  [across, along]: readonly [Projection, Projection],
  width: number,
  slice: (t: number, index: number) => RealMatrix,
): RealMatrix {
  const m = across.basis.size;
  const n = along.basis.size;
  const { data } = along.project(m * width, (t, index) => slice(t, index).data);
  const projected = new RealMatrix(m * n, width);
  for (let i = 0; i < m; i++) {
    for (let j = 0; j < n; j++) {
      const start = (j * m + i) * width;
      projected.data.set(data.subarray(start, start + width), (i * n + j) * width);
    }
  }
  return projected;
}

/** The projection of the bicubic splines themselves, P ⊗ Q. */
export function productMass([across, along]: readonly [Projection, Projection]): RealMatrix {
  const n = along.basis.size;
  const size = across.basis.size * n;
  checkMemory(`a projection on ${size} bicubic splines`, 10 * size ** 2, "use fewer nodes");
  const p = across.mass();
  const q = along.mass();
  return RealMatrix.fromFunction(
    size,
    size,
    (row, column) => p.get(Math.floor(row / n), Math.floor(column / n)) * q.get(row % n, column % n),
  );
}
