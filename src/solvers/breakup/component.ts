/** The Faddeev component on every arc, from the whole block-tridiagonal system. */
import { Complex } from "../../core/complex.js";
import { brief, KantorError } from "../../core/errors.js";
import { checkMemory } from "../../core/memory.js";
import { checkFinite } from "../../core/options.js";
import { plot, type Plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import type { Table } from "../../display/table.js";
import type { Block } from "../../linalg/block-tridiagonal/blocks.js";
import { blockTridiagonal, type BlockSolveOptions } from "../../linalg/block-tridiagonal/problem.js";
import type { BlockSolution } from "../../linalg/block-tridiagonal/solution.js";
import { complexLu } from "../../linalg/dense/complex-lu.js";
import { ComplexMatrix } from "../../linalg/dense/complex-matrix.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { range } from "../../numerics/range.js";
import { complexOf } from "./far-field.js";
import { arcNear, arcOf, radialRows } from "./radial-scheme.js";
import { type Discretisation, farFieldAt } from "./sweep.js";
import type { Collision, Particles } from "./system.js";

/** Real planes for each arc: three blocks, their complex copies and the sweep. */
const PLANES_HELD = 11;

/** Cubic interpolation between arcs keeps the order of Numerov's scheme. */
const STENCIL = 4;

/** U(x, y) within a finite radius, where x is the distance within the pair. */
export class ScatteringComponent extends Result {
  /** The outermost ρ. */
  readonly radius: number;
  /** a₀ from matching at that radius, with no limit taken. */
  readonly elasticAmplitude: Complex;
  /** The solution of the block system, with its counts and residual. */
  readonly solution: BlockSolution;
  readonly warnings: string[];
  /** The radius of each arc, the origin included, and the Hermite coefficients of U there. */
  readonly #arcs: { radius: number; re: Float64Array; im: Float64Array }[];
  readonly #discretisation: Discretisation;

  constructor(
    particles: Particles,
    collision: Collision,
    discretisation: Discretisation,
    options: BlockSolveOptions,
  ) {
    super();
    this.#discretisation = discretisation;
    const { grid, scheme } = discretisation;
    const { size } = grid;
    const count = arcNear(scheme, discretisation.radius);
    checkMemory(`the component on ${count} arcs`, PLANES_HELD * count * size * size, "give a smaller radius");
    const rows = [...radialRows(grid, scheme, collision.energy, count)];

    // The last row says that the far field fitted on the last arc continues to the next: v_{N+1} = T v_N + g.
    const { inner, outer, projection } = farFieldAt(particles, collision, discretisation, count);
    const project = complexOf(projection);
    const amplitudesOf = complexLu(project.mul(inner.outgoing)).solve(project);
    const transfer = outer.outgoing.mul(amplitudesOf);
    const matrixOf = (block: Block | undefined): RealMatrix => new RealMatrix(size, size, block?.re);
    this.solution = blockTridiagonal({
      rows: count + 1,
      lower: (i) => (i < count ? matrixOf(rows[i].lower) : transfer.scale(-1)),
      diagonal: (i) => (i < count ? matrixOf(rows[i].diagonal) : RealMatrix.identity(size)),
      upper: (i) => matrixOf(rows[i].upper),
      rightSide: (i) =>
        i < count ? new RealMatrix(size, 1) : outer.incoming.sub(transfer.mul(inner.incoming)),
    }).solve(options);

    const values = this.solution.blocks.map((block) => ComplexMatrix.from(block));
    this.radius = arcOf(scheme, count).radius;
    this.elasticAmplitude = amplitudesOf.mul(values[count - 1].sub(inner.incoming)).get(0, 0);
    this.warnings = [...particles.warnings, ...this.solution.warnings];
    const interpolation = grid.basis.interpolation();
    this.#arcs = [new ComplexMatrix(size, 1), ...values].map((v, m) => {
      const { radius, spacing } = arcOf(scheme, m);
      const { re, im } = v.scale(m === 0 ? 0 : Math.sqrt(spacing / radius));
      return { radius, re: interpolation.apply(re), im: interpolation.apply(im) };
    });
  }

  /** U(x, y), for x, y ≥ 0 within `radius`. */
  readonly at = (x: number, y: number): Complex => {
    const radius = Math.hypot(checkFinite("x", x), checkFinite("y", y));
    if (x < 0 || y < 0 || radius > this.#arcs[this.#arcs.length - 1].radius) {
      throw new KantorError(
        `x and y must be positive and within the radius ${brief(this.radius)}, but are ${x} and ${y}`,
      );
    }
    const { grid, scheme } = this.#discretisation;
    const first = Math.min(arcNear(scheme, radius) - 1, this.#arcs.length - STENCIL);
    const near = range(first, first + STENCIL).map((m) => this.#arcs[m]);
    const theta = Math.atan2(y, x);
    return near.reduce((sum, arc) => {
      const others = near.filter((other) => other !== arc);
      const weight = others.reduce(
        (w, other) => (w * (radius - other.radius)) / (arc.radius - other.radius),
        1,
      );
      const value = new Complex(grid.basis.evaluate(arc.re, theta), grid.basis.evaluate(arc.im, theta));
      return sum.add(value.mul(weight));
    }, new Complex(0));
  };

  table(): Table {
    return this.solution.table();
  }

  plot(): Plot {
    const domain = [0, this.radius];
    const f = (x: number, y: number): number => (Math.hypot(x, y) <= this.radius ? this.at(x, y).re : NaN);
    return plot({
      x: { title: "x", domain },
      y: { title: "y", domain },
      heatmap: { f, label: "Re U" },
      aspect: "equal",
    });
  }
}
