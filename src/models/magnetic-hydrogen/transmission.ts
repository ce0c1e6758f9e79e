import { lazy } from "../../core/lazy.js";
import { checkOptions } from "../../core/options.js";
import type { Plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { type Table, table } from "../../display/table.js";
import type { ComplexMatrix } from "../../linalg/dense/complex-matrix.js";
import { readEnergies, spectrumPlot } from "./photoionisation.js";
import type { Reduction } from "./reduction.js";

/**
 * An electron that moves along the field past the nucleus. A wave from one side is half the sum of an even and an odd
 * solution, so T = (S_odd - S_even)/2 and R = -(S_odd + S_even)/2. Phases refer to Coulomb waves.
 */
export class HydrogenScattering extends Result {
  /** In hartree. */
  readonly energies: number[];
  /** The amplitudes between the open Landau channels at each energy. A column is an incident channel. */
  readonly T: ComplexMatrix[];
  readonly R: ComplexMatrix[];
  /** |T₀₀|², for the lowest channel; NaN below its threshold. */
  readonly transmission: number[];
  readonly warnings: string[];
  readonly #thresholds: number[];
  readonly #errors: () => number[];

  constructor(reduction: Reduction, options: { readonly energies: readonly number[] | Float64Array }) {
    super();
    checkOptions("scattering", options, ["energies"]);
    this.energies = readEnergies(options.energies);
    const energies = this.energies.map((energy) => 2 * energy);
    const [even, odd] = reduction.bothParities().map((problem) => problem.scattering({ energies }));
    this.T = odd.results.map(({ S }, i) => S.sub(even.results[i].S).scale(0.5));
    this.R = odd.results.map(({ S }, i) => S.add(even.results[i].S).scale(-0.5));
    this.transmission = this.T.map((T) => (T.rows > 0 ? T.get(0, 0).abs() ** 2 : NaN));
    this.warnings = [...new Set([...even.warnings, ...odd.warnings])];
    this.#thresholds = reduction.thresholds;
    this.#errors = lazy(() =>
      reduction
        .truncationErrors(this.transmission, (fewer) => new HydrogenScattering(fewer, options).transmission)
        .map((error, i) => error + even.results[i].error + odd.results[i].error),
    );
  }

  /** Absolute errors of `transmission`, with the truncation in channels. They are found when first read. */
  get errors(): number[] {
    return this.#errors();
  }

  table(): Table {
    return table(
      { energy: this.energies, transmission: this.transmission },
      { errors: { transmission: this.errors }, maxRows: 12 },
    );
  }

  plot(): Plot {
    return spectrumPlot(this.energies, this.transmission, "|T₀₀|²", this.#thresholds);
  }
}
