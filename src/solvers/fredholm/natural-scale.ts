/** The length on which a kernel lives in an infinite range, so that units do not matter. */
import { gridPoints } from "../../blending/product-grid.js";
import { Axis } from "./axis.js";
import type { Formula } from "./definition.js";

/** Lengths from 1e-36 to 1e36 are searched, which covers any units. */
const SEARCHED_POWERS = 120;

/** Where s is put, as a multiple of t: near the end, on either side of the diagonal, and last of all close to it. */
const SEARCHED_RATIOS = [[1e-3, 0.37, 2.7], [0.99]];

/**
 * The distance d from the origin at which a kernel has most weight: the peak of d |K| on a logarithmic scale.
 * `size` gives |K| for two distances, or NaN. The result is undefined if there is no peak.
 */
function naturalScale(size: (s: number, t: number) => number): number | undefined {
  for (const ratios of SEARCHED_RATIOS) {
    let peak = { weight: 0, power: SEARCHED_POWERS };
    for (let power = -SEARCHED_POWERS; power <= SEARCHED_POWERS; power += 0.5) {
      const distance = 2 ** power;
      for (const ratio of ratios) {
        const weight = distance * size(ratio * distance, distance);
        // The margin keeps the start of a plateau, rather than a point of it that rounding chooses.
        if (weight > 1.05 * peak.weight && weight < Infinity) peak = { weight, power };
      }
    }
    if (Math.abs(peak.power) < SEARCHED_POWERS - 2) return 2 ** peak.power;
  }
  return undefined;
}

/** The points of an axis at a distance from its origin. On a finite axis two points stand for all. */
function pointsAt(axis: Axis, distance: number): number[] {
  if (axis.isFinite) return [0.37, 0.61].map((share) => axis.from + share * axis.scale);
  return [axis.origin + distance, axis.origin - distance].filter((s) => s >= axis.from && s <= axis.to);
}

/** The largest |K| at the given distances of each of its arguments, with NaN counted as 0. */
function sizeAt(kernel: Formula, axes: readonly Axis[], distances: readonly number[]): number {
  const choices = distances.map((distance, k) => pointsAt(axes[k % axes.length], distance));
  return Math.max(...gridPoints(choices).map((point) => Math.abs(kernel(...point)) || 0));
}

/** The axes, with the kernel's own scale on each infinite one that was given none. */
export function withNaturalScales(
  kernel: Formula,
  axes: readonly Axis[],
  isOpen: readonly boolean[],
): Axis[] {
  const scaleAlong = (isVaried: readonly boolean[], held: readonly number[]): number | undefined =>
    naturalScale((...pair) =>
      sizeAt(
        kernel,
        axes,
        pair.flatMap((distance, side) =>
          held.map((scale, k) => (isVaried[k] ? distance : scale * (1 - side / 2))),
        ),
      ),
    );
  if (!isOpen.includes(true)) return [...axes];
  // Two unknown scales are first sought as one, since the kernel may vanish while either is far out.
  const given = axes.map((axis) => axis.scale);
  const common = scaleAlong(isOpen, given) ?? 1;
  const held = given.map((scale, k) => (isOpen[k] ? common : scale));
  return axes.map((axis, k) => {
    if (!isOpen[k]) return axis;
    const isOwn = axes.map((_, l) => l === k);
    const scale = isOpen.filter(Boolean).length > 1 ? scaleAlong(isOwn, held) : common;
    return new Axis(axis.from, axis.to, scale ?? common, axis.breakpoints);
  });
}
