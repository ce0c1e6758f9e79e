import { counted, KantorError, quote } from "../../../core/errors.js";
import { lazy } from "../../../core/lazy.js";
import { checkInteger, checkNumbers, checkOptions } from "../../../core/options.js";
import { progress } from "../../../display/progress.js";
import { type Table, table } from "../../../display/table.js";
import { BoundStates } from "../../line/bound/bound-states.js";
import { solveBoundStates } from "../../line/bound/solve.js";
import type { LineModel } from "../../line/model.js";
import type { RealValue } from "../../line/options.js";
import type { BoundStateOptions } from "../../state-request.js";
import { working } from "../../working.js";
import { ChannelConvergence } from "./channel-convergence.js";
import { type FullWave, fullWave } from "./full-wave.js";
import type { Reduction } from "./reduction.js";

/** Errors need the states only as weights, to a digit or two. */
const ROUGH_TOLERANCE = 1e-5;
const MOST_DEFAULT_COUNTS = 12;

/** The bound states of a reduction. */
export class ReducedStates<Value extends RealValue = RealValue, Wave = unknown> extends BoundStates<Value> {
  /** `errors` are those of the equations with this many channels. What more channels would change is in `truncationErrors`. */
  readonly errorsIncludeTruncation = false;
  /** How many fast states were kept. */
  readonly channels: number;
  readonly #modelWith: (channels: number) => LineModel;
  readonly #reduction: Reduction<Wave>;
  readonly #errors: () => number[];
  readonly #levels = new Map<number, number[]>();

  constructor(
    model: LineModel,
    options: BoundStateOptions,
    reduction: Reduction<Wave>,
    modelWith: (channels: number) => LineModel,
  ) {
    super(model, options);
    this.channels = model.equation.coefficients.channels;
    this.#modelWith = modelWith;
    this.#reduction = reduction;
    this.#levels.set(this.channels, this.energies);
    this.warnings.push(...reduction.warningsAt(Math.max(...this.energies)));
    this.#errors = lazy(() => {
      const own = super.errors;
      if (!own.some(Number.isFinite)) return own;
      const inherited = coefficientErrors(
        model,
        { count: this.energies.length, near: options.near },
        reduction,
      );
      return own.map((error, i) => error + (inherited[i] ?? Math.max(...inherited)));
    });
  }

  /** Absolute errors from the slow mesh, the interpolation and the fast problem's tolerance, but not from the channels left out. */
  override get errors(): number[] {
    return this.#errors();
  }

  /**
   * How much each level fell when the last half of the channels was added. If the error falls like 1/N or faster, that
   * bounds what all further channels would bring. Infinity for one channel.
   */
  get truncationErrors(): number[] {
    const fewer = this.channels > 1 ? this.#levelsWith(this.channels >> 1) : [];
    return this.energies.map((energy, i) =>
      Number.isFinite(fewer[i]) ? Math.abs(fewer[i] - energy) : Infinity,
    );
  }

  /**
   * The functions of all coordinates.
   *
   * @example
   * kantorovich({ basis, channels: 4, domain: [-6, 6] }).boundStates().fullFunctions[0](1.2, 0.3); // Ψ(r, z)
   */
  get fullFunctions(): FullWave<Wave>[] {
    return this.functions.map((slow) => fullWave<Wave, number>(this.#reduction, slow));
  }

  /**
   * The levels with fewer channels, from the same sweep. By default with up to twelve counts from 1 to all.
   *
   * @example
   * kantorovich({ basis, channels: 4, domain: [-6, 6] }).boundStates().convergence({ channels: [1, 2, 4] });
   */
  convergence(options: { readonly channels?: readonly number[] } = {}): ChannelConvergence {
    checkOptions("convergence", options, ["channels"]);
    const length = Math.min(this.channels, MOST_DEFAULT_COUNTS);
    const spread = Array.from({ length }, (_, k) =>
      Math.round(1 + (k * (this.channels - 1)) / (length - 1 || 1)),
    );
    const counts = checkNumbers("channels", options.channels ?? spread).map((count, k) =>
      checkInteger(`channels[${k}]`, count, 1, this.channels),
    );
    if (counts.length === 0 || counts.some((count, k) => count <= counts[k - 1])) {
      throw new KantorError(`channels must be ascending counts such as [1, 2, 4], but is ${quote(counts)}`);
    }
    const energies = Array.from(progress(counts, "channel counts"), (count) => [...this.#levelsWith(count)]);
    return new ChannelConvergence(counts, this.indices, energies);
  }

  override table(): Table {
    const note = `± does not include the truncation to ${counted(this.channels, "channel")}; see convergence().`;
    return table(
      { state: this.indices, energy: this.energies },
      { errors: { energy: this.errors }, notes: [note] },
    );
  }

  #levelsWith(channels: number): number[] {
    const known = this.#levels.get(channels);
    if (known) return known;
    const { energies } = new BoundStates(this.#modelWith(channels), {
      count: Math.max(0, ...this.indices) + 1,
    });
    const levels = this.indices.map((index) => energies[index] ?? NaN);
    this.#levels.set(channels, levels);
    return levels;
  }
}

/**
 * The first-order effect of the errors δV and δQ on each level:
 *
 *     δE ≤ ∫ w |χ|ᵀ δV |χ| + 2 p |χ' - Qχ|ᵀ δQ |χ|
 */
function coefficientErrors(
  model: LineModel,
  request: { count: number; near?: number },
  reduction: Reduction,
): number[] {
  const { solution } = working("error estimates", (beat) =>
    solveBoundStates({ ...model, tolerance: ROUGH_TOLERANCE }, request, beat),
  );
  const { assembler, samples } = solution.discretisation.system;
  const { channels, points, stiffness, weight, coupling } = samples;
  const waves = solution.states.map(({ vector }) => assembler.atPoints(vector));
  const sums = waves.map(() => 0);
  points.forEach((r, point) => {
    const errors = reduction.errorsAt(r);
    const start = point * channels;
    waves.forEach(({ values, slopes }, state) => {
      for (let i = 0; i < channels; i++) {
        let flux = slopes[start + i];
        let potential = 0;
        let turn = 0;
        for (let j = 0; j < channels; j++) {
          flux -= (coupling?.re[(start + i) * channels + j] ?? 0) * values[start + j];
          potential += errors.potential.get(i, j) * Math.abs(values[start + j]);
          turn += (errors.coupling?.get(i, j) ?? 0) * Math.abs(values[start + j]);
        }
        const density =
          weight[point] * potential * Math.abs(values[start + i]) +
          2 * stiffness[point] * turn * Math.abs(flux);
        sums[state] += assembler.rules.weights[point] * density;
      }
    });
  });
  return sums;
}
