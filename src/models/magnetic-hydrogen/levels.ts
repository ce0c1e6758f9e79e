import { lazy } from "../../core/lazy.js";
import type { Plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { type Table, table } from "../../display/table.js";
import { checkFinite, checkOptions } from "../../core/options.js";
import type { BoundStates } from "../../solvers/line/bound/bound-states.js";
import type { BoundStateOptions } from "../../solvers/state-request.js";
import { HydrogenState } from "./hydrogen-state.js";
import type { Reduction } from "./reduction.js";

/** Bound states of hydrogen in a magnetic field, of one m and one parity. Energies are in hartree. */
export class HydrogenLevels extends Result {
  /** Ascending. */
  readonly energies: number[];
  /** Their distances below the lowest threshold of this m. */
  readonly bindingEnergies: number[];
  readonly warnings: string[];
  readonly #radial: BoundStates<number[]>;
  readonly #channelErrors: () => number[];
  readonly #states: () => HydrogenState[];

  constructor(reduction: Reduction, options: BoundStateOptions) {
    super();
    checkOptions("boundStates", options, ["count", "near"]);
    const near = options.near === undefined ? undefined : 2 * checkFinite("near", options.near);
    const radial = reduction.problem().boundStates({ count: options.count, near });
    this.#radial = radial;
    this.energies = radial.energies.map((energy) => energy / 2);
    this.bindingEnergies = this.energies.map((energy) => reduction.thresholds[0] - energy);
    this.warnings = radial.warnings.map(
      (warning) => `${warning} (This is about the coupled equations, whose eigenvalue is twice the energy.)`,
    );
    this.#channelErrors = lazy(() =>
      reduction.truncationErrors(this.energies, (fewer) => {
        const { energies, indices } = fewer
          .problem()
          .boundStates({ count: (options.count ?? 1) + (near === undefined ? 0 : 2), near });
        return radial.indices.map((index) => (energies[indices.indexOf(index)] ?? Infinity) / 2);
      }),
    );
    this.#states = lazy(() =>
      radial.functions.map((wave, i) => new HydrogenState(reduction, this.energies[i], wave)),
    );
  }

  /** Absolute errors, of the radial mesh and of the truncation in channels together. */
  get errors(): number[] {
    return this.channelErrors.map((error, i) => error + this.#radial.errors[i] / 2);
  }

  /** The part of `errors` that more channels would remove. With one channel it is not known, and is Infinity. */
  get channelErrors(): number[] {
    return this.#channelErrors();
  }

  /** The states, with their wave functions, dipole elements, decay rates and photoionisation. */
  get states(): HydrogenState[] {
    return this.#states();
  }

  table(): Table {
    const isKnown = this.errors.every(Number.isFinite);
    const errors = isKnown ? this.errors : this.#radial.errors.map((error) => error / 2);
    return table(
      { state: this.#radial.indices, energy: this.energies, binding: this.bindingEnergies },
      {
        errors: { energy: errors, binding: errors },
        notes: [`In hartree. Errors ${isKnown ? "include" : "leave out"} the truncation in channels.`],
      },
    );
  }

  /** The radial functions on the potential curves, in units of 2E. */
  plot(): Plot {
    return this.#radial.plot();
  }
}
