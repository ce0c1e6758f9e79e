/** The limit of the amplitudes as the outer radius grows, from a fit to their known drift and oscillation. */
import { Matrix, pseudoInverse } from "ml-matrix";
import { Complex } from "../../core/complex.js";
import { range } from "../../numerics/range.js";
import type { Matching } from "./far-field.js";
import { Amplitudes, type Match } from "./sweep.js";
import type { Collision } from "./system.js";

/** About four samples for each function that is fitted, over this outer share of the radius. */
const WINDOW = { samples: 24, share: 0.6 };

const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

/** The radii to be fitted, ending at `radius`. They are uneven, so that no oscillation passes for a constant. */
export function fittingRadii(radius: number): number[] {
  const { samples, share } = WINDOW;
  return range(samples)
    .map((i) => radius * (1 - (share * (i + ((i * i * GOLDEN_FRACTION) % 1))) / samples))
    .reverse();
}

/** The weights that give the constant term of a least-squares fit by 1 and `terms`. */
function constantTerm(matches: readonly Match[], terms: (radius: number) => number[]): number[] {
  return pseudoInverse(new Matrix(matches.map(({ radius }) => [1, ...terms(radius)]))).getRow(0);
}

/** The limit of matches at `fittingRadii`. */
export function limitOf(matches: readonly Match[], collision: Collision, matching: Matching): Amplitudes {
  const { energy, waveNumber } = collision;
  const last = matches[matches.length - 1];
  const outermost = last.radius;
  const isExact = matching === "cartesian";
  // The breakup wave beats against the outgoing and the incoming elastic wave.
  const beats = energy > 0 ? [waveNumber - Math.sqrt(energy), waveNumber + Math.sqrt(energy)] : [];
  const elasticWeights = constantTerm(matches, (radius) => {
    const inverse = outermost / radius;
    const envelope = inverse ** (isExact ? 2.5 : 1.5);
    const waves = beats.flatMap((beat) => [Math.cos(beat * radius), Math.sin(beat * radius)]);
    return [...(isExact ? [] : [inverse]), ...waves.map((wave) => envelope * wave)];
  });
  const breakupWeights = constantTerm(matches, (radius) => [outermost / radius]);
  const combine = (weights: number[], value: (match: Match) => Complex): Complex =>
    matches.reduce((sum, match, i) => sum.add(value(match).mul(weights[i])), new Complex(0));
  // Wave k drifts as 1/ρ only once √E ρ is well above (2k)². Higher ones are best left as they are on the last arc.
  const coefficients = last.coefficients.map((a, k) => {
    const trust = Math.exp(-(((2 * (2 * k + 2) ** 2) / (Math.sqrt(energy) * outermost)) ** 2));
    const drift = combine(breakupWeights, (match) => match.coefficients[k] ?? a).sub(a);
    return a.add(drift.mul(trust));
  });
  return new Amplitudes(
    combine(elasticWeights, (match) => match.elastic),
    coefficients,
  );
}
