import type { Complex } from "../../../core/complex.js";
import { KantorError, quote } from "../../../core/errors.js";
import { checkFunction } from "../../../core/options.js";
import type { Plot } from "../../../display/plot/plot.js";
import { Result } from "../../../display/result.js";
import { type Table, table } from "../../../display/table.js";
import type { Coefficients } from "../../../fem/line/coefficients.js";
import { smoothPieces } from "../../../magnus/smooth-pieces.js";
import { linspace } from "../../../numerics/range.js";
import type { LineModel } from "../../line/model.js";
import type { ComplexValue, RealValue } from "../../line/options.js";
import { complexWaveFunction, type WaveFunction } from "../../line/wave-function.js";
import { sampleShape } from "./fields.js";
import { commonRule, distanceOf, Interpolation } from "./interpolation.js";
import type { EvolveOptions, Shape, StateFunction } from "./options.js";
import { conjugateDot, type Packet, type PacketSpace, sampleState } from "./packet-space.js";
import { evolutionPlot, momentsOf } from "./picture.js";
import { energyOf, packetDistances } from "./propagation.js";
import { readRequest } from "./request.js";
import { evolvePacket, type LineRun } from "./solve.js";

/** On a smooth piece a user's function has degree 16, which this many more Gauss points integrate. */
const EXTRA_POINTS = 9;

/** A run of a few long steps would be drawn with corners, so it is repeated with these outputs, as exactly as can be seen. */
const SKETCH_TIMES = 161;
const SKETCH_TOLERANCE = 1e-4;

/** Im ∫ w y† y' dx. */
function momentumOf({ home: { space, weights, discretisation }, vector }: Packet): number {
  const [re, im] = space.planesOf(vector).map((plane) => discretisation.system.assembler.atPoints(plane));
  const current = (at: number): number => re.values[at] * im.slopes[at] - im.values[at] * re.slopes[at];
  return re.values.reduce((sum, _, at) => sum + weights[Math.floor(at / space.channels)] * current(at), 0);
}

/** The history of a wave packet on a line. Observables are divided by the squared norm at the start. */
export class Evolution<Value extends RealValue = RealValue> extends Result {
  /** As they were asked for. The first is the start. */
  readonly times: number[];
  /** The state at each time, as a function of x. */
  readonly states: WaveFunction<ComplexValue<Value>>[];
  /** √∫ w |y|² dx at each time. */
  readonly norms: number[];
  /** The number of steps of the run. */
  readonly steps: number;
  /** The size of the algebraic problem. */
  readonly unknowns: number;
  readonly warnings: string[];
  readonly #coefficients: Coefficients;
  readonly #run: LineRun;
  readonly #packets: readonly Packet[];
  readonly #home: PacketSpace;
  #energies?: number[];
  #momenta?: number[];
  /** A rough run with many outputs, if the solver was left to choose the steps and the mesh. */
  readonly #sketch?: () => Evolution;

  constructor(model: LineModel, options: EvolveOptions) {
    super();
    const request = readRequest(model, options);
    const run = evolvePacket(model, request);
    const { states, steps } = run.trajectory;
    const [{ home }] = states;
    const { domain, coefficients } = model.equation;
    this.#coefficients = coefficients;
    this.#run = run;
    this.#packets = states;
    this.#home = home;
    this.times = request.times;
    this.states = states.map(({ vector }) =>
      complexWaveFunction({ discretisation: home.discretisation, domain, vector }),
    );
    this.norms = states.map(({ vector }) => home.norm(vector));
    this.steps = steps;
    this.unknowns = home.space.size;
    this.warnings = run.warnings;
    const [start, end] = [this.times[0], this.times[this.times.length - 1]];
    if (options.steps === undefined && !model.mesh && end > start) {
      const rough = { ...options, tolerance: Math.max(options.tolerance ?? 0, SKETCH_TOLERANCE) };
      this.#sketch = () => new Evolution(model, { ...rough, times: linspace(start, end, SKETCH_TIMES) });
    }
  }

  /**
   * The norm of the error of each state, from steps and mesh together. With `steps` or a given mesh it is found when
   * first read, by solving to a tolerance.
   */
  get errors(): number[] {
    return this.#run.errors();
  }

  /**
   * ∫ w y† A y dx at each time, for a real function or symmetric matrix A(x). It may jump.
   *
   * @example
   * run.expectation((x) => (x > 0 ? 1 : 0)); // the probability of being on the right
   */
  expectation(observable: Shape): number[] {
    const coefficients = this.#coefficients;
    const { channels } = coefficients;
    const sample = (points: ArrayLike<number>): Float64Array =>
      sampleShape("the observable", observable, points, coefficients);
    const { points, weights, interpolation } = this.ruleFor("the observable", (x) => sample([x]));
    const matrices = sample(points);
    const half = points.length * channels;
    return this.#packets.map(({ vector }) => {
      const values = interpolation.apply(vector);
      let sum = 0;
      for (let i = 0, at = 0; i < channels; i++) {
        for (let j = 0; j <= i; j++) {
          for (let point = 0; point < points.length; point++, at++) {
            const left = point * channels + i;
            const right = point * channels + j;
            const product = values[left] * values[right] + values[half + left] * values[half + right];
            sum += (i === j ? 1 : 2) * weights[point] * matrices[at] * product;
          }
        }
      }
      return sum / this.norms[0] ** 2;
    });
  }

  /** A rule that suits both the states and a function of the user's. */
  private ruleFor(
    name: string,
    signal: (x: number) => ArrayLike<number>,
  ): { points: Float64Array; weights: Float64Array; interpolation: Interpolation } {
    const { space } = this.#home;
    const { nodes } = space.mesh;
    const edges = smoothPieces(name, signal, [nodes[0], nodes[space.cellCount]]);
    const rule = commonRule(this.#coefficients, [space], edges, EXTRA_POINTS);
    return { ...rule, interpolation: new Interpolation(space, rule.points) };
  }

  /** ⟨H⟩ without the drive, at each time. Of a complex potential, the real part counts. */
  get energies(): number[] {
    return (this.#energies ??= this.#packets.map((packet) => energyOf(packet) / this.norms[0] ** 2));
  }

  /** Im ∫ w y† y' dx at each time, which is ⟨-i d/dx⟩ where the weight is constant. */
  get momenta(): number[] {
    return (this.#momenta ??= this.#packets.map((packet) => momentumOf(packet) / this.norms[0] ** 2));
  }

  /**
   * `populations(states)[i][k]` is |⟨φ_i|y⟩|² at `times[k]`, for normalised functions φ_i such as those of bound
   * states. Without them it is the probability of each channel.
   */
  populations(states?: readonly StateFunction[]): number[][] {
    const { channels } = this.#coefficients;
    const scale = this.norms[0] ** -2;
    if (states === undefined) {
      const rows = this.#packets.map(({ vector }) => {
        const sums = new Array<number>(channels).fill(0);
        this.#home.weigh(vector).forEach((entry, at) => {
          sums[at % channels] += scale * entry * vector[at];
        });
        return sums;
      });
      return rows[0].map((_, channel) => rows.map((sums) => sums[channel]));
    }
    if (!Array.isArray(states)) {
      throw new KantorError(`populations takes a list of functions, but got ${quote(states)}`);
    }
    return states.map((state, i) => {
      const name = `states[${i}]`;
      checkFunction(name, state, "(x) => Math.exp(-x * x / 2)");
      const { points, weights, interpolation } = this.ruleFor(name, (x) =>
        sampleState(name, state, [x], channels),
      );
      const load = interpolation.transposed(sampleState(name, state, points, channels), weights);
      return this.#packets.map(({ vector }) => scale * conjugateDot(load, vector).abs() ** 2);
    });
  }

  /** ⟨y(start)|y⟩ at each time. */
  autocorrelation(): Complex[] {
    const start = this.#home.weigh(this.#packets[0].vector);
    return this.#packets.map(({ vector }) => conjugateDot(start, vector).div(this.norms[0] ** 2));
  }

  /**
   * The norm of the difference, at each time, from another run with the same times or from a solution (x, t). The mesh
   * of the other run may differ; a solution is compared over the mesh of this one.
   *
   * @example
   * run.distance((x, t) => complex(0, -t).exp().mul(states.functions[0](x))); // from a stationary state
   */
  distance(other: Evolution<Value> | ((x: number, time: number) => ReturnType<StateFunction>)): number[] {
    const coefficients = this.#coefficients;
    if (other instanceof Evolution) {
      const isAlike =
        other.#coefficients.channels === coefficients.channels && String(other.times) === String(this.times);
      if (!isAlike) throw new KantorError("distance needs two runs with the same times and channels");
      return packetDistances(coefficients, this.#packets, other.#packets);
    }
    checkFunction("what distance takes", other, "(x, t) => solution, or another run,");
    const { points, weights } = commonRule(coefficients, [this.#home.space], [], EXTRA_POINTS);
    const interpolation = new Interpolation(this.#home.space, points);
    return this.#packets.map(({ vector }, k) => {
      const values = sampleState(
        "the solution",
        (x) => other(x, this.times[k]),
        points,
        coefficients.channels,
      );
      return distanceOf(interpolation.apply(vector), values, weights);
    });
  }

  table(): Table {
    const moments = this.#packets.map(momentsOf);
    const relative = this.errors.map((error, k) => error / this.norms[k]);
    const columns = {
      t: this.times,
      "⟨x⟩": moments.map(({ mean }) => mean),
      survival: this.autocorrelation().map((overlap) => overlap.abs() ** 2),
      norm: this.norms,
    };
    // An error δy moves ⟨A⟩ by up to 2 ‖δy‖ ΔA.
    const errors = {
      "⟨x⟩": moments.map(({ spread }, k) => 2 * spread * relative[k]),
      survival: this.errors.map((error) => (2 * error) / this.norms[0]),
      norm: this.errors,
    };
    return table(columns, { errors, maxRows: 12, caption: `${this.steps} steps, ${this.unknowns} unknowns` });
  }

  /** A map of the density over the whole run, with ⟨x⟩, the norm and the survival probability. */
  plot(): Plot {
    const { frames } = this.#run.trajectory;
    if (this.#sketch && Math.max(frames.length, this.times.length) < SKETCH_TIMES / 2) {
      return this.#sketch().plot();
    }
    const outputs = this.#packets
      .map((state, k) => ({ time: this.times[k], state }))
      .filter(({ time }, k) => time !== this.times[k - 1]);
    return evolutionPlot(this.#coefficients, outputs.length > frames.length ? outputs : frames);
  }
}
