/**
 * Steps along the Coulomb equation ρ² u'' = (l(l + 1) + 2ηρ - ρ²) u in the complex plane, by Taylor series.
 *
 * Each step starts afresh from u = 1. Close to the real axis every quantity is then nearly real, and small
 * imaginary parts are never added to large ones: this is what preserves a tiny flux under a barrier.
 */
import { Complex } from "../../core/complex.js";
import { KantorError } from "../../core/errors.js";

/** The parameters of the equation. */
export interface CoulombEquation {
  readonly l: number;
  readonly eta: Complex;
}

/** A solution at one point: u = value · 2^exponent, and slope = ρ u'/u. */
export interface CoulombState {
  readonly rho: Complex;
  readonly slope: Complex;
  readonly value: Complex;
  readonly exponent: number;
}

/** The series converges within |Δρ/ρ| < 1; at this share of that radius it needs some 35 terms. */
const LONGEST_STEP = 0.3;

/** The phase, or logarithmic growth, of one step. Cancellation costs a factor of up to exp(2 · 1.5) = 20. */
const PHASE_PER_STEP = 1.5;

/** Well below rounding, since tiny imaginary parts converge a little later than the real ones. */
const NEGLIGIBLE_TERM = 1e-19;
const MOST_TERMS = 100;

/** About a second of work. */
export const MOST_STEPS = 1_000_000;

/** The error for arguments that would take more than the allowed work. */
export function outOfReach({ l, eta }: CoulombEquation): KantorError {
  const shown = eta.im === 0 ? eta.re : eta;
  return new KantorError(
    `Coulomb functions with l = ${l} and eta = ${shown} are out of reach at this rho; ` +
      "keep l below 1000 and |eta| below 10000, for instance by staying further from the threshold",
  );
}

/** ρ² u''/u. */
export function barrier({ l, eta }: CoulombEquation, rho: Complex): Complex {
  const coulomb = eta.mul(2).sub(rho);
  return coulomb.mul(rho).add(l * (l + 1));
}

/** The longest safe step from ρ, relative to |ρ|. */
export function stepLength(equation: CoulombEquation, rho: Complex): number {
  const linear = 2 * rho.abs() * equation.eta.sub(rho).abs();
  const rate = Math.max(Math.sqrt(barrier(equation, rho).abs()), Math.cbrt(linear), Math.sqrt(rho.abs()));
  return Math.min(LONGEST_STEP, PHASE_PER_STEP / rate);
}

/** Carries a solution along the straight line to `target`, which must not pass through the origin. */
export function carry(equation: CoulombEquation, start: CoulombState, target: Complex): CoulombState {
  let state = start;
  for (let count = 0; count < MOST_STEPS; count++) {
    const remaining = target.sub(state.rho);
    if (remaining.abs() === 0) return state;
    const share = (stepLength(equation, state.rho) * state.rho.abs()) / remaining.abs();
    state = step(equation, state, share >= 1 ? target : state.rho.add(remaining.mul(share)));
  }
  throw outOfReach(equation);
}

/**
 * With u(ρ (1 + t s)) = Σ c_n s^n,
 *
 *     (n + 2)(n + 1) c_{n+2} = -2t (n + 1) n c_{n+1} + (A - t² n (n - 1)) c_n + B c_{n-1} + C c_{n-2},
 *
 * where A = t² (l(l + 1) + 2ηρ - ρ²), B = 2t³ρ (η - ρ) and C = -t⁴ρ².
 */
function step(equation: CoulombEquation, state: CoulombState, target: Complex): CoulombState {
  const { rho } = state;
  const h = target.sub(rho);
  const t = h.div(rho);
  const square = t.mul(t);
  const A = square.mul(barrier(equation, rho));
  const B = square.mul(h).mul(equation.eta.sub(rho)).mul(2);
  const C = square.mul(h).mul(h).neg();

  // The newest coefficient comes first.
  let [c1, c0, before, earliest] = [t.mul(state.slope), new Complex(1), new Complex(0), new Complex(0)];
  let sum = c1;
  let weightedSum = c1;
  const size = (c: Complex): number => Math.abs(c.re) + Math.abs(c.im);
  const negligible = NEGLIGIBLE_TERM * (size(c1) + size(A) + size(B) + size(C));
  for (let n = 0; n < MOST_TERMS && size(c1) + size(c0) + size(before) > negligible; n++) {
    const next = t
      .mul(c1)
      .mul(-2 * (n + 1) * n)
      .add(A.sub(square.mul(n * (n - 1))).mul(c0))
      .add(B.mul(before))
      .add(C.mul(earliest))
      .div((n + 2) * (n + 1));
    sum = sum.add(next);
    weightedSum = weightedSum.add(next.mul(n + 2));
    earliest = before;
    before = c0;
    c0 = c1;
    c1 = next;
  }

  const growth = sum.add(1);
  const value = state.value.mul(growth);
  const doublings = Math.round(Math.log2(size(value)));
  return {
    rho: target,
    slope: t.add(1).mul(weightedSum).div(t.mul(growth)),
    value: value.mul(2 ** -doublings),
    exponent: state.exponent + doublings,
  };
}
