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

function largest(values: Float64Array): number {
  let size = 0;
  for (let i = 0; i < values.length; i++) size = Math.max(size, Math.abs(values[i]));
  return size;
}

function distance(a: Float64Array, b: Float64Array): number {
  let size = 0;
  for (let i = 0; i < a.length; i++) size = Math.max(size, Math.abs(a[i] - b[i]));
  return size;
}

/** Central differences of one group, extrapolated to a zero step. */
class Tableau {
  best?: Float64Array;
  error = Infinity;
  private previous: Float64Array[] = [];
  private previousBend = Infinity;

  constructor(private readonly centre: Float64Array) {}

  /** Takes the samples of the next step, which is half the last. True once shorter steps would gain nothing. */
  add(left: Float64Array, right: Float64Array, step: number): boolean {
    const row = [new Float64Array(left.length)];
    let bend = 0;
    for (let i = 0; i < left.length; i++) {
      row[0][i] = (right[i] - left[i]) / (2 * step);
      bend = Math.max(bend, Math.abs(right[i] - 2 * this.centre[i] + left[i]));
    }
    if (!Number.isFinite(bend)) {
      this.previous = [];
      return false;
    }
    const noise = (Number.EPSILON * (largest(left) + largest(right))) / step;
    // Steps that straddle a narrow feature agree with each other, but not with the value between them.
    const isSmooth = bend <= SMOOTH_BEND * this.previousBend + 16 * noise * step;
    const before = this.best;
    this.previous.slice(0, MOST_COLUMNS).forEach((coarser, k) => {
      const value = new Float64Array(left.length);
      const divisor = 4 ** (k + 1) - 1;
      for (let i = 0; i < value.length; i++) value[i] = row[k][i] + (row[k][i] - coarser[i]) / divisor;
      const error = distance(value, coarser) + noise + (isSmooth ? 0 : bend / step);
      const isRefuted = this.best && distance(value, this.best) > 4 * (error + this.error);
      if (error < this.error || isRefuted) [this.best, this.error] = [value, error];
      row.push(value);
    });
    this.previous = row;
    this.previousBend = bend;
    const hasStalled = before && this.best === before && this.error < 1e-9 * largest(before);
    return hasStalled || this.error <= 4 * noise;
  }
}

/** Halves the step from `longest` until every group has settled. Only the unsettled ones are sampled again. */
function extrapolate(
  sample: GroupSampler,
  parameter: number,
  centres: readonly Float64Array[],
  groups: readonly number[],
  longest: number,
): Tableau[] {
  const tableaux = centres.map((centre) => new Tableau(centre));
  let open = groups;
  // A power of 2 can be added to the parameter with little or no rounding.
  let step = 2 ** Math.floor(Math.log2(longest));
  for (let halvings = 0; halvings < MOST_HALVINGS && open.length > 0; halvings++, step /= 2) {
    const width = centres[0].length;
    const [left, right] = [-step, step].map((offset) => {
      try {
        return sample(parameter + offset, open);
      } catch {
        // The family need not exist that far away.
        return new Float64Array(open.length * width).fill(NaN);
      }
    });
    const part = (values: Float64Array, i: number): Float64Array =>
      values.subarray(i * width, (i + 1) * width);
    open = open.filter((group, i) => !tableaux[group].add(part(left, i), part(right, i), step));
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
  const centres = all.map((group) => samples.subarray(group * width, (group + 1) * width));
  const finite = all.filter((group) => Number.isFinite(largest(centres[group])));
  const size = Math.abs(parameter);
  const tableaux = extrapolate(sample, parameter, centres, finite, FIRST_STEP * (size || 1));

  const isPoor = ({ best, error }: Tableau): boolean => !best || error > GOOD_ENOUGH * largest(best);
  const poor = size > 0 && size < 0.25 ? finite.filter((group) => isPoor(tableaux[group])) : [];
  const longer = extrapolate(sample, parameter, centres, poor, FIRST_STEP);
  for (const group of poor) {
    const [first, second] = [tableaux[group], longer[group]];
    const agrees = first.best && second.best && distance(first.best, second.best) <= 4 * first.error;
    if (agrees && second.error < first.error) tableaux[group] = second;
  }

  const derivatives = { values: new Float64Array(samples.length), errors: new Float64Array(count) };
  for (const group of finite) {
    const { best, error } = tableaux[group];
    if (!best) {
      throw new KantorError(
        `${name} has no derivative at r = ${brief(parameter)}, because it is not defined on both sides of that value; ` +
          "move r inside its range, or supply derivatives",
      );
    }
    derivatives.values.set(best, group * width);
    derivatives.errors[group] = error;
  }
  return derivatives;
}
