/** Two of three identical bosons, in the user's units. */
import { brief, KantorError } from "../../../core/errors.js";
import { checkFinite } from "../../../core/options.js";
import { plot, type Plot } from "../../../display/plot/plot.js";
import { Result } from "../../../display/result.js";
import { table, type Table } from "../../../display/table.js";
import { realLu, type RealLu } from "../../../linalg/dense/lu.js";
import type { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { dot } from "../../../linalg/simd/blas.js";
import { formFactorsAt, type PairForce, type PairState, type SeparablePair } from "./separable-pair.js";

/** A function of the relative wave numbers of a pair, after and before. */
export type PairMatrix = (p: number, p2: number) => number;

function checkMomentum(name: string, p: number): number {
  if (checkFinite(name, p) >= 0) return p;
  throw new KantorError(`${name} is the length of a wave vector, and must not be negative, but is ${p}`);
}

/** unit · g(p)ᵀ A⁻¹ g(p'), where A is `inverse` of an expansion that resolves the momenta. */
export function pairMatrix(
  force: PairForce,
  unit: number,
  inverse: (pair: SeparablePair) => RealMatrix,
): PairMatrix {
  const factorised = new Map<SeparablePair, RealLu>();
  return (p, p2) => {
    // The response to the slower wave is resolved, and its transform is then exact at the faster one.
    const pair = force.resolving(Math.min(checkMomentum("p", p), checkMomentum("p2", p2)));
    const factors = factorised.get(pair) ?? realLu(inverse(pair));
    factorised.set(pair, factors);
    return unit * dot(formFactorsAt(pair, p), factors.solveVector(formFactorsAt(pair, p2)));
  };
}

/** The deepest s-wave bound state of a pair. */
export class Dimer extends Result {
  /** -ħ² κ²/m. */
  readonly energy: number;
  /** κ. */
  readonly waveNumber: number;
  readonly #state: PairState;
  readonly #force: PairForce;

  constructor(
    state: PairState,
    force: PairForce,
    unit: number,
    /** The absolute error of the energy. */
    readonly error: number,
    readonly warnings: string[],
  ) {
    super();
    this.#state = state;
    this.#force = force;
    this.energy = -unit * state.binding;
    this.waveNumber = Math.sqrt(state.binding);
  }

  /** `[error]`. */
  get errors(): number[] {
    return [this.error];
  }

  /** φ(p) = (p² + κ²) ψ(p), with φ(0) > 0. */
  readonly formFactor = (p: number): number => this.#state.formFactor(checkMomentum("p", p));

  /** ψ(p), with 4π ∫ ψ² p² dp = 1. */
  readonly waveFunction = (p: number): number => this.formFactor(p) / (p * p + this.#state.binding);

  table(): Table {
    return table(
      { energy: [this.energy] },
      { caption: "Dimer", errors: { energy: [this.error] }, notes: [`κ = ${brief(this.waveNumber)}`] },
    );
  }

  plot(): Plot {
    return plot(this.formFactor, [0, 6 * this.#force.momentum], { x: "p", y: "form factor φ(p)" });
  }
}
