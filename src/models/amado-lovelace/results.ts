import { type Plot, plot } from "../../display/plot/plot.js";
import { type Table, table } from "../../display/table.js";
import { linspace } from "../../numerics/range.js";
import { AssessedResult } from "../../solvers/fredholm/assessed-result.js";
import type { Assessment } from "../../solvers/fredholm/definition.js";

/** Each value of a curve costs an integral. */
const CURVE_SAMPLES = 161;

/** The bound states of `amadoLovelace`. */
export class AmadoLovelaceStates extends AssessedResult {
  readonly #reach: number;

  constructor(
    /** Ascending, counted from three free particles. */
    readonly energies: number[],
    /** Φ(p) of each state, with Φ(0) = 1. */
    readonly vertexFunctions: ((p: number) => number)[],
    assess: () => Assessment,
    /** The largest momentum drawn. */
    reach: number,
  ) {
    super(assess);
    this.#reach = reach;
  }

  override table(): Table {
    const columns = { state: [...this.energies.keys()], E: this.energies };
    return table(columns, { caption: "Three-boson bound states", errors: { E: this.errors } });
  }

  override plot(): Plot {
    const x = linspace(0, this.#reach, CURVE_SAMPLES);
    const lines = this.vertexFunctions.map((f, k) => ({ label: `state ${k}`, f, x }));
    return plot({
      x: { title: "p", domain: [0, this.#reach] },
      y: "vertex function Φ(p)",
      lines,
      rules: [{ y: 0 }],
    });
  }
}

/** The scattering length of `amadoLovelace`. */
export class AmadoLovelaceScattering extends AssessedResult {
  readonly #reach: number;

  constructor(
    /** a, with k cot δ → -1/a. */
    readonly value: number,
    /** X(p, 0) at the threshold, which is 3a/4 at p = 0. */
    readonly amplitude: (p: number) => number,
    assess: () => Assessment,
    /** The largest momentum drawn. */
    reach: number,
  ) {
    super(assess);
    this.#reach = reach;
  }

  /** The absolute error of `value`. With a method it is found when read. */
  get error(): number {
    return this.errors[0];
  }

  override table(): Table {
    return table(
      { a: [this.value] },
      { caption: "Particle-dimer scattering length", errors: { a: this.errors } },
    );
  }

  override plot(): Plot {
    const lines = [{ f: this.amplitude, x: linspace(0, this.#reach, CURVE_SAMPLES) }];
    return plot({ x: "p", y: "X(p, 0)", lines, rules: [{ y: 0 }] });
  }
}
