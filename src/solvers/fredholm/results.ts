import { gridPoints, type Point } from "../../blending/product-grid.js";
import type { Complex } from "../../core/complex.js";
import { KantorError } from "../../core/errors.js";
import type { PanelOptions } from "../../display/plot/options.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { type Table, table } from "../../display/table.js";
import { AssessedResult } from "./assessed-result.js";
import { type Axis, overDomain, VARIABLES } from "./axis.js";
import type { Modes, Solved } from "./definition.js";
import { curves, surface } from "./figures.js";

/** Rows of a solution's table along each axis, in one variable and in two. */
const TABLE_SAMPLES = [6, 3];

/** More eigenfunctions than this make a tangle, in one variable and in two. */
const MOST_DRAWN = [4, 3];

/** The solution of f = g + K f. */
export class FredholmSolution<Coordinates extends number[]> extends AssessedResult {
  /** f, anywhere in the domain. */
  readonly solution: (...point: Coordinates) => number;
  /** The size of the linear system that was solved. */
  readonly unknowns: number;
  readonly #axes: readonly Axis[];
  readonly #solved: Solved;
  readonly #method: string;

  constructor(axes: readonly Axis[], solved: Solved, method: string) {
    super(solved.assess);
    this.solution = overDomain(axes, solved.solution);
    this.unknowns = solved.unknowns;
    this.#axes = axes;
    this.#solved = solved;
    this.#method = method;
  }

  /** The absolute error of `solution`, wherever it is largest. With a method it is found when read. */
  get error(): number {
    return this.errors[0];
  }

  override table(): Table {
    const axes = this.#axes;
    const points = gridPoints(axes.map((axis) => axis.samples(TABLE_SAMPLES[axes.length - 1])));
    const rows = points.map((point) => [...point, this.#valueIfFinite(point)]);
    return table(rows, {
      columns: [...VARIABLES.slice(0, axes.length), "f"],
      caption: "Solution of f = g + K f",
      errors: { f: rows.map(() => this.errors[0]) },
      digits: { s: 4, ...(axes.length > 1 && { t: 4 }) },
      notes: [`${this.#method}; ${this.unknowns} unknowns`],
    });
  }

  override plot(): Plot {
    const axes = this.#axes;
    const f = this.#solved.solution;
    return plot(axes.length === 1 ? curves(axes[0], "f(s)", [{ f }]) : surface(axes, "f(s, t)", f));
  }

  /** A source may be infinite at an end, which leaves that row of the table blank. */
  #valueIfFinite(point: Point): number | null {
    try {
      return this.#solved.solution(point);
    } catch (error) {
      if (error instanceof KantorError) return null;
      throw error;
    }
  }
}

/** The solutions of λ f = K f. */
export class FredholmEigenvalues<Coordinates extends number[]> extends AssessedResult {
  /** By descending modulus; of a conjugate pair, the upper member first. */
  readonly values: Complex[];
  /** With ∫ |f|² = 1, and real and positive where they first near their peak. They are real for a real λ. */
  readonly functions: ((...point: Coordinates) => Complex)[];
  /** The size of the matrix whose eigenvalues these are. */
  readonly unknowns: number;
  readonly #axes: readonly Axis[];
  readonly #modes: Modes;
  readonly #method: string;

  constructor(axes: readonly Axis[], modes: Modes, method: string) {
    super(modes.assess);
    this.values = [...modes.values];
    this.functions = modes.functions.map((f) => overDomain(axes, f));
    this.unknowns = modes.unknowns;
    this.#axes = axes;
    this.#modes = modes;
    this.#method = method;
  }

  override table(): Table {
    const { values } = this.#modes;
    const isReal = values.every(({ im }) => im === 0);
    return table(
      { k: [...values.keys()], λ: isReal ? values.map(({ re }) => re) : values },
      {
        caption: "Eigenvalues of λ f = K f",
        errors: { λ: this.errors },
        notes: [`${this.#method}; ${this.unknowns} unknowns`],
      },
    );
  }

  /** The eigenvalues, in the complex plane if any is complex, beside the first few functions. */
  override plot(): Plot {
    const axes = this.#axes;
    const { values, functions } = this.#modes;
    const drawn = functions.slice(0, MOST_DRAWN[axes.length - 1]);
    const nameOf = (k: number): string => `${values[k].im === 0 ? "" : "Re "}f${k}`;
    if (axes.length > 1) {
      const surfaces = drawn.map((f, k) => surface(axes, nameOf(k), (point) => f(point).re));
      return plot({ panels: [spectrum(values), ...surfaces] });
    }
    // The function of the lower member of a pair is the conjugate of the upper one's, so it shows the other part.
    const lines = drawn.map((f, k) =>
      values[k].im < 0
        ? { label: `Im f${k}`, f: (s: Point) => f(s).im }
        : { label: nameOf(k), f: (s: Point) => f(s).re },
    );
    return plot({ panels: [spectrum(values), curves(axes[0], "f(s)", lines)] });
  }
}

/** As many whole numbers as fit along an axis. */
const MOST_TICKS = 10;

function spectrum(values: readonly Complex[]): PanelOptions {
  const real = values.map(({ re }) => re);
  if (values.some(({ im }) => im !== 0)) {
    const points = [{ x: real, y: values.map(({ im }) => im) }];
    // One range for both axes, so that a part that is only rounding is not blown up.
    const reach = 1.1 * values[0].abs();
    const domain = [-reach, reach];
    return {
      x: { title: "Re λ", domain },
      y: { title: "Im λ", domain },
      points,
      rules: [{ x: 0 }, { y: 0 }],
    };
  }
  const ticks = [...values.keys()].filter((k) => k % Math.ceil(values.length / MOST_TICKS) === 0);
  const x = { title: "k", ticks, domain: [-0.5, values.length - 0.5] };
  return { x, y: "λ", points: [{ y: real }], rules: [{ y: 0 }] };
}
