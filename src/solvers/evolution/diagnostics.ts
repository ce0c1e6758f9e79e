import { KantorError, quote } from "../../core/errors.js";
import {
  checkFunction,
  checkInteger,
  checkInterval,
  checkNumbers,
  checkOptions,
} from "../../core/options.js";
import { integrate } from "../../numerics/integrate.js";
import type { Kick } from "./timing.js";

/** How a continuous field is cut into kicks. */
export interface KickTrainOptions<Shape> {
  /** The start and the end of the train. */
  readonly between: readonly number[];
  /** The number of kicks. */
  readonly count: number;
  /** What the field multiplies, as in `Kick`. */
  readonly shape: Shape;
}

/**
 * The kicks that stand for a term field(t) · shape: one in the middle of each of `count` equal intervals, whose strength
 * is the integral of the field over that interval. The error of the replacement falls like 1/count².
 *
 * @example
 * kickTrain((t) => Math.sin(t), { between: [0, 10], count: 16, shape: (x: number) => x });
 */
export function kickTrain<Shape>(
  field: (time: number) => number,
  options: KickTrainOptions<Shape>,
): Required<Kick<Shape>>[] {
  checkFunction("field", field, "(t) => Math.sin(t)");
  checkOptions("kickTrain", options, ["between", "count", "shape"]);
  const [from, to] = checkNumbers("between", checkInterval("between", options.between));
  const count = checkInteger("count", options.count);
  const at = (index: number): number => from + ((to - from) * index) / count;
  return Array.from({ length: count }, (_, k) => ({
    time: at(k + 0.5),
    strength: integrate(field, [at(k), at(k + 1)]).value,
    shape: options.shape,
  }));
}

/**
 * The observed order log₂ |(e₁ - e₂)/(e₂ - e₃)|, from the distances of three runs with steps τ, τ/2 and τ/4 from one
 * reference. The reference need not be exact: its own error cancels in the differences.
 *
 * @example
 * rungeCoefficient([0.063, 0.015, 0.003]); // 2
 */
export function rungeCoefficient(distances: readonly number[]): number {
  const values = checkNumbers("distances", distances);
  if (values.length !== 3) {
    throw new KantorError(`distances must be those of three runs, but is ${quote(distances)}`);
  }
  return Math.log2(Math.abs((values[0] - values[1]) / (values[1] - values[2])));
}
