/** A local potential as a force of finite rank. Its s wave has one set of sources for all energies. */
import { brief, KantorError } from "../../../core/errors.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { dot } from "../../../linalg/simd/blas.js";
import { linspace, logspace, range } from "../../../numerics/range.js";
import { tabulateFormFactors } from "./form-factor-table.js";
import { higherWaves } from "./higher-waves.js";
import {
  inverseDepths,
  pairOfSources,
  principalSources,
  responder,
  type Scales,
  TRANSFORM_FACTOR,
} from "./principal-sources.js";
import { radialMesh } from "./radial-mesh.js";
import { RadialSources } from "./radial-sources.js";
import { deepestBinding, highestMomentum, type PairForce, type SeparablePair } from "./separable-pair.js";
import type { Survey } from "./survey.js";

/** The lowest spectator momentum and the lowest incident wave of the sampled responses, times the reach. */
const LOWEST = { spectator: 0.3, wave: 0.05 };

/** Responses are sampled up to this share of the highest momentum, so that the grid in q can resolve them all. */
const SAMPLED_SHARE = 0.6;

/** All spectators but the first meet only every third wave, in turn, since responses change slowly with the energy. */
const STAGGER = 3;

/** The weight of the response at threshold, which is the dimer. It keeps the threshold far more exact than the rest. */
const THRESHOLD_WEIGHT = 30;

/** A shallow state still has the wave number of the well within it. For one state that is at most this over the reach. */
const DEEPEST_WAVE = 3;

/** Form factors are tabulated up to this multiple of the typical momentum. */
const TABLE_END = 3e3;

/** With this many points on a panel across which a wave turns by `phase`, v and t have about eight digits. */
const RESOLVING = { order: 12, phase: 9, mostPoints: 2400, faint: 1e-2 };

/**
 * What each level uses: the points on a panel; the spectators and waves sampled;
 * the least weight of a component, and the most components; and the step of the table.
 * Everything changes with the level, so that whatever is unresolved shows as a change in the answers.
 */
const settings = (level: number) => ({
  order: 6 + level,
  spectators: 5 + level,
  waves: 24 + 6 * level,
  cutoff: 10 ** (-4.5 - 1.15 * level),
  mostSources: 14 + 6 * level,
  step: 0.03 / (1 + level / 2),
});

/** The force with one source at each Gauss point. */
function nodalPair(survey: Survey, space: RadialSources): SeparablePair {
  const depths = inverseDepths(survey, space);
  // Scaling the faint points down keeps every entry of τ⁻¹ within bounds.
  const scales = depths.map(
    (depth, i) => (Math.abs(depth) + space.rule.weights[i] ** 2 * survey.reach) ** -0.5,
  );
  return {
    rank: space.size,
    repulsiveRank: depths.filter((depth) => depth > 0).length,
    inverseStrength: RealMatrix.diagonal(depths.map((depth, i) => depth * scales[i] ** 2)),
    overlap: space.overlaps(RealMatrix.diagonal(scales)),
    formFactors: (p, values, offset) => {
      const { data } = space.transforms([p]);
      for (let i = 0; i < space.size; i++) values[offset + i] = TRANSFORM_FACTOR * scales[i] * data[i];
    },
  };
}

/** The responses t(-κ² - q²) sin(k r), one in each row, weighted by their importance. */
function responses(
  space: RadialSources,
  depths: Float64Array,
  level: number,
  { reach, wall, momentum, binding }: Scales,
): RealMatrix {
  const { size } = space;
  const overlap = space.overlaps(RealMatrix.identity(size));
  const metric = RealMatrix.diagonal(depths.map(Math.abs)).add(overlap(momentum ** 2));
  const sampling = settings(level);
  const highest = SAMPLED_SHARE * highestMomentum({ momentum, wall }, level);
  const spectators = [0, ...logspace(LOWEST.spectator / reach, highest, sampling.spectators)];
  const incident = logspace(LOWEST.wave / reach, highest, sampling.waves);
  const waves = space.transforms(incident);
  const rows: number[] = [];
  for (const [turn, q] of spectators.entries()) {
    // Just beyond the pole the response is the dimer, and still finite.
    const respond = responder(overlap(binding * (1 + 1e-9) + q * q), depths);
    incident.forEach((k, row) => {
      if (turn === 0 ? row > 0 : turn > 1 && (row + turn) % STAGGER !== 0) return;
      const response = respond(waves.block(row, 0, 1, size).data);
      // Fast waves matter less. This power gave the fewest sources for Yukawa forces and hard cores alike.
      const weight = q === 0 ? THRESHOLD_WEIGHT : (1 + (q * q + k * k) / momentum ** 2) ** -1.25;
      const norm = Math.sqrt(dot(response, metric.apply(response)));
      for (const entry of response) rows.push((weight * entry) / norm);
    });
  }
  return new RealMatrix(rows.length / size, size, Float64Array.from(rows));
}

function compressedPair(
  survey: Survey,
  edges: readonly number[],
  level: number,
  scales: Scales,
): SeparablePair {
  const { momentum } = scales;
  const { order, cutoff, mostSources, step } = settings(level);
  const space = new RadialSources(edges, order);
  const depths = inverseDepths(survey, space);
  const sampled = responses(space, depths, level, scales);
  const sources = principalSources(space, depths, sampled, {
    kappaSquared: momentum ** 2,
    cutoff,
    mostSources,
  });
  const transposed = sources.transpose().scale(TRANSFORM_FACTOR);
  const span = [1 / survey.end, TABLE_END * momentum] as const;
  const formFactors = tabulateFormFactors((momenta) => space.transforms(momenta).mul(transposed), span, step);
  return pairOfSources(space, depths, sources, formFactors);
}

/** The force of a surveyed potential in the even waves up to `maxL`, which may be Infinity. */
export function localForce(survey: Survey, tolerance: number, maxL: number): PairForce {
  const edges = radialMesh(survey, tolerance);
  // The dimer is needed to choose the sources, and sources to find the dimer: a rough pass comes first.
  const guess = Math.sqrt(Math.min(Math.max(1, survey.strength), 1e4)) / survey.reach;
  const rough = compressedPair(survey, edges, 3, { ...survey, momentum: guess, binding: 0 });
  const binding = deepestBinding(rough, guess);
  // A pair among three is squeezed about as by 3/2 of its force. Its kinetic energy is λ db/dλ - b (Hellmann, Feynman).
  const [squeezed, tighter] = [1.5, 1.5 * 1.01].map((strength) => deepestBinding(rough, guess, strength));
  const kinetic = Math.max(0, (tighter - squeezed) / 0.01 - squeezed);
  const momentum = Math.max(Math.min(guess, DEEPEST_WAVE / survey.reach), Math.sqrt(2 * kinetic));

  const resolved = new Map<number, SeparablePair>();
  const resolving = (highest: number): SeparablePair => {
    const octave = Math.max(0, Math.ceil(Math.log2(highest / momentum)));
    const known = resolved.get(octave);
    if (known) return known;
    // Far out, where the potential has all but died away, the waves need not be followed.
    const pieces = range(1, edges.length).map((i) => {
      const width = edges[i] - edges[i - 1];
      const share = Math.abs(survey.potential(edges[i - 1] + width / 8)) * width * survey.reach;
      return share < RESOLVING.faint * tolerance
        ? 1
        : Math.ceil((momentum * 2 ** octave * width) / RESOLVING.phase);
    });
    if (RESOLVING.order * pieces.reduce((sum, count) => sum + count) > RESOLVING.mostPoints) {
      throw new KantorError(
        `p and p2 are both at least ${brief(highest)}, which is too high to resolve in this potential; lower one of them`,
      );
    }
    const finer = pieces.flatMap((count, i) => linspace(edges[i], edges[i + 1], count + 1).slice(1));
    const pair = nodalPair(survey, new RadialSources([0, ...finer], RESOLVING.order));
    resolved.set(octave, pair);
    return pair;
  };
  const scales = { ...survey, momentum, binding };
  return {
    reach: survey.reach,
    wall: survey.wall,
    blur: survey.blur,
    momentum,
    warnings: survey.warnings,
    expansion: (level) => compressedPair(survey, edges, level, scales),
    higherWaves:
      maxL < 2 ? undefined : (level, pair) => higherWaves(survey, edges, level, scales, maxL, pair),
    resolving,
  };
}
