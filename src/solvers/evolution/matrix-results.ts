import { checkComplex, type Complex, type ComplexLike } from "../../core/complex.js";
import { KantorError, quote } from "../../core/errors.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { type Table, table } from "../../display/table.js";
import { ComplexMatrix, type ComplexMatrixLike } from "../../linalg/dense/complex-matrix.js";
import { linspace } from "../../numerics/range.js";
import { frobenius, type MatrixRun } from "./matrix-run.js";

/** More populations than this are drawn as a map, and cut short in a table. */
const MOST_CURVES = 8;

/** A step can span a whole oscillation, so curves come from a second run with this many outputs: two for each pixel. */
const CURVE_POINTS = 801;

/** A user's vector as a column, which must not be zero. */
export function readColumn(name: string, value: unknown, size: number): ComplexMatrix {
  if (!(Array.isArray(value) || value instanceof Float64Array) || value.length !== size) {
    throw new KantorError(
      `${name} must list ${size} amplitudes, one for each row of H, but is ${quote(value)}`,
    );
  }
  const column = ComplexMatrix.fromFunction(size, 1, (i) => checkComplex(`${name}[${i}]`, value[i]));
  if (column.maxAbs() === 0) throw new KantorError(`${name} is zero; give a state such as [1, 0]`);
  return column;
}

/** A user's matrix, which must be square and, if `size` is given, of that size. */
export function readSquare(name: string, value: unknown, size?: number): ComplexMatrix {
  const matrix = ComplexMatrix.from(value as ComplexMatrixLike, name);
  const { rows, columns } = matrix;
  if (rows === columns && rows > 0 && rows === (size ?? rows)) {
    if (Number.isFinite(frobenius(matrix))) return matrix;
    throw new KantorError(`${name} must be finite, but holds ${matrix.maxAbs()}`);
  }
  const wanted = size === undefined ? "square" : `${size} × ${size}, as H is at the start`;
  throw new KantorError(`${name} must be ${wanted}, but is ${rows} × ${columns}`);
}

/** The history of a state under a finite Hamiltonian. Observables are divided by the squared norm at the start. */
export class MatrixEvolution extends Result {
  /** As they were asked for. The first is the start. */
  readonly times: number[];
  /** The amplitudes at each time. */
  readonly states: Complex[][];
  /** ‖ψ‖ at each time. */
  readonly norms: number[];
  /** The number of steps of the run. */
  readonly steps: number;
  readonly warnings: string[];
  readonly #run: MatrixRun;
  readonly #runAt: (times: number[]) => MatrixRun;

  /** `runAt` repeats the run with other output times. */
  constructor(run: MatrixRun, runAt: (times: number[]) => MatrixRun) {
    super();
    this.#run = run;
    this.#runAt = runAt;
    this.times = run.times;
    this.states = run.trajectory.states.map((state) => state.column(0));
    this.norms = run.trajectory.states.map(frobenius);
    this.steps = run.trajectory.steps;
    this.warnings = run.warnings;
  }

  /** The norm of the error of each state. With `steps` it is found when first read, by solving to a tolerance. */
  get errors(): number[] {
    return this.#run.errors();
  }

  /** Re ⟨ψ|A|ψ⟩ at each time. */
  expectation(operator: ComplexMatrixLike): number[] {
    const matrix = readSquare("the operator", operator, this.states[0].length);
    return this.#run.trajectory.states.map(
      (state) => state.adjoint().mul(matrix.mul(state)).re[0] / this.norms[0] ** 2,
    );
  }

  /** `populations()[i][k]` is |⟨φ_i|ψ⟩|² at `times[k]`. By default the φ are the basis; given ones are normalised. */
  populations(targets?: readonly (readonly ComplexLike[])[]): number[][] {
    const { states, norms } = this;
    if (targets === undefined) {
      return states[0].map((_, i) => states.map((state) => (state[i].abs() / norms[0]) ** 2));
    }
    if (!Array.isArray(targets)) {
      throw new KantorError(`populations takes a list of states, but got ${quote(targets)}`);
    }
    return targets.map((target, i) =>
      this.overlaps(readColumn(`states[${i}]`, target, states[0].length)).map(
        (overlap) => overlap.abs() ** 2,
      ),
    );
  }

  /** ⟨ψ(start)|ψ⟩ at each time. */
  autocorrelation(): Complex[] {
    return this.overlaps(this.#run.trajectory.states[0]);
  }

  private overlaps(target: ComplexMatrix): Complex[] {
    const bra = target.adjoint().scale(1 / (frobenius(target) * this.norms[0]));
    return this.#run.trajectory.states.map((state) => bra.mul(state).get(0, 0));
  }

  table(): Table {
    const populations = this.populations()
      .slice(0, MOST_CURVES)
      .map((values, i) => [`P${i}`, values]);
    return table(
      { t: this.times, ...Object.fromEntries(populations), norm: this.norms, error: this.errors },
      {
        digits: { error: 1, ...Object.fromEntries(populations.map(([name]) => [name, this.digits()])) },
        maxRows: 12,
      },
    );
  }

  private digits(): number {
    const error = this.errors.reduce((most, value) => Math.max(most, value)) / this.norms[0];
    return Math.min(10, Math.max(1, Math.floor(-Math.log10(2 * error))));
  }

  /** The populations through the whole run. */
  plot(): Plot {
    const [start, end] = [this.times[0], this.times[this.times.length - 1]];
    const isSparse =
      end > start && this.times.length < CURVE_POINTS / 2 && this.states[0].length <= MOST_CURVES;
    const { times, trajectory } = isSparse ? this.#runAt(linspace(start, end, CURVE_POINTS)) : this.#run;
    const { frames, states } = trajectory;
    const shown =
      frames.length > states.length ? frames : states.map((state, k) => ({ time: times[k], state }));
    const x = shown.map(({ time }) => time);
    const values = this.states[0].map((_, i) =>
      shown.map(({ state }) => (state.get(i, 0).abs() / this.norms[0]) ** 2),
    );
    if (values.length > MOST_CURVES) {
      return plot({ x: "t", y: "level", heatmap: { x, values, label: "population", smooth: false } });
    }
    return plot({ x: "t", y: "population", lines: values.map((y, i) => ({ label: `level ${i}`, x, y })) });
  }
}

/** The evolution operator U(to, from) of a finite Hamiltonian. */
export class Propagator extends Result {
  /** U, so that ψ(to) = U ψ(from). */
  readonly matrix: ComplexMatrix;
  /** The number of steps of the run. */
  readonly steps: number;
  readonly warnings: string[];
  readonly #errors: () => number[];

  constructor({ trajectory, errors, warnings }: MatrixRun) {
    super();
    this.matrix = trajectory.states[1];
    this.steps = trajectory.steps;
    this.warnings = warnings;
    this.#errors = errors;
  }

  /** The Frobenius norm of the error. With `steps` it is found when first read, by solving to a tolerance. */
  get error(): number {
    return this.#errors()[1];
  }

  /** `[error]`. */
  get errors(): number[] {
    return [this.error];
  }

  table(): Table {
    const columns = Array.from({ length: this.matrix.columns }, (_, j) => this.matrix.column(j));
    const named = <Value>(values: Value[]): Record<string, Value> =>
      Object.fromEntries(values.map((value, j) => [`column ${j}`, value]));
    return table(named(columns), { errors: named(columns.map((column) => column.map(() => this.error))) });
  }

  /** The probabilities of transition. */
  plot(): Plot {
    const values = this.matrix.to2DArray().map((row) => row.map((entry) => entry.abs() ** 2));
    return plot({
      x: "from level",
      y: { title: "to level", reverse: true },
      heatmap: { values, label: "|U|²" },
    });
  }
}
