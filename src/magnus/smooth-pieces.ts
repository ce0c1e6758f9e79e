import { brief, KantorError } from "../core/errors.js";
import { lastAtOrBelow } from "../numerics/search.js";

/** Some numbers that depend on one variable. */
export type Signal = (at: number) => ArrayLike<number>;

/** Evenly spaced samples that every piece must agree with. A pulse that lasts 1% of the range covers two or more. */
const WITNESSES = 256;
const DEGREE = 16;

/** The relative misfit of a smooth piece. It leaves room for the rounding of arguments such as ωt. */
const MISFIT = 1e-11;

/** A piece shorter than this part of the range may misfit in proportion, since only its integral counts. */
const SHORT = 1e-4;

/** Lengths of this relative size are rounding. */
const RESOLUTION = 8 * Number.EPSILON;
const MOST_PIECES = 200_000;

/** Chebyshev points of the second kind, on [0, 1]. */
const NODES = Array.from({ length: DEGREE + 1 }, (_, j) => Math.sin((Math.PI * j) / (2 * DEGREE)) ** 2);

/** Barycentric weights, which also give the highest Chebyshev coefficient. */
const WEIGHTS = Float64Array.from(NODES, (_, j) => (-1) ** j * (j % DEGREE === 0 ? 0.5 : 1));

/** Those that give the coefficient below it. */
const NEXT_WEIGHTS = WEIGHTS.map((weight, j) => weight * (1 - 2 * NODES[j]));

/** Tells where a signal is smooth, beside its size over a whole range. */
export class PieceFinder {
  private readonly positions: number[];
  private readonly witnesses: ArrayLike<number>[];
  private readonly span: number;
  /** The ends of a piece are sampled this far inside it, so that a jump may lie exactly on one. */
  readonly nudge: number;
  private scale = 0;

  constructor(
    private readonly signal: Signal,
    from: number,
    to: number,
  ) {
    this.span = to - from;
    this.nudge = RESOLUTION * Math.max(Math.abs(from), Math.abs(to));
    this.positions = Array.from({ length: WITNESSES }, (_, i) => from + (this.span * (i + 0.47)) / WITNESSES);
    this.witnesses = this.positions.map((at) => this.sample(at));
  }

  private sample(at: number, setsScale = true): ArrayLike<number> {
    const values = this.signal(at);
    for (let i = 0; i < values.length && setsScale; i++) {
      this.scale = Math.max(this.scale, Math.abs(values[i]));
    }
    return values;
  }

  /** Whether one polynomial represents the signal from `left` to `right`. */
  isSmooth(left: number, right: number): boolean {
    const length = right - left;
    if (length <= 8 * this.nudge) return true;
    const [start, reach] = [left + this.nudge, length - 2 * this.nudge];
    // The ends do not set the scale, for the signal may have a pole there.
    const samples = NODES.map((node, j) => this.sample(start + node * reach, j % DEGREE !== 0));
    const allowed = MISFIT * this.scale * Math.max(1, (SHORT * this.span) / length);
    const agrees = (weights: Float64Array, total: number, target?: ArrayLike<number>): boolean => {
      for (let i = 0; i < samples[0].length; i++) {
        let sum = 0;
        for (let j = 0; j <= DEGREE; j++) sum += weights[j] * samples[j][i];
        if (Math.abs(sum / total - (target ? target[i] : 0)) > allowed) return false;
      }
      return true;
    };
    if (!agrees(WEIGHTS, DEGREE) || !agrees(NEXT_WEIGHTS, DEGREE)) return false;
    const terms = new Float64Array(DEGREE + 1);
    for (let i = lastAtOrBelow(this.positions, start) + 1; this.positions[i] < start + reach; i++) {
      const position = (this.positions[i] - start) / reach;
      let total = 0;
      for (let j = 0; j <= DEGREE; j++) total += terms[j] = WEIGHTS[j] / (position - NODES[j]);
      if (!agrees(terms, total, this.witnesses[i])) return false;
    }
    return true;
  }

  /**
   * Divides the range into pieces on which the signal is smooth, and gives their edges. `marks` ascend from one end of
   * the range to the other, and stay edges. Bisection closes in on jumps and kinks; the crumbs that it leaves are joined
   * again. `name` is the option that a message blames.
   */
  edges(name: string, marks: readonly number[]): number[] {
    const edges = [marks[0]];
    for (const mark of marks.slice(1)) {
      const first = edges.length;
      const pending = [mark];
      while (pending.length > 0) {
        const [left, right] = [edges[edges.length - 1], pending[pending.length - 1]];
        if (!this.isSmooth(left, right)) {
          pending.push((left + right) / 2);
          continue;
        }
        pending.pop();
        const isCrumb = right - left <= 64 * this.nudge;
        if (edges.length > first && this.isSmooth(edges[edges.length - 2], right)) edges.pop();
        else if (edges.length > first && isCrumb) edges.pop();
        edges.push(right);
        if (edges.length > MOST_PIECES + marks.length) {
          throw new KantorError(
            `${name} is too rough near ${brief(left)}: ${MOST_PIECES} pieces do not resolve it. Smooth it, shorten the run, or give steps`,
          );
        }
      }
    }
    return edges;
  }
}

/** `PieceFinder.edges` over the range of the marks. */
export function smoothPieces(name: string, signal: Signal, marks: readonly number[]): number[] {
  return new PieceFinder(signal, marks[0], marks[marks.length - 1]).edges(name, marks);
}
