/** Derivatives in the parameter of many sampled coefficients at once, by Ridders' method. */
import { brief, KantorError } from "../../core/errors.js";

/** The `width` numbers of each listed group, such as a matrix at each of some points, one group after another. */
export type GroupSampler = (parameter: number, groups: readonly number[]) => Float64Array;

/** The derivatives of all groups, and for each group a bound on their errors. */
export interface Derivatives {
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

/** The first step is this part of the parameter: it keeps its sign, and rounding costs about one digit. */
const FIRST_STEP = 1 / 16;
const MOST_HALVINGS = 36;

/** Extrapolation beyond h^12 gains nothing in double precision. */
const MOST_COLUMNS = 6;

/** Halving the step quarters the second difference of a smooth function, and only halves that of a kink. */
const SMOOTH_BEND = 0.4;

/** Above this relative error, longer steps are tried for a parameter that is small. */
const GOOD_ENOUGH = 1e-13;

/** The largest |entry| of `width` numbers from `start` on. */
function largest(values: Float64Array, start: number, width: number): number {
  let size = 0;
  for (let i = start; i < start + width; i++) size = Math.max(size, Math.abs(values[i]));
  return size;
}

/** Central differences of every group, extrapolated to a zero step. */
class Tableaux implements Derivatives {
  /** The best estimates so far. A group that has none has the error Infinity. */
  readonly values: Float64Array;
  readonly errors: Float64Array;
  /** Each group's last row of the tableau, with room for MOST_COLUMNS + 1 estimates, and how many it holds. */
  private readonly rows: Float64Array;
  private readonly lengths: Int32Array;
  private readonly bends: Float64Array;
  private readonly estimate: Float64Array;

  constructor(
    private readonly centres: Float64Array,
    readonly width: number,
  ) {
    const count = centres.length / width;
    this.values = new Float64Array(centres.length);
    this.errors = new Float64Array(count).fill(Infinity);
    this.rows = new Float64Array((MOST_COLUMNS + 1) * centres.length);
    this.lengths = new Int32Array(count);
    this.bends = new Float64Array(count).fill(Infinity);
    this.estimate = new Float64Array(width);
  }

  /** The size of a group's derivative. */
  sizeOf(group: number): number {
    return largest(this.values, group * this.width, this.width);
  }

  /**
   * Takes a group's samples, from `start` on, at the next step, which is half the last.
   * True once shorter steps would gain nothing.
   */
  add(group: number, left: Float64Array, right: Float64Array, start: number, step: number): boolean {
    const { width, values, errors, rows, estimate, centres } = this;
    const own = group * width;
    let bend = 0;
    for (let i = 0; i < width; i++) {
      estimate[i] = (right[start + i] - left[start + i]) / (2 * step);
      bend = Math.max(bend, Math.abs(right[start + i] - 2 * centres[own + i] + left[start + i]));
    }
    if (!Number.isFinite(bend)) {
      this.lengths[group] = 0;
      return false;
    }
    const noise = (Number.EPSILON * (largest(left, start, width) + largest(right, start, width))) / step;
    // Steps that straddle a narrow feature agree with each other, but not with the value between them.
    const isSmooth = bend <= SMOOTH_BEND * this.bends[group] + 16 * noise * step;
    const columns = Math.min(this.lengths[group], MOST_COLUMNS);
    let hasImproved = false;
    let column = own * (MOST_COLUMNS + 1);
    for (let k = 0, power = 4; k < columns; k++, power *= 4, column += width) {
      let change = 0;
      let departure = 0;
      for (let i = 0; i < width; i++) {
        const coarser = rows[column + i];
        rows[column + i] = estimate[i];
        estimate[i] += (estimate[i] - coarser) / (power - 1);
        change = Math.max(change, Math.abs(estimate[i] - coarser));
        departure = Math.max(departure, Math.abs(estimate[i] - values[own + i]));
      }
      const error = change + noise + (isSmooth ? 0 : bend / step);
      const isRefuted = departure > 4 * (error + errors[group]);
      if (!(error < errors[group] || isRefuted)) continue;
      for (let i = 0; i < width; i++) values[own + i] = estimate[i];
      errors[group] = error;
      hasImproved = true;
    }
    for (let i = 0; i < width; i++) rows[column + i] = estimate[i];
    this.lengths[group] = columns + 1;
    this.bends[group] = bend;
    const hasStalled = !hasImproved && errors[group] < 1e-9 * this.sizeOf(group);
    return hasStalled || errors[group] <= 4 * noise;
  }

  /** Takes a group's derivative from other tableaux, if that agrees with this one's and is better. */
  adopt(other: Tableaux, group: number): void {
    const { width, values, errors } = this;
    const theirs = other.values.subarray(group * width, (group + 1) * width);
    const agrees = theirs.every(
      (value, i) => Math.abs(value - values[group * width + i]) <= 4 * errors[group],
    );
    if (!(agrees && other.errors[group] < errors[group] && errors[group] < Infinity)) return;
    values.set(theirs, group * width);
    errors[group] = other.errors[group];
  }
}

/** Halves the step from `longest` until every group has settled. Only the unsettled ones are sampled again. */
function extrapolate(
  sample: GroupSampler,
  parameter: number,
  tableaux: Tableaux,
  groups: readonly number[],
  longest: number,
): Tableaux {
  const { width } = tableaux;
  let open = groups;
  // A power of 2 can be added to the parameter with little or no rounding.
  let step = 2 ** Math.floor(Math.log2(longest));
  for (let halvings = 0; halvings < MOST_HALVINGS && open.length > 0; halvings++, step /= 2) {
    const [left, right] = [-step, step].map((offset) => {
      try {
        return sample(parameter + offset, open);
      } catch {
        // The family need not exist that far away.
        return new Float64Array(open.length * width).fill(NaN);
      }
    });
    open = open.filter((group, i) => !tableaux.add(group, left, right, i * width, step));
  }
  return tableaux;
}

/** The derivatives of `count` groups of numbers. A group that is not finite at the parameter itself gets zeros. */
export function differentiate(
  name: string,
  sample: GroupSampler,
  parameter: number,
  count: number,
): Derivatives {
  const all = Array.from({ length: count }, (_, group) => group);
  const samples = sample(parameter, all);
  const width = samples.length / count;
  const finite = all.filter((group) => Number.isFinite(largest(samples, group * width, width)));
  const from = (groups: readonly number[], step: number): Tableaux =>
    extrapolate(sample, parameter, new Tableaux(samples, width), groups, step);
  const size = Math.abs(parameter);
  const tableaux = from(finite, FIRST_STEP * (size || 1));
  const { values, errors } = tableaux;

  if (size > 0 && size < 0.25) {
    const poor = finite.filter((group) => errors[group] > GOOD_ENOUGH * tableaux.sizeOf(group));
    const longer = from(poor, FIRST_STEP);
    for (const group of poor) tableaux.adopt(longer, group);
  }
  if (finite.some((group) => errors[group] === Infinity)) {
    throw new KantorError(
      `${name} has no derivative at r = ${brief(parameter)}, because it is not defined on both sides of that value; ` +
        "move r inside its range, or supply derivatives",
    );
  }
  return { values, errors: errors.map((error) => (error < Infinity ? error : 0)) };
}
