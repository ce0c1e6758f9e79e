import { checkComplex, Complex, type ComplexLike } from "../../core/complex.js";
import { KantorError } from "../../core/errors.js";

/** B_2k / (2k (2k - 1)), with the Bernoulli numbers B_2k. */
const STIRLING = [
  1 / 12,
  -1 / 360,
  1 / 1260,
  -1 / 1680,
  1 / 1188,
  -691 / 360360,
  1 / 156,
  -3617 / 122400,
  43867 / 244188,
  -174611 / 125400,
];

/** From this modulus on, the first term that Stirling's series leaves out is below 3e-17. */
const STIRLING_RADIUS = 7;

/** Γ(x) overflows beyond 171.62. */
const LARGEST_ARGUMENT = 172;

const LOG_TWO_PI = Math.log(2 * Math.PI);

/**
 * The logarithm of the gamma function, on the branch that is real for z > 0 and continuous everywhere off the
 * negative real axis, which belongs to the upper side. Its imaginary part is arg Γ(z) without jumps of 2π.
 *
 * @example
 * logGamma(complex(1, 20)).im; // 40.6958…, the Coulomb phase of the s wave at η = 20
 */
export function logGamma(z: ComplexLike): Complex {
  let point = checkComplex("z", z);
  if (point.im < 0) return logGamma(point.conj()).conj();
  if (point.re <= 0) return reflectedLogGamma(point);

  // log Γ(z) = log Γ(z + n) - Σ_{k<n} log(z + k); the phases are added one by one to stay on the branch.
  let modulus = 1;
  let phase = 0;
  for (; point.abs() < STIRLING_RADIUS; point = point.add(1)) {
    modulus *= point.abs();
    phase += point.arg();
  }
  // log Γ(z) ~ (z - 1/2)(log z - 1) + (log 2π - 1)/2 + Σ STIRLING[k]/z^(2k+1)
  const inverse = new Complex(1).div(point);
  const inverseSquare = inverse.mul(inverse);
  const series = STIRLING.reduceRight((sum, term) => sum.mul(inverseSquare).add(term), new Complex(0));
  const leading = point.sub(0.5).mul(point.log().sub(1));
  return leading
    .sub(new Complex(Math.log(modulus), phase))
    .add(series.mul(inverse).add((LOG_TWO_PI - 1) / 2));
}

/** Γ(z) Γ(1 - z) = π/sin πz = 2π exp(iπ(z - 1/2))/(1 - exp(2πiz)), for Im z ≥ 0. */
function reflectedLogGamma(z: Complex): Complex {
  const angle = Math.PI * (z.re - Math.round(z.re));
  if (angle === 0 && z.im === 0) {
    throw new KantorError(
      `the gamma function has a pole at z = ${z.re}; avoid 0 and the negative whole numbers`,
    );
  }
  // 1 - exp(2πiz), written so that nothing cancels near a pole.
  const damping = -2 * Math.PI * z.im;
  const gap = new Complex(
    2 * Math.exp(damping) * Math.sin(angle) ** 2 - Math.expm1(damping),
    -Math.exp(damping) * Math.sin(2 * angle),
  );
  const numerator = new Complex(LOG_TWO_PI - Math.PI * z.im, Math.PI * (z.re - 0.5));
  return numerator.sub(gap.log()).sub(logGamma(z.neg().add(1)));
}

/**
 * The gamma function: a number for a number, and a `Complex` for a complex argument. It overflows to Infinity
 * beyond 171.6, where `logGamma` still serves.
 *
 * @example
 * gamma(5); // 24
 * gamma(complex(1, 1)); // 0.498… - 0.154…i
 */
export function gamma(z: number): number;
export function gamma(z: Exclude<ComplexLike, number>): Complex;
export function gamma(z: ComplexLike): number | Complex;
export function gamma(z: ComplexLike): number | Complex {
  const point = checkComplex("z", z);
  if (point.im !== 0) return logGamma(point).exp();
  return typeof z === "number" ? realGamma(z) : new Complex(realGamma(point.re));
}

function realGamma(x: number): number {
  if (x <= 0) return (Math.floor(x) % 2 === 0 ? 1 : -1) * Math.exp(logGamma(x).re);
  if (x > LARGEST_ARGUMENT) return Infinity;
  // The product keeps factorials exact, and digits that the exponential of a large logarithm would lose.
  let product = 1;
  for (; x >= 2; x--) product *= x - 1;
  return x === 1 ? product : product * Math.exp(logGamma(x).re);
}
