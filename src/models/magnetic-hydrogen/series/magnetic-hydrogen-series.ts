import { KantorError, quote } from "../../../core/errors.js";
import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkOptions,
  checkPositive,
} from "../../../core/options.js";
import { type Equation, Problem } from "../../../display/problem.js";
import { Polynomial } from "../../../symbolic/polynomial.js";
import { decimal } from "../../../symbolic/rational-function.js";
import { type Atom, largeR, largeZ, smallR } from "./expansions.js";
import { HighMSeries } from "./high-m.js";
import { PowerChannelSeries } from "./power-channels.js";

/** The options of `magneticHydrogenSeries`. A quantity that is left out stays a symbol. */
export interface MagneticHydrogenSeriesOptions {
  /** γ, the field in units of 2.35e5 T. Its symbol is `gamma`. */
  readonly field?: number;
  /** The charge of the nucleus. Its symbol is `Z`. */
  readonly charge?: number;
  /** The magnetic quantum number. Its symbol is `m`, and that of |m| is `mu`. */
  readonly m?: number;
  /** The parity under z → -z. Only the series at small r depends on it. The default is "even". */
  readonly parity?: "even" | "odd";
}

/** The options of `highM`. */
export interface HighMOptions {
  /** The highest power of `epsilon`. */
  readonly order: number;
  /** ρ_s. The default is √(2|m|/γ), or the symbol x0 = γρ_s²/2 if m is a symbol. */
  readonly radius?: number;
}

/** Further coefficients overflow in floating point. */
const HIGHEST_ORDER = 200;

function checkOrder(owner: string, options: { readonly order: number }, others: string[] = []): number {
  checkOptions(owner, options, ["order", ...others]);
  return checkInteger("order", options.order, 1, HIGHEST_ORDER);
}

/** The series of a hydrogen-like atom in a magnetic field. Make them with `magneticHydrogenSeries`. */
export class MagneticHydrogenSeries extends Problem {
  readonly #atom: Atom;
  readonly #parity: "even" | "odd";

  constructor(options: MagneticHydrogenSeriesOptions) {
    super();
    checkOptions("magneticHydrogenSeries", options, ["field", "charge", "m", "parity"]);
    const { field, charge, m } = options;
    if (field !== undefined) checkPositive("field", field);
    if (charge !== undefined) checkFinite("charge", charge);
    if (m !== undefined && !Number.isInteger(m)) {
      throw new KantorError(`m must be a whole number, but is ${quote(m)}`);
    }
    const given = (symbol: string, value: number | undefined): Polynomial =>
      value === undefined ? Polynomial.variable(symbol) : Polynomial.constant(decimal(symbol, value));
    this.#atom = {
      gamma: given("gamma", field),
      Z: given("Z", charge),
      m: given("m", m),
      mu: given("mu", m && Math.abs(m)),
    };
    this.#parity = checkChoice("parity", options.parity ?? "even", ["even", "odd"] as const);
  }

  /** The spheroidal channels through r^order. The series converges, for the lowest channel up to about r = 2.5/√γ. */
  smallR(options: { readonly order: number }): PowerChannelSeries {
    const order = checkOrder("smallR", options);
    return new PowerChannelSeries(this.#atom, smallR(this.#atom, this.#parity === "odd"), order);
  }

  /** The spheroidal channels at large r: E/r², Q and H through r^-order. The series diverges. */
  largeR(options: { readonly order: number }): PowerChannelSeries {
    const order = checkOrder("largeR", options);
    return new PowerChannelSeries(this.#atom, largeR(this.#atom, order), order);
  }

  /** The cylindrical channels through z^-order, for z > 0. The series diverges. */
  largeZ(options: { readonly order: number }): PowerChannelSeries {
    const order = checkOrder("largeZ", options);
    return new PowerChannelSeries(this.#atom, largeZ(this.#atom, order), order);
  }

  /** The cylindrical channels at any z, expanded about the radius at which a state of high |m| lies. */
  highM(options: HighMOptions): HighMSeries {
    const order = checkOrder("highM", options, ["radius"]);
    const { gamma, mu } = this.#atom;
    if (options.radius === undefined) {
      return new HighMSeries(this.#atom, order, mu.variables.length > 0 ? Polynomial.variable("x0") : mu);
    }
    const radius = decimal("radius", options.radius);
    if (radius.sign() < 0) throw new KantorError(`radius cannot be negative, but is ${options.radius}`);
    return new HighMSeries(this.#atom, order, gamma.mul(radius.pow(2)).div(2n));
  }

  equation(): Equation {
    return {
      latex: String.raw`\left(-\nabla^2 + \gamma m + \tfrac14 \gamma^2 \rho^2 - \frac{2Z}{r}\right) \Psi = 2E\,\Psi`,
      text: "(-∇² + γm + γ²ρ²/4 - 2Z/r) Ψ = 2E Ψ",
    };
  }

  description(): string[] {
    const { gamma, Z, m } = this.#atom;
    const written = (value: Polynomial): string =>
      value.variables.length > 0 ? `the symbol ${value}` : `${value.evaluate()}`;
    return [
      `Field: ${written(gamma)}`,
      `Charge: ${written(Z)}`,
      `m: ${written(m)}`,
      `Parity: ${this.#parity}`,
    ];
  }
}

/**
 * Exact series for the channel energies E_j and the couplings Q and H of a hydrogen-like atom in a magnetic field.
 * Atomic units are used, and E_j is twice an energy. Spheroidal channels are positive next to η = 1, and cylindrical
 * ones next to ρ = 0.
 *
 * @example
 * magneticHydrogenSeries().largeZ({ order: 6 }).Q("n", "n + 1");
 * magneticHydrogenSeries({ field: 1, m: 0 }).largeR({ order: 12 }).at(10, { count: 4 }).Q;
 */
export function magneticHydrogenSeries(options: MagneticHydrogenSeriesOptions = {}): MagneticHydrogenSeries {
  return new MagneticHydrogenSeries(options);
}
