import { Matrix } from "ml-matrix";
import { brief, KantorError, quote } from "../../core/errors.js";
import { checkFinite, checkFunction, checkNumbers, checkOptions, checkPositive } from "../../core/options.js";
import { plot, type Plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { table, type Table } from "../../display/table.js";
import type { Rows } from "../../linalg/dense/entries.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";

/** The energies of some channels and their couplings Q_ij = -⟨i|∂j⟩ and H_ij = ⟨∂i|∂j⟩, at one point. */
export interface ChannelValues {
  /** One for each channel. */
  readonly energies: number[];
  /** Q_ij = -⟨i|∂j⟩, which is antisymmetric. */
  readonly Q: Matrix;
  /** H_ij = ⟨∂i|∂j⟩, which is symmetric. */
  readonly H: Matrix;
}

/** Series for the channels, which can be summed at any point. */
export interface SummableChannels {
  /** The typical size of r, from which the search for a radius starts. */
  readonly length: number;
  /** The sums, with an absolute error for each. */
  at(r: number, options: { readonly count: number }): ChannelValues & { readonly errors: ChannelValues };
}

/** The options of `switchToSeries`. Give `small`, `large` or both. */
export interface SeriesSwitchOptions {
  /** The numerical values at r. Their signs must be continuous in r, and those of the series are made to follow. */
  readonly numerical: (r: number) => {
    readonly energies: readonly number[];
    readonly Q: Rows<number>;
    readonly H: Rows<number>;
  };
  /** Series that hold for small |r|. */
  readonly small?: SummableChannels;
  /** Series that hold for large |r|. */
  readonly large?: SummableChannels;
  /** The largest jump at a switch: relative to the largest energy, and to the larger of Q and 1/r or of H and 1/r². The default is 1e-10. */
  readonly tolerance?: number;
}

/** Where one series takes over. */
interface Switch {
  readonly series: SummableChannels;
  readonly radius: number;
  readonly jump: number;
  readonly signs: readonly number[];
}

/** Radii are tried in these steps, over a range of a million. */
const STEP = 2 ** (1 / 8);
const MOST_STEPS = 160;

/** The search starts this many steps before the typical length, where no series holds yet. */
const STEPS_BACK = 16;

/** Numerical values are asked for at most this often for each series, in steps that double every few tries. */
const MOST_COMPARISONS = 16;
const TRIES_PER_DOUBLING = 8;

const largest = (matrix: Matrix): number => matrix.clone().abs().max();

/** The size of errors or differences, relative to the values. */
function relativeSize(errors: ChannelValues, { energies, Q, H }: ChannelValues, r: number): number {
  return Math.max(
    Math.max(...errors.energies.map(Math.abs)) / (Math.max(...energies.map(Math.abs)) || 1),
    largest(errors.Q) / Math.max(largest(Q), 1 / r),
    largest(errors.H) / Math.max(largest(H), 1 / r ** 2),
  );
}

function withSigns({ energies, Q, H }: ChannelValues, signs: readonly number[]): ChannelValues {
  const flipped = (matrix: Matrix): Matrix =>
    matrix
      .clone()
      .mulRowVector([...signs])
      .mulColumnVector([...signs]);
  return { energies, Q: flipped(Q), H: flipped(H) };
}

/** Channel values that are numerical between two radii, and come from series outside them. Make them with `switchToSeries`. */
export class SeriesSwitch extends Result {
  /** Below this |r| the small series is used. It is 0 if there is none, or if it never agrees. */
  readonly innerRadius: number;
  /** Beyond this |r| the large series is used. It is Infinity if there is none, or if it never agrees. */
  readonly outerRadius: number;
  /** The number of channels. */
  readonly count: number;
  readonly warnings: string[] = [];
  readonly #numerical: SeriesSwitchOptions["numerical"];
  readonly #tolerance: number;
  readonly #switches: { small?: Switch; large?: Switch };
  readonly #comparisons = { small: new Map<number, number>(), large: new Map<number, number>() };

  constructor(options: SeriesSwitchOptions) {
    super();
    checkOptions("switchToSeries", options, ["numerical", "small", "large", "tolerance"]);
    checkFunction("numerical", options.numerical, "(r) => ({ energies, Q, H })");
    const { small, large } = options;
    const given = [small, large].filter((series) => series !== undefined);
    if (
      given.length === 0 ||
      given.some((series) => typeof series?.at !== "function" || !(series.length > 0))
    ) {
      throw new KantorError(
        `switchToSeries needs series as small or large, such as magneticHydrogenSeries(…).largeR({ order: 20 }), but got ${quote(given)}`,
      );
    }
    this.#numerical = options.numerical;
    this.#tolerance = checkPositive("tolerance", options.tolerance ?? 1e-10);
    this.count = this.numericalAt(given[0].length).energies.length;
    this.#switches = {
      small: small && this.search(small, "small"),
      large: large && this.search(large, "large"),
    };
    this.innerRadius = this.#switches.small?.radius ?? 0;
    this.outerRadius = this.#switches.large?.radius ?? Infinity;
  }

  /** The energies, Q and H at r. */
  at(r: number): ChannelValues {
    const distance = Math.abs(checkFinite("r", r));
    const { small, large } = this.#switches;
    const chosen = distance >= this.outerRadius ? large : distance <= this.innerRadius ? small : undefined;
    return chosen ? withSigns(chosen.series.at(r, { count: this.count }), chosen.signs) : this.numericalAt(r);
  }

  table(): Table {
    const rows = Object.entries(this.#switches).flatMap(([name, found]) =>
      found ? [[name, found.radius, found.jump]] : [],
    );
    return table(
      { columns: ["series", "radius", "relative jump"], rows },
      { caption: "Switches to series", digits: 3 },
    );
  }

  /** The error that each series claims near its radius, and how far it was from the numbers where they were compared. */
  plot(): Plot {
    const sides = (["small", "large"] as const).filter((side) => this.#comparisons[side].size > 0);
    const points = sides.map((side, color) => {
      const jumps = this.#comparisons[side];
      return { label: `${side}: jump`, x: [...jumps.keys()], y: [...jumps.values()], color };
    });
    const lines = sides.flatMap((side, color) => {
      const found = this.#switches[side];
      if (found === undefined) return [];
      const x = Array.from({ length: STEPS_BACK + 1 }, (_, k) => found.radius * STEP ** (k - STEPS_BACK / 2));
      return [{ label: `${side}: estimate`, x, y: x.map((r) => this.claimedError(found.series, r)), color }];
    });
    const rules = [{ y: this.#tolerance, label: "tolerance" }];
    return plot({
      x: { title: "r", log: true },
      y: { title: "relative error", log: true },
      lines,
      points,
      rules,
      height: 220,
    });
  }

  private claimedError(series: SummableChannels, r: number): number {
    const sums = series.at(r, { count: this.count });
    return relativeSize(sums.errors, sums, r);
  }

  private numericalAt(r: number): ChannelValues {
    const values = this.#numerical(r);
    const energies = checkNumbers(`numerical(${r}).energies`, values?.energies);
    const [Q, H] = (["Q", "H"] as const).map((name) => {
      const matrix = RealMatrix.from(values[name], `numerical(${r}).${name}`);
      if (matrix.rows === energies.length && matrix.columns === energies.length) return matrix.toMatrix();
      throw new KantorError(
        `numerical(${r}).${name} must be ${energies.length} x ${energies.length}, one row for each energy`,
      );
    });
    return { energies, Q, H };
  }

  /** The series proposes a radius by its own error. That misses exponentially small terms, so numbers have the last word. */
  private search(series: SummableChannels, side: "small" | "large"): Switch | undefined {
    const step = side === "large" ? STEP : 1 / STEP;
    const isPromising = (r: number): boolean => this.claimedError(series, r) <= this.#tolerance;
    let radius = series.length / step ** STEPS_BACK;
    for (let k = 0; k < MOST_STEPS && !isPromising(radius); k++) radius *= step;

    let best: Switch | undefined;
    for (let k = 0; k < MOST_COMPARISONS && isPromising(radius); k++) {
      const trial = this.compared(series, radius);
      this.#comparisons[side].set(radius, trial.jump);
      if (trial.jump <= this.#tolerance) return trial;
      if (best === undefined || trial.jump < best.jump) best = trial;
      radius *= step ** (2 ** Math.floor(k / TRIES_PER_DOUBLING));
    }
    const closest = best ? ` (at best ${brief(best.jump, 2)}, at r = ${brief(best.radius, 3)})` : "";
    this.warnings.push(
      `The ${side} series never meets the tolerance ${this.#tolerance}${closest}, so it is not used. Raise its order or the tolerance, and check that both describe the same problem.`,
    );
    return undefined;
  }

  private compared(series: SummableChannels, radius: number): Switch {
    const numbers = this.numericalAt(radius);
    const raw = series.at(radius, { count: this.count });
    const signs = [1];
    for (let j = 1; j < this.count; j++) {
      signs.push(numbers.Q.get(j - 1, j) * raw.Q.get(j - 1, j) < 0 ? -signs[j - 1] : signs[j - 1]);
    }
    const { energies, Q, H } = withSigns(raw, signs);
    const differences = {
      energies: energies.map((energy, j) => energy - numbers.energies[j]),
      Q: Matrix.sub(Q, numbers.Q),
      H: Matrix.sub(H, numbers.H),
    };
    return { series, radius, signs, jump: relativeSize(differences, numbers, radius) };
  }
}

/**
 * Joins numerical channel energies and couplings to their series, at radii where the two agree to the tolerance.
 *
 * @example
 * const large = magneticHydrogenSeries({ field: 1, m: 0, charge: 1 }).largeR({ order: 20 });
 * const channels = switchToSeries({ numerical: (r) => basis.at(r, { count: 4 }), large });
 * channels.at(1000).Q;
 */
export function switchToSeries(options: SeriesSwitchOptions): SeriesSwitch {
  return new SeriesSwitch(options);
}
