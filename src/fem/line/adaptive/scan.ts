/** Where the coefficients are sampled before anything is known about them. */
import type { Coefficients } from "../coefficients.js";
import { type LineEquation, outward, SIDES } from "../equation.js";
import type { Core } from "./core.js";
import { STIFFNESS, WEIGHT, type Witness, witnessesAt } from "./witness.js";

/** Lengths from 1e-21 to 1e21 cover nuclear and cosmic problems in SI units. */
const OCTAVES = 70;

/** Next to x ≠ 0, a distance below this many octaves of |x| has too few digits. */
const OCTAVES_OF_PRECISION = 40;

/** Formulas are often singular or discontinuous at round numbers, so no sample is put on one. */
const IRRATIONAL = 0.381966011250105;

const MOST_EXTREMA = 24;
const MOST_ZOOMS = 60;

/** Samples of a matrix cost more, and so are fewer. */
function thinning({ channels }: Coefficients): number {
  return Math.min(channels, 6);
}

/** Points at distances `from` to `to` on one side of an anchor, `density` to the octave. */
function ladder(anchor: number, direction: number, from: number, to: number, density: number): number[] {
  const least = Math.max(from, Math.abs(anchor) * 2 ** -OCTAVES_OF_PRECISION);
  const ratio = 2 ** (1 / density);
  const points: number[] = [];
  for (let distance = least * ratio ** IRRATIONAL; distance < to; distance *= ratio) {
    points.push(anchor + direction * distance);
  }
  return points;
}

function uniform(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => from + ((to - from) * (i + IRRATIONAL)) / count);
}

/** Ladders from each finite end, and both ways from the origin if it is inside. */
function ladders({ domain }: LineEquation, from: number, to: number, density: number): number[] {
  const ends = SIDES.filter((side) => Number.isFinite(domain[side]));
  const fromEnds = ends.flatMap((side) => ladder(domain[side], -outward(side), from, to, density));
  const hasOrigin = domain[0] < 0 && domain[1] > 0;
  return hasOrigin
    ? [...fromEnds, ...SIDES.flatMap((side) => ladder(0, outward(side), from, to, density))]
    : fromEnds;
}

/** The first look, which has to work at any scale. */
export function coarsePoints(equation: LineEquation): number[] {
  const { domain, breakpoints, deltas, coefficients } = equation;
  const width = domain[1] - domain[0];
  const marks = [...breakpoints, ...deltas.map(({ at }) => at)];
  const besideMarks = marks
    .flatMap((mark) => [mark * (1 - 1e-10), mark * (1 + 1e-10)])
    .filter((x) => x !== 0);
  if (width === Infinity) {
    return [
      ...ladders(equation, 2 ** -OCTAVES, 2 ** OCTAVES, coefficients.channels > 1 ? 1 : 2),
      ...besideMarks,
    ];
  }
  const count = Math.ceil(400 / thinning(coefficients));
  return [
    ...uniform(domain[0], domain[1], count),
    ...ladders(equation, width * 2 ** -OCTAVES_OF_PRECISION, width / count, 1),
    ...besideMarks,
  ];
}

/** The second look, around a core that is small for its domain. It finds further wells up to 1000 core lengths away. */
export function densePoints({ domain, coefficients }: LineEquation, core: Core): number[] {
  if (domain[1] - domain[0] < 20 * core.length) return [];
  const centre = (core.from + core.to) / 2;
  const density = 24 / thinning(coefficients);
  return SIDES.flatMap((side) =>
    ladder(centre, outward(side), core.length / 16, 1024 * core.length, density),
  );
}

/** Ever closer looks for coefficients that seemed constant. The last finds a Gaussian 1e5 widths from the origin. */
export function searchPoints(equation: LineEquation): (() => number[])[] {
  const [from, to] = equation.domain;
  const thinned = thinning(equation.coefficients);
  if (to - from < Infinity) return [() => uniform(from, to, Math.ceil(4000 / thinned))];
  return [
    () => ladders(equation, 2 ** -50, 2 ** 40, 48 / thinned),
    () => ladders(equation, 1, 2 ** 20, 1500 / thinned),
  ];
}

/** More witnesses at the most prominent wells and barriers, until each is seen to be smooth and resolved. */
export function zoomOnExtrema(coefficients: Coefficients, witnesses: readonly Witness[]): Witness[] {
  const extrema: { triple: Witness[]; sign: number; area: number }[] = [];
  for (let i = 1; i + 1 < witnesses.length; i++) {
    const level = witnesses[i].levels[0];
    const before = witnesses[i - 1].levels[0] - level;
    const after = witnesses[i + 1].levels[0] - level;
    const rise = Math.min(Math.abs(before), Math.abs(after));
    if (Math.sign(before) !== Math.sign(after) || rise <= 1e-13 * Math.abs(level)) continue;
    extrema.push({
      triple: witnesses.slice(i - 1, i + 2),
      sign: Math.sign(before),
      area: rise * (witnesses[i + 1].x - witnesses[i - 1].x),
    });
  }
  extrema.sort((a, b) => b.area - a.area);
  return extrema.slice(0, MOST_EXTREMA).flatMap(({ triple, sign }) => zoom(coefficients, triple, sign));
}

function zoom(coefficients: Coefficients, start: Witness[], sign: number): Witness[] {
  const height = ({ levels }: Witness): number => sign * levels[0];
  const riseOf = ([left, centre, right]: Witness[]): number =>
    Math.max(height(left), height(right)) - height(centre);
  const added: Witness[] = [];
  let triple = start;
  for (let step = 0; step < MOST_ZOOMS; step++) {
    const [left, centre, right] = triple;
    if (right.x - left.x < 1e-12 * Math.abs(centre.x)) break;
    const inner = witnessesAt(
      coefficients,
      [left, right].map(({ x }) => centre.x + (x - centre.x) * IRRATIONAL),
    );
    if (!inner.every(({ isValid }) => isValid)) break;
    added.push(...inner);
    const five = [left, inner[0], centre, inner[1], right];
    const best = [2, 1, 3].reduce((lowest, i) => (height(five[i]) < height(five[lowest]) ? i : lowest));
    const previousRise = riseOf(triple);
    triple = five.slice(best - 1, best + 2);
    const rise = riseOf(triple);
    const squaredPhase =
      (rise * (triple[2].x - triple[0].x) ** 2 * centre.signals[WEIGHT]) / centre.signals[STIFFNESS];
    if (rise <= previousRise / 2 && squaredPhase < 0.1) break;
  }
  return added;
}
