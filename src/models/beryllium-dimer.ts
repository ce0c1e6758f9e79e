/** A stand-in for the ground-state potential of Be₂, in ångströms and cm⁻¹. */
import { checkFunction, checkInteger } from "../core/options.js";
import type { OneChannelOptions } from "../solvers/line/options.js";

/** ħ²/2μ in cm⁻¹ Å², as in G. Chuluunbaatar et al., CCIS 1414 (2021) 152. */
const KINETIC = 1 / 0.2672973729;

/** The measured depth and position of the well: Merritt, Bondybey and Heaven (2009). */
const DEPTH = 929.7;
const EQUILIBRIUM = 2.4536;

/** The dispersion coefficients C₆, C₈ and C₁₀, which are 214, 10230 and 504300 in atomic units. */
const DISPERSION = [1.031e6, 1.381e7, 1.906e8];

/** The exponent's coefficients, fitted to the eight levels with L = 18 that Chuluunbaatar et al. print. */
const EXPONENT = [-1.871933, -0.883382, -0.946558, 1.367049, -5.519273, 0.955429, 9.029236];
const EXPANSION_CENTRE = 3.6;

/** The fit means nothing inside this radius, which no level reaches. */
const WALL = 1.5;

/** The stand-in for Be₂. Distances are in ångströms and energies in cm⁻¹. */
export interface BerylliumDimerStandIn {
  /** ħ²/2μ. */
  readonly stiffness: number;
  /** V(r), for r ≥ 1.5. */
  readonly potential: (r: number) => number;
  /** Its long-range form, -C₆/r⁶ - C₈/r⁸ - C₁₀/r¹⁰. */
  readonly tail: (r: number) => number;
  /** The radial equation with angular momentum L from r = 1.5 outwards, as options of `schrodinger`. */
  radial(L: number, potential?: (r: number) => number): OneChannelOptions;
}

function dispersion(r: number): number {
  return DISPERSION.reduce((sum, coefficient, i) => sum + coefficient / r ** (6 + 2 * i), 0);
}

/** y_n = (rⁿ - aⁿ)/(rⁿ + aⁿ), in a form that holds at infinity too. */
function reduced(n: number, r: number, a: number): number {
  return 1 - 2 / ((r / a) ** n + 1);
}

/**
 * The Morse/long-range form, with u the dispersion:
 *
 *     V = D [(1 - u(r)/u(rₑ) exp(-β y₅(r; rₑ)))² - 1],    β = ln(2D/u(rₑ)) y₅ + (1 - y₅) Σ β_i y₃^i
 */
function morseLongRange(r: number): number {
  const y3 = reduced(3, r, EXPANSION_CENTRE);
  const y5 = reduced(5, r, EXPANSION_CENTRE);
  const series = EXPONENT.reduceRight((sum, coefficient) => sum * y3 + coefficient, 0);
  const beta = Math.log((2 * DEPTH) / dispersion(EQUILIBRIUM)) * y5 + (1 - y5) * series;
  const ratio = (dispersion(r) / dispersion(EQUILIBRIUM)) * Math.exp(-beta * reduced(5, r, EQUILIBRIUM));
  // Written as a product, since (1 - ratio)² - 1 would round the tail away.
  return DEPTH * ratio * (ratio - 2);
}

/**
 * A stand-in for the potential of the beryllium dimer: a Morse/long-range curve with the measured depth and bond length,
 * whose shape was fitted to eight published levels. It serves to exercise solvers, and is no source of data on Be₂.
 *
 *     -(s/r²)(r² Φ')' + (V + s L(L + 1)/r²) Φ = E Φ,    s = ħ²/2μ
 *
 * @example
 * schrodinger(berylliumDimerStandIn().radial(18)).boundStates({ count: 7 });
 */
export function berylliumDimerStandIn(): BerylliumDimerStandIn {
  return {
    stiffness: KINETIC,
    potential: morseLongRange,
    tail: (r) => -dispersion(r),
    radial(L, potential = morseLongRange) {
      checkInteger("L", L, 0);
      checkFunction("potential", potential, "(r) => -1e6 / r ** 6");
      return {
        potential: (r) => potential(r) + (KINETIC * L * (L + 1)) / (r * r),
        stiffness: (r) => KINETIC * r * r,
        weight: (r) => r * r,
        domain: [WALL, Infinity],
      };
    },
  };
}
