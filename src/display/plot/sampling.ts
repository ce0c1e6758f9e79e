/** Samples the graph of a function finely where it bends. */
import { extentOf, type Range } from "./axis.js";

/** Points of a graph. */
export interface Samples {
  readonly x: number[];
  readonly y: number[];
  /** The range of y worth showing, if a pole would otherwise flatten the rest. */
  readonly view?: Range;
}

const FIRST_INTERVALS = 128;

/** Halving an interval of four pixels this often resolves a peak a thousandth of a pixel wide. */
const MOST_HALVINGS = 12;

/** No further round of halving starts beyond this many samples. */
const MOST_SAMPLES = 8000;

/** The bend that is let pass, as a share of the height: a third of a pixel. */
const FLATNESS = 1e-3;

/** An unresolved peak this many times as high as the bulk of the graph is a pole. */
const POLE_HEIGHT = 30;

/** The share of the samples at either extreme that do not count as the bulk. */
const OUTLYING = 0.04;

interface Sample {
  /** From 0 to 1 along the axis. */
  readonly t: number;
  readonly x: number;
  readonly y: number;
  /** y, or its logarithm on a log axis. */
  readonly height: number;
  /** Whether the interval up to the next sample needs no halving. */
  isSettled: boolean;
  /** Whether that interval is half of one that was flat. One flat midpoint may be luck, as at an inflection. */
  wasFlat: boolean;
}

function bulkOf(samples: readonly Sample[]): Range {
  const heights = samples
    .map(({ height }) => height)
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const skipped = Math.floor(OUTLYING * heights.length);
  return [heights[skipped], heights[heights.length - 1 - skipped]];
}

function countFinite({ height }: Sample): number {
  return Number.isFinite(height) ? 1 : 0;
}

function halve(samples: readonly Sample[], sample: (t: number) => Sample, span: number): Sample[] {
  const finer: Sample[] = [];
  samples.forEach((left, i) => {
    finer.push(left);
    if (left.isSettled) return;
    const right = samples[i + 1];
    const middle = sample((left.t + right.t) / 2);
    const finite = countFinite(left) + countFinite(middle) + countFinite(right);
    const bend = Math.abs(middle.height - (left.height + right.height) / 2);
    const isFlat = finite === 0 || (finite === 3 && bend <= FLATNESS * span);
    left.isSettled = middle.isSettled = isFlat && left.wasFlat;
    left.wasFlat = middle.wasFlat = isFlat;
    finer.push(middle);
  });
  return finer;
}

/** Samples f over a range. `log` tells which axes are logarithmic. */
export function sampleFunction(
  f: (x: number) => number,
  [from, to]: Range,
  log: { x?: boolean; y?: boolean },
): Samples {
  const sample = (t: number): Sample => {
    const inside = log.x ? from ** (1 - t) * to ** t : from + (to - from) * t;
    const x = t === 1 ? to : Math.max(from, Math.min(to, inside));
    const y = f(x);
    return { t, x, y, height: log.y ? Math.log10(y) : y, isSettled: t === 1, wasFlat: false };
  };
  // Uneven spacing keeps a periodic function from being met at the same phase each time.
  let samples = Array.from({ length: FIRST_INTERVALS + 1 }, (_, i) =>
    sample((i % FIRST_INTERVALS === 0 ? i : i + 0.3 * Math.sin(i * i)) / FIRST_INTERVALS),
  );
  const [low, high] = bulkOf(samples);
  const [least, greatest] = extentOf(samples.map(({ height }) => height)) ?? [0, 0];
  const span = Math.max(
    Math.min(greatest - least, POLE_HEIGHT * (high - low) || Infinity),
    1e-13 * Math.abs(greatest),
  );
  for (let round = 0; round < MOST_HALVINGS && samples.length < MOST_SAMPLES; round++) {
    samples = halve(samples, sample, span);
  }

  // Near a pole the graph is far out, and still changes by a good part of its height in the smallest step.
  const isFarOut = ({ height }: Sample): boolean =>
    high > low && Math.abs(height - (low + high) / 2) > POLE_HEIGHT * (high - low);
  const isAtPole = (left: Sample, right: Sample): boolean =>
    !left.isSettled &&
    (isFarOut(left) || isFarOut(right)) &&
    !(Math.abs(left.y - right.y) < 0.3 * Math.abs(left.y));
  const x: number[] = [];
  const y: number[] = [];
  let hasPole = false;
  samples.forEach((left, i) => {
    x.push(left.x);
    y.push(left.y);
    if (log.y || !isAtPole(left, samples[i + 1])) return;
    hasPole ||= [left, samples[i + 1]].some((end) => Number.isFinite(end.y) && isFarOut(end));
    if (left.y * samples[i + 1].y < 0) {
      x.push(left.x);
      y.push(NaN);
    }
  });
  const [bottom, top] = extentOf(y) ?? [0, 0];
  const room = (high - low) / 4;
  return { x, y, view: hasPole ? [Math.max(bottom, low - room), Math.min(top, high + room)] : undefined };
}
