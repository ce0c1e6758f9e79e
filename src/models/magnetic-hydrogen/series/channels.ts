import { Matrix } from "ml-matrix";
import { checkInteger } from "../../../core/options.js";
import { withProgress } from "../../../display/progress.js";
import type { ChannelValues } from "../../../solvers/series/series-switch.js";
import type { Arithmetic } from "../../../symbolic/arithmetic.js";
import { checkState, LadderExpansion, type StateNumber } from "../../../symbolic/ladder-expansion.js";
import type { SymbolValues } from "../../../symbolic/rational-function.js";
import type { Series } from "../../../symbolic/series.js";
import type { ChannelExpansion } from "./expansions.js";

/** Something for each channel, and for each pair of channels i ≤ j. */
export interface ChannelTable<Entry> {
  readonly energies: readonly Entry[];
  readonly Q: readonly (readonly Entry[])[];
  readonly H: readonly (readonly Entry[])[];
}

/** The work grows as the square of the number of channels. */
const MOST_CHANNELS = 200;

/** The series of the channels of one expansion, in one arithmetic. */
export class Channels<T> {
  readonly ladder: LadderExpansion<T>;

  constructor(
    private readonly expansion: ChannelExpansion,
    arithmetic: Arithmetic<T>,
    order: number,
    values?: SymbolValues,
  ) {
    this.ladder = new LadderExpansion(expansion.problem, arithmetic, order, values);
  }

  /** The state of the ladder that is a channel. */
  stateOf(channel: StateNumber): StateNumber {
    const { first, stride } = this.expansion;
    if (typeof channel !== "string") return first + stride * checkInteger("a channel", channel, 0);
    return String(checkState(channel).mul(stride).add(first));
  }

  energy(channel: StateNumber): Series<T> {
    return this.ladder.energy(this.stateOf(channel)).mul(this.expansion.scale).add(this.expansion.offset);
  }

  Q(i: StateNumber, j: StateNumber): Series<T> {
    return this.ladder.Q(this.stateOf(i), this.stateOf(j));
  }

  H(i: StateNumber, j: StateNumber): Series<T> {
    return this.ladder.H(this.stateOf(i), this.stateOf(j));
  }

  /** All the series of the first channels, each changed into something else. Row j holds the pairs (i, j) with i ≤ j. */
  table<Entry>(count: number, change: (series: Series<T>) => Entry): ChannelTable<Entry> {
    const channels = Array.from({ length: checkInteger("count", count, 1, MOST_CHANNELS) }, (_, j) => j);
    return withProgress({ label: "channel series", total: 2 * count }, (bar) => {
      const [Q, H] = (["Q", "H"] as const).map((name) =>
        channels.map((j) => {
          bar.tick();
          return channels.slice(0, j + 1).map((i) => change(this[name](i, j)));
        }),
      );
      return { energies: channels.map((j) => change(this.energy(j))), Q, H };
    });
  }
}

/** The same table with other entries. */
export function mapTable<From, To>(table: ChannelTable<From>, change: (entry: From) => To): ChannelTable<To> {
  const [Q, H] = [table.Q, table.H].map((rows) => rows.map((row) => row.map((entry) => change(entry))));
  return { energies: table.energies.map((entry) => change(entry)), Q, H };
}

/** A table as matrices. H is symmetric; Q_ij is `above` times the entry for i < j, and `below` times it for i > j. */
export function toMatrices(
  { energies, Q, H }: ChannelTable<number>,
  above = 1,
  below = -above,
): ChannelValues {
  const filled = (entry: (i: number, j: number) => number): Matrix =>
    new Matrix(energies.map((_, i) => energies.map((_, j) => entry(i, j))));
  return {
    energies: [...energies],
    Q: filled((i, j) => (i === j ? 0 : i < j ? above * Q[j][i] : below * Q[i][j])),
    H: filled((i, j) => (i < j ? H[j][i] : H[i][j])),
  };
}
