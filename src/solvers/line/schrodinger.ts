import type { Matrix } from "ml-matrix";
import { GIVEN_ELEMENTS, withChanges } from "../../core/changes.js";
import { KantorError, quote } from "../../core/errors.js";
import { checkFinite, checkNumbers, checkOptions } from "../../core/options.js";
import type { Plot } from "../../display/plot/plot.js";
import { type Equation, Problem } from "../../display/problem.js";
import { snapshot } from "../../display/shown.js";
import type { GivenMesh } from "../../fem/line/discretisation.js";
import { Evolution } from "../evolution/line/evolution.js";
import type { EvolveOptions } from "../evolution/line/options.js";
import type { BoundStateOptions } from "../state-request.js";
import { type BandOptions, Bands } from "./bound/bands.js";
import { BoundStates } from "./bound/bound-states.js";
import { countBelow } from "./bound/count.js";
import type { ComplexLevels } from "./complex/complex-levels.js";
import { type EigenvalueOptions, findEigenvalues } from "./complex/eigenvalues.js";
import { findResonances, type ResonanceOptions } from "./complex/resonances.js";
import { describe, equationOf } from "./description.js";
import { type LineModel, readModel } from "./model.js";
import type { OneChannelOptions, RealValue, SchrodingerOptions } from "./options.js";
import { problemPlot } from "./problem-picture.js";
import { robinMatrixAt } from "./scattering/robin-matrix.js";
import { ScatteringScan } from "./scattering/scan.js";
import { type Scattering, scatteringAt } from "./scattering/scattering.js";
import { LineScatteringLength } from "./scattering/zero-energy.js";

/** The energies of a scan. */
export interface ScanOptions {
  /** Where S is wanted, as from `linspace`. */
  readonly energies: readonly number[] | Float64Array;
  /** Adds energies around every narrow resonance in the range, and wherever S changes fast. By default false. */
  readonly refine?: boolean;
}

/** Options on which the samples of a given mesh do not depend. */
const KEEPS_SAMPLES = ["left", "right", "channels", "deltas", "breakpoints"];

/** Coupled equations on a line. Make one with `schrodinger`. */
export class SchrodingerProblem<Value extends RealValue = RealValue> extends Problem {
  /** The options that it was made from. */
  readonly options: SchrodingerOptions;
  readonly #model: LineModel;

  constructor(options: SchrodingerOptions, mesh?: GivenMesh) {
    super();
    this.options = snapshot(options);
    this.#model = readModel(this.options, mesh);
    if (new.target === SchrodingerProblem) Object.freeze(this);
  }

  /** The checked form of a problem, for the solvers that are built on this one. @internal */
  static modelOf(problem: SchrodingerProblem): LineModel {
    return problem.#model;
  }

  /** The number of coupled equations. */
  get channels(): number {
    return this.#model.equation.coefficients.channels;
  }

  /**
   * The problem with some options changed. On a given mesh, a change of ends or of `channels` samples nothing again, so
   * one evaluation of V and Q serves a whole study of convergence in the number of channels.
   *
   * @example
   * const coupled = schrodinger({ potential: (x) => [[x * x, x], [x, x * x + 2]], mesh: grid("-8(32)8") });
   * [1, 2].map((channels) => coupled.with({ channels }).boundStates().energies[0]);
   */
  with(changes: SchrodingerOptions): SchrodingerProblem<Value> {
    const { domain } = this.#model.equation;
    const options = withChanges(this.options, changes, GIVEN_ELEMENTS, { domain });
    const keepsSamples = Object.keys(changes).every((name) => KEEPS_SAMPLES.includes(name));
    return new SchrodingerProblem(options, keepsSamples ? this.#model.mesh : undefined);
  }

  /**
   * The lowest bound states, or those nearest an energy.
   *
   * @example
   * schrodinger({ potential: (x) => x * x, domain: [-Infinity, Infinity] }).boundStates({ count: 3 }).energies; // 1, 3, 5
   */
  boundStates(options: BoundStateOptions = {}): BoundStates<Value> {
    return new BoundStates(this.#model, options);
  }

  /**
   * The lowest bands of the lattice of which the domain is one period.
   *
   * @example
   * schrodinger({ potential: (x) => 4 * Math.cos(x), domain: [0, 2 * Math.PI] }).bands({ count: 3 }).edges;
   */
  bands(options: BandOptions = {}): Bands {
    return new Bands(this.options, this.#model, options);
  }

  /** The number of bound states below an energy. On a given mesh it is the inertia of A - E B. */
  countBelow(energy: number): number {
    return countBelow(this.#model, checkFinite("energy", energy));
  }

  /**
   * G in p(y' - Qy) = G y at the right end, for the solutions at this energy that obey the left condition.
   * The energy is a level of the problem with `right: { robin: g }` when g is an eigenvalue of G.
   */
  robinMatrix(energy: number): Matrix {
    return robinMatrixAt(this.#model, checkFinite("energy", energy));
  }

  /**
   * The S matrix at one energy. An end is open if it is "open", has a tail, or is infinite and does not confine.
   *
   * @example
   * schrodinger({ potential: (x) => 2 / Math.cosh(x) ** 2, domain: [-Infinity, Infinity] }).scattering({ energy: 1.5 }).transmission;
   */
  scattering(options: { readonly energy: number }): Scattering<Value>;
  /**
   * The S matrix at many energies, on one mesh.
   *
   * @example
   * const barrier = schrodinger({ potential: (x) => 2 / Math.cosh(x) ** 2, domain: [-Infinity, Infinity] });
   * barrier.scattering({ energies: linspace(0.1, 5, 100), refine: true });
   */
  scattering(options: ScanOptions): ScatteringScan<Value>;
  scattering(options: Partial<ScanOptions & { energy: number }>): Scattering<Value> | ScatteringScan<Value> {
    checkOptions("scattering", options, ["energy", "energies", "refine"]);
    const { energy, energies, refine } = options;
    if ((energy === undefined) === (energies === undefined)) {
      throw new KantorError("scattering needs either energy, a number, or energies, a list");
    }
    if (refine !== undefined && (typeof refine !== "boolean" || energies === undefined)) {
      throw new KantorError(
        `refine must be true or false, and applies to a list of energies; it is ${quote(refine)}`,
      );
    }
    if (energies === undefined) return scatteringAt(this.#model, checkFinite("energy", energy));
    return new ScatteringScan(this.#model, checkNumbers("energies", energies), refine ?? false);
  }

  /**
   * The limit of -K/k at the lowest threshold, for a real potential with one open end.
   *
   * @example
   * schrodinger({ potential: (r) => (r < 1 ? -1 : 0), domain: [0, Infinity] }).scatteringLength().value; // 1 - tan 1
   */
  scatteringLength(): LineScatteringLength {
    return new LineScatteringLength(this.#model);
  }

  /**
   * Poles of S: one for each start in `near`, or all that a search `from` … `to` finds. The waves are outgoing in the
   * channels whose threshold is below Re E, and decay in the others.
   *
   * @example
   * const barrier = schrodinger({ potential: (r) => 15 * r * r * Math.exp(-r), domain: [0, Infinity] });
   * barrier.resonances({ near: [6.8] }).energies; // 6.85278 - 0.02555i
   */
  resonances(options: ResonanceOptions): ComplexLevels<Value> {
    return findResonances(this.#model, options);
  }

  /**
   * The eigenvalues of a complex potential with closed ends, by ascending real part.
   *
   * @example
   * schrodinger({ potential: (x) => complex(0, x ** 3), domain: [-Infinity, Infinity] }).eigenvalues({ count: 3 });
   */
  eigenvalues(options: EigenvalueOptions = {}): ComplexLevels<Value> {
    return findEigenvalues(this.#model, options);
  }

  /**
   * The solution of i dy/dt = (H + drive) y at each of `times`. The ends must be closed.
   *
   * @example
   * const well = schrodinger({ potential: (x) => x * x, domain: [-Infinity, Infinity] });
   * well.evolve({ initial: well.boundStates().functions[0], drive: (x, t) => x * Math.sin(t), times: [0, 5, 10] });
   */
  evolve(options: EvolveOptions): Evolution<Value> {
    return new Evolution(this.#model, options);
  }

  equation(): Equation {
    return equationOf(this.options);
  }

  description(): string[] {
    return describe(this.options, this.#model);
  }

  /** The potential. */
  override plot(): Plot {
    return problemPlot(this.#model);
  }
}

/**
 * One equation on a line:
 *
 *     -(1/w)(p y')' + V y = E y
 *
 * With no `mesh` the solver finds the scale, the jumps and the singular ends itself, and refines to `tolerance`.
 *
 * @example
 * const hydrogen = schrodinger({ potential: (r) => -1 / r, stiffness: 0.5, domain: [0, Infinity] });
 * hydrogen.boundStates({ count: 3 }).energies; // -1/2, -1/8, -1/18
 */
export function schrodinger(options: OneChannelOptions): SchrodingerProblem<number>;
/**
 * N coupled equations on a line, with V symmetric and Q antisymmetric:
 *
 *     -(1/w)(p y')' + V y + (p/w) Q y' + (1/w)(p Q y)' = E y
 *
 * With no `mesh` the solver finds the scale, the jumps and the singular ends itself, and refines to `tolerance`.
 *
 * @example
 * schrodinger({ potential: (x) => [[x * x, 1], [1, x * x]], domain: [-Infinity, Infinity] }).boundStates({ count: 3 });
 */
export function schrodinger(options: SchrodingerOptions): SchrodingerProblem<number[]>;
export function schrodinger(options: SchrodingerOptions): SchrodingerProblem {
  return new SchrodingerProblem(options);
}
