/**
 * The two continued fractions of Steed's method; see Barnett, Feng, Steed and Goldfarb, "Coulomb wave functions
 * for all real η and ρ". Both are summed from the far end, which damps rounding errors.
 */
import { Complex } from "../../core/complex.js";
import { MOST_STEPS, outOfReach, type CoulombEquation } from "./coulomb-equation.js";

/** A recurrence has forgotten its start once the unwanted solution has shrunk by exp(-45) = 3e-20. */
const FORGOTTEN = 45;

/** A term of the real fraction costs a hundredth of a Taylor step. */
const MOST_REAL_TERMS = 100 * MOST_STEPS;

/** Successive depths differ by a factor of 2, so once they agree to 1e-11 the deeper one is exact to rounding. */
const AGREEMENT = 1e-11;
const LEAST_DEPTH = 16;

const I = new Complex(0, 1);

/**
 * ρ F'/F and the sign of F, by the downward recurrence
 *
 *     g_{L-1} = (s g_L + d)/(s + g_L),   s = L + ηρ/L,   d = L² + 2ηρ - ρ²,
 *
 * in which s + g_L has the sign of F_{L-1}/F_L. It starts deep under the centrifugal barrier, where F > 0.
 */
export function regularSlope(l: number, eta: number, rho: number): { slope: number; sign: number } {
  const kinetic = rho * (rho - 2 * eta);
  let count = Math.max(0, Math.ceil(Math.sqrt(Math.max(0, kinetic)) - l));
  for (let decay = 0; decay < FORGOTTEN;) {
    if (++count > MOST_REAL_TERMS) throw outOfReach({ l, eta: new Complex(eta) });
    const L = l + count;
    decay += 2 * Math.asinh((L * Math.sqrt(L * L - kinetic)) / (rho * Math.hypot(L, eta)));
  }

  let slope = l + count + 1;
  let sign = 1;
  for (; count > 0; count--) {
    const L = l + count;
    const s = L + (eta * rho) / L;
    // Exactly at a node, a neighbouring number keeps the quotient finite.
    const ratio = s + slope || Number.EPSILON * L;
    if (ratio < 0) sign = -sign;
    slope = (s * slope + (L - rho) * (L + rho) + 2 * eta * rho) / ratio;
  }
  return { slope, sign };
}

/**
 * ρ H⁺'/H⁺ = i (ρ - η) + i a_0/(b_1 + a_1/(b_2 + …)), a_n = (iη - l + n)(iη + l + 1 + n), b_n = 2(ρ - η + in).
 * It is meant for points beyond the turning point and away from the origin.
 */
export function outgoingSlope(equation: CoulombEquation, rho: Complex): Complex {
  const { l, eta } = equation;
  const iEta = I.mul(eta);
  const distance = rho.sub(eta);
  let previous = new Complex(NaN);
  for (let depth = LEAST_DEPTH; depth < MOST_STEPS; depth *= 2) {
    let fraction = new Complex(0);
    for (let n = depth; n >= 0; n--) {
      const a = iEta.add(n - l).mul(iEta.add(n + l + 1));
      fraction = a.div(new Complex(2 * distance.re, 2 * (distance.im + n + 1)).add(fraction));
    }
    const slope = I.mul(distance.add(fraction));
    if (slope.sub(previous).abs() <= AGREEMENT * slope.abs()) return slope;
    previous = slope;
  }
  throw outOfReach(equation);
}
