import { RealMatrix } from "../linalg/dense/real-matrix.js";
import { type BoxRule, dot, type Point } from "./product-grid.js";
import type { KernelInterpolant, SeparableKernel } from "./separable-kernel.js";

/**
 * The integral operator of K = ζᵀ B η, reduced to the moments v = ∫ η f, on which it acts as P B with P = ∫ η ζᵀ.
 * P is singular when sections of the kernel are linearly dependent, so it is never inverted.
 *
 * Each moment is counted in the unit of its η_i: `matrix` is U⁻¹ P B U.
 */
export class SeparableOperator {
  readonly matrix: RealMatrix;
  /** B U. */
  private readonly coefficients: RealMatrix;
  /** U⁻¹ η at the points of the rule, times their weights: a column for each point. */
  private readonly tests: RealMatrix;

  constructor(
    readonly kernel: KernelInterpolant,
    private readonly rule: BoxRule,
    /** Called for each point of the rule. */
    tick?: () => void,
  ) {
    const { units, coefficients } = kernel;
    const rank = units.length;
    const lefts = new RealMatrix(rule.points.length, rank);
    const rights = new RealMatrix(rule.points.length, rank);
    rule.points.forEach((point, k) => {
      const weighted = kernel.right(point).map((value, i) => (rule.weights[k] * value) / units[i]);
      lefts.data.set(kernel.left(point), k * rank);
      rights.data.set(weighted, k * rank);
      tick?.();
    });
    this.tests = rights.transpose();
    this.coefficients = RealMatrix.fromFunction(rank, rank, (i, j) => coefficients.get(i, j) * units[j]);
    this.matrix = this.tests.mul(lefts).mul(this.coefficients);
  }

  /** The moments of a function. */
  moments(f: (t: Point) => number): Float64Array {
    return this.tests.apply(this.rule.points.map((point) => f(point)));
  }

  /** K f = ζᵀ B v, from the moments of f. If they are an eigenvector of `matrix`, this is the eigenfunction. */
  image(moments: Float64Array): (s: Point) => number {
    const weights = this.coefficients.apply(moments);
    return (s) => dot(this.kernel.left(s), weights);
  }

  /** R = K + K R, which is ζᵀ X η with X = B (1 - P B)⁻¹. `inverse` is that of 1 - `matrix`. */
  resolvent(inverse: RealMatrix): SeparableKernel {
    const { units } = this.kernel;
    const product = this.coefficients.mul(inverse);
    const rank = units.length;
    const coefficients = RealMatrix.fromFunction(rank, rank, (i, j) => product.get(i, j) / units[j]);
    return { ...this.kernel, coefficients };
  }
}
