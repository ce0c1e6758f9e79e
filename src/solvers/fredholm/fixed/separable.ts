/** `blending` and `tensorProduct`: the equation of a kernel of finite rank, which is solved exactly. */
import { NodalBasis } from "../../../blending/nodal-basis.js";
import { boxRule, type Point } from "../../../blending/product-grid.js";
import { blendedKernel, type SeparableKernel, tensorKernel } from "../../../blending/separable-kernel.js";
import { SeparableOperator } from "../../../blending/separable-operator.js";
import { Complex } from "../../../core/complex.js";
import { lazy } from "../../../core/lazy.js";
import { checkMemory } from "../../../core/memory.js";
import { withProgress } from "../../../display/progress.js";
import { realLu } from "../../../linalg/dense/lu.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import type { Axis } from "../axis.js";
import { type Definition, type Formula, SingularEquation } from "../definition.js";
import { dominantPairs } from "../eigenpairs.js";
import type { IntegralMethod } from "../methods.js";
import type { Discretisation, Mode } from "./discretisation.js";

/** Gauss points between nodes in one variable and in two: enough to leave the method's own error on a coarse mesh. */
const DEFAULT_QUADRATURE = [16, 6];

/**
 * A node at infinity stands for a limit, taken this far from the end of the box. The gaps for s and t differ, so
 * that a kernel with a ridge along the diagonal is not met on its crest.
 */
const OUTPUT_GAP = 2 ** -30;
const INPUT_GAP = 2 ** -40;

/** With entries of order 1, an inverse of 1 - P B beyond this is infinite but for rounding. */
const LARGEST_INVERSE = 1e13;

/** The equation with K replaced by ζᵀ B η. An infinite range is mapped first, and dt/dx counts as part of K. */
export class SeparableDiscretisation implements Discretisation {
  readonly unknowns: number;
  private readonly axes: readonly Axis[];
  private readonly operator: SeparableOperator;

  constructor({ kernel, axes }: Definition, method: IntegralMethod) {
    this.axes = axes;
    const isBlending = method.name === "blending";
    const quadrature = method.quadrature ?? Math.max(method.order, DEFAULT_QUADRATURE[axes.length - 1]);
    const points = axes.reduce((product, _, k) => product * quadrature * method.countOn(k), 1);
    this.unknowns = axes.reduce((product, _, k) => product * (method.countOn(k) + 1), isBlending ? 2 : 1);
    checkMemory(method.toString(), this.unknowns * (5 * points + 16 * this.unknowns), "use fewer intervals");

    const bases = axes.map((axis, k) => new NodalBasis(method.order, method.countOn(k), axis.box));
    const boxKernel = (x: Point, y: Point): number =>
      kernel(...this.fromBox(x, OUTPUT_GAP), ...this.fromBox(y, INPUT_GAP)) * this.slope(y);
    const separable = (isBlending ? blendedKernel : tensorKernel)(boxKernel, bases);
    const rule = boxRule(bases.map((basis) => basis.rule(quadrature)));
    this.operator = withProgress(
      { label: "kernel", total: points },
      (bar) => new SeparableOperator(separable, rule, () => bar.tick()),
    );
  }

  solve(g: Formula): (s: Point) => number {
    // f = g + ζᵀ B v, so its moments obey v = ∫ η g + P B v.
    const moments = this.inverse().apply(this.operator.moments((y) => g(...this.fromBox(y, INPUT_GAP))));
    const image = this.operator.image(moments);
    return (s) => g(...s) + image(this.toBox(s));
  }

  modes(count: number): Mode[] {
    return dominantPairs(this.operator.matrix, count).map(({ value, re, im }) => {
      const [real, imaginary] = [this.operator.image(re), this.operator.image(im)];
      const f = (x: Point): Complex => new Complex(real(x), value.im === 0 ? 0 : imaginary(x));
      return { value, f: (s) => f(this.toBox(s)) };
    });
  }

  /** The kernel of finite rank, in the user's variables. */
  approximation(): SeparableKernel {
    return this.unmapped(this.operator.kernel);
  }

  /** Its resolvent, in the user's variables. */
  resolvent(): SeparableKernel {
    return this.unmapped(this.operator.resolvent(this.inverse()));
  }

  private readonly inverse = lazy(() => {
    const factors = realLu(RealMatrix.identity(this.unknowns).sub(this.operator.matrix));
    const inverse = factors.isSingular ? undefined : factors.inverse();
    if (inverse && inverse.maxAbs() < LARGEST_INVERSE) return inverse;
    throw new SingularEquation("the kernel, as this method approximates it,");
  });

  private unmapped(kernel: SeparableKernel): SeparableKernel {
    return {
      ...kernel,
      left: (s) => kernel.left(this.toBox(s)),
      right: (t) => {
        const y = this.toBox(t);
        return kernel.right(y).map((value) => value / this.slope(y));
      },
    };
  }

  private fromBox(x: Point, gap: number): Point {
    return this.axes.map((axis, k) => axis.map.toPoint(axis.shortOfInfinity(x[k], gap)));
  }

  private toBox(s: Point): Point {
    return this.axes.map(({ map, box }, k) => Math.min(box[1], Math.max(box[0], map.toMesh(s[k]))));
  }

  private slope(y: Point): number {
    return this.axes.reduce(
      (product, axis, k) => product * axis.map.slope(axis.shortOfInfinity(y[k], INPUT_GAP)),
      1,
    );
  }
}
