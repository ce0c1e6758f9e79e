/**
 * A local potential in the waves l = 2, 4, … of a pair. Beside a spectator of momentum q, such a wave is fed almost
 * only by momenta near q/√3, at which one of the pair's particles is at rest. Each q therefore has its own few
 * sources, and none in the waves that hardly matter there.
 */
import { realLu } from "../../../linalg/dense/lu.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { dot } from "../../../linalg/simd/blas.js";
import { linspace } from "../../../numerics/range.js";
import { tableMomenta, tabulateFormFactors } from "./form-factor-table.js";
import {
  inverseDepths,
  pairOfSources,
  principalSources,
  responder,
  type Scales,
  TRANSFORM_FACTOR,
} from "./principal-sources.js";
import { RadialSources } from "./radial-sources.js";
import {
  formFactorsAt,
  type HigherWaves,
  highestMomentum,
  inversePropagator,
  type PartialWave,
  type SeparablePair,
} from "./separable-pair.js";
import type { Survey } from "./survey.js";

/** The momentum of a slow particle, as a share of the typical one. */
const SLOW_SHARE = 0.25;

/**
 * What each level uses: the points on a panel; the incident waves sampled; the least weight of a source, and the most
 * sources; the step of the table; and the highest wave. That grows by a factor, so that a level also removes a good
 * share of a tail that falls only as a power of l.
 */
const settings = (level: number) => ({
  order: 5 + level,
  waves: 18 + 3 * level,
  cutoff: 10 ** (-13.3 - level),
  mostSources: 6 + 3 * level,
  step: 0.05 / (1 + level / 2),
  highest: 2 * Math.ceil(5 * 1.35 ** level),
});

/** How far the s wave's t(p, 0) has fallen for good at each of the momenta, from its greatest size. */
function fallOff(pair: SeparablePair, momenta: readonly number[], kappaSquared: number): number[] {
  const response = realLu(inversePropagator(pair, kappaSquared)).solveVector(formFactorsAt(pair, 0));
  const sizes = momenta.map((p) => Math.abs(dot(response, formFactorsAt(pair, p))));
  for (let i = sizes.length - 2; i >= 0; i--) sizes[i] = Math.max(sizes[i], sizes[i + 1]);
  return sizes.map((size) => size / sizes[0]);
}

/**
 * A model of the wave l that the other two Faddeev components send to a pair at (k, q), but for the fall of their form
 * factor. Its angular dependence is that of 1/(q'² + slow²), with 4q'² = 3k² + q² - 2√3 k q cos θ. It only ranks the
 * sources, and never enters an answer.
 */
function incidentAmplitude(l: number, k: number, q: number, momentum: number): number {
  const slow = SLOW_SHARE * momentum;
  const [nearest, farthest] = [-1, 1].map((sign) => Math.hypot((Math.sqrt(3) * k + sign * q) / 2, slow));
  const anisotropy = (farthest - nearest) / (farthest + nearest);
  // The free propagator has the power -1. This one gave fewer sources for Yukawa forces.
  const propagator = (1 + (k * k + q * q) / momentum ** 2) ** -1.3;
  return (anisotropy ** l * propagator * slow * slow) / (nearest * farthest);
}

/** The waves up to `maxL` at one level, whose s wave is `pair`. */
export function higherWaves(
  survey: Survey,
  edges: readonly number[],
  level: number,
  scales: Scales,
  maxL: number,
  pair: SeparablePair,
): HigherWaves {
  const { momentum, binding } = scales;
  const { order, waves, cutoff, mostSources, step, highest } = settings(level);
  const slow = SLOW_SHARE * momentum;
  const top = highestMomentum(scales, level);
  const span = [slow, 2 * top] as const;
  const momenta = tableMomenta(span, step);
  const falls = fallOff(pair, momenta, binding + momentum ** 2);
  const rowOf = (p: number): number => momenta.findLastIndex((k) => k <= p);

  const prepare = (l: number) => {
    const space = new RadialSources(edges, order, l);
    return {
      space,
      depths: inverseDepths(survey, space),
      overlap: space.overlaps(RealMatrix.identity(space.size)),
      transforms: space.transforms(momenta).scale(TRANSFORM_FACTOR),
    };
  };
  const prepared: ReturnType<typeof prepare>[] = [];

  /** Rows of the table that crowd about k = q/√3, each with the width in k that it stands for. */
  const incidentRows = (q: number): Map<number, number> => {
    const centre = q / Math.sqrt(3);
    const ends = [-centre, top - centre].map((k) => Math.asinh(k / slow));
    const bounds = linspace(ends[0], ends[1], waves + 1).map((t) => centre + slow * Math.sinh(t));
    const rows = new Map<number, number>();
    for (let i = 0; i < waves; i++) {
      const row = rowOf((bounds[i] + bounds[i + 1]) / 2);
      rows.set(row, (rows.get(row) ?? 0) + bounds[i + 1] - bounds[i]);
    }
    return rows;
  };

  const waveAt = (l: number, q: number, measure: number): PartialWave | undefined => {
    const { space, depths, overlap, transforms } = (prepared[l] ??= prepare(l));
    const kappaSquared = binding + q * q;
    const respond = responder(overlap(kappaSquared), depths);
    const rows = incidentRows(q);
    const sampled = new RealMatrix(rows.size, space.size);
    [...rows].forEach(([row, width], i) => {
      const k = momenta[row];
      const amplitude = falls[rowOf(Math.hypot(k, q))] * incidentAmplitude(l, k, q, momentum);
      // The weight of a source then goes as its share of the energy.
      const weight = (Math.sqrt(measure * width * slow) * k * k * amplitude) / momentum ** 4;
      const wave = transforms.block(row, 0, 1, space.size).scale(weight);
      sampled.data.set(respond(wave.data), i * space.size);
    });
    const sources = principalSources(space, depths, sampled, { kappaSquared, cutoff, mostSources });
    if (sources.rows === 0) return undefined;
    const formFactors = tabulateFormFactors(() => transforms.mul(sources.transpose()), span, step);
    return { l, ...pairOfSources(space, depths, sources, formFactors) };
  };

  return (q, measure) => {
    const found: PartialWave[] = [];
    for (let l = 2; l <= Math.min(maxL, highest); l += 2) {
      const wave = waveAt(l, q, measure);
      if (!wave) break;
      found.push(wave);
    }
    return found;
  };
}
