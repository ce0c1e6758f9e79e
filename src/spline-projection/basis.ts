import type { Matrix } from "ml-matrix";
import { KantorError, quote } from "../core/errors.js";
import { checkMemory } from "../core/memory.js";
import { checkInteger, checkInterval, checkNumbers, checkOptions, checkPositive } from "../core/options.js";
import { plot, type Plot } from "../display/plot/plot.js";
import { type Equation, Problem } from "../display/problem.js";
import { RealMatrix } from "../linalg/dense/real-matrix.js";
import { bSplineValues, findSpan } from "../numerics/b-spline.js";
import { compositeRule, gaussLegendre } from "../numerics/quadrature.js";
import { linspace, range } from "../numerics/range.js";
import { type CoordinateMap, IDENTITY_MAP, mapOnto } from "./coordinate-map.js";

const DEGREE = 3;

/** This many cubic B-splines are nonzero on an interval. */
export const OVERLAP = DEGREE + 1;

/** The options of `cubicSplines`. */
export interface CubicSplinesOptions {
  /** A number of evenly spaced nodes, ends included, or the nodes themselves in the mesh coordinate. */
  readonly nodes: number | readonly number[];
  /** Either end may be infinite; the mesh coordinate then runs over [-1, 1]. By default the span of the nodes, or [-1, 1]. */
  readonly domain?: readonly [number, number];
  /** On a half-line, half of an even mesh lies within this distance of the finite end. Default 1. */
  readonly scale?: number;
}

/** The m + 2 cubic B-splines on m nodes, with clamped ends. They sum to 1. */
export class SplineBasis extends Problem {
  /** The number of splines. */
  readonly size: number;
  private readonly knots: Float64Array;

  constructor(
    /** Ascending, in the mesh coordinate. */
    readonly nodes: readonly number[],
    /** Between the mesh coordinate s and x. */
    readonly map: CoordinateMap = IDENTITY_MAP,
  ) {
    super();
    const [first, last] = this.ends;
    this.knots = Float64Array.from([first, first, first, ...nodes, last, last, last]);
    this.size = nodes.length + 2;
  }

  /** The first node and the last. */
  get ends(): [number, number] {
    return [this.nodes[0], this.nodes[this.nodes.length - 1]];
  }

  /** The range of x. */
  get domain(): [number, number] {
    return [this.map.toPoint(this.ends[0]), this.map.toPoint(this.ends[1])];
  }

  /** Writes the four splines that are nonzero at s, or a derivative of them, and returns the index of the first. @internal */
  nonzero(s: number, values: Float64Array, derivative = 0): number {
    const span = findSpan(this.knots, DEGREE, s);
    bSplineValues(this.knots, DEGREE, span, s, derivative, values);
    return span - DEGREE;
  }

  /** Every spline, or a derivative of it, at the mesh coordinate s. */
  values(s: number, derivative = 0): number[] {
    checkInteger("derivative", derivative, 0);
    this.checkInside("s", s, s, this.ends);
    const local = new Float64Array(OVERLAP);
    const first = this.nonzero(s, local, derivative);
    return range(this.size).map((i) => local[i - first] ?? 0);
  }

  /** The mesh coordinate of x, which must lie in the domain. Errors call it `name`. @internal */
  locate(x: number, name = "x"): number {
    const s = typeof x === "number" ? this.map.toMesh(x) : NaN;
    return this.checkInside(name, x, s);
  }

  private checkInside(name: string, given: number, s: number, shown?: readonly number[]): number {
    const [first, last] = this.ends;
    const rounding = 16 * Number.EPSILON * Math.max(Math.abs(first), Math.abs(last));
    if (s >= first - rounding && s <= last + rounding) return s;
    throw new KantorError(`${name} must lie in ${quote(shown ?? this.domain)}, but is ${quote(given)}`);
  }

  /** The integrals ∫ B_i B_j ds, which vanish for |i - j| > 3. */
  gram(): Matrix {
    const { points, weights } = compositeRule(gaussLegendre(OVERLAP), this.nodes);
    const gram = new RealMatrix(this.size, this.size);
    const local = new Float64Array(OVERLAP);
    points.forEach((s, k) => {
      const first = this.nonzero(s, local);
      for (let i = 0; i < OVERLAP; i++) {
        for (let j = 0; j < OVERLAP; j++) {
          gram.data[(first + i) * this.size + first + j] += weights[k] * local[i] * local[j];
        }
      }
    });
    return gram.toMatrix();
  }

  /** The nodes, and the midpoints of the first and last interval. A single interval is cut in three. */
  collocationPoints(): number[] {
    const { nodes } = this;
    const [first, last] = this.ends;
    if (nodes.length === 2) return linspace(first, last, OVERLAP);
    const inner = nodes.slice(1, -1);
    return [first, (first + inner[0]) / 2, ...inner, (inner[inner.length - 1] + last) / 2, last];
  }

  /** The splines on other nodes between the same ends. */
  withNodes(nodes: number | readonly number[]): SplineBasis {
    return new SplineBasis(checkNodes(nodes, this.ends), this.map);
  }

  equation(): Equation {
    const last = this.size - 1;
    return { latex: `f(s) = \\sum_{i=0}^{${last}} c_i B_i(s)`, text: `f(s) = Σ c_i B_i(s), i = 0 … ${last}` };
  }

  description(): string[] {
    return [`${this.size} cubic B-splines on ${this.nodes.length} nodes, for x in ${quote(this.domain)}`];
  }

  override plot(): Plot {
    return plot({
      x: { title: "mesh coordinate s", domain: this.ends },
      y: "B(s)",
      lines: range(this.size).map((i) => ({ f: (s: number) => this.values(s)[i] })),
      points: [{ x: this.nodes, y: this.nodes.map(() => 0), color: "black" }],
    });
  }
}

function checkNodes(given: unknown, ends?: readonly [number, number]): number[] {
  if (typeof given === "number") {
    checkMemory(`a mesh of ${given} nodes`, checkInteger("nodes", given, 2) ** 2, "use fewer nodes");
    return linspace(...(ends ?? ([-1, 1] as const)), given);
  }
  const nodes = checkNumbers("nodes", given);
  if (nodes.length < 2 || nodes.some((node, i) => i > 0 && node <= nodes[i - 1])) {
    throw new KantorError(`nodes must be a count, or two or more ascending numbers, but is ${quote(given)}`);
  }
  if (ends && (nodes[0] !== ends[0] || nodes.at(-1) !== ends[1])) {
    throw new KantorError(
      `nodes must run from ${ends[0]} to ${ends[1]} in the mesh coordinate, but run from ${nodes[0]} to ${nodes.at(-1)}`,
    );
  }
  return nodes;
}

/**
 * Cubic B-splines on a range. On [a, ∞) they are splines in s ∈ [-1, 1], where x = a + scale (1 + s)/(1 - s).
 *
 * @example
 * cubicSplines({ nodes: [0, 0.1, 0.4, 1] }).values(0.3); // six numbers that sum to 1
 * cubicSplines({ nodes: 9, domain: [0, Infinity], scale: 2 });
 */
export function cubicSplines(options: CubicSplinesOptions): SplineBasis {
  checkOptions("cubicSplines", options, ["nodes", "domain", "scale"]);
  const scale = checkPositive("scale", options.scale ?? 1);
  if (options.domain === undefined) return new SplineBasis(checkNodes(options.nodes));
  const domain = checkInterval("domain", options.domain);
  const map = mapOnto(domain, scale);
  return new SplineBasis(checkNodes(options.nodes, map === IDENTITY_MAP ? domain : [-1, 1]), map);
}
