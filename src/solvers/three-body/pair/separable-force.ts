/** A force that is given in separable form. */
import { brief, KantorError, quote } from "../../../core/errors.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { compositeRule, gaussLegendre } from "../../../numerics/quadrature.js";
import { range } from "../../../numerics/range.js";
import type { PairForce, SeparablePair } from "./separable-pair.js";

/** One term, strength · g(p) g(p'), of a separable potential. It acts with the measure d³p = 4π p² dp. */
export interface SeparableTerm {
  /** Negative for attraction. */
  readonly strength: number;
  /** g(p), where p is the relative wave number of the pair. */
  readonly formFactor: (p: number) => number;
}

/** Momenta from 1e-18 to 1e18, which covers any choice of units. */
const SURVEY = range(-240, 241).map((power) => 2 ** (power / 4));

/** Integrals run over this many octaves on each side of the typical momentum, which leaves out 1e-12 of them. */
const OCTAVES = 40;

/** Within this many octaves of the typical momentum a form factor may have structure, and panels are narrower. */
const INNER_OCTAVES = 6;

/** The momentum that contributes most to ∫ g² dp, for each factor of e. */
function typicalMomentum({ formFactor }: SeparableTerm, index: number): number {
  const weights = SURVEY.map((p) => p * formFactor(p) ** 2).map((weight) => (weight < Infinity ? weight : 0));
  const peak = weights.indexOf(Math.max(...weights));
  if (peak > 0 && peak < SURVEY.length - 1) return SURVEY[peak];
  throw new KantorError(
    `separable[${index}].formFactor must be finite at 0 and die away at large p, as 1 / (1 + p * p) does, ` +
      `but is ${quote(formFactor(1e-6))} at 1e-6 and ${quote(formFactor(1e6))} at 1e6`,
  );
}

/** The force Σ strength g g, where `unit` is ħ²/m. */
export function separableForce(terms: readonly SeparableTerm[], unit: number): PairForce {
  const rank = terms.length;
  const momenta = terms.map(typicalMomentum);
  const momentum = Math.min(...momenta);
  const edges = (level: number): number[] => {
    const inner = range(-INNER_OCTAVES, INNER_OCTAVES, 1 / (2 + level));
    const octaves = [...range(-OCTAVES, -INNER_OCTAVES), ...inner, ...range(INNER_OCTAVES, OCTAVES)];
    return [0, ...octaves.map((octave) => momentum * 2 ** octave)];
  };

  // Each term is scaled to J(0) of order 1, so that terms in different units do not spoil the eigenvalues.
  const scales = terms.map(({ formFactor }, i) => 1 / (Math.sqrt(momenta[i]) * formFactor(momenta[i])));
  const formFactors = (p: number, values: Float64Array, offset: number): void => {
    for (let i = 0; i < rank; i++) {
      const value = terms[i].formFactor(p);
      if (!Number.isFinite(value)) {
        throw new KantorError(
          `separable[${i}].formFactor must be finite, but is ${quote(value)} at p = ${brief(p)}; check its formula`,
        );
      }
      values[offset + i] = scales[i] * value;
    }
  };

  const expansion = (level: number): SeparablePair => {
    const { points, weights } = compositeRule(gaussLegendre(8 + level), edges(level));
    const samples = new RealMatrix(points.length, rank);
    points.forEach((k, at) => formFactors(k, samples.data, at * rank));
    const transposed = samples.transpose();
    return {
      rank,
      repulsiveRank: terms.filter(({ strength }) => strength > 0).length,
      inverseStrength: RealMatrix.diagonal(
        terms.map(({ strength }, i) => (unit * scales[i] ** 2) / strength),
      ),
      formFactors,
      overlap: (kappaSquared, power = 1) => {
        const weighted = samples.clone();
        for (let at = 0; at < points.length; at++) {
          const square = points[at] * points[at];
          const green = 1 / (square + kappaSquared);
          const weight = 4 * Math.PI * weights[at] * square * (power === 1 ? green : green * green);
          for (let i = 0; i < rank; i++) weighted.data[at * rank + i] *= weight;
        }
        return transposed.mul(weighted);
      },
    };
  };
  const finest = expansion(INNER_OCTAVES);
  return {
    reach: 1 / momentum,
    momentum: Math.max(...momenta),
    wall: 0,
    blur: 0,
    warnings: [],
    expansion,
    resolving: () => finest,
  };
}
