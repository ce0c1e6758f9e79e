/** The bands of a lattice, from one period of it. */
import { Complex } from "../../../core/complex.js";
import { KantorError, quote } from "../../../core/errors.js";
import { lazy } from "../../../core/lazy.js";
import { checkInteger, checkOptions } from "../../../core/options.js";
import { type Plot, plot } from "../../../display/plot/plot.js";
import { progress } from "../../../display/progress.js";
import { Result } from "../../../display/result.js";
import { type Table, table } from "../../../display/table.js";
import { inUnitOf } from "../../../display/variable-name.js";
import { linspace } from "../../../numerics/range.js";
import { joinIn, type LineModel, readModel } from "../model.js";
import type { SchrodingerOptions } from "../options.js";
import { BoundStates } from "./bound-states.js";

/** Which bands are wanted. */
export interface BandOptions {
  /** How many, from the lowest; by default 1. */
  readonly count?: number;
  /** The number of equally spaced wave numbers from the centre of the zone to its boundary; by default 21. */
  readonly points?: number;
}

const DEFAULT_POINTS = 21;

/** The real matrix by which re + i·im acts on the real parts of n channels, followed by their imaginary parts. */
function realForm(n: number, entry: (i: number, j: number) => Complex): number[][] {
  return Array.from({ length: 2 * n }, (_, i) =>
    Array.from({ length: 2 * n }, (_, j) => {
      const { re, im } = entry(i % n, j % n);
      return i < n === j < n ? re : i < n ? -im : im;
    }),
  );
}

/**
 * With y = exp(ikx) u, the periodic u obeys the same equation with
 *
 *     Q - ik in place of Q,    V + (p/w)(k² + 2ikQ) in place of V.
 *
 * That is Hermitian, and so real and symmetric in twice the channels, where u and iu give each level twice.
 */
function blochModel(options: SchrodingerOptions, { equation }: LineModel, k: number): LineModel {
  const { coefficients, deltas, breakpoints, domain } = equation;
  const n = coefficients.channels;
  const refuseComplex = (isComplex: boolean): void => {
    if (isComplex) {
      throw new KantorError("bands needs real coefficients, but one is complex; drop its imaginary part");
    }
  };
  const sampleAt = (x: number) => {
    const { potential, coupling, stiffness, weight } = coefficients.probe([x]);
    refuseComplex(potential.im !== undefined || coupling?.im !== undefined);
    return {
      V: (i: number, j: number) => potential.re[i * n + j],
      Q: (i: number, j: number) => coupling?.re[i * n + j] ?? 0,
      ratio: stiffness[0] / weight[0],
    };
  };
  refuseComplex(deltas.some(({ strength }) => strength.im.some((part) => part !== 0)));
  return readModel({
    ...options,
    domain,
    breakpoints,
    channels: undefined,
    left: "periodic",
    right: "periodic",
    deltas: deltas.map(({ at, strength }) => ({ at, strength: realForm(n, (i, j) => strength.get(i, j)) })),
    potential: (x) => {
      const { V, Q, ratio } = sampleAt(x);
      return realForm(
        n,
        (i, j) => new Complex(V(i, j) + (i === j ? ratio * k * k : 0), 2 * ratio * k * Q(i, j)),
      );
    },
    coupling: (x) => {
      const { Q } = sampleAt(x);
      return realForm(n, (i, j) => new Complex(Q(i, j), i === j ? -k : 0));
    },
  });
}

/** The energies of Bloch waves, y(x + a) = exp(ika) y(x), where the period a is the length of the domain. */
export class Bands extends Result {
  /** Equally spaced, from 0 to π/a. The bands are even in k. */
  readonly waveNumbers: number[];
  /** `energies[k][i]` is band i at `waveNumbers[k]`. */
  readonly energies: number[][];
  /** The lowest and highest energy of each band at those wave numbers. With one channel these are its true edges. */
  readonly edges: [number, number][];
  readonly warnings: string[];
  readonly #errors: () => number[];
  readonly #energyTitle: string;

  /** @internal */
  constructor(problem: SchrodingerOptions, model: LineModel, options: BandOptions) {
    super();
    checkOptions("bands", options, ["count", "points"]);
    const count = checkInteger("count", options.count ?? 1);
    const points = checkInteger("points", options.points ?? DEFAULT_POINTS, 2, 10_000);
    const [from, to] = model.equation.domain;
    if (to - from === Infinity) {
      throw new KantorError(`bands needs one period as the domain, but that is ${quote([from, to])}`);
    }
    if (!joinIn(problem) && (problem.left ?? problem.right) !== undefined) {
      throw new KantorError("bands joins the two ends of the period; leave left and right out");
    }
    this.waveNumbers = linspace(0, Math.PI / (to - from), points);
    const levels = Array.from(
      progress(this.waveNumbers, "bands"),
      (k) => new BoundStates(blochModel(problem, model, k), { count: 2 * count }),
    );
    const distinct = (values: number[]): number[] => values.filter((_, i) => i % 2 === 0);
    const byBand = (rows: number[][]): number[][] => rows[0].map((_, i) => rows.map((row) => row[i]));
    this.energies = levels.map(({ energies }) => distinct(energies));
    this.edges = byBand(this.energies).map((band) => [Math.min(...band), Math.max(...band)]);
    this.warnings = [...new Set(levels.flatMap(({ warnings }) => warnings))];
    this.#errors = lazy(() =>
      byBand(levels.map(({ errors }) => distinct(errors))).map((errors) => Math.max(...errors)),
    );
    this.#energyTitle = inUnitOf(problem.potential, "energy");
  }

  /** For each band, the largest absolute error of its energies. */
  get errors(): number[] {
    return this.#errors();
  }

  table(): Table {
    const { edges, errors } = this;
    return table(
      { band: [...edges.keys()], bottom: edges.map(([bottom]) => bottom), top: edges.map(([, top]) => top) },
      { errors: { bottom: errors, top: errors } },
    );
  }

  plot(): Plot {
    const x = linspace(-1, 1, 2 * this.waveNumbers.length - 1);
    const wholeZone = [...this.energies.slice(1).toReversed(), ...this.energies];
    const lines = this.edges.map((_, i) => ({ label: `band ${i}`, x, y: wholeZone.map((row) => row[i]) }));
    return plot({ x: "k a/π", y: this.#energyTitle, lines });
  }
}
