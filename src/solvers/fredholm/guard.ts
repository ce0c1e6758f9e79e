import { isComplexLike } from "../../core/complex.js";
import { brief, KantorError, quote } from "../../core/errors.js";
import type { Axis } from "./axis.js";
import type { Formula } from "./definition.js";

/** Nothing overflows within this many scales of the origin, so a NaN there is the formula's own. */
const NEAR_SCALES = 8;

/** A function that has fallen to this share of its size near the origin has ended. */
const NEGLIGIBLE = 1e-20;

/**
 * Whether f fails at a far point only by overflow, as t⁹⁹ exp(-t) does: it has then died away before it fails.
 * The far coordinates are drawn in by steps, and the first finite value is compared with those further in.
 */
function hasDiedAway(f: Formula, coordinates: readonly number[], axes: readonly Axis[]): boolean {
  const axisOf = (k: number): Axis => axes[k % axes.length];
  const reach = (x: number, k: number): number =>
    axisOf(k).isFinite ? 0 : Math.abs(x - axisOf(k).origin) / axisOf(k).scale;
  const farthest = Math.max(...coordinates.map(reach));
  if (farthest < NEAR_SCALES || farthest === Infinity) return false;

  let outermost: number | undefined;
  for (let limit = farthest / 2; limit > 0.25; limit /= 2) {
    const drawnIn = coordinates.map((x, k) =>
      reach(x, k) > limit ? axisOf(k).origin + ((x - axisOf(k).origin) * limit) / reach(x, k) : x,
    );
    const size = Math.abs(f(...drawnIn));
    if (!Number.isFinite(size)) continue;
    outermost ??= size;
    if (outermost <= NEGLIGIBLE * size) return true;
  }
  return false;
}

function remedyFor(value: unknown, coordinates: readonly number[], axes: readonly Axis[]): string {
  if (value === undefined) return "a function in braces needs a return";
  if (typeof value !== "number") {
    return isComplexLike(value) ? "complex equations are not supported" : "return one real number";
  }
  if (
    coordinates.length > axes.length &&
    axes.every((_, k) => coordinates[k] === coordinates[k + axes.length])
  ) {
    return "return its limit on the diagonal, or leave out method, since the default keeps off the diagonal";
  }
  const overflow = axes.every((axis) => axis.isFinite) ? "" : ", and write it so that it cannot overflow";
  return `check the formula and the domain, return the limit where it is 0/0${overflow}`;
}

/** The function, made to throw a clear error in place of anything but a finite number. */
export function guarded(name: string, f: Formula, axes: readonly Axis[]): Formula {
  return (...coordinates) => {
    const value = f(...coordinates);
    if (Number.isFinite(value)) return value;
    if (typeof value === "number" && hasDiedAway(f, coordinates, axes)) return 0;
    const call = `${name}(${coordinates.map((x) => brief(x)).join(", ")})`;
    throw new KantorError(
      `${name} must return a finite real number, but ${call} is ${quote(value)}; ${remedyFor(value, coordinates, axes)}`,
    );
  };
}
