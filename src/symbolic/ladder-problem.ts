/** A perturbation problem on a ladder of states, read from formulas once and then used in any arithmetic. */
import { KantorError, quote } from "../core/errors.js";
import { remembered } from "../core/lazy.js";
import { checkOptions } from "../core/options.js";
import type { LadderBasis } from "./ladder-basis.js";
import { Polynomial } from "./polynomial.js";
import { RationalFunction, type RationalFunctionLike } from "./rational-function.js";
import type { SmallParameter } from "./small-parameter.js";

/** coefficient · operator^power, at one order of the small parameter. */
export interface OperatorTerm {
  readonly order: number;
  readonly operator: string;
  readonly power: number;
  readonly coefficient: RationalFunction;
}

/** The formulas of a problem. Those other than the basis are polynomials in its operators and in the parameter. */
export interface LadderFormulas {
  readonly basis: LadderBasis;
  readonly parameter: SmallParameter;
  readonly potential: RationalFunctionLike;
  readonly weight?: RationalFunctionLike;
  readonly drift?: RationalFunctionLike;
  readonly rates?: Readonly<Record<string, RationalFunctionLike>>;
}

/** The basis at one state. */
export interface Rung {
  readonly energy: RationalFunction;
  readonly link: RationalFunction;
  readonly operators: Readonly<Record<string, Record<"up" | "diagonal" | "down", RationalFunction>>>;
}

/** A formula from an option, whose name is added to any error in it. */
export function checkFormula(name: string, value: unknown): RationalFunction {
  try {
    return RationalFunction.from(value as RationalFunctionLike);
  } catch (error) {
    if (!(error instanceof KantorError)) throw error;
    if (typeof value === "string") throw new KantorError(`${name}, ${error.message}`);
    throw new KantorError(`${name} must be a number or a formula such as "g*x^4", but is ${quote(value)}`);
  }
}

function mapRung(rung: Rung, change: (formula: RationalFunction) => RationalFunction): Rung {
  const operators = Object.entries(rung.operators).map(([name, { up, diagonal, down }]) => [
    name,
    { up: change(up), diagonal: change(diagonal), down: change(down) },
  ]);
  return { energy: change(rung.energy), link: change(rung.link), operators: Object.fromEntries(operators) };
}

function checkBasis(basis: LadderBasis): Rung {
  checkOptions("basis", basis, ["energy", "link", "operators"]);
  const operators = Object.entries(basis.operators ?? {}).map(([name, operator]) => {
    const parts = ["up", "diagonal", "down"] as const;
    checkOptions(`the operator ${name}`, operator, parts);
    return [
      name,
      Object.fromEntries(parts.map((part) => [part, checkFormula(`${name}.${part}`, operator[part] ?? 0)])),
    ];
  });
  if (operators.length === 0) {
    throw new KantorError("basis.operators must name an operator, as in { x: { up: 1, down: 1 } }");
  }
  return {
    energy: checkFormula("basis.energy", basis.energy),
    link: checkFormula("basis.link", basis.link),
    operators: Object.fromEntries(operators),
  };
}

/** A checked problem. */
export class LadderProblem {
  readonly parameter: SmallParameter;
  /** The basis at the symbolic state n. */
  readonly basis: Rung;
  readonly potential: readonly OperatorTerm[];
  /** The terms of the weight beyond its leading 1. */
  readonly weight: readonly OperatorTerm[];
  readonly drift: readonly OperatorTerm[];
  /** The derivative of a formula by way of `rates`, if there are any. */
  readonly slopeOf?: (formula: RationalFunction) => RationalFunction;

  readonly #rates: readonly { name: string; rate: RationalFunction }[];
  readonly #rungs = remembered((state: string): Rung => {
    const n = Polynomial.from(state);
    return mapRung(this.basis, (formula) => formula.substitute({ n }));
  });

  constructor(formulas: LadderFormulas) {
    this.parameter = formulas.parameter;
    this.basis = checkBasis(formulas.basis);
    mapRung(this.basis, (formula) => {
      if (!formula.variables.includes(this.parameter.name)) return formula;
      throw new KantorError(
        `the basis must not depend on the parameter ${this.parameter.name}, but has ${formula}`,
      );
    });
    this.potential = this.termsOf("potential", checkFormula("potential", formulas.potential), 1);
    this.weight = this.termsOf("weight - 1", checkFormula("weight", formulas.weight ?? 1).sub(1n), 1);
    this.drift = this.termsOf("drift", checkFormula("drift", formulas.drift ?? 0), 0);
    const rates = Object.entries(formulas.rates ?? {}).map(([name, rate]) => ({
      name,
      rate: checkFormula(`rates.${name}`, rate),
    }));
    this.#rates = rates;
    if (rates.length === 0) return;
    this.slopeOf = remembered((formula) =>
      RationalFunction.sum(rates.map(({ name, rate }) => formula.derivative(name).mul(rate))),
    );
    const { link, operators } = this.basis;
    if (!this.slopeOf(link).isZero()) {
      throw new KantorError(
        `the states of the basis must not change with rates, but its link is ${link}; rescale ${Object.keys(operators)[0]}`,
      );
    }
  }

  /** The names that are neither operators nor the parameter. */
  get symbols(): string[] {
    const formulas = [...this.potential, ...this.weight, ...this.drift].map(({ coefficient }) => coefficient);
    const { energy, link, operators } = this.basis;
    formulas.push(
      energy,
      link,
      ...Object.values(operators).flatMap(Object.values),
      ...this.#rates.map(({ rate }) => rate),
    );
    return [...new Set(formulas.flatMap(({ variables }) => variables))].filter((name) => name !== "n").sort();
  }

  /** The basis at a state that is written as text, such as "3" or "n + 1". */
  rung(state: string): Rung {
    return this.#rungs(state);
  }

  private termsOf(name: string, formula: RationalFunction, lowest: number): OperatorTerm[] {
    const operators = Object.keys(this.basis.operators);
    const variables = [this.parameter.name, ...operators];
    const { numerator, denominator } = formula;
    const refuse = (reason: string): KantorError =>
      new KantorError(`${name} is ${quote(String(formula))}, but ${reason}`);
    if (denominator.variables.some((variable) => variables.includes(variable))) {
      throw refuse(`must be a polynomial in ${variables.join(", ")}; expand it with powerSeries`);
    }
    if (formula.variables.includes("n")) {
      throw refuse("n numbers the states; make it an operator of the basis");
    }
    return numerator.collect(variables).map(({ powers: [exponent, ...powers], coefficient }) => {
      const order = exponent * this.parameter.power + 0;
      const used = operators.filter((_, i) => powers[i] !== 0);
      if (order < lowest) {
        throw refuse(`each term must vanish as the parameter does; check the powers of ${variables[0]}`);
      }
      if (powers.some((power) => power < 0)) throw refuse("an operator cannot have a negative power");
      if (used.length > 1) {
        throw refuse(`the order of ${used.join(" and ")} matters; define their product in the basis`);
      }
      const power = Math.max(...powers);
      const operator = used[0] ?? operators[0];
      return { order, operator, power, coefficient: RationalFunction.from(coefficient).div(denominator) };
    });
  }
}
