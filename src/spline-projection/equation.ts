/** Integral equations of the second kind, projected on cubic splines in one variable or two. */
import type { Complex } from "../core/complex.js";
import { KantorError, quote } from "../core/errors.js";
import { checkChoice, checkFunction, checkInteger, checkOptions } from "../core/options.js";
import { type Equation, Problem } from "../display/problem.js";
import { SplineBasis } from "./basis.js";
import {
  checkSample,
  isAtInfinity,
  type Limits,
  lineMatrix,
  type LineOperator,
  lineOperator,
  planeMatrix,
  type PlaneOperator,
  planeOperator,
  testedPoint,
} from "./kernels.js";
import { type EigenvalueOrder, ProjectedSystem } from "./projected-system.js";
import {
  DEFAULT_QUADRATURE,
  productMass,
  Projection,
  PROJECTION_METHODS,
  type ProjectionMethod,
  projectSlices,
} from "./projection.js";
import { type Spline, splineOf, type SplineSurface, surfaceOf } from "./spline.js";

interface CommonOptions {
  /** Default "collocation". */
  readonly method?: ProjectionMethod;
  /** Gauss points on each interval, for the kernel and for Galerkin's integrals. Default 6. */
  readonly quadrature?: number;
}

/** The options of `splineEquation`. Give `kernel` or `operator`. */
export interface SplineEquationOptions extends CommonOptions {
  /** The splines in which the solution is expanded, from `cubicSplines`. */
  readonly basis: SplineBasis;
  /** (K f)(x) = ∫ kernel(x, y) f(y) dy. It may have a kink or a jump at y = x. */
  readonly kernel?: (x: number, y: number) => number;
  /** The limits of that integral. By default the whole domain. */
  readonly limits?: (x: number) => Limits;
  /** In place of `kernel` and `limits`, K as a quadrature rule for each point: (K f)(x) = Σ weight · f(y). */
  readonly operator?: LineOperator;
}

/** The options of `splineEquation2d`. Give `kernel` or `operator`. */
export interface SplineEquation2dOptions extends CommonOptions {
  /** The splines in x and those in y, from `cubicSplines`. */
  readonly bases: readonly [SplineBasis, SplineBasis];
  /** (K f)(x, y) = ∫ dy2 ∫ dx2 kernel(x, y, x2, y2) f(x2, y2). */
  readonly kernel?: (x: number, y: number, x2: number, y2: number) => number;
  /** The limits of the inner integral, over x2. By default its whole domain. */
  readonly limits?: (x: number, y: number, y2: number) => Limits;
  /** In place of `kernel` and `limits`, K as a quadrature rule for each point. */
  readonly operator?: PlaneOperator;
}

/** An eigenvalue, with the real and imaginary parts of its eigenfunction. Their coefficients have length 1. */
export interface SplineEigenpair<Solution> {
  readonly value: Complex;
  readonly re: Solution;
  readonly im: Solution;
}

interface Parts<Driving, Solution> {
  readonly method: ProjectionMethod;
  readonly bases: readonly SplineBasis[];
  assemble(): ProjectedSystem;
  project(driving: Driving): Float64Array;
  expand(coefficients: ArrayLike<number>): Solution;
}

/** f = g + K f and η f = K f, on a fixed set of splines. */
export class SplineEquation<Driving, Solution> extends Problem {
  private assembled: ProjectedSystem | undefined;

  constructor(private readonly parts: Parts<Driving, Solution>) {
    super();
  }

  /** The matrices, assembled when first needed. */
  get system(): ProjectedSystem {
    this.assembled ??= this.parts.assemble();
    return this.assembled;
  }

  /** The spline f with f = g + K f. */
  solve(g: Driving): Solution {
    checkFunction("the driving term", g, "() => 1");
    return this.parts.expand(this.system.solve(this.parts.project(g)));
  }

  /** The first `count` solutions of η f = K f, by descending modulus or, with `by: "real"`, real part. */
  eigenpairs(options: { count?: number; by?: EigenvalueOrder } = {}): SplineEigenpair<Solution>[] {
    checkOptions("eigenpairs", options, ["count", "by"]);
    const order = checkChoice("by", options.by ?? "modulus", ["modulus", "real"] as const);
    return this.system
      .eigenpairs(options.count ?? 1, order)
      .map(({ value, re, im }) => ({ value, re: this.parts.expand(re), im: this.parts.expand(im) }));
  }

  equation(): Equation {
    return { latex: "f = g + K f, \\qquad \\eta f = K f", text: "f = g + K f,  η f = K f" };
  }

  description(): string[] {
    const { method, bases } = this.parts;
    return [`method: ${method}`, ...bases.flatMap((basis) => basis.description())];
  }
}

const SHARED_OPTIONS = ["kernel", "limits", "operator", "method", "quadrature"];

/** Beyond this a Gauss rule on one interval gains nothing that more nodes would not. */
const MOST_QUADRATURE = 64;

function checkShared(options: SplineEquationOptions | SplineEquation2dOptions): Required<CommonOptions> {
  const { kernel, limits, operator } = options;
  if (operator === undefined) {
    checkFunction("kernel", kernel, "(x, y) => Math.exp(-x * y)");
    if (limits !== undefined) checkFunction("limits", limits, "(x) => [0, x]");
  } else if (kernel !== undefined || limits !== undefined) {
    throw new KantorError("operator is the whole of K; leave out either operator, or kernel and limits");
  } else checkFunction("operator", operator, "(x, add) => add(x / 2, 0.5)");
  return {
    method: checkChoice("method", options.method ?? "collocation", PROJECTION_METHODS),
    quadrature: checkInteger("quadrature", options.quadrature ?? DEFAULT_QUADRATURE, 4, MOST_QUADRATURE),
  };
}

function checkBasis(name: string, basis: unknown): SplineBasis {
  if (basis instanceof SplineBasis) return basis;
  throw new KantorError(`${name} must come from cubicSplines({ nodes, domain }), but is ${quote(basis)}`);
}

/**
 * An integral equation in one variable, on the given splines. The error falls as the fourth power of the spacing.
 *
 * @example
 * const basis = cubicSplines({ nodes: 9, domain: [0, 1] });
 * splineEquation({ basis, kernel: () => 1, limits: (x) => [0, x] }).solve(() => 1)(1); // e, to six digits
 */
export function splineEquation(
  options: SplineEquationOptions,
): SplineEquation<(x: number) => number, Spline> {
  checkOptions("splineEquation", options, ["basis", ...SHARED_OPTIONS]);
  const basis = checkBasis("basis", options.basis);
  const { method, quadrature } = checkShared(options);
  const { kernel, limits } = options;
  const operator = kernel
    ? lineOperator(basis, quadrature, kernel, limits)
    : (options.operator as LineOperator);
  const projection = new Projection(basis, method, quadrature);
  return new SplineEquation({
    method,
    bases: [basis],
    assemble: () => new ProjectedSystem(projection.mass(), lineMatrix(projection, operator)),
    project: (g) =>
      projection.project(1, (s) => {
        const x = testedPoint(basis, s);
        return Float64Array.of(checkSample("the driving term", g(x), [x], isAtInfinity(basis, s)));
      }).data,
    expand: (coefficients) => splineOf(basis, coefficients),
  });
}

/**
 * An integral equation in two variables, on products of the given splines.
 *
 * @example
 * const side = cubicSplines({ nodes: 6, domain: [0, 1] });
 * splineEquation2d({ bases: [side, side], kernel: (x, y, u, v) => x * y * u * v }).eigenpairs()[0].value; // 1/9
 */
export function splineEquation2d(
  options: SplineEquation2dOptions,
): SplineEquation<(x: number, y: number) => number, SplineSurface> {
  checkOptions("splineEquation2d", options, ["bases", ...SHARED_OPTIONS]);
  if (!Array.isArray(options.bases) || options.bases.length !== 2) {
    throw new KantorError(
      `bases must be a list of two results of cubicSplines, but is ${quote(options.bases, 1)}`,
    );
  }
  const bases = [checkBasis("bases[0]", options.bases[0]), checkBasis("bases[1]", options.bases[1])] as const;
  const { method, quadrature } = checkShared(options);
  const { kernel, limits } = options;
  const operator = kernel
    ? planeOperator(bases, quadrature, kernel, limits)
    : (options.operator as PlaneOperator);
  const projections = [
    new Projection(bases[0], method, quadrature),
    new Projection(bases[1], method, quadrature),
  ] as const;
  const sample = (g: (x: number, y: number) => number, s: number, t: number): Float64Array => {
    const at = [testedPoint(bases[0], s), testedPoint(bases[1], t)] as const;
    const isInfinite = isAtInfinity(bases[0], s) || isAtInfinity(bases[1], t);
    return Float64Array.of(checkSample("the driving term", g(...at), at, isInfinite));
  };
  return new SplineEquation({
    method,
    bases,
    assemble: () => new ProjectedSystem(productMass(projections), planeMatrix(projections, operator)),
    project: (g) =>
      projectSlices(projections, 1, (t) => projections[0].project(1, (s) => sample(g, s, t))).data,
    expand: (coefficients) => surfaceOf(bases, coefficients),
  });
}
