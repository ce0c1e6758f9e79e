import { type Side, outward } from "../equation.js";
import { leadingOrder, type PowerEnd } from "./end-behaviour.js";
import type { Survey } from "./survey.js";

/**
 * Where a mesh stops on one side.
 * - `end`: at the end of the domain, or where an infinite end is left open.
 * - `cut`: where the solution has died out, with a Dirichlet condition.
 * - `cap`: just short of a singular end; see `Cap`.
 */
export interface Limit {
  readonly kind: "end" | "cut" | "cap";
  readonly position: number;
}

/** Cutting closer to an end than this part of the way from the turning point would only trade a smooth end for a steep one. */
const CLOSEST_CUT = 0.02;
const MOST_LOOKS = 40;

/** Cells shrink by this factor towards a singular end. */
export const CAP_GRADING = 3;

/** Points at which a solution can be large although it does not oscillate there. */
export function sourcesOf(
  { equation, core, landscape }: Survey,
  openPositions: readonly (number | undefined)[],
): number[] {
  const { domain, ends, deltas } = equation;
  const activeEnds = ends.flatMap((end, side) => {
    const isActive = end.kind === "open" || end.kind === "periodic" || (end.kind === "robin" && end.matrix);
    return openPositions[side] ?? (isActive ? domain[side] : []);
  });
  const lowest = landscape.level(landscape.lowestIndex());
  const distance = (x: number): number => Math.abs(x - (core.from + core.to) / 2);
  const lowPlaces = landscape.positions.filter((_, i) => landscape.level(i) <= lowest + core.energy);
  const centre = lowPlaces.reduce((nearest, x) => (distance(x) < distance(nearest) ? x : nearest));
  return [centre, ...deltas.map(({ at }) => at), ...activeEnds];
}

/** The outermost witness at which a solution can be large. */
function turningIndex({ landscape }: Survey, side: Side, energy: number, sources: readonly number[]): number {
  const step = outward(side);
  const source = landscape.indexAt(step * Math.max(...sources.map((x) => step * x)));
  let index = side * (landscape.positions.length - 1);
  while (step * (index - source) > side && landscape.squaredWaveNumber(index, energy) <= 0) index -= step;
  return index;
}

/** Where a solution has decayed by exp(-depth), or undefined if it does not before the witnesses end. */
function cutPosition(
  survey: Survey,
  side: Side,
  energy: number,
  depth: number,
  sources: readonly number[],
): number | undefined {
  const withLanger = survey.ends[side].kind === "decaying";
  const step = outward(side);
  for (let look = 0; ; look++) {
    const { landscape } = survey;
    const { positions } = landscape;
    let index = turningIndex(survey, side, energy, sources);
    let remaining = depth;
    for (; ; index += step) {
      if (positions[index + step] === undefined) return undefined;
      const [from, to] = [positions[index], positions[index + step]];
      const decay = landscape.stepDecay(Math.min(index, index + step), energy, withLanger);
      const steepest =
        Math.abs(to - from) *
        Math.max(
          landscape.decayRate(index, energy, withLanger),
          landscape.decayRate(index + step, energy, withLanger),
        );
      // A step over which the wall rises steeply is looked at more closely, so that the cut does not land far up it.
      if (
        steepest > remaining &&
        steepest > 1.5 * decay + 1 &&
        look < MOST_LOOKS &&
        Math.abs(to - from) > 1e-13 * Math.abs(to)
      ) {
        survey.look([0.26, 0.51, 0.76].map((fraction) => from + fraction * (to - from)));
        break;
      }
      if (decay >= remaining) return from + ((to - from) * remaining) / decay;
      remaining -= decay;
    }
  }
}

/** The power of the distance at which a cap's error falls. */
export function capOrder(end: PowerEnd): number {
  return Math.max(0.2, leadingOrder(end) + 2 * end.correctionPower);
}

/** Next to x ≠ 0 distances are rounded. About here that begins to cost more than a shorter cap gains. */
function balancedDistance(end: PowerEnd, length: number): number {
  const contentOrder = leadingOrder(end) + (end.powers[0] === 0 ? end.correctionPower : 0);
  const rounding = (Number.EPSILON * Math.abs(end.origin)) / length;
  return contentOrder < 1 ? 4 * length * rounding ** (1 / (capOrder(end) + 1 - contentOrder)) : 0;
}

/** A cap moved towards its end by a factor. Beyond the balance with rounding it moves by only one layer. */
export function deeperCap({ core }: Survey, end: PowerEnd, { position }: Limit, factor: number): Limit {
  const current = Math.abs(position - end.origin);
  const closest = Math.max(
    Math.min(balancedDistance(end, core.length), current / CAP_GRADING),
    1e5 * Number.EPSILON * Math.abs(end.origin),
    1e-50 * core.length,
  );
  const distance =
    end.approach > 0 ? Math.max(current / factor, closest) : Math.min(current * factor, 1e50 * core.length);
  return { kind: "cap", position: end.origin + Math.sign(position - end.origin) * distance };
}

/** Where to stop so that solutions up to `energy` lose no more than exp(-2 depth) of their energy. */
export function limitFor(
  survey: Survey,
  side: Side,
  energy: number,
  depth: number,
  sources: readonly number[],
): Limit {
  const { equation, core } = survey;
  const end = survey.ends[side];
  const position = equation.domain[side];
  if (end.kind === "free" || sources.includes(position)) {
    if (end.kind !== "power" || end.isPolynomial) return { kind: "end", position };
  } else {
    const cut = cutPosition(survey, side, energy, depth, sources);
    if (end.kind === "decaying") return { kind: "cut", position: cut ?? lastResort(survey, side) };
    const turning = survey.landscape.positions[turningIndex(survey, side, energy, sources)];
    const isClear = (x: number): boolean =>
      (Math.abs(x - end.origin) / Math.abs(turning - end.origin)) ** end.approach > CLOSEST_CUT;
    if (cut !== undefined && isClear(cut)) return { kind: "cut", position: cut };
    if (end.isPolynomial) return { kind: "end", position };
  }
  const width = equation.domain[1] - equation.domain[0];
  const start =
    end.approach > 0
      ? Math.min(core.length, width) / 10
      : 10 * (core.length + Math.abs(core.from - end.origin) + Math.abs(core.to - end.origin));
  const limit: Limit = { kind: "cap", position: end.origin - end.approach * outward(side) * start };
  return deeperCap(survey, end, limit, Math.exp((2 * depth - 10) / capOrder(end)));
}

/** The solution has not died out where the witnesses end. If that is because the coefficients fail there, say so. */
function lastResort(survey: Survey, side: Side): number {
  const invalid = survey.firstInvalid[side];
  const { coefficients } = survey.equation;
  if (invalid !== undefined && !Number.isFinite(coefficients.probe([invalid]).potential.re[0])) {
    coefficients.sample([invalid]);
  }
  return survey.outermost(side).x;
}
