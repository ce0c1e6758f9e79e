import type { Matrix } from "ml-matrix";
import { Complex } from "../../../core/complex.js";
import { KantorError } from "../../../core/errors.js";
import { lazy } from "../../../core/lazy.js";
import { type Plot, plot } from "../../../display/plot/plot.js";
import { Result } from "../../../display/result.js";
import type { Table } from "../../../display/table.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import { generalEigen } from "../../../linalg/dense/general-eigen.js";
import { errorsAgainstAutomatic, functionTolerance } from "../../accuracy.js";
import { working } from "../../working.js";
import { missWarnings } from "../accuracy.js";
import { continuationsOf, type Exterior } from "../exterior/exterior.js";
import { type LineModel, withAutomaticMesh } from "../model.js";
import type { ComplexValue, RealValue } from "../options.js";
import {
  complexWaveFunction,
  type DiscreteWave,
  realWaveFunction,
  type WaveFunction,
} from "../wave-function.js";
import { scatteringTable, wavePlot } from "./display.js";
import {
  absolutePhaseShift,
  type Match,
  scatteringMatrix,
  standingVectors,
  standingWaves,
  wronskian,
} from "./matching.js";
import {
  type ScatteringDemands,
  type ScatteringSolution,
  ScatteringSolver,
  wronskianWarning,
} from "./solver.js";

/** A block of S for each side that a wave can come from. A column is an incident channel. */
export interface BySide {
  /** For waves that come from the left. */
  readonly fromLeft: ComplexMatrix;
  /** For waves that come from the right. */
  readonly fromRight: ComplexMatrix;
}

/** The solution at one energy. */
export function solveAt(
  model: LineModel,
  energy: number,
  label: string,
  demands?: ScatteringDemands,
): ScatteringSolution & { warnings: string[] } {
  return working(label, (beat) => {
    const solver = new ScatteringSolver(model, [energy], beat, demands);
    return { ...solver.at(energy), warnings: solver.problem.warnings };
  });
}

/** Scattering at one energy. Open channels are numbered by ascending threshold, those of the left end first. */
export class Scattering<Value extends RealValue = RealValue> extends Result {
  /** The E of the incident waves. */
  readonly energy: number;
  /** [[R→, T←], [T→, R←]] with both ends open; (1 + iK)(1 - iK)⁻¹ with one. A column is an incident channel. */
  readonly S: ComplexMatrix;
  /** How many channels are open at each end. */
  readonly openChannels: { readonly left: number; readonly right: number };
  /** The thresholds of all channels at each open end; empty for the user's own asymptotic solutions. */
  readonly thresholds: { readonly left: number[]; readonly right: number[] };
  /** The size of the algebraic problem that was solved. */
  readonly unknowns: number;
  readonly warnings: string[];
  // The solutions inside the mesh are large, and a scan holds thousands of results, so they are found again on request.
  readonly #match: Match;
  readonly #domain: readonly [number, number];
  readonly #isComplex: boolean;
  readonly #error: () => number;
  readonly #detailed: () => ScatteringSolution;

  /** `automatic` gives the result of an automatic mesh, which is the yardstick of a given one. */
  constructor(
    model: LineModel,
    solution: ScatteringSolution,
    warnings: readonly string[],
    automatic?: () => Scattering,
  ) {
    super();
    const { match, discretisation, error } = solution;
    const { energy, exteriors, openCounts } = match;
    const atSide = <Entry>(side: number, entries: readonly Entry[], absent: Entry): Entry =>
      entries[exteriors.findIndex((exterior) => exterior.side === side)] ?? absent;
    const thresholds = exteriors.map((exterior) => exterior.thresholds.map(({ re }) => re));
    this.energy = energy;
    this.S = scatteringMatrix(match);
    this.openChannels = { left: atSide(0, openCounts, 0), right: atSide(1, openCounts, 0) };
    this.thresholds = { left: atSide(0, thresholds, []), right: atSide(1, thresholds, []) };
    this.unknowns = discretisation.system.space.size;
    this.#match = match;
    this.#isComplex = discretisation.system.matrix.isComplex;
    const departure = this.wronskian.sub(ComplexMatrix.identity(this.S.rows)).maxAbs();
    const isApproximate = model.beyond.some(
      (beyond) => beyond?.kind === "solutions" || (model.mesh && beyond?.kind === "series"),
    );
    this.warnings = [
      ...warnings,
      ...(isApproximate ? wronskianWarning(departure, model.tolerance) : []),
      ...(error === undefined ? [] : missWarnings("S", [error], [model.tolerance], model.tolerance)),
    ];
    const yardstick = automatic ?? ((): Scattering => scatteringAt(withAutomaticMesh(model), energy));
    const distance = (): number[] => {
      const exact = yardstick();
      return exact.S.rows === this.S.rows ? [exact.S.sub(this.S).maxAbs() + exact.error] : [];
    };
    this.#error = lazy(() => error ?? errorsAgainstAutomatic(1, distance)[0]);
    this.#detailed = lazy(() =>
      solveAt(model, energy, "wave functions", {
        tolerance: functionTolerance(model.tolerance),
        withVectors: true,
      }),
    );
    this.#domain = model.equation.domain;
  }

  /** Whether both ends are open. */
  get isTwoSided(): boolean {
    return this.#match.exteriors.length > 1;
  }

  /** Whether `phaseShifts` has the true multiple of π. */
  get hasAbsolutePhase(): boolean {
    const { interior, exteriors } = this.#match;
    return interior.values.rows === 1 && !this.#isComplex && exteriors[0].thresholds.length > 0;
  }

  /** A bound on the absolute error of every entry of S. On a given mesh it is found when first read. */
  get error(): number {
    return this.#error();
  }

  /** The same, as a list with an entry for each incident channel. */
  get errors(): number[] {
    return new Array<number>(this.S.rows).fill(this.error);
  }

  /** The reflection amplitudes R→ and R←: the outgoing waves on the side that a unit wave came from. */
  get R(): BySide {
    const { left, right } = this.openChannels;
    const { outgoing } = this.#match;
    return {
      fromLeft: outgoing.block(0, 0, left, left),
      fromRight: outgoing.block(left, left, right, right),
    };
  }

  /** The transmission amplitudes T→ and T←. */
  get T(): BySide {
    const { left, right } = this.openChannels;
    const { outgoing } = this.#match;
    return {
      fromLeft: outgoing.block(left, 0, right, left),
      fromRight: outgoing.block(0, left, left, right),
    };
  }

  /** For each incident channel, the probability of leaving by the same end. */
  get reflection(): number[] {
    return [this.R.fromLeft, this.R.fromRight].flatMap(columnProbabilities);
  }

  /** For each incident channel, the probability of leaving by the other end. */
  get transmission(): number[] {
    return [this.T.fromLeft, this.T.fromRight].flatMap(columnProbabilities);
  }

  /** For each incident channel (column), the size of each closed channel's decaying wave u = √p y at its end. */
  get closedAmplitudes(): { readonly left: ComplexMatrix; readonly right: ComplexMatrix } {
    const { amplitudes, exteriors, openCounts } = this.#match;
    const channels = amplitudes.rows / exteriors.length;
    const [left, right] = [0, 1].map((side) => {
      const end = exteriors.findIndex((exterior) => exterior.side === side);
      return end < 0
        ? new ComplexMatrix(0, amplitudes.columns)
        : amplitudes.block(
            end * channels + openCounts[end],
            0,
            channels - openCounts[end],
            amplitudes.columns,
          );
    });
    return { left, right };
  }

  /**
   * The reaction matrix, with one open end: solution i tends to regular_i + Σ_j irregular_j K_ji.
   * It is a real `Matrix` for real coefficients; for complex ones it is the same as `complexK`.
   */
  get K(): Matrix {
    return this.#isComplex ? (this.complexK as unknown as Matrix) : this.complexK.real();
  }

  /** K as a `ComplexMatrix`. */
  get complexK(): ComplexMatrix {
    this.#requireOneEnd("K");
    return standingWaves(this.#match).reaction;
  }

  /**
   * Half the phases of the eigenvalues of S, ascending in (-π/2, π/2]. With one real channel and one open end, the
   * multiple of π is the true one: δ is continuous in the energy, and starts from π times the number of bound states.
   */
  get phaseShifts(): number[] {
    if (this.S.rows === 0) return [];
    if (this.hasAbsolutePhase) return [absolutePhaseShift(this.#match, Math.atan(this.K.get(0, 0)))];
    return generalEigen(this.S, { vectors: false })
      .values.map((value) => value.arg() / 2)
      .sort((a, b) => a - b);
  }

  /** The Wronskian of the irregular with the regular asymptotic solutions. It is the unit matrix if they are exact. */
  get wronskian(): ComplexMatrix {
    const { waves, exteriors, openCounts } = this.#match;
    const blocks = waves.map((end, i) =>
      openCounts[i] > 0 ? wronskian(end, exteriors[i]) : new ComplexMatrix(0, 0),
    );
    const first = openCounts[0];
    return ComplexMatrix.fromFunction(this.S.rows, this.S.rows, (i, j) =>
      i < first !== j < first ? 0 : i < first ? blocks[0].get(i, j) : blocks[1].get(i - first, j - first),
    );
  }

  /** For each open channel, the solution with a unit wave coming in by it. */
  get functions(): WaveFunction<ComplexValue<Value>>[] {
    const { match, vectors } = this.#detailed();
    // incoming + outgoing · a = irregular · (1 + a) + regular · i(a - 1)
    const regular = match.outgoing.sub(ComplexMatrix.identity(match.outgoing.rows)).scale(new Complex(0, 1));
    return vectors.map((vector, column) => complexWaveFunction(this.#wave(vector, regular.column(column))));
  }

  /** With one open end and real coefficients, the real solutions that define K. */
  get standingWaves(): WaveFunction<Value>[] {
    this.#requireOneEnd("standingWaves");
    if (this.#isComplex) {
      throw new KantorError("standingWaves are real, but these coefficients are complex; use functions");
    }
    const { match, discretisation } = this.#detailed();
    const unit = ComplexMatrix.identity(this.S.rows);
    return standingVectors(discretisation, match).map((vector, column) =>
      realWaveFunction(this.#wave(vector, unit.column(column))),
    );
  }

  #wave(vector: Float64Array, regularAmplitudes: Complex[]): DiscreteWave {
    const { match, discretisation } = this.#detailed();
    const split = match.openCounts[0];
    const amplitudesAt = (exterior: Exterior): Complex[] =>
      exterior === match.exteriors[0] ? regularAmplitudes.slice(0, split) : regularAmplitudes.slice(split);
    return {
      discretisation,
      domain: this.#domain,
      vector,
      continuations: continuationsOf(discretisation, match.exteriors, this.energy, vector, amplitudesAt),
    };
  }

  #requireOneEnd(name: string): void {
    if (this.isTwoSided) {
      throw new KantorError(`${name} is defined with one open end, but both are open; use S, R and T`);
    }
  }

  /** The name of an open channel, such as "left 0". @internal */
  channelName(index: number): string {
    const { left } = this.openChannels;
    if (!this.isTwoSided) return String(index);
    return index < left ? `left ${index}` : `right ${index - left}`;
  }

  table(): Table {
    return scatteringTable(this);
  }

  plot(): Plot {
    const [first] = !this.isTwoSided && !this.#isComplex ? this.standingWaves : this.functions;
    if (!first) return plot({ x: "x", y: "wave function", lines: [] });
    return wavePlot(first, this.#match, `The solution for channel ${this.channelName(0)}`);
  }
}

function columnProbabilities(block: ComplexMatrix): number[] {
  return Array.from({ length: block.columns }, (_, j) =>
    block.column(j).reduce((sum, entry) => sum + entry.abs() ** 2, 0),
  );
}

/** Scattering at an energy at which some channel is open. */
export function scatteringAt<Value extends RealValue>(model: LineModel, energy: number): Scattering<Value> {
  const solution = solveAt(model, energy, "scattering");
  if (solution.match.outgoing.rows === 0) {
    const lowest = Math.min(
      ...solution.match.exteriors.flatMap(({ thresholds }) => thresholds.map(({ re }) => re)),
    );
    const threshold =
      lowest < Infinity
        ? `: the lowest threshold is ${lowest}, and a channel is closed on its threshold`
        : "";
    throw new KantorError(
      `no channel is open at energy ${energy}${threshold}. Raise the energy, or use scatteringLength or boundStates`,
    );
  }
  return new Scattering(model, solution, solution.warnings);
}
