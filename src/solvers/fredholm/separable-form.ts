import type { Matrix } from "ml-matrix";
import { dot, type Point } from "../../blending/product-grid.js";
import type { SeparableKernel } from "../../blending/separable-kernel.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { type Equation, Problem } from "../../display/problem.js";
import { type Axis, overDomain } from "./axis.js";
import { kernelFigure } from "./figures.js";

/** A function of two points that has finite rank: ζ(s)ᵀ C η(t). */
export class SeparableForm<Coordinates extends number[]> extends Problem {
  /** The number of terms in ζ and in η. */
  readonly rank: number;
  /** ζ(s). */
  readonly left: (...s: Coordinates) => number[];
  /** η(t). */
  readonly right: (...t: Coordinates) => number[];
  /** The value for two points. */
  readonly at: (...points: [...Coordinates, ...Coordinates]) => number;
  readonly #axes: readonly Axis[];
  readonly #kernel: SeparableKernel;
  readonly #symbol: string;
  readonly #origin: string;

  constructor(axes: readonly Axis[], kernel: SeparableKernel, symbol: string, origin: string) {
    super();
    this.rank = kernel.coefficients.rows;
    this.left = overDomain(axes, kernel.left);
    this.right = overDomain(axes, kernel.right);
    const checked = overDomain<number[], Point>(axes, (point) => point);
    this.at = (...points) => this.#value(checked(...points), checked(...points.slice(axes.length)));
    this.#axes = axes;
    this.#kernel = kernel;
    this.#symbol = symbol;
    this.#origin = origin;
  }

  /** C. */
  get coefficients(): Matrix {
    return this.#kernel.coefficients.toMatrix();
  }

  override equation(): Equation {
    return {
      latex: String.raw`${this.#symbol}(s, t) = \sum_{i, j = 0}^{${this.rank - 1}} \zeta_i(s)\, C_{ij}\, \eta_j(t)`,
      text: `${this.#symbol}(s, t) = Σ ζ_i(s) C_ij η_j(t)`,
    };
  }

  override description(): string[] {
    return [this.#origin, `${this.rank} terms`];
  }

  override plot(): Plot {
    // A grid has few distinct coordinates, and the factors are costly.
    const lefts = byPoint(this.#kernel.left);
    const rights = byPoint((t) => this.#kernel.coefficients.apply(this.#kernel.right(t)));
    return plot(kernelFigure(this.#axes, this.#symbol, (s, t) => dot(lefts(s), rights(t))));
  }

  #value(s: Point, t: Point): number {
    const { left, right, coefficients } = this.#kernel;
    return dot(left(s), coefficients.apply(right(t)));
  }
}

/** f, worked out once for each point. */
function byPoint<Value>(f: (point: Point) => Value): (point: Point) => Value {
  const known = new Map<string, Value>();
  return (point) => {
    const value = known.get(point.join()) ?? f(point);
    known.set(point.join(), value);
    return value;
  };
}
