import { GIVEN_ELEMENTS, withChanges } from "../../../core/changes.js";
import { KantorError, quote } from "../../../core/errors.js";
import { checkFinite, checkFunction, checkInteger, checkOptions } from "../../../core/options.js";
import { type Plot, plot } from "../../../display/plot/plot.js";
import { progress } from "../../../display/progress.js";
import { snapshot } from "../../../display/shown.js";
import type { Coefficient } from "../../../fem/line/coefficients.js";
import type { GivenMesh } from "../../../fem/line/discretisation.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { type LineModel, readModel } from "../../line/model.js";
import type { RealValue, SchrodingerOptions } from "../../line/options.js";
import type { ComplexLevels } from "../../line/complex/complex-levels.js";
import type { ResonanceOptions } from "../../line/complex/resonances.js";
import type { ScatteringScan } from "../../line/scattering/scan.js";
import type { Scattering } from "../../line/scattering/scattering.js";
import { type ScanOptions, SchrodingerProblem } from "../../line/schrodinger.js";
import type { BoundStateOptions } from "../../state-request.js";
import type { ParametricBasis } from "../parametric.js";
import type { Channels, SlowFunctions } from "./channels.js";
import { type FullWave, fullWave, type SlowWave } from "./full-wave.js";
import { ReducedStates } from "./reduced-states.js";
import { Reduction } from "./reduction.js";

/** The options of `schrodinger` for the slow coordinate r, with a basis in place of V and Q. */
export interface ReductionOptions<Wave = unknown> extends Omit<
  SchrodingerOptions,
  "potential" | "coupling" | "channels"
> {
  /** The fast problem, from `parametric`. */
  readonly basis: ParametricBasis<Wave>;
  /** How many of its lowest states are kept. */
  readonly channels: number;
  /** The potential of a channel with this fast energy, such as `energy / r ** 2`. By default the energy itself. */
  readonly curve?: (energy: number, r: number) => number;
}

/** One way to choose the channels. */
export interface Method<Wave> {
  /** Whether the channels depend on r. */
  readonly isAdiabatic: boolean;
  readonly description: string;
  channels(count: number, slow: SlowFunctions, span: number): Channels<Wave>;
}

const OPTION_NAMES = [
  "basis",
  "channels",
  "curve",
  "domain",
  "stiffness",
  "weight",
  "deltas",
  "breakpoints",
  "left",
  "right",
  "tolerance",
  ...GIVEN_ELEMENTS,
];

/** Changes after which V and Q are the same. */
const KEEPS_CHANNELS = ["left", "right", "channels", "deltas"];
const MOST_CHANNELS = 2000;

interface Origin<Wave> {
  readonly options: ReductionOptions<Wave>;
  readonly method: Method<Wave>;
  readonly reduction: Reduction<Wave>;
}

/** The slow equation of a reduction: a `schrodinger` problem that knows its fast functions. */
export class ReducedProblem<
  Value extends RealValue = number[],
  Wave = unknown,
> extends SchrodingerProblem<Value> {
  readonly #origin: Origin<Wave>;

  constructor(options: SchrodingerOptions, origin: Origin<Wave>, mesh?: GivenMesh) {
    super(options, mesh);
    this.#origin = origin;
    Object.freeze(this);
  }

  /** The problem with some options changed. Other ends or fewer channels need no new solution of the fast problem. */
  override with(changes: SchrodingerOptions): ReducedProblem<Value, Wave> {
    const { options, method, reduction } = this.#origin;
    checkOptions("with", changes, OPTION_NAMES.slice(1));
    const isKept = Object.keys(changes).every((name) => KEEPS_CHANNELS.includes(name));
    if (isKept && !((changes.channels ?? 0) > options.channels)) {
      const origin = { options: { ...options, ...changes, channels: options.channels }, method, reduction };
      return new ReducedProblem(
        { ...this.options, ...changes },
        origin,
        SchrodingerProblem.modelOf(this).mesh,
      );
    }
    const { domain } = SchrodingerProblem.modelOf(this).equation;
    const changed = withChanges(options, changes, GIVEN_ELEMENTS, { domain });
    return reduce({ ...changed, channels: changes.channels ?? this.channels }, method);
  }

  /** The lowest bound states, or those nearest an energy. They can show their convergence in the number of channels. */
  override boundStates(options: BoundStateOptions = {}): ReducedStates<Value, Wave> {
    const modelWith = (channels: number): LineModel => SchrodingerProblem.modelOf(this.with({ channels }));
    return new ReducedStates(SchrodingerProblem.modelOf(this), options, this.#origin.reduction, modelWith);
  }

  /** The S matrix at one energy. Its errors include neither the interpolation, which has a tenth of the tolerance, nor the truncation. */
  override scattering(options: { readonly energy: number }): Scattering<Value>;
  /** The S matrix at many energies. */
  override scattering(options: ScanOptions): ScatteringScan<Value>;
  override scattering(
    options: { readonly energy: number } | ScanOptions,
  ): Scattering<Value> | ScatteringScan<Value> {
    const result = super.scattering(options as ScanOptions);
    return this.#warned(result, "energy" in options ? [options.energy] : options.energies);
  }

  override resonances(options: ResonanceOptions): ComplexLevels<Value> {
    const result = super.resonances(options);
    return this.#warned(
      result,
      result.energies.map(({ re }) => re),
    );
  }

  #warned<Outcome extends { warnings: string[] }>(result: Outcome, energies: Iterable<number>): Outcome {
    const highest = [...energies].reduce((most, energy) => Math.max(most, energy), -Infinity);
    result.warnings.push(...this.#origin.reduction.warningsAt(highest));
    return result;
  }

  /**
   * Ψ(r, z) = Σ χ_j(r) ψ_j(z; r) for any solution χ of this problem, such as a scattering state.
   *
   * @example
   * const slow = kantorovich({ basis, channels: 4, domain: [-6, 6], right: "open" });
   * slow.fullFunction(slow.scattering({ energy: 4 }).functions[0]).plot();
   */
  fullFunction<Entry>(slow: SlowWave<Entry>): FullWave<Wave, Entry> {
    return fullWave(this.#origin.reduction, slow);
  }

  override description(): string[] {
    const { method, reduction } = this.#origin;
    const warnings = reduction.warningsAt(-Infinity).map((warning) => `Warning: ${warning}`);
    return [method.description, ...super.description(), ...warnings];
  }

  /** The potential of each channel. */
  override plot(): Plot {
    const { reduction } = this.#origin;
    if (!reduction.nodes) return super.plot();
    const x = [...reduction.nodes];
    const potentials = Array.from(progress(x, "channels"), (r) => reduction.matricesAt(r).potential);
    const lines = Array.from({ length: this.channels }, (_, i) => ({
      x,
      y: potentials.map((matrix) => matrix.get(i, i)),
    }));
    // The middle half of the points is free of the poles at the ends.
    const middle = lines.flatMap(({ y }) => y.slice(x.length >> 2, -(x.length >> 2) || undefined));
    const [least, most] = [Math.min, Math.max].map((pick) => middle.reduce((a, b) => pick(a, b)));
    const domain: [number, number] = [2 * least - most, 2 * most - least];
    return plot({
      x: "r",
      y: { title: "Vᵢᵢ", domain: most > least ? domain : undefined },
      lines,
    });
  }
}

function valueOf(coefficient: Coefficient<number> | undefined, r: number): number {
  return typeof coefficient === "function" ? coefficient(r) : (coefficient ?? 1);
}

/** Checks the options that every reduction has. */
export function checkReduction(
  name: string,
  options: ReductionOptions,
  extraOptions: readonly string[] = [],
): void {
  if (typeof options === "object" && options !== null && "potential" in options) {
    throw new KantorError(
      `${name} takes its potential from the basis; add a term in r alone with curve: (energy, r) => energy + …`,
    );
  }
  checkOptions(name, options, [...OPTION_NAMES, ...extraOptions]);
  checkInteger("channels", options.channels, 1, MOST_CHANNELS);
  if (options.curve !== undefined) checkFunction("curve", options.curve, "(energy, r) => energy / r ** 2");
}

/** The slow problem of checked options. */
export function reduce<Value extends RealValue, Wave>(
  options: ReductionOptions<Wave>,
  method: Method<Wave>,
): ReducedProblem<Value, Wave> {
  const { basis: _basis, channels, curve = (energy: number): number => energy, ...rest } = options;
  checkInteger("channels", channels, 1, MOST_CHANNELS);
  const slow: SlowFunctions = {
    curve(energy, r) {
      const value: unknown = curve(energy, r);
      if (typeof value === "number") return value;
      throw new KantorError(`curve must give a number, but curve(${energy}, ${r}) is ${quote(value)}`);
    },
    ratio: (r) => valueOf(rest.stiffness, r) / valueOf(rest.weight, r),
  };
  const bare = readModel({ ...rest, potential: new RealMatrix(channels, channels) });
  if (bare.equation.ends[0].kind === "periodic" && method.isAdiabatic) {
    throw new KantorError(
      'kantorovich cannot have "periodic" ends, because fast states may come back with another sign (Berry\'s phase); use closeCoupling',
    );
  }
  const reduction = new Reduction((span) => method.channels(channels, slow, span), slow, bare);
  const coefficients = {
    potential: (r: number) => reduction.matricesAt(checkFinite("r", r)).potential.to2DArray(),
    coupling: reduction.hasCoupling
      ? (r: number) => reduction.matricesAt(r).coupling?.to2DArray() ?? []
      : undefined,
    breakpoints: [...bare.equation.breakpoints, ...reduction.joints],
  };
  return new ReducedProblem({ ...rest, ...coefficients }, { options: snapshot(options), method, reduction });
}
