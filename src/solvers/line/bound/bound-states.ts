import { lazy } from "../../../core/lazy.js";
import { checkOptions } from "../../../core/options.js";
import type { Plot } from "../../../display/plot/plot.js";
import { Result } from "../../../display/result.js";
import { type Table, table } from "../../../display/table.js";
import { functionTolerance } from "../../accuracy.js";
import {
  type BoundStateOptions,
  meshErrors,
  readStateRequest,
  type StateRequest,
} from "../../state-request.js";
import { working } from "../../working.js";
import { continuationsOf } from "../exterior/exterior.js";
import { type LineModel, withAutomaticMesh } from "../model.js";
import type { RealValue } from "../options.js";
import { problemPlot } from "../problem-picture.js";
import { levelsByShooting } from "../shooting/levels.js";
import { conventionalSign, realWaveFunction, type WaveFunction } from "../wave-function.js";
import { withTailsWrittenOut } from "./extension.js";
import { boundStatePlot } from "./picture.js";
import { type BoundSolution, solveBoundStates } from "./solve.js";
import { tableEndWarnings } from "./table-ends.js";

/** The bound states of a problem on a line. */
export class BoundStates<Value extends RealValue = RealValue> extends Result {
  /** Ascending. Fewer than `count`, with a warning, if no more exist. */
  readonly energies: number[];
  /** For each state, how many lie below it: in one channel, its number of nodes. */
  readonly indices: number[];
  /** Where the continuous spectrum begins; Infinity if there is none. */
  readonly threshold: number;
  readonly warnings: string[];
  readonly #model: LineModel;
  readonly #solution: () => BoundSolution;
  readonly #errors: () => number[];
  readonly #functions: () => WaveFunction<Value>[];

  constructor(model: LineModel, options: BoundStateOptions) {
    super();
    checkOptions("boundStates", options, ["count", "near"]);
    const request = readStateRequest(options);
    const elements = lazy(() => working("bound states", (beat) => solveBoundStates(model, request, beat)));
    const shot = working("bound states", (beat) => levelsByShooting(model, request, beat));
    const first = shot ? undefined : elements().solution;
    this.#model = model;
    this.#solution = () => elements().solution;
    this.energies = shot?.energies ?? this.#solution().states.map(({ energy }) => energy);
    this.indices = first?.states.map(({ index }) => index) ?? [...this.energies.keys()];
    this.threshold = (shot ?? this.#solution()).threshold;
    this.warnings = [...(first?.warnings ?? []), ...tableEndWarnings(model, this, first)];
    const automatic = (wanted: StateRequest): BoundSolution =>
      working("error estimates", (beat) => solveBoundStates(withAutomaticMesh(model), wanted, beat)).solution;
    this.#errors = lazy(
      () => (shot ?? first)?.errors ?? meshErrors(this.#solution().states, request, automatic),
    );
    this.#functions = lazy(() => {
      const { solution, refined } = elements();
      const finer = working("wave functions", (beat) => refined(functionTolerance(model.tolerance), beat));
      // Where two states are equally near, the finer mesh may choose the other.
      return this.indices.map((index) =>
        functionOf<Value>(finer.states.some((state) => state.index === index) ? finer : solution, index),
      );
    });
  }

  /** The number of unknowns of the finite elements. */
  get unknowns(): number {
    return this.#solution().discretisation.system.space.size;
  }

  /** Absolute errors of the energies. On a given mesh they are found when first read, by solving to a tolerance. */
  get errors(): number[] {
    return this.#errors();
  }

  /**
   * The wave functions, with ∫ w y² dx = 1 and the largest component positive in its last lobe on the right.
   * With a tolerance, the mesh is refined for them when they are first read.
   */
  get functions(): WaveFunction<Value>[] {
    return this.#functions();
  }

  table(): Table {
    return table({ state: this.indices, energy: this.energies }, { errors: { energy: this.errors } });
  }

  plot(): Plot {
    if (this.energies.length === 0) return problemPlot(this.#model);
    return boundStatePlot(this.#solution(), withTailsWrittenOut(this.#model).equation.coefficients);
  }
}

function functionOf<Value>(
  { discretisation, domain, exteriors, states }: BoundSolution,
  index: number,
): WaveFunction<Value> {
  const [state] = states.filter((candidate) => candidate.index === index);
  const sign = conventionalSign(discretisation, state.vector);
  const vector = state.vector.map((entry) => sign * entry);
  return realWaveFunction({
    discretisation,
    domain,
    vector,
    continuations: continuationsOf(discretisation, exteriors, state.energy, vector),
  });
}
