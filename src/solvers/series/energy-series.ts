import { Result } from "../../display/result.js";
import type { Plot } from "../../display/plot/plot.js";
import { table, type Table } from "../../display/table.js";
import type { StateNumber } from "../../symbolic/ladder-expansion.js";
import type { Series } from "../../symbolic/series.js";
import { parameterPower } from "../../symbolic/small-parameter.js";
import { coefficientPlot } from "./coefficient-plot.js";

const SHOWN_STATES = [0, 1, 2];

/** A result that has a series for the energy of every state, and shows those of the lowest three. */
export abstract class EnergySeries<T> extends Result {
  readonly warnings: readonly string[] = [];

  /** The energy of a state: 0, 1, … or a formula such as "n". */
  abstract energy(state: StateNumber): Series<T>;

  /** The coefficients of the energies of some states. */
  table(states: readonly StateNumber[] = this.shownStates()): Table {
    const energies = states.map((state) => this.energy(state));
    const { parameter, lowest, coefficients } = energies[0];
    const rows = coefficients
      .map((_, k) => energies.map((energy) => energy.coefficient(lowest + k)))
      .map((row, k) => [
        parameterPower(parameter, lowest + k, false),
        ...row.map((c) => (typeof c === "number" ? c : String(c))),
      ])
      .filter((row, k) => k === 0 || row.slice(1).some((cell) => String(cell) !== "0"));
    const columns = ["power", ...states.map((state) => `state ${state}`)];
    return table({ columns, rows }, { caption: "Coefficients of the energy" });
  }

  /** How the coefficients of the energies of some states grow. */
  plot(states: readonly StateNumber[] = this.shownStates()): Plot {
    const lists = states.map((state) => {
      const { coefficients, lowest } = this.energy(state).toSymbolic();
      return {
        label: `state ${state}`,
        terms: coefficients.map((coefficient, k) => ({ order: lowest + k, coefficient })),
      };
    });
    return coefficientPlot(lists, "order");
  }

  /** The states that the result shows of itself. */
  protected shownStates(): readonly StateNumber[] {
    return SHOWN_STATES;
  }
}
