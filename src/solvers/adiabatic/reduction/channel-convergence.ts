import { type Plot, plot } from "../../../display/plot/plot.js";
import { Result } from "../../../display/result.js";
import { type Table, table } from "../../../display/table.js";

/** Levels against the number of channels. Each is an upper bound that falls as channels are added. */
export class ChannelConvergence extends Result {
  readonly warnings: string[] = [];

  constructor(
    /** Ascending. */
    readonly channels: number[],
    /** The numbers of the states. */
    readonly indices: number[],
    /** `energies[k][i]` is state `indices[i]` with `channels[k]` channels; NaN if so few do not bind it. */
    readonly energies: number[][],
  ) {
    super();
  }

  table(): Table {
    const columns = this.indices.map((index, i) => [`E${index}`, this.energies.map((row) => row[i])]);
    return table({ channels: this.channels, ...Object.fromEntries(columns) }, { digits: 11 });
  }

  /** The distance of each level from its value with the most channels. */
  plot(): Plot {
    const best = this.energies[this.energies.length - 1];
    const lines = this.indices.map((index, i) => ({
      label: `state ${index}`,
      x: this.channels,
      y: this.energies.map((row) => row[i] - best[i]),
      markers: true,
    }));
    const isVisible = lines.some(({ y }) => y.some((excess) => excess > 0));
    return plot({
      x: "channels N",
      y: { title: `E(N) − E(${this.channels.at(-1)})`, log: isVisible },
      lines,
    });
  }
}
