/** The fixed discretisations that `fredholm` and `fredholm2d` take as `method`. */
import { checkElements } from "../../blending/nodal-basis.js";
import { KantorError, quote } from "../../core/errors.js";
import { checkInteger, checkOptions } from "../../core/options.js";

/** One count for every variable, or one for each. */
type Counts = number | readonly number[];

/** The options of `blending` and `tensorProduct`. */
export interface SeparableOptions {
  /** The degree plus one: 2 is linear, 3 quadratic, 4 cubic. */
  readonly order: number;
  /** The number of node spacings, not of elements: a multiple of `order` - 1. In two variables, one or two. */
  readonly intervals: Counts;
  /** Gauss points between each node and the next. By default 16 in one variable and 6 in two, and at least `order`. */
  readonly quadrature?: number;
}

/** The options of `collocation` and `galerkin`. */
export interface ProjectionOptions {
  /** The number of evenly spaced nodes, ends included. In two variables, one or two. */
  readonly nodes: Counts;
  /** Gauss points between each node and the next. By default 6. */
  readonly quadrature?: number;
}

/** Beyond this a Gauss rule on one interval gains nothing that more nodes would not. */
const MOST_QUADRATURE = 64;

/** A way of discretising an integral equation. Make one with `blending`, `tensorProduct`, `collocation` or `galerkin`. */
export class IntegralMethod {
  constructor(
    readonly name: "blending" | "tensorProduct" | "collocation" | "galerkin",
    /** `intervals` or `nodes`, as given. */
    readonly counts: readonly number[],
    /** The degree of the polynomials plus one. */
    readonly order: number,
    readonly quadrature?: number,
  ) {
    Object.freeze(this);
  }

  /** Whether the kernel is replaced by one of finite rank. @internal */
  get isSeparable(): boolean {
    return this.name === "blending" || this.name === "tensorProduct";
  }

  /** The count along an axis. @internal */
  countOn(axis: number): number {
    return this.counts[axis] ?? this.counts[0];
  }

  toString(): string {
    const counts = this.counts.join(" × ");
    if (!this.isSeparable) {
      return `cubic-spline ${this.name === "galerkin" ? "Galerkin" : this.name}, ${counts} nodes`;
    }
    return `${this.name === "blending" ? "blending" : "tensor product"} of order ${this.order}, ${counts} intervals`;
  }
}

function countsOf(name: string, given: Counts): readonly number[] {
  if (!Array.isArray(given)) return Object.freeze([given as number]);
  if (given.length === 2) return Object.freeze([...given]);
  throw new KantorError(`${name} must be a number, or two for fredholm2d, but is ${quote(given)}`);
}

function separable(name: "blending" | "tensorProduct", options: SeparableOptions): IntegralMethod {
  checkOptions(name, options, ["order", "intervals", "quadrature"]);
  const { order, quadrature } = options;
  const counts = countsOf("intervals", options.intervals);
  for (const count of counts) checkElements(order, count);
  if (quadrature !== undefined) checkInteger("quadrature", quadrature, order, MOST_QUADRATURE);
  return new IntegralMethod(name, counts, order, quadrature);
}

function projection(name: "collocation" | "galerkin", options: ProjectionOptions): IntegralMethod {
  checkOptions(name, options, ["nodes", "quadrature"]);
  const counts = countsOf("nodes", options.nodes);
  for (const count of counts) checkInteger("nodes", count, 2);
  if (options.quadrature !== undefined) checkInteger("quadrature", options.quadrature, 4, MOST_QUADRATURE);
  return new IntegralMethod(name, counts, 4, options.quadrature);
}

/**
 * Replaces the kernel by its blending function, which equals it wherever either argument is a node. The rank is
 * 2 (intervals + 1), and for a smooth kernel the error is O(h^(2 order)).
 *
 * @example
 * fredholm({ kernel: (s, t) => Math.exp(s * t), domain: [0, 1], method: blending({ order: 3, intervals: 8 }) });
 */
export function blending(options: SeparableOptions): IntegralMethod {
  return separable("blending", options);
}

/**
 * Replaces the kernel by the piecewise polynomial through its values at pairs of nodes. The rank is intervals + 1,
 * and for a smooth kernel the error is O(h^order).
 *
 * @example
 * fredholm({ kernel: (s, t) => Math.exp(s * t), domain: [0, 1], method: tensorProduct({ order: 4, intervals: 12 }) });
 */
export function tensorProduct(options: SeparableOptions): IntegralMethod {
  return separable("tensorProduct", options);
}

/**
 * Seeks the cubic spline that satisfies the equation at the nodes and in the middle of the two outer intervals.
 * The error is O(h⁴), also for a kernel with a kink or a jump on the diagonal.
 *
 * @example
 * fredholm({ kernel: Math.min, domain: [0, 1], method: collocation({ nodes: 17 }) });
 */
export function collocation(options: ProjectionOptions): IntegralMethod {
  return projection("collocation", options);
}

/**
 * Seeks the cubic spline whose residual is orthogonal to every spline. The error is O(h⁴) in a solution and
 * O(h⁸) in an eigenvalue.
 *
 * @example
 * fredholm({ kernel: Math.min, domain: [0, 1], method: galerkin({ nodes: 9 }) });
 */
export function galerkin(options: ProjectionOptions): IntegralMethod {
  return projection("galerkin", options);
}
