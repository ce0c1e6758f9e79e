import { withChanges } from "../../core/changes.js";
import type { ComplexLike } from "../../core/complex.js";
import { brief, KantorError, quote } from "../../core/errors.js";
import { checkChoice, checkFinite, checkFunction, checkOptions } from "../../core/options.js";
import { type Equation, Problem } from "../../display/problem.js";
import { snapshot } from "../../display/shown.js";
import { ComplexMatrix, type ComplexMatrixLike } from "../../linalg/dense/complex-matrix.js";
import type { MatrixSource } from "../../magnus/matrix-stepper.js";
import { checkOrder, GREATEST_GAUGE_ORDER } from "../../magnus/series.js";
import { MatrixEvolution, Propagator, readColumn, readSquare } from "./matrix-results.js";
import { BEST_ORDER, evolveColumns, type MatrixRun } from "./matrix-run.js";
import { readTiming, STEP_OPTIONS, type TimeOptions } from "./timing.js";

/** The equation i dψ/dt = H(t) ψ. */
export interface MagnusOptions {
  /** A square matrix, real or complex, or a function of time that gives one. It need not be Hermitian. */
  readonly hamiltonian: ComplexMatrixLike | ((time: number) => ComplexMatrixLike);
  /** dH/dt, d²H/dt², … as far as they are known. The rest come from samples of H, with no loss of order. */
  readonly derivatives?: readonly ((time: number) => ComplexMatrixLike)[];
}

/** How a finite problem is stepped. */
export interface MagnusStepOptions extends Omit<TimeOptions<ComplexMatrixLike>, "times"> {
  /** 2, 4, 6, 8 or 10; by default 8, or 6 with the gauge method. */
  readonly order?: number;
  /** "plain", the default, steps with the Magnus series itself. "gauge" makes it real first, up to order 6. */
  readonly method?: "plain" | "gauge";
}

/** What `evolve` takes. */
export interface MagnusEvolveOptions extends MagnusStepOptions, TimeOptions<ComplexMatrixLike> {
  /** The amplitudes at the first time. They need not be normalised. */
  readonly initial: readonly ComplexLike[] | Float64Array;
}

const GREATEST_ORDER = 10;
const OPTION_NAMES = ["order", "method", ...STEP_OPTIONS];

function sourceOf(name: string, source: MagnusOptions["hamiltonian"], size: number): MatrixSource {
  return (time) => {
    const value = typeof source === "function" ? source(time) : source;
    let matrix: ComplexMatrix;
    try {
      matrix = readSquare(name, value, size);
    } catch {
      // Writing the time into the name is too slow to do for every sample.
      matrix = readSquare(`${name}(${brief(time, 10)})`, value, size);
    }
    const planes = new Float64Array(2 * size * size);
    planes.set(matrix.re);
    planes.set(matrix.im, size * size);
    return planes;
  };
}

/** A finite time-dependent Hamiltonian. Make one with `magnus`. */
export class MagnusProblem extends Problem {
  /** The options as they were given. */
  readonly options: MagnusOptions;
  readonly #hamiltonian: MagnusOptions["hamiltonian"];
  readonly #derivatives: Required<MagnusOptions>["derivatives"];

  constructor(options: MagnusOptions) {
    super();
    checkOptions("magnus", options, ["hamiltonian", "derivatives"]);
    const { hamiltonian, derivatives = [] } = options;
    this.#hamiltonian =
      typeof hamiltonian === "function" ? hamiltonian : readSquare("hamiltonian", hamiltonian);
    if (!Array.isArray(derivatives)) {
      throw new KantorError(`derivatives must be a list of functions of time, but is ${quote(derivatives)}`);
    }
    derivatives.forEach((each, k) => checkFunction(`derivatives[${k}]`, each, "(t) => [[0, 1], [1, 0]]"));
    this.#derivatives = [...derivatives];
    this.options = snapshot(options);
    Object.freeze(this);
  }

  /** The problem with some options changed; `undefined` removes one. */
  with(changes: Partial<MagnusOptions>): MagnusProblem {
    return new MagnusProblem(withChanges(this.options, changes));
  }

  /**
   * The state at each of `times`.
   *
   * @example
   * magnus({ hamiltonian: (t) => [[1, t], [t, -1]] }).evolve({ initial: [1, 0], times: [0, 6] }).states[1];
   */
  evolve(options: MagnusEvolveOptions): MatrixEvolution {
    checkOptions("evolve", options, ["initial", "times", ...OPTION_NAMES]);
    const own = snapshot(options);
    const runAt = (times: MagnusEvolveOptions["times"]): MatrixRun =>
      this.run({ ...own, times }, (size) => readColumn("initial", own.initial, size));
    return new MatrixEvolution(runAt(own.times), runAt);
  }

  /**
   * The matrix that takes any state from one time to a later one. `from` is 0 by default.
   *
   * @example
   * magnus({ hamiltonian: (t) => [[1, Math.cos(t)], [Math.cos(t), -1]] }).propagator({ to: 2 * Math.PI }).matrix;
   */
  propagator(options: MagnusStepOptions & { readonly from?: number; readonly to: number }): Propagator {
    checkOptions("propagator", options, ["to", "from", ...OPTION_NAMES]);
    const times = [checkFinite("from", options.from ?? 0), checkFinite("to", options.to)];
    if (times[1] <= times[0]) {
      throw new KantorError(`to must be later than from, ${times[0]}, but is ${times[1]}`);
    }
    return new Propagator(this.run({ ...options, times }, (size) => ComplexMatrix.identity(size)));
  }

  private run(
    options: MagnusStepOptions & TimeOptions<ComplexMatrixLike>,
    initial: (size: number) => ComplexMatrix,
  ): MatrixRun {
    const timing = readTiming(options);
    const isGauged = checkChoice("method", options.method ?? "plain", ["plain", "gauge"]) === "gauge";
    const greatest = isGauged ? GREATEST_GAUGE_ORDER : GREATEST_ORDER;
    const hamiltonian = this.#hamiltonian;
    // H may be singular at the start itself, which no step samples.
    const early = timing.marks[0] + 0.01 * (timing.marks[1] - timing.marks[0]);
    const sample = typeof hamiltonian === "function" ? hamiltonian(early) : hamiltonian;
    const size = readSquare(`hamiltonian(${brief(early, 10)})`, sample).rows;
    const stepping = {
      size,
      hamiltonian: sourceOf("hamiltonian", hamiltonian, size),
      derivatives: this.#derivatives.map((each, k) => sourceOf(`derivatives[${k}]`, each, size)),
      kicks: timing.kicks.map(({ name, shape, strength }) =>
        readSquare(`${name}.shape`, shape, size).scale(strength),
      ),
      kickSteps: timing.kickSteps,
      order: checkOrder(options.order ?? Math.min(BEST_ORDER, greatest), greatest),
      isGauged,
      isCentred: false,
    };
    return evolveColumns(stepping, timing, initial(size));
  }

  equation(): Equation {
    return { latex: String.raw`i\,\frac{d\psi}{dt} = H(t)\,\psi`, text: "i dψ/dt = H(t) ψ" };
  }

  description(): string[] {
    const count = this.#derivatives.length;
    return [
      typeof this.#hamiltonian === "function"
        ? "H is a matrix that depends on time"
        : "H is a constant matrix",
      count > 0
        ? `time derivatives are given up to order ${count}`
        : "time derivatives come from samples of H",
    ];
  }
}

/**
 * Any finite time-dependent Hamiltonian, i dψ/dt = H(t) ψ, stepped by its Magnus series and Padé factors.
 * For Hermitian H the norm is kept to rounding.
 *
 * @example
 * const sweep = magnus({ hamiltonian: (t) => [[t, 0.5], [0.5, -t]] });
 * sweep.evolve({ initial: [1, 0], times: linspace(-20, 20, 201) }); // a Landau-Zener transition
 */
export function magnus(options: MagnusOptions): MagnusProblem {
  return new MagnusProblem(options);
}
