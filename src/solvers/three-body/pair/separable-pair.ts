/**
 * A force of finite rank in one wave, v(p, p') = g(p)ᵀ Λ g(p'), in units where the pair's kinetic energy is p² and
 * with the measure 4π p² dp. Its t-matrix at the energy -κ² is g(p)ᵀ τ g(p'), with τ⁻¹ = Λ⁻¹ + J(κ²).
 */
import { realLu } from "../../../linalg/dense/lu.js";
import type { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../../linalg/dense/symmetric-eigen.js";
import { dot } from "../../../linalg/simd/blas.js";
import { findRoot } from "../../../numerics/roots.js";

/** A force of finite rank. */
export interface SeparablePair {
  readonly rank: number;
  /** Λ⁻¹. */
  readonly inverseStrength: RealMatrix;
  /** The number of positive eigenvalues of Λ. */
  readonly repulsiveRank: number;
  /** Writes g(p) to `values`, from `offset` on. */
  formFactors(p: number, values: Float64Array, offset: number): void;
  /** J = 4π ∫ k² dk g gᵀ/(k² + κ²), or with `power` 2 its derivative by the energy -κ². */
  overlap(kappaSquared: number, power?: 1 | 2): RealMatrix;
}

/** The force in a wave above s, whose form factors are made with j_l in the place of j_0. */
export interface PartialWave extends SeparablePair {
  readonly l: number;
}

/** The waves l = 2, 4, … that matter beside a spectator of momentum q, whose weight in ∫ q² dq is `measure`. */
export type HigherWaves = (q: number, measure: number) => PartialWave[];

/** What the three-body solver needs of a force, local or not. */
export interface PairForce {
  /** The reach of the attraction. */
  readonly reach: number;
  /** A momentum typical of the states that it binds. */
  readonly momentum: number;
  /** The radius of a high and sharp wall, or 0 if there is none. */
  readonly wall: number;
  /** A length by which the expansions may all misplace the force, whatever their level. */
  readonly blur: number;
  /** What is doubtful about the force itself. */
  readonly warnings: readonly string[];
  /** An expansion of the s wave that improves with `level`, from 0 up. */
  expansion(level: number): SeparablePair;
  /** The same for the other waves, of which more are kept at each level. Absent if the force acts in none. */
  readonly higherWaves?: (level: number, expansion: SeparablePair) => HigherWaves;
  /** An expansion that gives v and t accurately if one of their momenta is no higher than this. */
  resolving(momentum: number): SeparablePair;
}

/** The deepest bound state of a pair. */
export interface PairState {
  /** b = κ². */
  readonly binding: number;
  /** γ in the form factor φ(p) = γ · g(p). With ψ = φ/(p² + b), 4π ∫ ψ² p² dp = 1 and φ(0) > 0. */
  readonly coefficients: Float64Array;
  formFactor(p: number): number;
}

/**
 * The highest momentum that a level follows (measured). A sharp wall makes the form factors oscillate for ever, and it
 * is then better to stop early than to go on with wide steps.
 */
export function highestMomentum(
  { momentum, wall }: Pick<PairForce, "momentum" | "wall">,
  level: number,
): number {
  return 1.3 ** level * Math.min(14 * momentum, Math.max(10 / wall, 3 * momentum));
}

/** g(p), as a new array. */
export function formFactorsAt(pair: SeparablePair, p: number): Float64Array {
  const values = new Float64Array(pair.rank);
  pair.formFactors(p, values, 0);
  return values;
}

/** τ⁻¹ at the energy -κ², for the force times `strength`. */
export function inversePropagator(pair: SeparablePair, kappaSquared: number, strength = 1): RealMatrix {
  return pair.inverseStrength.scale(1 / strength).add(pair.overlap(kappaSquared));
}

/** The scattering length of the pair, 2π² t(0, 0; 0). */
export function pairScatteringLength(pair: SeparablePair): number {
  const factors = realLu(inversePropagator(pair, 0));
  const g = formFactorsAt(pair, 0);
  return factors.isSingular ? Infinity : 2 * Math.PI ** 2 * dot(g, factors.solveVector(g));
}

/** No well within the range of doubles needs more doublings of κ than this. */
const MOST_DOUBLINGS = 400;

/** A κ below this share of the force's own momentum is zero but for rounding. */
const UNBOUND = 1e-12;

/**
 * The binding κ² of the deepest state of the force times `strength`, or 0 if it binds nothing. J rises with the
 * energy, so each bound state is one more eigenvalue of τ⁻¹ that has turned positive.
 */
export function deepestBinding(pair: SeparablePair, momentum: number, strength = 1): number {
  const index = pair.rank - pair.repulsiveRank - 1;
  if (index < 0) return 0;
  const excess = (kappa: number): number =>
    symmetricEigen(inversePropagator(pair, kappa * kappa, strength), { vectors: false }).values[index];
  if (excess(UNBOUND * momentum) <= 0) return 0;
  let high = momentum;
  for (let step = 0; step < MOST_DOUBLINGS && excess(high) > 0; step++) high *= 2;
  return findRoot(excess, [UNBOUND * momentum, high], { tolerance: 1e-3 * UNBOUND * momentum }) ** 2;
}

/** The deepest bound state, if there is one. */
export function deepestState(pair: SeparablePair, momentum: number): PairState | undefined {
  const binding = deepestBinding(pair, momentum);
  if (binding === 0) return undefined;
  const { vectors } = symmetricEigen(inversePropagator(pair, binding));
  const vector = vectors.column(pair.rank - pair.repulsiveRank - 1);
  const norm = Math.sqrt(dot(vector, pair.overlap(binding, 2).apply(vector)));
  const sign = dot(vector, formFactorsAt(pair, 0)) < 0 ? -1 : 1;
  const coefficients = vector.map((entry) => (sign * entry) / norm);
  return { binding, coefficients, formFactor: (p) => dot(coefficients, formFactorsAt(pair, p)) };
}

/** q² τ(-b - q²), whose pole at q = 0 leaves -γ γᵀ. It acts on a vector. */
export function thresholdPropagator(
  pair: SeparablePair,
  { binding, coefficients }: PairState,
  q: number,
): (vector: Float64Array) => Float64Array {
  // Below this q², adding it to b loses more digits than dropping it does.
  if (q * q < Math.sqrt(Number.EPSILON) * binding) {
    return (vector) => {
      const share = dot(coefficients, vector);
      return coefficients.map((entry) => -entry * share);
    };
  }
  const factors = realLu(inversePropagator(pair, binding + q * q));
  return (vector) => factors.solveVector(vector).map((entry) => q * q * entry);
}
