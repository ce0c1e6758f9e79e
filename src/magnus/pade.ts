import { Complex } from "../core/complex.js";
import { checkInteger } from "../core/options.js";
import { Rational, rational } from "../symbolic/rational.js";

/** The time to find the roots grows like the fourth power of their number, and is seconds here. */
const MOST_STAGES = 64;
const MOST_SWEEPS = 200;

/** A root that moves by less than this part of itself is right to rounding after that move. */
const SETTLED = 1e-12;

/** Roots are held as multiples of 2^-60, so that a polynomial can be evaluated at them in whole numbers. */
const BITS = 60n;

const known = new Map<number, readonly Complex[]>();

/** p(z)/p'(z) for whole coefficients, by descending power. Doubles would lose a digit for every two stages. */
function newtonStep(coefficients: readonly bigint[], z: Complex): Complex {
  const [x, y] = [z.re, z.im].map((part) => BigInt(Math.round(part * 2 ** Number(BITS))));
  let [re, im, slopeRe, slopeIm] = [0n, 0n, 0n, 0n];
  coefficients.forEach((coefficient, k) => {
    [slopeRe, slopeIm] = [slopeRe * x - slopeIm * y + (re << BITS), slopeRe * y + slopeIm * x + (im << BITS)];
    [re, im] = [re * x - im * y + (coefficient << (BITS * BigInt(k))), re * y + im * x];
  });
  const square = slopeRe * slopeRe + slopeIm * slopeIm;
  const part = (product: bigint): number => Number((product << (2n * BITS)) / square) / 4 ** Number(BITS);
  return new Complex(part(re * slopeRe + im * slopeIm), part(im * slopeRe - re * slopeIm));
}

/** The roots of ₁F₁(-M, -2M, z) ∝ Σ (2M - k)!/(k! (M - k)!) z^k, by the Ehrlich-Aberth iteration. */
function rootsOf(stages: number): Complex[] {
  const coefficients = [Rational.from(1)];
  for (let k = stages; k > 0; k--) {
    coefficients.push(coefficients[stages - k].mul(rational(k * (2 * stages - k + 1), stages - k + 1)));
  }
  const whole = coefficients.map(({ numerator }) => numerator);
  // They lie on an arc in the left half-plane, at 1.3 M to 2 M from the origin.
  const roots = Array.from({ length: stages }, (_, k) =>
    Complex.polar(1.6 * stages + 0.4, Math.PI * (0.5 + (k + 0.5) / stages)),
  );
  for (let sweep = 0, largest = Infinity; sweep < MOST_SWEEPS && largest > SETTLED; sweep++) {
    largest = 0;
    roots.forEach((root, k) => {
      const step = newtonStep(whole, root);
      const repulsion = roots.reduce(
        (sum, other, j) => (j === k ? sum : sum.add(step.div(root.sub(other)))),
        new Complex(0),
      );
      const move = step.div(repulsion.neg().add(1));
      roots[k] = root.sub(move);
      largest = Math.max(largest, move.abs() / root.abs());
    });
  }
  return roots;
}

/**
 * α₁ … α_M by ascending real part, in the diagonal Padé approximant
 *
 *     exp(-iτA) = Π (1 + τ ᾱ A/2M)⁻¹ (1 + τ α A/2M) + O(τ^(2M+1)).
 *
 * Each factor is unitary for any τ if A is Hermitian. One stage is the Crank-Nicolson step. M is at most 64.
 *
 * @example
 * padeFactors(2); // ∓0.57735 - i
 */
export function padeFactors(stages: number): Complex[] {
  checkInteger("stages", stages, 1, MOST_STAGES);
  let factors = known.get(stages);
  if (!factors) {
    const sorted = rootsOf(stages)
      .map((root) => new Complex(0, 2 * stages).div(root))
      .sort((a, b) => a.re - b.re);
    // Averaging with the mirror image makes the step exactly symmetric in time.
    factors = sorted.map((factor, k) => factor.sub(sorted[stages - 1 - k].conj()).div(2));
    known.set(stages, factors);
  }
  return [...factors];
}

/**
 * The z of the same approximant written as Π -(A + z)⁻¹(A + z̄). In this form the rounding of A stays Hermitian, and a
 * stage is one solve: -(A + z)⁻¹(A + z̄) = (z - z̄)(A + z)⁻¹ - 1.
 */
export function padeShifts(stages: number, length: number): Complex[] {
  return padeFactors(stages).map((factor) => new Complex((2 * stages) / length).div(factor.conj()));
}

/**
 * A Padé step leaves a wave with τE far above its order almost unchanged, whatever τ is, so two runs can agree on it and
 * both be wrong. The filter (1 - z (A + z)⁻¹)^`FILTER_PASSES` with this z keeps such waves, and reduces those that the
 * step resolves to rounding.
 */
export function filterShift(order: number, length: number): Complex {
  return new Complex(0, (-8 * order) / length);
}

export const FILTER_PASSES = 14;

/** With this many stages the approximant is exp(-iA) to rounding as long as ‖A‖ ≤ `EXACT_REACH`. */
export const EXACT_STAGES = 8;
export const EXACT_REACH = 1.6;
