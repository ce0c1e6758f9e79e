import { Fourier, fourierSize } from "../../../linalg/simd/fourier.js";
import { scratch, withWorkspace } from "../../../linalg/workspace.js";

/** A state as its values on a grid: channel after channel, each value a pair (re, im). */
export interface GridState {
  readonly grid: Grid;
  readonly vector: Float64Array;
}

/** Fewer points leave the margins too thin to watch. */
const LEAST_SIZE = 48;

/**
 * Between the points, a state is first refined this many times by its spectrum and then interpolated through this many
 * neighbours. That is wrong by 1e-9 for the shortest wave of the grid, and by 2e-14 for one twice as long.
 */
const OVERSAMPLING = 4;
const STENCIL = 20;

/** Barycentric weights of equally spaced points: binomial coefficients of alternating sign. */
const STENCIL_WEIGHTS = new Float64Array(STENCIL).fill(1);
for (let k = 1; k < STENCIL; k++) STENCIL_WEIGHTS[k] = (-STENCIL_WEIGHTS[k - 1] * (STENCIL - k)) / k;

/** Equally spaced points in a box, for states that die out before its ends and so may be taken as periodic. */
export class Grid {
  readonly spacing: number;
  readonly points: Float64Array;

  private constructor(
    readonly from: number,
    readonly to: number,
    readonly size: number,
  ) {
    this.spacing = (to - from) / size;
    this.points = new Float64Array(size).map((_, j) => from + (j + 0.5) * this.spacing);
  }

  /** The grid of about this spacing over a box, as far as that lies in the domain. */
  static covering(domain: readonly number[], box: readonly number[], spacing: number): Grid {
    const [from, to] = [Math.max(domain[0], box[0]), Math.min(domain[1], box[1])];
    return new Grid(from, to, fourierSize(Math.max((to - from) / spacing, LEAST_SIZE)));
  }

  /**
   * The grid with at least `factor` times the points. They go to the left end, the right end and the spacing as
   * `isWanted` says, but the box stays in the domain.
   */
  enlarged(domain: readonly number[], factor: number, isWanted: readonly boolean[]): Grid {
    const size = fourierSize(factor * this.size);
    const [left, right, finer] = isWanted.map(Number);
    const ends = left + right;
    const added = ((size / this.size) ** (ends / (ends + 2 * finer)) - 1) * (this.to - this.from);
    const each = ends > 0 ? added / ends : 0;
    return new Grid(
      Math.max(domain[0], this.from - left * each),
      Math.min(domain[1], this.to + right * each),
      size,
    );
  }

  /** The norm of a state, without the weight. */
  norm(vector: Float64Array): number {
    let sum = 0;
    for (let at = 0; at < vector.length; at++) sum += vector[at] * vector[at];
    return Math.sqrt(this.spacing * sum);
  }

  /** The norm of the difference of two states. */
  distance(left: Float64Array, right: Float64Array): number {
    let sum = 0;
    for (let at = 0; at < left.length; at++) sum += (left[at] - right[at]) ** 2;
    return Math.sqrt(this.spacing * sum);
  }

  /** States of any grids, on this one. */
  adopt(states: readonly GridState[]): GridState[] {
    return valuesAt(states, this.points, (vector) => ({ grid: this, vector }));
  }
}

/** For each point, the first neighbour on the refined grid and the weights of all. Outside the box they are 0. */
function stencilsOf(grid: Grid, points: ArrayLike<number>): { starts: Int32Array; weights: Float64Array } {
  const size = OVERSAMPLING * grid.size;
  const starts = new Int32Array(points.length);
  const weights = new Float64Array(STENCIL * points.length);
  for (let point = 0; point < points.length; point++) {
    if (points[point] < grid.from || points[point] > grid.to) continue;
    const position = OVERSAMPLING * ((points[point] - grid.from) / grid.spacing - 0.5);
    const first = Math.floor(position) - STENCIL / 2 + 1;
    starts[point] = (first + size) % size;
    let sum = 0;
    for (let k = 0; k < STENCIL; k++) {
      // On a point of the grid, its own weight swamps the others.
      sum += weights[STENCIL * point + k] = STENCIL_WEIGHTS[k] / (position - (first + k) || 1e-100);
    }
    for (let k = 0; k < STENCIL; k++) weights[STENCIL * point + k] /= sum * grid.size;
  }
  return { starts, weights };
}

/** Takes the states of one grid to their values at some points. It lives in the workspace. */
function samplerOf(grid: Grid, points: ArrayLike<number>): (vector: Float64Array) => Float64Array {
  const { size } = grid;
  const { starts, weights } = stencilsOf(grid, points);
  const end = 2 * OVERSAMPLING * size;
  const [coarse, fine] = [new Fourier(size), new Fourier(end / 2)];
  const refined = scratch(end + 2 * STENCIL);
  return (vector) => {
    const channels = vector.length / (2 * size);
    const values = new Float64Array(2 * channels * points.length);
    for (let channel = 0, at = 0; channel < channels; channel++) {
      refined.set(vector.subarray(2 * channel * size, 2 * (channel + 1) * size));
      coarse.transform(-1, refined.byteOffset);
      refined.copyWithin(end - size, size, 2 * size).fill(0, size, end - size);
      fine.transform(1, refined.byteOffset);
      refined.copyWithin(end, 0, 2 * STENCIL);
      for (let point = 0; point < starts.length; point++) {
        let re = 0;
        let im = 0;
        for (let k = 0, from = 2 * starts[point]; k < STENCIL; k++, from += 2) {
          re += weights[STENCIL * point + k] * refined[from];
          im += weights[STENCIL * point + k] * refined[from + 1];
        }
        values[at++] = re;
        values[at++] = im;
      }
    }
    return values;
  };
}

/** What `use` makes of the values of each state at some points, which are laid out as a state is. */
export function valuesAt<Value>(
  states: readonly GridState[],
  points: ArrayLike<number>,
  use: (values: Float64Array, index: number) => Value,
): Value[] {
  return withWorkspace(() => {
    const samplers = new Map<Grid, ReturnType<typeof samplerOf>>();
    return states.map(({ grid, vector }, index) => {
      if (grid.points === points) return use(vector, index);
      const sampler = samplers.get(grid) ?? samplerOf(grid, points);
      samplers.set(grid, sampler);
      return use(sampler(vector), index);
    });
  });
}

/** Values in the layout of `Interpolation`, in that of a grid. */
export function toPairs(planes: Float64Array, channels: number): Float64Array {
  const half = planes.length / 2;
  const pairs = new Float64Array(planes.length);
  for (let channel = 0, at = 0; channel < channels; channel++) {
    for (let from = channel; from < half; from += channels) {
      pairs[at++] = planes[from];
      pairs[at++] = planes[half + from];
    }
  }
  return pairs;
}

/** The reverse of `toPairs`. */
export function toPlanes(pairs: Float64Array, channels: number): Float64Array {
  const half = pairs.length / 2;
  const planes = new Float64Array(pairs.length);
  for (let channel = 0, at = 0; channel < channels; channel++) {
    for (let to = channel; to < half; to += channels) {
      planes[to] = pairs[at++];
      planes[half + to] = pairs[at++];
    }
  }
  return planes;
}
