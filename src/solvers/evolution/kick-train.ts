import { checkFunction, checkInteger, checkOptions, checkFromTo } from "../../core/options.js";
import { integrate } from "../../numerics/integrate.js";
import type { Kick } from "./timing.js";

/** How a continuous field is cut into kicks. */
export interface KickTrainOptions<Shape> {
  /** The time at which the train starts. */
  readonly from: number;
  /** The time at which it ends. */
  readonly to: number;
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
 * kickTrain((t) => Math.sin(t), { from: 0, to: 10, count: 16, shape: (x: number) => x });
 */
export function kickTrain<Shape>(
  field: (time: number) => number,
  options: KickTrainOptions<Shape>,
): Required<Kick<Shape>>[] {
  checkFunction("field", field, "(t) => Math.sin(t)");
  checkOptions("kickTrain", options, ["from", "to", "count", "shape"]);
  const [from, to] = checkFromTo(options);
  const count = checkInteger("count", options.count);
  const at = (index: number): number => from + ((to - from) * index) / count;
  return Array.from({ length: count }, (_, k) => ({
    time: at(k + 0.5),
    strength: integrate(field, [at(k), at(k + 1)]).value,
    shape: options.shape,
  }));
}
