import { brief, KantorError, quote } from "../../core/errors.js";
import { checkChoice, checkInteger, checkOptions, checkPositive } from "../../core/options.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { type Equation, Problem } from "../../display/problem.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { range } from "../../numerics/range.js";
import { parametric, type ParametricBasis } from "../../solvers/adiabatic/parametric.js";
import { kantorovich } from "../../solvers/adiabatic/kantorovich.js";
import type { ReducedProblem } from "../../solvers/adiabatic/reduction/reduced-problem.js";
import type { SchrodingerOptions, SeriesTail } from "../../solvers/line/options.js";
import { schrodinger, type SchrodingerProblem } from "../../solvers/line/schrodinger.js";
import type { WaveFunction } from "../../solvers/line/wave-function.js";
import { type Barrier, readBarrier } from "./barrier.js";
import { boxFor, potentialMatrix } from "./oscillator-basis.js";
import { adiabaticTail, fixedTail, type Particle } from "./pair-tails.js";

/** Options of `tunnellingPair`. */
export interface TunnellingPairOptions {
  /** By default [1, 1]. Only their ratio matters. */
  readonly masses?: readonly number[];
  /** The barrier of both particles, or one for each. */
  readonly barrier: Barrier | readonly Barrier[];
}

/**
 * The channels of a pair, and how to discretise z: by `tolerance`, or by `mesh` and `element`.
 * With `left`, the equations are those of z ≥ 0, which is all that symmetric barriers need.
 */
export interface PairChannelOptions extends Pick<
  SchrodingerOptions,
  "tolerance" | "mesh" | "element" | "quadrature" | "left"
> {
  /** The number of coupled equations. */
  readonly channels: number;
  /** Keeps only the even or the odd states of the bond. They decouple for equal masses and one barrier. */
  readonly parity?: "even" | "odd";
}

/** Likewise in the adiabatic basis. */
export interface AdiabaticPairOptions extends PairChannelOptions {
  /** How to discretise x, within `box`. By default to the tolerance of z. */
  readonly bond?: Pick<SchrodingerOptions, "tolerance" | "mesh" | "element" | "quadrature">;
}

const CHANNEL_OPTIONS = ["channels", "parity", "tolerance", "mesh", "element", "quadrature", "left"];
const MOST_CHANNELS = 200;

/** States are cut off where they are this small, so that their products are lost in rounding. */
const BOX_TOLERANCE = 1e-8;

/** The discretisation of z and its ends. `tail` gives the series on the side z = sign · |z|. */
function slowOptions(
  { tolerance, mesh, element, quadrature, left }: PairChannelOptions,
  tail: (sign: number) => SeriesTail,
): Omit<SchrodingerOptions, "channels"> {
  const domain = mesh ? undefined : [left === undefined ? -Infinity : 0, Infinity];
  return {
    tolerance,
    mesh,
    element,
    quadrature,
    domain,
    left: left ?? { tail: tail(-1) },
    right: { tail: tail(1) },
  };
}

/** Two particles joined by a spring, which meet barriers. Make them with `tunnellingPair`. */
export class TunnellingPair extends Problem {
  readonly masses: readonly number[];
  readonly #particles: Particle[];
  readonly #isSymmetric: boolean;

  constructor(options: TunnellingPairOptions) {
    super();
    checkOptions("tunnellingPair", options, ["masses", "barrier"]);
    const { masses = [1, 1], barrier } = options;
    const isList = Array.isArray(barrier);
    for (const [name, list] of Object.entries({ masses, barrier: isList ? barrier : [barrier, barrier] })) {
      if (!Array.isArray(list) || list.length !== 2) {
        throw new KantorError(
          `${name} must have one entry for each of the two particles, but is ${quote(list)}`,
        );
      }
    }
    const [first, second] = masses.map((mass, i) => checkPositive(`masses[${i}]`, mass));
    const total = first + second;
    this.masses = [first, second];
    this.#isSymmetric = first === second && (!isList || barrier[0] === barrier[1]);
    this.#particles = [second / total, -first / total].map((alongX, i) => ({
      ...(isList ? readBarrier(`barrier[${i}]`, barrier[i]) : readBarrier("barrier", barrier as Barrier)),
      alongX,
      alongZ: Math.sqrt(first * second) / total,
    }));
  }

  /** U₁(x₁) + U₂(x₂), where z is the coordinate of the centre of mass and x that of the bond. */
  readonly barriers = (z: number, x: number): number => {
    const [first, second] = this.#particles;
    return (
      first.potential(first.alongZ * z + first.alongX * x) +
      second.potential(second.alongZ * z + second.alongX * x)
    );
  };

  /** The |x| beyond which the first `states` states of the bond are below a tolerance. */
  box(states: number, tolerance = BOX_TOLERANCE): number {
    if (checkPositive("tolerance", tolerance) >= 1) {
      throw new KantorError(`tolerance must be below 1, but is ${tolerance}`);
    }
    return boxFor(checkInteger("states", states) - 1, tolerance);
  }

  #breakpointsAt(z: number): number[] {
    return this.#particles.flatMap(({ breakpoints, alongX, alongZ }) =>
      breakpoints.map((point) => (point - alongZ * z) / alongX),
    );
  }

  #statesOf(owner: string, options: PairChannelOptions, others: readonly string[] = []): number[] {
    checkOptions(owner, options, [...CHANNEL_OPTIONS, ...others]);
    const channels = range(checkInteger("channels", options.channels, 1, MOST_CHANNELS));
    if (options.parity === undefined) return channels;
    const first = checkChoice("parity", options.parity, ["even", "odd"]) === "even" ? 0 : 1;
    if (this.#isSymmetric) return channels.map((j) => first + 2 * j);
    throw new KantorError(
      "parity is conserved only with equal masses and one barrier for both; leave parity out",
    );
  }

  /**
   * The coupled equations in the fixed basis of oscillator states, with their series tails. Q vanishes.
   *
   * @example
   * const pair = tunnellingPair({ barrier: { charge: 0.5, core: 0.1 } });
   * pair.galerkin({ channels: 13, parity: "even", tolerance: 1e-6 }).scattering({ energy: 8.14 }).transmission[0];
   */
  galerkin(options: PairChannelOptions): SchrodingerProblem<number[]> {
    const states = this.#statesOf("galerkin", options);
    const box = boxFor(states[states.length - 1], BOX_TOLERANCE);
    const levels = RealMatrix.diagonal(states.map((n) => 2 * n + 1));
    const isEven = options.parity !== undefined;
    return schrodinger({
      ...slowOptions(options, (sign) => fixedTail(this.#particles, states, sign)),
      potential: (z) =>
        potentialMatrix((x) => this.barriers(z, x), this.#breakpointsAt(z), states, box, isEven).add(levels),
    });
  }

  /** V of `galerkin` as a series in 1/z for z > 0, as `asymptoticSeries` takes it. */
  series(options: PairChannelOptions): SeriesTail {
    return fixedTail(this.#particles, this.#statesOf("series", options), 1);
  }

  /** The adiabatic basis: the states of the bond and the barriers together, as functions of z. */
  basis(options: AdiabaticPairOptions): ParametricBasis<WaveFunction<number>> {
    const states = this.#statesOf("basis", options, ["bond"]);
    const { parity, bond = { tolerance: options.tolerance } } = options;
    checkOptions("bond", bond, ["tolerance", "mesh", "element", "quadrature"]);
    // The barriers raise a state by up to the place of some higher ones.
    const box = boxFor(states[states.length - 1] + 4, BOX_TOLERANCE);
    return parametric((z) =>
      schrodinger({
        potential: (x) => x * x + this.barriers(z, x),
        domain: bond.mesh ? undefined : [parity ? 0 : -box, box],
        left: parity === "even" ? "neumann" : "dirichlet",
        breakpoints: this.#breakpointsAt(z),
        ...bond,
      }),
    );
  }

  /** The coupled equations in the adiabatic basis, with their series tails. */
  kantorovich(options: AdiabaticPairOptions): ReducedProblem<number[], WaveFunction<number>> {
    const states = this.#statesOf("kantorovich", options, ["bond"]);
    return kantorovich({
      ...slowOptions(options, (sign) => adiabaticTail(this.#particles, states, sign)),
      basis: this.basis(options),
      channels: options.channels,
    });
  }

  equation(): Equation {
    return {
      latex: String.raw`\left(-\partial_z^2 - \partial_x^2 + x^2 + U_1(x_1) + U_2(x_2)\right)\Psi = 2E\,\Psi`,
      text: "(-∂z² - ∂x² + x² + U₁(x₁) + U₂(x₂)) Ψ = 2E Ψ",
    };
  }

  description(): string[] {
    const positions = this.#particles.map(
      ({ alongX, alongZ }, i) =>
        `x${"₁₂"[i]} = ${brief(alongZ)} z ${alongX < 0 ? "-" : "+"} ${brief(Math.abs(alongX))} x`,
    );
    return [`masses ${this.masses.join(" and ")}`, positions.join(", ")];
  }

  /** The barriers. */
  override plot(): Plot {
    const reach =
      1.2 * Math.max(2.5, ...this.#particles.flatMap(({ breakpoints }) => breakpoints.map(Math.abs)));
    const lines = this.#particles.map(({ potential }, i) => ({
      label: `particle ${i + 1}`,
      f: potential,
      dash: i > 0,
    }));
    return plot({ x: { title: "position", domain: [-reach, reach] }, y: "U", lines, height: 200 });
  }
}

/**
 * Two particles on a line, bound by a harmonic force, that tunnel through barriers. With M = m₁ + m₂, in oscillator units,
 *
 *     (-∂z² - ∂x² + x² + U₁(x₁) + U₂(x₂)) Ψ = 2E Ψ,    x₁ = (√(m₁m₂) z + m₂ x)/M,    x₂ = (√(m₁m₂) z - m₁ x)/M
 *
 * The eigenvalue of its coupled equations is 2E, and their thresholds are 1, 3, 5, …
 *
 * @example
 * const pair = tunnellingPair({ masses: [1, 3], barrier: (x) => 20 * Math.exp(-10 * x * x) });
 * pair.galerkin({ channels: 8, tolerance: 1e-6 }).scattering({ energy: 6 }).transmission;
 */
export function tunnellingPair(options: TunnellingPairOptions): TunnellingPair {
  return new TunnellingPair(options);
}
