/** Coulomb wave functions of real arguments: solutions of u'' + (1 - 2η/ρ - l(l + 1)/ρ²) u = 0. */
import { Complex } from "../../core/complex.js";
import { KantorError, quote } from "../../core/errors.js";
import { checkFinite, checkPositive } from "../../core/options.js";
import { carry, MOST_STEPS, outOfReach, type CoulombState } from "./coulomb-equation.js";
import { outgoingSlope, regularSlope } from "./coulomb-fractions.js";
import { logGamma } from "./gamma.js";

/** The regular and the irregular function, and their derivatives in ρ. The Wronskian dF·G - F·dG is 1. */
export interface CoulombWave {
  /** The regular function. */
  readonly F: number;
  /** The irregular function. */
  readonly G: number;
  /** dF/dρ. */
  readonly dF: number;
  /** dG/dρ. */
  readonly dG: number;
}

/** The true F and dF are these times 2^-exponent; the true G and dG are these times 2^exponent. */
export interface ScaledCoulombWave extends CoulombWave {
  readonly exponent: number;
}

/** Closer to the origin than this, the fraction for H⁺ needs hundreds of terms. */
export const NEAREST_START = 2;

/** An asymptotic series with a term above this loses more than a digit to cancellation. */
const LARGEST_TERM = 8;
const MOST_ASYMPTOTIC_TERMS = 100;

/** Requires an angular momentum of at least -1/2. */
export function checkAngularMomentum(l: number): void {
  if (checkFinite("l", l) >= -0.5) return;
  throw new KantorError(`l must be at least -1/2, but is ${quote(l)}; l = ${-1 - l} gives the same equation`);
}

/**
 * The Coulomb phase shift σ = arg Γ(l + 1 + iη), continuous in η and 0 at η = 0.
 *
 * @example
 * coulombPhase(0, 1); // -0.30164…
 */
export function coulombPhase(l: number, eta: number): number {
  checkAngularMomentum(l);
  return logGamma(new Complex(l + 1, checkFinite("eta", eta))).im;
}

/**
 * The Coulomb functions for real l ≥ -1/2 and ρ > 0; η > 0 is repulsive. Far out, F → sin θ and G → cos θ with
 * θ = ρ - η ln 2ρ - lπ/2 + σ. For η = 0 they are the Riccati-Bessel functions ρ j_l(ρ) and -ρ y_l(ρ).
 * Where G would overflow, use `scaledCoulombWave`.
 *
 * @example
 * const { F, G, dF, dG } = coulombWave(0, 0, 1); // sin 1, cos 1, cos 1, -sin 1
 */
export function coulombWave(l: number, eta: number, rho: number): CoulombWave {
  const { F, G, dF, dG, exponent } = scaledCoulombWave(l, eta, rho);
  const scale = 2 ** exponent;
  const wave = { F: F / scale, G: G * scale, dF: dF / scale, dG: dG * scale };
  if (Number.isFinite(wave.dG) && Number.isFinite(wave.G)) return wave;
  throw new KantorError(
    `G or its derivative overflows at l = ${l}, eta = ${eta}, rho = ${rho}; use scaledCoulombWave`,
  );
}

/**
 * `coulombWave` with a power of 2 taken out, so that nothing overflows however deep ρ lies under the barrier.
 *
 * @example
 * const { G, exponent } = scaledCoulombWave(300, 0, 0.01);
 * Math.log10(G) + exponent * Math.log10(2); // 1303.3…
 */
export function scaledCoulombWave(l: number, eta: number, rho: number): ScaledCoulombWave {
  checkAngularMomentum(l);
  checkFinite("eta", eta);
  checkPositive("rho", rho);
  const equation = { l, eta: new Complex(eta) };
  if (l > MOST_STEPS) throw outOfReach(equation);

  const turningPoint = eta + Math.sqrt(Math.max(0, eta * eta + l * (l + 1)));
  const start = Math.max(turningPoint, NEAREST_START);
  if (rho >= start) {
    const { value, slope } = asymptoticWave(l, eta, rho) ?? steedWave(l, eta, rho);
    const derivative = value.mul(slope.div(rho));
    return { F: value.im, G: value.re, dF: derivative.im, dG: derivative.re, exponent: 0 };
  }

  // G grows inwards, so it can be carried there. F shrinks, and comes from its own slope and the Wronskian.
  const { value, slope, exponent } = carry(equation, steedWave(l, eta, start), new Complex(rho));
  const regular = regularSlope(l, eta, rho).slope;
  const G = value.re;
  const rhoDG = value.mul(slope).re;
  const FOverRho = 1 / (regular * G - rhoDG);
  return { F: rho * FOverRho, G, dF: regular * FOverRho, dG: rhoDG / rho, exponent };
}

/** H⁺ = G + iF by Steed's method: the two slopes and the Wronskian fix it. The work grows like ρ. */
function steedWave(l: number, eta: number, rho: number): CoulombState {
  const point = new Complex(rho);
  const regular = regularSlope(l, eta, rho);
  const slope = outgoingSlope({ l, eta: new Complex(eta) }, point);
  // With slope = p + iq: |H⁺|² = ρ/q and G/F = (ρF'/F - p)/q.
  const direction = new Complex(regular.slope - slope.re, slope.im);
  const value = direction.mul((regular.sign * Math.sqrt(rho / slope.im)) / direction.abs());
  return { rho: point, slope, value, exponent: 0 };
}

/** H⁺ from its asymptotic series, if that converges, at the lowest order l - n and then by recurrence. */
function asymptoticWave(
  l: number,
  eta: number,
  rho: number,
): Pick<CoulombState, "value" | "slope"> | undefined {
  const raises = Math.round(l);
  const lowest = l - raises;

  // H⁺ ~ exp(iθ) Σ (iη + l + 1)_n (iη - l)_n / (n! (2iρ)^n)
  let term = new Complex(1);
  let sum = term;
  let weightedSum = new Complex(0);
  for (let n = 1; term.abs() > Number.EPSILON / 8; n++) {
    const factor = new Complex(n + lowest, eta).mul(new Complex(n - 1 - lowest, eta));
    term = term.mul(factor).mul(new Complex(0, -0.5 / n / rho));
    if (n > MOST_ASYMPTOTIC_TERMS || !(term.abs() <= LARGEST_TERM)) return undefined;
    sum = sum.add(term);
    weightedSum = weightedSum.add(term.mul(n));
  }
  // ρ is kept apart from the rest of θ, whose digits would be lost in the sum.
  const shift = coulombPhase(lowest, eta) - eta * (Math.log(rho) + Math.LN2) - (lowest * Math.PI) / 2;
  let value = Complex.polar(1, rho).mul(Complex.polar(1, shift)).mul(sum);
  let logDerivative = new Complex(0, rho - eta).sub(weightedSum.div(sum)).div(rho);

  // R u_L = S u_{L-1} - u'_{L-1} and R u'_L = S u'_{L-1} - (S² - R²) u_{L-1}; S = L/ρ + η/L, R² = 1 + η²/L².
  for (let n = 1; n <= raises; n++) {
    const L = lowest + n;
    const S = L / rho + eta / L;
    const ratio = logDerivative.neg().add(S);
    const difference = (L / rho) ** 2 + (2 * eta) / rho - 1;
    value = value.mul(ratio).div(Math.hypot(1, eta / L));
    logDerivative = logDerivative.mul(S).sub(difference).div(ratio);
  }
  return { value, slope: logDerivative.mul(rho) };
}
