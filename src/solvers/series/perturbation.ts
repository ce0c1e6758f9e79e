import { KantorError } from "../../core/errors.js";
import { checkChoice, checkInteger, checkOptions } from "../../core/options.js";
import { type Equation, Problem } from "../../display/problem.js";
import { type Arithmetic, FLOATING, RATIONAL, SYMBOLIC } from "../../symbolic/arithmetic.js";
import type { LadderBasis } from "../../symbolic/ladder-basis.js";
import { LadderExpansion, type StateNumber } from "../../symbolic/ladder-expansion.js";
import { checkFormula, LadderProblem } from "../../symbolic/ladder-problem.js";
import type {
  RationalFunction,
  RationalFunctionLike,
  SymbolValues,
} from "../../symbolic/rational-function.js";
import type { Rational } from "../../symbolic/rational.js";
import { HIGHEST_ORDER, type Series } from "../../symbolic/series.js";
import { checkParameter, parameterPower } from "../../symbolic/small-parameter.js";
import { EnergySeries } from "./energy-series.js";

/** The options of `perturbation`. */
export interface PerturbationOptions {
  /** The unperturbed states: `oscillatorBasis()`, `laguerreBasis(α)`, `legendreBasis(m)`, or your own. */
  readonly basis: LadderBasis;
  /** The perturbation: a polynomial in the operators of the basis and in the parameter, such as "g*x^4". */
  readonly potential: RationalFunctionLike;
  /** The small quantity, such as "g" or "1/r". Q and H are taken with respect to its variable, g or r. */
  readonly parameter: string;
  /** The factor by which the weight of the inner product differs from that of the basis. The default is 1. */
  readonly weight?: RationalFunctionLike;
  /** An operator that is added to the derivative in Q and H, for a basis that moves with the parameter. */
  readonly drift?: RationalFunctionLike;
  /**
   * The derivatives of symbols with respect to some other variable, such as `{ R: "z/R" }` for R² = z² + 1.
   * Q and H are then taken with respect to that variable, and the parameter only counts orders.
   */
  readonly rates?: Readonly<Record<string, RationalFunctionLike>>;
}

/** The type of the coefficients in each arithmetic. */
export interface Coefficients {
  symbolic: RationalFunction;
  rational: Rational;
  floating: number;
}

/** The options of `series`. */
export interface PerturbationSeriesOptions<Kind extends keyof Coefficients> {
  /** The highest power of the parameter. */
  readonly order: number;
  /** Exact formulas (the default), exact fractions, or floating-point numbers. The last two need all `values`. */
  readonly arithmetic?: Kind;
  /** Numbers for symbols other than the parameter. */
  readonly values?: SymbolValues;
}

const ARITHMETICS: { [Kind in keyof Coefficients]: Arithmetic<Coefficients[Kind]> } = {
  symbolic: SYMBOLIC,
  rational: RATIONAL,
  floating: FLOATING,
};

/** The series of all the states of a perturbed problem. Each is worked out when it is first asked for. */
export class PerturbationSeries<T = RationalFunction> extends EnergySeries<T> {
  readonly #expansion: LadderExpansion<T>;

  constructor(expansion: LadderExpansion<T>) {
    super();
    this.#expansion = expansion;
  }

  energy(state: StateNumber): Series<T> {
    return this.#expansion.energy(state);
  }

  /** The coefficient of a basis state in a normalised perturbed state. That of the state itself starts with +1. */
  component(state: StateNumber, basisState: StateNumber): Series<T> {
    return this.#expansion.component(state, basisState);
  }

  /** Q_ij = -⟨i|∂j⟩. The states may be formulas that differ by a whole number, as in `Q("n", "n + 1")`. */
  Q(i: StateNumber, j: StateNumber): Series<T> {
    return this.#expansion.Q(i, j);
  }

  /** H_ij = ⟨∂i|∂j⟩. */
  H(i: StateNumber, j: StateNumber): Series<T> {
    return this.#expansion.H(i, j);
  }
}

/** An eigenproblem with a small parameter. Make one with `perturbation`. */
export class PerturbationProblem extends Problem {
  readonly #problem: LadderProblem;
  readonly #potential: RationalFunction;

  constructor(options: PerturbationOptions) {
    super();
    checkOptions("perturbation", options, ["basis", "potential", "parameter", "weight", "drift", "rates"]);
    this.#potential = checkFormula("potential", options.potential);
    this.#problem = new LadderProblem({
      ...options,
      potential: this.#potential,
      parameter: checkParameter(options.parameter),
    });
  }

  /** The Rayleigh-Schrödinger series of the energies, the vectors, Q and H. */
  series<Kind extends keyof Coefficients = "symbolic">(
    options: PerturbationSeriesOptions<Kind>,
  ): PerturbationSeries<Coefficients[Kind]> {
    checkOptions("series", options, ["order", "arithmetic", "values"]);
    const order = checkInteger("order", options.order, 0, HIGHEST_ORDER);
    const kind = checkChoice(
      "arithmetic",
      options.arithmetic ?? "symbolic",
      Object.keys(ARITHMETICS),
    ) as Kind;
    const values = { ...options.values };
    const { symbols } = this.#problem;
    if (Object.keys(values).length > 0) {
      checkOptions("values", values, symbols.length > 0 ? symbols : ["none"]);
    }
    const missing = symbols.find((name) => !Object.hasOwn(values, name));
    if (kind !== "symbolic" && missing !== undefined) {
      throw new KantorError(
        `${kind} arithmetic needs a number for every symbol; add values: { ${missing}: … }`,
      );
    }
    return new PerturbationSeries(new LadderExpansion(this.#problem, ARITHMETICS[kind], order, values));
  }

  equation(): Equation {
    return {
      latex: `(H_0 + V)\\,\\psi = E\\,\\psi, \\qquad V = ${this.#potential.toLatex()}`,
      text: `(H0 + V) ψ = E ψ,  V = ${this.#potential}`,
    };
  }

  description(): string[] {
    const { basis, parameter } = this.#problem;
    return [
      `Unperturbed energies: ${basis.energy}`,
      `Small parameter: ${parameterPower(parameter, 1, false)}`,
    ];
  }
}

/**
 * Rayleigh-Schrödinger perturbation theory for (H_0 + V) ψ = E ψ, to any order, given how V acts on the eigenstates
 * of H_0. Any name that is neither an operator of the basis nor the parameter is a symbol.
 *
 * @example
 * const quartic = perturbation({ basis: oscillatorBasis(), potential: "g*x^4", parameter: "g" }).series({ order: 20 });
 * quartic.energy("n").coefficient(1); // 3/4*(1 + 2*n + 2*n^2)
 * quartic.energy(0).sum({ g: 0.02 }); // the value, and its smallest term as the error
 */
export function perturbation(options: PerturbationOptions): PerturbationProblem {
  return new PerturbationProblem(options);
}
