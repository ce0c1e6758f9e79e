import { withChanges } from "../../core/changes.js";
import type { ComplexLike } from "../../core/complex.js";
import { counted } from "../../core/errors.js";
import type { Plot } from "../../display/plot/plot.js";
import { type Equation, Problem } from "../../display/problem.js";
import { snapshot } from "../../display/shown.js";
import type { SchrodingerOptions } from "../line/options.js";
import type { BoundStateOptions } from "../state-request.js";
import { PiecewiseBoundStates } from "./bound-states.js";
import { type Layer, type PiecewiseOptions, readStack, type Stack } from "./layers.js";
import { stackPlot } from "./picture.js";
import { PiecewiseResonances } from "./resonances.js";
import { PiecewiseScattering } from "./scattering.js";

const END_NAMES = { dirichlet: "Dirichlet", neumann: "Neumann" };

/** Coupled equations whose coefficients are constant in layers. Make one with `piecewiseConstant`. */
export class PiecewiseProblem extends Problem {
  /** The options as they were given. */
  readonly options: PiecewiseOptions;
  readonly #stack: Stack;

  constructor(options: PiecewiseOptions) {
    super();
    this.options = snapshot(options);
    this.#stack = readStack(options);
    Object.freeze(this);
  }

  /** The problem with some options changed; `undefined` removes one. */
  with(changes: Partial<PiecewiseOptions>): PiecewiseProblem {
    return new PiecewiseProblem(withChanges(this.options, changes));
  }

  /** The number of coupled equations. */
  get channels(): number {
    return this.#stack.channels;
  }

  /** The same problem as options of `schrodinger`, which also gives wave functions, scans and searches. */
  get schrodingerOptions(): SchrodingerOptions {
    const { edges, layers, ends } = this.#stack;
    const layerAt = (x: number): Layer =>
      layers.find((_, i) => x <= edges[i + 1]) ?? layers[layers.length - 1];
    const [left, right] = ends.map(({ beyond }) => (typeof beyond === "string" ? beyond : undefined));
    return {
      potential: (x) => layerAt(x).potential.clone(),
      stiffness: (x) => layerAt(x).stiffness,
      domain: [edges[0], edges[layers.length]],
      breakpoints: edges.slice(1, -1),
      left,
      right,
    };
  }

  /** The lowest bound states, or those nearest an energy. */
  boundStates(options: BoundStateOptions = {}): PiecewiseBoundStates {
    return new PiecewiseBoundStates(this.#stack, options);
  }

  /** Poles of S, one for each start. The waves are outgoing in the channels whose threshold is below Re E. */
  resonances(options: { readonly near: ComplexLike | readonly ComplexLike[] }): PiecewiseResonances {
    return new PiecewiseResonances(this.#stack, options);
  }

  /** The S matrix at one energy, in the conventions of `schrodinger`. */
  scattering(options: { readonly energy: number }): PiecewiseScattering {
    return new PiecewiseScattering(this.#stack, options);
  }

  equation(): Equation {
    return { latex: "-(p\\,y')' + V y = E y", text: "-(p y')' + V y = E y" };
  }

  description(): string[] {
    const { channels, edges, layers, ends } = this.#stack;
    const [left, right] = ends.map(({ beyond }) => (typeof beyond === "string" ? END_NAMES[beyond] : "open"));
    return [
      `${counted(channels, "channel")} in ${counted(layers.length, "constant layer")} from ${edges[0]} to ${edges[layers.length]}`,
      `left end: ${left}`,
      `right end: ${right}`,
    ];
  }

  /** The eigenvalues of the potential. */
  override plot(): Plot {
    return stackPlot(this.#stack);
  }
}

/**
 * N coupled equations -(p y')' + V y = E y whose coefficients are constant in layers, solved by matching the exact
 * solutions of neighbouring layers. There is no mesh, so it is an independent check on `schrodinger`.
 *
 * @example
 * const well = piecewiseConstant({ edges: [-Infinity, -1, 1, Infinity], potentials: [0, -10, 0] });
 * well.boundStates({ count: 3 }).energies;
 * well.scattering({ energy: 2 }).transmission;
 */
export function piecewiseConstant(options: PiecewiseOptions): PiecewiseProblem {
  return new PiecewiseProblem(options);
}
