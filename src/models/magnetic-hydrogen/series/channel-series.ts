import { KantorError } from "../../../core/errors.js";
import { EnergySeries } from "../../../solvers/series/energy-series.js";
import { SYMBOLIC } from "../../../symbolic/arithmetic.js";
import type { StateNumber } from "../../../symbolic/ladder-expansion.js";
import type { RationalFunction } from "../../../symbolic/rational-function.js";
import type { Series } from "../../../symbolic/series.js";
import { Channels } from "./channels.js";
import type { Atom, ChannelExpansion } from "./expansions.js";

const OPTION_NAMES = { gamma: "field", Z: "charge", m: "m", mu: "m" };

/** The exact series of one expansion. Channels count from 0, and may be formulas such as "n" and "n + 1". */
export class ChannelSeries extends EnergySeries<RationalFunction> {
  protected readonly exact: Channels<RationalFunction>;

  constructor(
    protected readonly atom: Atom,
    protected readonly expansion: ChannelExpansion,
    /** The highest order of Q and H. */
    readonly order: number,
  ) {
    super();
    this.exact = new Channels(expansion, SYMBOLIC, order);
  }

  /** E_j, the eigenvalue of the angular or the transverse problem. */
  energy(channel: StateNumber): Series {
    return this.exact.energy(channel);
  }

  /** Q_ij = -⟨i|∂j⟩. */
  Q(i: StateNumber, j: StateNumber): Series {
    return this.exact.Q(i, j);
  }

  /** H_ij = ⟨∂i|∂j⟩. */
  H(i: StateNumber, j: StateNumber): Series {
    return this.exact.H(i, j);
  }

  /** The coefficient, in a normalised channel function, of the normalised basis function of another channel. */
  component(channel: StateNumber, basisChannel: StateNumber): Series {
    return this.exact.ladder.component(this.exact.stateOf(channel), this.exact.stateOf(basisChannel));
  }

  /** Requires numbers for all that the expansion depends on. */
  protected requireNumbers(): void {
    const { problem, offset } = this.expansion;
    const used = [...problem.symbols, ...offset.variables];
    const missing = Object.entries(OPTION_NAMES).find(([symbol]) => used.includes(symbol));
    if (missing === undefined) return;
    throw new KantorError(
      `${missing[0]} is a symbol, so there are no numbers; give ${missing[1]} to magneticHydrogenSeries`,
    );
  }
}
