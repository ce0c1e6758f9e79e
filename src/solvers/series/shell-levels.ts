import { plot, type Plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { table, type Table } from "../../display/table.js";
import type { ComplexMatrix } from "../../linalg/dense/complex-matrix.js";

/** The eigenstates of a quantised normal form within one shell. */
export class ShellLevels extends Result {
  readonly warnings: readonly string[];

  constructor(
    /** The quantum numbers of the oscillator states of the shell. */
    readonly states: readonly (readonly number[])[],
    /** The eigenvalues, ascending. */
    readonly energies: number[],
    /** The largest shift in the shell that the last degree of Γ makes. It does not cover the error of quantising a classical Γ. */
    readonly errors: number[],
    /** The eigenvectors as columns, with one row for each of `states`. */
    readonly vectors: ComplexMatrix,
  ) {
    super();
    const isBlind = errors.includes(Infinity);
    this.warnings = isBlind
      ? ["The normal form has only its quadratic part, so the error is unknown; raise its degree."]
      : [];
  }

  table(): Table {
    const errors = this.warnings.length === 0 ? { energy: this.errors } : undefined;
    const columns = { level: this.energies.map((_, i) => i), energy: this.energies };
    return table(columns, { caption: `The shell of |${this.states[0].join(", ")}⟩`, errors });
  }

  plot(): Plot {
    return plot({
      x: "level",
      y: "energy",
      points: [{ x: this.energies.map((_, i) => i), y: this.energies }],
      height: 220,
    });
  }
}
