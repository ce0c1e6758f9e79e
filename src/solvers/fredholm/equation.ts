import { withChanges } from "../../core/changes.js";
import { brief, KantorError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { checkFunction, checkInteger, checkOptions } from "../../core/options.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { type Equation, Problem } from "../../display/problem.js";
import { snapshot } from "../../display/shown.js";
import { VARIABLES } from "./axis.js";
import type { Definition, Formula, Modes, Solved } from "./definition.js";
import { kernelFigure } from "./figures.js";
import { eigenvaluesOnMesh, type FixedProblem, solveOnMesh } from "./fixed/assessed.js";
import { projectedDiscretisation } from "./fixed/projected.js";
import { SeparableDiscretisation } from "./fixed/separable.js";
import { guarded } from "./guard.js";
import { withJumps } from "./jumps.js";
import { eigenvaluesOnLine } from "./line/line-eigenvalues.js";
import { solveOnLine } from "./line/line-solve.js";
import type { IntegralMethod } from "./methods.js";
import type { OptionsIn } from "./options.js";
import { eigenvaluesInPlane, solveInPlane } from "./plane/plane-levels.js";
import { FredholmEigenvalues, FredholmSolution } from "./results.js";
import { SeparableForm } from "./separable-form.js";

const LINE_EQUATION = {
  latex: String.raw`f = g + K f, \qquad \lambda f = K f, \qquad (K f)(s) = \int K(s, t)\, f(t)\, dt`,
  text: "f = g + K f,  λ f = K f,  (K f)(s) = ∫ K(s, t) f(t) dt",
};

const PLANE_EQUATION = {
  latex: String.raw`f = g + K f, \qquad \lambda f = K f, \qquad (K f)(s, t) = \iint K(s, t, s_2, t_2)\, f(s_2, t_2)\, ds_2\, dt_2`,
  text: "f = g + K f,  λ f = K f,  (K f)(s, t) = ∫∫ K(s, t, s₂, t₂) f(s₂, t₂) ds₂ dt₂",
};

/** An integral equation of the second kind, in the variables `Coordinates`. Make one with `fredholm` or `fredholm2d`. */
export class FredholmEquation<Coordinates extends number[]> extends Problem {
  /** The options as they were given. */
  readonly options: OptionsIn<Coordinates>;
  readonly #factory: (options: OptionsIn<Coordinates>) => FredholmEquation<Coordinates>;
  readonly #definition: Definition;
  readonly #method: IntegralMethod | undefined;
  readonly #isLine: boolean;
  /** Assembled when first needed, and shared by all later solves. */
  readonly #fixed: () => FixedProblem | undefined;

  constructor(
    definition: Definition,
    options: OptionsIn<Coordinates>,
    factory: (options: OptionsIn<Coordinates>) => FredholmEquation<Coordinates>,
  ) {
    super();
    const { method } = options;
    this.options = snapshot(options);
    this.#factory = factory;
    this.#definition = definition;
    this.#method = method;
    this.#isLine = definition.axes.length === 1;
    this.#fixed = lazy(() => {
      if (method === undefined) return undefined;
      const discretisation = method.isSeparable
        ? new SeparableDiscretisation(definition, method)
        : projectedDiscretisation(definition, method);
      return { discretisation, axes: definition.axes, method };
    });
    Object.freeze(this);
  }

  /** The problem with some options changed; `undefined` removes one. A `tolerance` replaces a `method`, and the reverse. */
  with(changes: Partial<OptionsIn<Coordinates>>): FredholmEquation<Coordinates> {
    return this.#factory(withChanges(this.options, changes, ["method"]));
  }

  /**
   * The f with f = g + K f. It throws if 1 is an eigenvalue of K.
   *
   * @example
   * fredholm({ kernel: (s, t) => s * t, domain: [0, 1] }).solve((s) => s).solution(0.4); // 0.6
   */
  solve(g: (...point: Coordinates) => number): FredholmSolution<Coordinates> {
    checkFunction("The source g", g, this.#isLine ? "(s) => 1" : "(s, t) => 1");
    const { axes } = this.#definition;
    const source = guarded("g", g as unknown as Formula, axes);
    const toTolerance = (): Solved =>
      (this.#isLine ? solveOnLine : solveInPlane)(withJumps(this.#definition, source), source);
    const fixed = this.#fixed();
    return new FredholmSolution(
      axes,
      fixed ? solveOnMesh(fixed, source, toTolerance) : toTolerance(),
      this.#how(),
    );
  }

  /**
   * The `count` solutions of λ f = K f with the largest |λ|; by default one.
   *
   * @example
   * fredholm({ kernel: Math.min, domain: [0, 1] }).eigenvalues({ count: 2 }).values; // 4/π², 4/(9π²)
   */
  eigenvalues(options: { readonly count?: number } = {}): FredholmEigenvalues<Coordinates> {
    checkOptions("eigenvalues", options, ["count"]);
    const count = checkInteger("count", options.count ?? 1);
    const toTolerance = (wanted: number): Modes =>
      (this.#isLine ? eigenvaluesOnLine : eigenvaluesInPlane)(withJumps(this.#definition), wanted);
    const fixed = this.#fixed();
    const modes = fixed ? eigenvaluesOnMesh(fixed, count, toTolerance) : toTolerance(count);
    return new FredholmEigenvalues(this.#definition.axes, modes, this.#how());
  }

  /** The kernel of finite rank that `blending` or `tensorProduct` puts in the place of K. */
  approximation(): SeparableForm<Coordinates> {
    const kernel = this.#separable("approximation").approximation();
    return new SeparableForm(this.#definition.axes, kernel, "K", `the kernel, by ${this.#how()}`);
  }

  /**
   * The kernel R = K + K R in separable form, so that f = g + R g for every g. It needs `blending` or `tensorProduct`.
   *
   * @example
   * const method = blending({ order: 2, intervals: 4 });
   * fredholm({ kernel: (s, t) => s * t, domain: [0, 1], method }).resolvent().at(0.5, 0.4); // 0.3
   */
  resolvent(): SeparableForm<Coordinates> {
    const kernel = this.#separable("resolvent").resolvent();
    return new SeparableForm(
      this.#definition.axes,
      kernel,
      "R",
      `the resolvent R = K + K R, by ${this.#how()}`,
    );
  }

  override equation(): Equation {
    return this.#isLine ? LINE_EQUATION : PLANE_EQUATION;
  }

  override description(): string[] {
    const ranges = this.#definition.axes.map((axis, k) => {
      const scale = axis.isFinite ? "" : `, on the scale ${brief(axis.scale, 3)}`;
      return `${VARIABLES[k]} in ${axis.toString()}${scale}`;
    });
    return [...ranges, this.#how()];
  }

  /** The kernel. */
  override plot(): Plot {
    const { axes, kernel } = this.#definition;
    return plot(kernelFigure(axes, "K", (s, t) => kernel(...s, ...t)));
  }

  #how(): string {
    return this.#method?.toString() ?? `to the tolerance ${brief(this.#definition.tolerance)}`;
  }

  #separable(caller: string): SeparableDiscretisation {
    const discretisation = this.#fixed()?.discretisation;
    if (discretisation instanceof SeparableDiscretisation) return discretisation;
    throw new KantorError(
      `${caller}() needs a kernel of finite rank; give method: blending({ order: 4, intervals: 12 }) or tensorProduct(…)`,
    );
  }
}
