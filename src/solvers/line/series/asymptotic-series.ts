/** The asymptotic solutions on their own, apart from any mesh. */
import type { Matrix } from "ml-matrix";
import { Complex } from "../../../core/complex.js";
import { KantorError } from "../../../core/errors.js";
import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkOptions,
  checkPositive,
} from "../../../core/options.js";
import { type Plot, plot } from "../../../display/plot/plot.js";
import { Result } from "../../../display/result.js";
import { type Table, table } from "../../../display/table.js";
import { outward } from "../../../fem/line/equation.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import type { SeriesTail } from "../options.js";
import { wronskian } from "../scattering/matching.js";
import { channelsIn, readExpansion, SERIES_OPTIONS } from "./expansion.js";
import { FarEquation } from "./far-equation.js";
import { FarSolutions } from "./far-solutions.js";
import { entryOf, type Part } from "./recurrence.js";
import { SeriesExterior } from "./series-exterior.js";

/** The options of a series tail, and what a problem would otherwise supply. */
export interface AsymptoticSeriesOptions extends SeriesTail {
  /** The eigenvalue E at which the solutions are wanted. */
  readonly energy: number;
  /** d, where p and w grow like |x|^(d-1). By default 1. */
  readonly dimension?: number;
  /** The constant factor of p; by default 1. */
  readonly stiffness?: number;
  /** The constant factor of w; by default 1. */
  readonly weight?: number;
  /** The end at which the solutions hold. By default "right". */
  readonly end?: "left" | "right";
}

/** The solutions at a point: a row for each channel and a column for each solution, by ascending threshold. */
export interface AsymptoticValues {
  /** The sine-like solutions of the open channels, of unit flux. */
  readonly regular: ComplexMatrix;
  /** The cosine-like ones, then those that decay, whose reference waves are scaled to 1 at this point. */
  readonly irregular: ComplexMatrix;
  /** The derivatives of `regular`. */
  readonly regularDerivative: ComplexMatrix;
  /** The derivatives of `irregular`. */
  readonly irregularDerivative: ComplexMatrix;
}

/** Solutions y = (φ R + ψ dR/dr)/√p far out, where r = |x|. Make them with `asymptoticSeries`. */
export class AsymptoticSeries extends Result {
  /** The eigenvalue E at which the solutions are taken. */
  readonly energy: number;
  /** Ascending. Solution j belongs to threshold j. */
  readonly thresholds: number[];
  /** How many thresholds lie below the energy. */
  readonly openChannels: number;
  /** The power of 1/r that each coefficient multiplies. */
  readonly powers: number[];
  /** phi[n].get(i, j) is the coefficient of r^-powers[n] in component i of solution j. */
  readonly phi: ComplexMatrix[];
  /** Likewise for ψ, which vanishes with an elementary reference. */
  readonly psi: ComplexMatrix[];
  readonly warnings: string[];
  readonly #solutions: FarSolutions;
  readonly #stiffness: number;

  constructor(options: AsymptoticSeriesOptions) {
    super();
    checkOptions("asymptoticSeries", options, [
      ...SERIES_OPTIONS,
      "energy",
      "dimension",
      "stiffness",
      "weight",
      "end",
    ]);
    this.energy = checkFinite("energy", options.energy);
    this.#stiffness = checkPositive("stiffness", options.stiffness ?? 1);
    const channels = Math.max(
      channelsIn("potential", options.potential),
      channelsIn("coupling", options.coupling ?? [0]),
    );
    const far = new FarEquation(
      readExpansion("", options, channels),
      checkChoice("end", options.end ?? "right", ["left", "right"]) === "left" ? 0 : 1,
      {
        stiffnessPower: checkPositive("dimension", options.dimension ?? 1) - 1,
        ratio: checkPositive("weight", options.weight ?? 1) / this.#stiffness,
      },
    );
    this.#solutions = new FarSolutions(far, new Complex(this.energy), this.energy);
    const { terms, modes } = this.#solutions;
    const coefficients = (part: Part): ComplexMatrix[] =>
      terms.map((term) =>
        ComplexMatrix.from(far.vectors).mul(
          ComplexMatrix.fromFunction(channels, channels, (i, j) => entryOf(term, part, i, j)),
        ),
      );
    this.thresholds = far.thresholds;
    this.openChannels = modes.filter(({ isOpen }) => isOpen).length;
    this.powers = terms.map((_, m) => m / far.expansion.division);
    this.phi = coefficients(0);
    this.psi = coefficients(1);
    const broken = this.powers.find((_, m) => !Number.isFinite(this.phi[m].maxAbs() + this.psi[m].maxAbs()));
    this.warnings =
      broken === undefined
        ? []
        : [
            `Some coefficients are not finite from the power ${broken} on, and are left out of sums. Move the energy off a threshold, or lower the order.`,
          ];
  }

  #radiusOf(x: number): number {
    const { side } = this.#solutions.far;
    if (outward(side) * checkFinite("x", x) > 0) return Math.abs(x);
    throw new KantorError(
      `x must be ${side === 0 ? "negative" : "positive"} at this end, but is ${x}; see the option end`,
    );
  }

  #stiffnessAt(r: number): number {
    return this.#stiffness * r ** this.#solutions.far.metric.stiffnessPower;
  }

  /** The solutions and their derivatives in x, each summed up to its smallest term. */
  at(x: number): AsymptoticValues {
    const r = this.#radiusOf(x);
    const { regular, irregular } = this.#solutions.waves(r, this.#stiffnessAt(r), false, r);
    return {
      regular: regular.values,
      irregular: irregular.values,
      regularDerivative: regular.fluxes,
      irregularDerivative: irregular.fluxes,
    };
  }

  /** The relative size of the last term kept at x, which measures the error, for each solution. */
  errorsAt(x: number): number[] {
    return this.#solutions.lastTerms(this.#radiusOf(x));
  }

  /** The distance |x| beyond which the last term of every open solution, or of the first if all are closed, is within a tolerance. */
  radius(tolerance = 1e-10): number {
    return this.#solutions.radiusFor(checkPositive("tolerance", tolerance), Math.max(1, this.openChannels));
  }

  /** The Wronskian of the irregular with the regular solutions, over the open channels. It tends to the unit matrix. */
  wronskian(x: number): Matrix {
    const exterior = new SeriesExterior(this.#solutions.far, x, this.#stiffnessAt(this.#radiusOf(x)), false);
    return wronskian(exterior.waves(this.energy), exterior).real();
  }

  /** The coefficients of one solution, by default the first. */
  table(solution = 0): Table {
    checkInteger("the solution", solution, 0, this.thresholds.length - 1);
    const parts =
      this.#solutions.far.reference === "coulomb" ? { φ: this.phi, ψ: this.psi } : { φ: this.phi };
    const columns = Object.entries(parts).flatMap(([name, terms]: [string, ComplexMatrix[]]) =>
      this.thresholds.map((_, i): [string, Complex[] | number[]] => {
        const entries = terms.map((term) => term.get(i, solution));
        return [`${name} ${i}`, entries.every(({ im }) => im === 0) ? entries.map(({ re }) => re) : entries];
      }),
    );
    return table(
      { power: this.powers, ...Object.fromEntries(columns) },
      { caption: `Coefficients of solution ${solution} at E = ${this.energy}`, maxRows: 12 },
    );
  }

  /** The last term against the distance. */
  plot(): Plot {
    const reach = this.radius(Number.EPSILON);
    const to = reach > 1e-100 && reach < Infinity ? reach : 100;
    const lines = this.thresholds.slice(0, Math.max(1, this.openChannels)).map((_, j) => ({
      label: `solution ${j}`,
      f: (r: number) => Math.max(this.#solutions.lastTerms(r)[j], Number.EPSILON),
    }));
    return plot({
      x: { title: "|x|", domain: [to / 30, to], log: true },
      y: { title: "last term", log: true },
      lines,
    });
  }
}

/**
 * The solutions far out of the equations of `schrodinger`, from the expansions of V and Q in 1/|x|. To use them as an
 * end of a problem, give the same expansions as its `tail`.
 *
 * @example
 * const series = asymptoticSeries({ potential: [[0, 4], -2, 0, [[1, 1], [1, 3]]], energy: 1 });
 * series.psi[2].get(0, 0); // a coefficient
 * series.at(series.radius(1e-12)).regular; // values where the series has converged
 */
export function asymptoticSeries(options: AsymptoticSeriesOptions): AsymptoticSeries {
  return new AsymptoticSeries(options);
}
