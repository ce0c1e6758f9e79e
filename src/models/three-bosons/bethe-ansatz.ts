/** The exact reaction matrix of three bosons on a line. The collisions only exchange the particles' momenta. */
import { Matrix } from "ml-matrix";
import { KantorError } from "../../core/errors.js";
import { integrate } from "../../numerics/integrate.js";
import { linspace } from "../../numerics/range.js";

const { PI } = Math;

/** Angles at which to look for a pole of tan Δ. Δ is smooth, and changes by less than π/2 over the sector. */
const POLE_SEARCH = linspace(0, PI / 6, 65);

/** A particle on a pair, at momentum q: K = √3 (1 - s²)/(4s) with s = q/(|c|κ). */
function particleOnPair(strength: number, q: number): number {
  const s = (6 * q) / (PI * Math.abs(strength));
  return (Math.sqrt(3) * (1 - s * s)) / (4 * s);
}

/**
 * Three free particles, at momentum k, in the channels m and n counted from 0:
 *
 *     K_mn = (-1)^(m+n) ∫ b_m b_n tan Δ dθ,   b_m = √(6/π) cos (6m + 3)θ,   Δ = -Σ_l arctan(cκ/(k |cos(θ - 2πl/3)|))
 */
function freeParticles(strength: number, energy: number): (m: number, n: number) => number {
  const ratio = (strength * PI) / 6 / Math.sqrt(energy);
  const phase = (theta: number): number =>
    [-1, 0, 1].reduce((sum, l) => sum - Math.atan(ratio / Math.abs(Math.cos(theta - (2 * PI * l) / 3))), 0);
  if (new Set(POLE_SEARCH.map((theta) => Math.cos(phase(theta)) > 0)).size > 1) {
    throw new KantorError(
      `the exact K does not exist at energy ${energy}, where an eigenphase passes through π/2; choose another energy`,
    );
  }
  return (m, n) => {
    const integrand = (theta: number): number =>
      Math.cos((6 * m + 3) * theta) * Math.cos((6 * n + 3) * theta) * Math.tan(phase(theta));
    return (-1) ** (m + n) * (12 / PI) * integrate(integrand, [0, PI / 6]).value;
  };
}

/** K between the open channels among those with these thresholds. The pair never breaks up. */
export function exactReactionMatrix(strength: number, thresholds: readonly number[], energy: number): Matrix {
  const open = thresholds.filter((threshold) => threshold < energy).length;
  if (open === 0) {
    throw new KantorError(
      `no channel is open at energy ${energy}; raise it above the lowest threshold, ${thresholds[0]}`,
    );
  }
  const K = Matrix.zeros(open, open);
  const first = strength < 0 ? 1 : 0;
  if (strength < 0) K.set(0, 0, particleOnPair(strength, Math.sqrt(energy - thresholds[0])));
  if (open === first) return K;
  const entry = freeParticles(strength, energy);
  for (let i = first; i < open; i++) {
    for (let j = first; j <= i; j++) {
      const value = entry(i - first, j - first);
      K.set(i, j, value).set(j, i, value);
    }
  }
  return K;
}
