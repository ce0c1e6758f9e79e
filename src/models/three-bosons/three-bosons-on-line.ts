import { Matrix } from "ml-matrix";
import { KantorError, quote } from "../../core/errors.js";
import { checkMemory } from "../../core/memory.js";
import { checkFinite, checkInteger, checkOptions, checkPositive } from "../../core/options.js";
import type { SchrodingerOptions, SeriesTail } from "../../solvers/line/options.js";
import { type AsymptoticMatrices, asymptoticMatrices } from "./asymptotics.js";
import { exactReactionMatrix } from "./bethe-ansatz.js";
import { seriesTail } from "./expansions.js";
import { Sector } from "./sector.js";

/** Options of `threeBosonsOnLine`. */
export interface ThreeBosonsOptions {
  /** c: negative attracts, and positive repels. */
  readonly strength: number;
  /** N, the number of adiabatic channels. By default 6. */
  readonly channels?: number;
}

/** Three bosons on a line in the adiabatic basis. Energies are ε = 2E, and all functions of ρ need ρ > 0. */
export interface ThreeBosonsOnLine {
  /** c, which is negative for attraction. */
  readonly strength: number;
  /** N, the number of adiabatic channels. */
  readonly channels: number;
  /** The limits of the curves: -(cπ/6)² for the channel of a bound pair, and 0 for the others. */
  readonly thresholds: number[];
  /** The potential curves ε_j(ρ), ascending. */
  curves(rho: number): number[];
  /** The functions B_j(θ) at ρ: of unit norm on |θ| ≤ π/6, positive at θ = 0, and of period π/3. */
  basis(rho: number): ((theta: number) => number)[];
  /** H_ij = <∂B_i|∂B_j>. */
  H(rho: number): Matrix;
  /** Q_ij = -<B_i|∂B_j>. */
  Q(rho: number): Matrix;
  /** V = H + diag(ε). */
  V(rho: number): Matrix;
  /** The radial equations as options of `schrodinger`. Add a `domain`, or a `mesh` and `left: "neumann"`. */
  readonly radial: Pick<SchrodingerOptions, "potential" | "coupling" | "stiffness" | "weight">;
  /**
   * The asymptotic solutions through 1/ρ², for `right: { tail }`. Solution j, counted from 0, tends to
   * (-1)^j sin(kρ + π/4)/√(kρ) for three free particles, and to sin(kρ)/√(kρ) for a particle and a pair.
   */
  readonly asymptoticSolutions: (rho: number, energy: number, channels?: number) => AsymptoticMatrices;
  /**
   * V and Q as series through 1/ρ^order (by default 16), for `right: { tail }`. The solutions have the phases of
   * `asymptoticSolutions` without the signs (-1)^j, so K_ij has the opposite sign where i + j is odd.
   */
  series(order?: number): SeriesTail;
  /** Results for infinitely many channels, from the Bethe ansatz. */
  readonly exact: {
    /** The ground state -(cπ/3)² and the half-bound state -(cπ/6)². Empty for repulsion. */
    readonly energies: number[];
    /** The reaction matrix between the open channels, in the convention of `asymptoticSolutions`. */
    K(energy: number): Matrix;
  };
}

/**
 * Three identical bosons on a line with delta interactions, in polar coordinates (ρ, θ) of their relative motion:
 *
 *     -∇²Ψ = ε Ψ for |θ| < π/6,    ∂Ψ/∂θ = ∓(cπ/6) ρ Ψ at θ = ±π/6
 *
 * The adiabatic basis is known in closed form and the model is exactly solvable, so it tests coupled-channel methods.
 *
 * @example
 * const bosons = threeBosonsOnLine({ strength: -1, channels: 6 });
 * schrodinger({ ...bosons.radial, domain: [0, 50] }).boundStates().energies; // near -π²/9
 */
export function threeBosonsOnLine(options: ThreeBosonsOptions): ThreeBosonsOnLine {
  checkOptions("threeBosonsOnLine", options, ["strength", "channels"]);
  const strength = checkFinite("strength", options.strength);
  if (strength === 0) {
    throw new KantorError("strength is 0; make it negative for attraction or positive for repulsion");
  }
  const channels = checkInteger("channels", options.channels ?? 6);
  checkMemory(`a model of ${channels} channels`, 8 * channels * channels, "use fewer channels");

  const pairEnergy = -(((strength * Math.PI) / 6) ** 2);
  const thresholdsOf = (count: number): number[] =>
    Array.from({ length: count }, (_, j) => (j === 0 && strength < 0 ? pairEnergy : 0));
  const sectorAt = (rho: number): Sector => new Sector(strength, channels, checkPositive("rho", rho));
  // A solver asks for V and Q at the same point in turn, and may probe an end, where they are NaN.
  let latest = sectorAt(1);
  const sampleAt = (rho: number): Sector => {
    if (rho < 0) throw new KantorError(`rho cannot be negative, but is ${quote(rho)}; start the domain at 0`);
    if (rho !== latest.rho) latest = new Sector(strength, channels, rho);
    return latest;
  };

  return {
    strength,
    channels,
    thresholds: thresholdsOf(channels),
    curves: (rho) => sectorAt(rho).curves(),
    basis: (rho) => sectorAt(rho).functions(),
    H: (rho) => new Matrix(sectorAt(rho).H()),
    Q: (rho) => new Matrix(sectorAt(rho).Q()),
    V: (rho) => new Matrix(sectorAt(rho).V()),
    radial: {
      potential: (rho) => sampleAt(rho).V(),
      coupling: (rho) => sampleAt(rho).Q(),
      stiffness: (rho) => rho,
      weight: (rho) => rho,
    },
    asymptoticSolutions: (rho, energy, count = channels) =>
      asymptoticMatrices(
        strength,
        thresholdsOf(checkInteger("channels", count, 1, channels)),
        checkPositive("rho", rho),
        checkFinite("energy", energy),
      ),
    series: (order = 16) => seriesTail(strength, channels, checkInteger("order", order, 2, 40)),
    exact: {
      energies: strength < 0 ? [4 * pairEnergy, pairEnergy] : [],
      K: (energy) => exactReactionMatrix(strength, thresholdsOf(channels), checkFinite("energy", energy)),
    },
  };
}
