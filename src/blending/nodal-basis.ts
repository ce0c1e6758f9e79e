import type { Matrix } from "ml-matrix";
import { KantorError, quote } from "../core/errors.js";
import { checkMemory } from "../core/memory.js";
import { checkFinite, checkInteger, checkInterval, checkOptions } from "../core/options.js";
import { type Plot, plot } from "../display/plot/plot.js";
import { type Equation, Problem } from "../display/problem.js";
import { RealMatrix } from "../linalg/dense/real-matrix.js";
import { compositeRule, gaussLegendre, type QuadratureRule } from "../numerics/quadrature.js";
import { linspace } from "../numerics/range.js";

/** The options of `nodalBasis`. */
export interface NodalBasisOptions {
  /** The degree plus one: 2 is linear, 3 quadratic, 4 cubic. */
  readonly order: number;
  /** The number of node spacings, not of elements: a multiple of `order` - 1. */
  readonly intervals: number;
  /** By default [0, 1]. */
  readonly domain?: readonly number[];
}

/** Interpolation at this many even nodes magnifies rounding by 1e9, and beyond that no digit is left. */
const HIGHEST_ORDER = 40;

/** More curves than colours gain nothing from a legend. */
const MOST_LABELS = 8;

/** Requires an order, and a number of node spacings that fills whole elements of it. */
export function checkElements(order: unknown, intervals: unknown): void {
  const degree = checkInteger("order (the degree plus one)", order, 2, HIGHEST_ORDER) - 1;
  const count = checkInteger("intervals", intervals);
  if (count % degree === 0) return;
  throw new KantorError(
    `intervals counts node spacings, so it must be a multiple of order - 1 = ${degree}, but is ${count}; ` +
      `try ${degree * Math.ceil(count / degree)}`,
  );
}

/** Continuous piecewise polynomials on evenly spaced nodes t_j, with φ_i(t_j) = δ_ij. */
export class NodalBasis extends Problem {
  /** The t_j, ascending. */
  readonly nodes: readonly number[];

  constructor(
    /** The degree of the polynomials, plus one. */
    readonly order: number,
    /** The number of spacings between nodes. */
    readonly intervals: number,
    /** The first and the last node. */
    readonly domain: readonly [number, number],
  ) {
    super();
    this.nodes = Object.freeze(linspace(domain[0], domain[1], intervals + 1));
  }

  /** Every φ_i(s). All are zero outside the domain. */
  values(s: number): number[] {
    const [from, to] = this.domain;
    const values = this.nodes.map(() => 0);
    if (checkFinite("s", s) < from || s > to) return values;
    const degree = this.order - 1;
    const position = (this.intervals * (s - from)) / (to - from);
    const first = Math.min(degree * Math.floor(position / degree), this.intervals - degree);
    for (let i = 0; i <= degree; i++) {
      let product = 1;
      for (let j = 0; j <= degree; j++) if (j !== i) product *= (position - first - j) / (i - j);
      values[first + i] = product;
    }
    return values;
  }

  /** The Gauss rule with `count` points between each node and the next. */
  rule(count: number): QuadratureRule {
    return compositeRule(gaussLegendre(checkInteger("count", count)), this.nodes);
  }

  /** The matrix of ∫ φ_i φ_j, exact but for rounding. */
  mass(): Matrix {
    const size = this.nodes.length;
    checkMemory("the mass matrix", 2 * this.order * size * size, "use fewer intervals");
    const { points, weights } = this.rule(this.order);
    const rows = Array.from(points, (s, k) => this.values(s).map((value) => value * Math.sqrt(weights[k])));
    const samples = RealMatrix.from(rows);
    return samples.transpose().mul(samples).toMatrix();
  }

  override equation(): Equation {
    return { latex: String.raw`\varphi_i(t_j) = \delta_{ij}`, text: "φ_i(t_j) = δ_ij" };
  }

  override description(): string[] {
    const functions = `${this.nodes.length} continuous piecewise polynomials of degree ${this.order - 1}`;
    return [`${functions} on [${this.domain.join(", ")}]`];
  }

  override plot(): Plot {
    const lines = this.nodes.map((_, i) => ({
      label: this.nodes.length <= MOST_LABELS ? `φ${i}` : undefined,
      f: (s: number) => this.values(s)[i],
    }));
    return plot({ x: { title: "s", domain: this.domain }, y: "φ(s)", lines });
  }
}

/**
 * The continuous Lagrange basis of any order on evenly spaced nodes, on which `blending` and `tensorProduct` rest.
 *
 * @example
 * nodalBasis({ order: 2, intervals: 1 }).mass(); // [[1/3, 1/6], [1/6, 1/3]]
 */
export function nodalBasis(options: NodalBasisOptions): NodalBasis {
  checkOptions("nodalBasis", options, ["order", "intervals", "domain"]);
  checkElements(options.order, options.intervals);
  const domain = checkInterval("domain", options.domain ?? [0, 1]);
  if (!domain.every(Number.isFinite)) {
    throw new KantorError(`domain must be finite, but is ${quote(domain)}; map it onto a finite one`);
  }
  return new NodalBasis(options.order, options.intervals, domain);
}
