/**
 * A local potential as a force of finite rank. With sources S_i(r), U ≈ Σ |S_i⟩ Λ_ij ⟨S_j| and Λ⁻¹ = ⟨S|1/U|S⟩ is
 * Schwinger's variational t-matrix. A few sources suffice if they are the principal components of t's response to
 * the waves that it meets among three particles.
 */
import { realLu } from "../../../linalg/dense/lu.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../../linalg/dense/symmetric-eigen.js";
import type { RadialSources } from "./radial-sources.js";
import type { SeparablePair } from "./separable-pair.js";
import type { Survey } from "./survey.js";

/** g(p) = this · ∫ S r j_l(p r) dr. */
export const TRANSFORM_FACTOR = 1 / (Math.SQRT2 * Math.PI);

/** A r² |U| below this does nothing, and is raised to it so that 1/U is finite. */
const FAINTEST = 1e-40;

/** A principal component below this share of the first is rounding. */
const ROUNDING = 1e-15;

/** The reach and the wall of the force, its typical momentum, and the κ² of its dimer or 0. */
export interface Scales {
  readonly reach: number;
  readonly wall: number;
  readonly momentum: number;
  readonly binding: number;
}

/** Which components are kept. */
export interface Selection {
  /** Sources are measured by |Λ⁻¹| + J at this κ². */
  readonly kappaSquared: number;
  /** The least weight of a component. */
  readonly cutoff: number;
  readonly mostSources: number;
}

/** The diagonal of Λ⁻¹ for one source at each Gauss point. */
export function inverseDepths({ potential, reach }: Survey, { rule }: RadialSources): Float64Array {
  const faintest = FAINTEST / reach ** 2;
  return rule.points.map((r, i) => {
    const value = potential(r);
    return rule.weights[i] / (Math.abs(value) < faintest ? faintest : value);
  });
}

/** t = (Λ⁻¹ + J)⁻¹ on the Gauss points, as it acts on a wave. It overwrites J. */
export function responder(overlap: RealMatrix, depths: Float64Array): (wave: Float64Array) => Float64Array {
  const { rows: size, data } = overlap;
  const scales = depths.map((depth, i) => (Math.abs(depth) + data[i * size + i]) ** -0.5);
  for (let i = 0; i < size; i++) {
    data[i * size + i] += depths[i];
    for (let j = 0; j < size; j++) data[i * size + j] *= scales[i] * scales[j];
  }
  const factors = realLu(overlap);
  return (wave) =>
    factors.solveVector(wave.map((entry, i) => entry * scales[i])).map((entry, i) => entry * scales[i]);
}

/** ⟨S|1/U|S⟩. */
function inverseStrengthOf(sources: RealMatrix, depths: Float64Array): RealMatrix {
  const weighted = sources.data.map((entry, at) => entry * depths[at % depths.length]);
  return new RealMatrix(sources.rows, sources.columns, weighted).mul(sources.transpose());
}

/** The principal components of the rows of `sampled`, one in each row. There may be none. */
export function principalSources(
  space: RadialSources,
  depths: Float64Array,
  sampled: RealMatrix,
  { kappaSquared, cutoff, mostSources }: Selection,
): RealMatrix {
  // Attraction and repulsion are compressed apart. Together, Λ⁻¹ could be nearly singular and bind a false state.
  const components = [-1, 1].flatMap((sign) => {
    const masked = sampled.data.map((entry, at) => (sign * depths[at % space.size] > 0 ? entry : 0));
    const part = new RealMatrix(sampled.rows, space.size, masked);
    const gram = inverseStrengthOf(part, depths).scale(sign).add(space.overlaps(part)(kappaSquared));
    const { values, vectors } = symmetricEigen(gram);
    const combined = vectors.transpose().mul(part);
    return Array.from(values, (weight, k) => ({ weight, source: combined.block(k, 0, 1, space.size).data }));
  });
  components.sort((a, b) => b.weight - a.weight);
  const least = Math.max(cutoff, ROUNDING * components[0].weight);
  const kept = components.filter(({ weight }) => weight > least).slice(0, mostSources);
  return RealMatrix.fromFunction(
    kept.length,
    space.size,
    (k, i) => kept[k].source[i] / Math.sqrt(kept[k].weight),
  );
}

/** The force with these sources, each of which lies where U has one sign. */
export function pairOfSources(
  space: RadialSources,
  depths: Float64Array,
  sources: RealMatrix,
  formFactors: SeparablePair["formFactors"],
): SeparablePair {
  const inverseStrength = inverseStrengthOf(sources, depths);
  let repulsiveRank = 0;
  for (let k = 0; k < sources.rows; k++) if (inverseStrength.get(k, k) > 0) repulsiveRank++;
  return {
    rank: sources.rows,
    repulsiveRank,
    inverseStrength,
    overlap: space.overlaps(sources),
    formFactors,
  };
}
