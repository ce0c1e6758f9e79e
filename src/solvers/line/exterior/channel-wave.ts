/** Solutions of u'' + (k² - c/r - l(l + 1)/r²) u = 0, which is what one channel obeys beyond an open end. */
import { Complex } from "../../../core/complex.js";
import { KantorError } from "../../../core/errors.js";
import { applyRule, compositeRule, gaussLegendre } from "../../../numerics/quadrature.js";
import { coulombPhase, scaledCoulombWave } from "../../../numerics/special/coulomb.js";
import { outgoingLogDerivative } from "../../../numerics/special/outgoing-wave.js";

/** The long-range terms of a channel, divided by p/w. */
export interface LongRange {
  readonly coulomb: number;
  readonly l: number;
}

/** A function and its derivative in r. */
export interface Value {
  readonly value: Complex;
  readonly slope: Complex;
}

/** The standing waves of an open channel, of amplitude 1 far out. */
export interface StandingPair {
  readonly regular: Value;
  readonly irregular: Value;
  /** The phase of `regular`, to within a radian. */
  readonly phase: number;
}

const I = new Complex(0, 1);

/** A barrier that damps a wave by more powers of 2 than this is as good as any thicker one, and cannot overflow. */
const THICKEST_BARRIER = 200;

/** Beyond this η a repulsive channel is, inside its barrier, as on its threshold but for a first-order correction. */
const LARGEST_ETA = 1e5;

function isFree({ coulomb, l }: LongRange): boolean {
  return coulomb === 0 && l === 0;
}

/** u'/u of u = √r K_ν(z), with ν = 2l + 1 and z = 2√(cr): the decaying solution on a repulsive threshold. */
function zeroEnergyRate({ coulomb, l }: LongRange, r: number): number {
  const z = 2 * Math.sqrt(coulomb * r);
  return (1 / 4 - (z / 2) * outgoingLogDerivative(2 * l + 0.5, 0, new Complex(0, z)).im) / r;
}

/** u'/u of the outgoing wave if the channel is open, else of the decaying one. */
export function logDerivative(
  channel: LongRange,
  squaredWaveNumber: Complex,
  isOpen: boolean,
  r: number,
): Complex {
  const waveNumber = isOpen ? squaredWaveNumber.sqrt() : squaredWaveNumber.neg().sqrt().mul(I);
  if (isFree(channel)) return waveNumber.mul(I);
  if (channel.coulomb > LARGEST_ETA * 2 * waveNumber.abs()) {
    const rate = zeroEnergyRate(channel, r);
    return squaredWaveNumber.div(-2 * rate).add(rate);
  }
  if (waveNumber.abs() > 0) {
    return outgoingLogDerivative(
      channel.l,
      new Complex(channel.coulomb / 2).div(waveNumber),
      waveNumber.mul(r),
    ).mul(waveNumber);
  }
  if (channel.coulomb === 0) return new Complex(-channel.l / r);

  throw new KantorError(
    "the energy is on the threshold of an attractive Coulomb channel, where resonances accumulate and S has no limit from below; move it off the threshold",
  );
}

/** u(to)/u(from) of the decaying wave. */
export function decayBetween(
  channel: LongRange,
  squaredWaveNumber: Complex,
  from: number,
  to: number,
): Complex {
  const rate = (r: number): Complex => logDerivative(channel, squaredWaveNumber, false, r);
  if (isFree(channel)) {
    return rate(from)
      .mul(to - from)
      .exp();
  }
  const count = Math.max(1, Math.ceil(2 * Math.log2(to / from)));
  const edges = Array.from({ length: count + 1 }, (_, i) => from * (to / from) ** (i / count));
  return new Complex(Math.exp(applyRule(compositeRule(gaussLegendre(10), edges), (r) => rate(r).re)));
}

/** The pair with its phase advanced. */
export function advanced({ regular, irregular, phase }: StandingPair, angle: number): StandingPair {
  const combine = (a: Value, b: Value, sine: number): Value => ({
    value: a.value.mul(Math.cos(angle)).add(b.value.mul(sine)),
    slope: a.slope.mul(Math.cos(angle)).add(b.slope.mul(sine)),
  });
  return {
    regular: combine(regular, irregular, Math.sin(angle)),
    irregular: combine(irregular, regular, -Math.sin(angle)),
    phase: phase + angle,
  };
}

/**
 * F and G, whose phase far out is kr - η ln 2kr - lπ/2 + σ. With `isPlain` the constants σ - lπ/2 are left out of it.
 */
export function standingPair(
  channel: LongRange,
  squaredWaveNumber: Complex,
  r: number,
  isPlain: boolean,
): StandingPair {
  const waveNumber = squaredWaveNumber.sqrt();
  if (isFree(channel)) {
    const [outgoing, incoming] = [I, I.neg()].map((unit) => waveNumber.mul(r).mul(unit).exp());
    const sine = outgoing.sub(incoming).div(I.mul(2));
    const cosine = outgoing.add(incoming).div(2);
    return {
      regular: { value: sine, slope: cosine.mul(waveNumber) },
      irregular: { value: cosine, slope: sine.mul(waveNumber).neg() },
      phase: waveNumber.re * r,
    };
  }
  if (waveNumber.im !== 0) {
    throw new KantorError(
      "a Coulomb or centrifugal tail needs a real threshold; end the imaginary part of the potential inside the domain",
    );
  }

  const k = waveNumber.re;
  const eta = channel.coulomb / (2 * k);
  if (eta > LARGEST_ETA && k * r < eta / 100) {
    // The turning point is out of reach, and only the decay of G matters; F keeps the Wronskian.
    const rate = logDerivative(channel, squaredWaveNumber, true, r);
    const size = 2 ** THICKEST_BARRIER;
    return {
      regular: { value: new Complex(0), slope: new Complex(k / size) },
      irregular: { value: new Complex(size), slope: rate.mul(size) },
      phase: 0,
    };
  }
  const { F, G, dF, dG, exponent } = scaledCoulombWave(channel.l, eta, k * r);
  const scale = 2 ** Math.min(exponent, THICKEST_BARRIER);
  const pair = {
    regular: { value: new Complex(F / scale), slope: new Complex((k * dF) / scale) },
    irregular: { value: new Complex(G * scale), slope: new Complex(k * dG * scale) },
    phase: semiclassicalPhase(channel.l, eta, k * r),
  };
  return isPlain ? advanced(pair, (channel.l * Math.PI) / 2 - coulombPhase(channel.l, eta)) : pair;
}

/** π/4 + ∫ √(1 - 2η/ρ - λ²/ρ²) dρ from the turning point, with λ = l + 1/2; 0 inside that point. */
function semiclassicalPhase(l: number, eta: number, rho: number): number {
  const lambda = l + 0.5;
  const radius = Math.hypot(eta, lambda);
  if (rho <= eta + radius) return 0;
  const root = Math.sqrt(rho * rho - 2 * eta * rho - lambda * lambda);
  if (radius === 0) return Math.PI / 4 + root;
  const angle = Math.acos(Math.max(-1, Math.min(1, (eta * rho + lambda * lambda) / (rho * radius))));
  return Math.PI / 4 + root - eta * Math.acosh((rho - eta) / radius) - lambda * angle;
}
