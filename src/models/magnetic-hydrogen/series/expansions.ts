/** The four expansions of hydrogen in a magnetic field, each stated as a perturbation of a classical basis. */
import { powerSeries } from "../../../symbolic/expand.js";
import { laguerreBasis, legendreBasis } from "../../../symbolic/ladder-basis.js";
import { type LadderFormulas, LadderProblem } from "../../../symbolic/ladder-problem.js";
import { Polynomial } from "../../../symbolic/polynomial.js";
import { ORDER_COUNTER } from "../../../symbolic/small-parameter.js";

/** The field γ, the charge Z, m and μ = |m|, each a number or its own symbol. */
export type Atom = Readonly<Record<"gamma" | "Z" | "m" | "mu", Polynomial>>;

/** The channels as the states of a perturbed ladder. */
export interface ChannelExpansion {
  readonly problem: LadderProblem;
  /** The channel energy is scale · (eigenvalue) + offset. */
  readonly scale: Polynomial;
  readonly offset: Polynomial;
  /** Channel j is state first + stride · j. */
  readonly first: number;
  readonly stride: number;
}

const EVERY_STATE = { first: 0, stride: 1 };

/** A formula in gamma, Z, m and mu, for one atom. */
function written(atom: Atom, text: string): Polynomial {
  return Polynomial.from(text).substitute(atom);
}

/** The angular problem at small r: p²(1 - η²), with p = γr²/2, perturbs the Legendre functions of one parity. */
export function smallR(atom: Atom, isOdd: boolean): ChannelExpansion {
  const problem = new LadderProblem({
    basis: legendreBasis(atom.mu),
    parameter: { name: "r", power: 1 },
    potential: written(atom, "gamma^2*r^4*(1 - x^2)/4"),
  });
  return {
    problem,
    scale: Polynomial.ONE,
    offset: written(atom, "gamma*m*r^2"),
    first: isOdd ? 1 : 0,
    stride: 2,
  };
}

/**
 * The angular problem at large r. With x = 2p(1 - η), Φ = p^((μ+1)/2) exp(-x/2) (1 - η²)^(μ/2) F(x) and
 * λ = 4p (β + (μ + 1)/2), it is β F = (N + V/4p) F, where N is Laguerre's operator and
 *
 *     V = -x N + (μ + 1)(x d/dx + μ - x).
 *
 * The weight gains the factor (1 - x/4p)^μ, and at fixed η the derivative by r gains (μ + 1 - x + 2x d/dx)/r.
 */
export function largeR(atom: Atom, order: number): ChannelExpansion {
  const basis = laguerreBasis(atom.mu);
  const { x, xd } = basis.operators;
  const combined = (part: "up" | "diagonal" | "down"): Polynomial =>
    Polynomial.from(`-x*n + (mu + 1)*(xd - x + ${part === "diagonal" ? "mu" : 0})`).substitute({
      ...atom,
      x: Polynomial.from(String(x[part] ?? 0)),
      xd: Polynomial.from(String(xd[part] ?? 0)),
    });
  const V = { up: combined("up"), diagonal: combined("diagonal"), down: combined("down") };
  const binomial = [Polynomial.ONE];
  for (let k = 1; 2 * k <= order; k++) {
    binomial.push(binomial[k - 1].mul(written(atom, `-(mu - ${k - 1})*x/(${2 * k}*gamma*r^2)`)));
  }
  const problem = new LadderProblem({
    basis: { ...basis, operators: { x, xd, V } },
    parameter: { name: "r", power: -1 },
    potential: written(atom, "V/(2*gamma*r^2)"),
    weight: Polynomial.sum(binomial),
    drift: written(atom, "(mu + 1 - x + 2*xd)/r"),
  });
  return {
    problem,
    scale: written(atom, "2*gamma*r^2"),
    offset: written(atom, "gamma*(m + mu + 1)*r^2"),
    ...EVERY_STATE,
  };
}

/** The Landau levels, in units of 2γ, perturbed by the Coulomb energy in those units. Here x = γρ²/2 - `centre`. */
function landau(atom: Atom, centre: Polynomial, formulas: Omit<LadderFormulas, "basis">): ChannelExpansion {
  const basis = laguerreBasis(atom.mu);
  const { x } = basis.operators;
  const operators = { x: { ...x, diagonal: Polynomial.from(String(x.diagonal)).sub(centre) } };
  const problem = new LadderProblem({ ...formulas, basis: { ...basis, operators } });
  return {
    problem,
    scale: written(atom, "2*gamma"),
    offset: written(atom, "gamma*(m + mu + 1)"),
    ...EVERY_STATE,
  };
}

/** The transverse problem at large z, where -2Z/√(ρ² + z²) is expanded in 1/z. */
export function largeZ(atom: Atom, order: number): ChannelExpansion {
  const coulomb = powerSeries("-Z/(gamma*sqrt(z^2 + 2*x/gamma))", { parameter: "1/z", order });
  return landau(atom, Polynomial.ZERO, {
    parameter: coulomb.parameter,
    potential: coulomb.toFormula().substitute(atom),
  });
}

/**
 * The transverse problem at high |m|, where the Coulomb energy is expanded about the radius ρ_s, with R² = z² + ρ_s²
 * and `centre` = γρ_s²/2. The k-th power of ρ² - ρ_s² counts as order k, and the constant as order 1.
 */
export function highM(atom: Atom, order: number, centre: Polynomial): ChannelExpansion {
  const coulomb = powerSeries("-Z/(gamma*sqrt(R^2 + 2*epsilon*x/gamma))", {
    parameter: ORDER_COUNTER.name,
    order,
  });
  const potential = coulomb.toFormula().add(coulomb.coefficient(0).mul("epsilon - 1"));
  return landau(atom, centre, {
    parameter: ORDER_COUNTER,
    potential: potential.substitute(atom),
    rates: { R: "z/R" },
  });
}
