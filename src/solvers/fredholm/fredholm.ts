/** The two factories of integral equations, and the checks of their options. */
import { KantorError, quote } from "../../core/errors.js";
import {
  checkFunction,
  checkInterval,
  checkNumbers,
  checkOptions,
  checkPositive,
  checkTolerance,
} from "../../core/options.js";
import { Axis } from "./axis.js";
import type { Formula } from "./definition.js";
import { FredholmEquation } from "./equation.js";
import { guarded } from "./guard.js";
import { IntegralMethod } from "./methods.js";
import { withNaturalScales } from "./natural-scale.js";
import type { Fredholm2dOptions, FredholmOptions, IntegralAccuracy, OptionsIn } from "./options.js";

const OPTION_NAMES = ["kernel", "domain", "method", "tolerance", "breakpoints", "scale"];

/** In one variable and in two. */
const DEFAULT_TOLERANCE = [1e-10, 1e-8];

/** What was given for one variable. `suffix` completes the names of its options in messages. */
interface AxisOptions {
  readonly domain: unknown;
  readonly breakpoints: unknown;
  readonly scale: unknown;
  readonly suffix: string;
}

function checkAxis({ domain, breakpoints = [], scale, suffix }: AxisOptions): Axis {
  const [from, to] = checkInterval(`domain${suffix}`, domain);
  const points = checkNumbers(`breakpoints${suffix}`, breakpoints);
  const outside = points.find((point) => point < from || point > to);
  if (outside !== undefined) {
    throw new KantorError(
      `breakpoints${suffix} must lie in the domain ${quote(domain)}, but one is ${outside}`,
    );
  }
  const length = checkPositive("scale", scale ?? 1);
  const inside = points.filter((point) => point > from && point < to);
  return new Axis(from, to, Number.isFinite(to - from) ? to - from : length, inside);
}

function checkMethod({ method, tolerance }: IntegralAccuracy, variables: number): void {
  if (method === undefined) return;
  if (!(method instanceof IntegralMethod)) {
    throw new KantorError(
      "method must come from blending({ order, intervals }), tensorProduct({ order, intervals }), " +
        `collocation({ nodes }) or galerkin({ nodes }), but is ${quote(method)}`,
    );
  }
  if (tolerance !== undefined) {
    throw new KantorError(
      `method fixes the mesh, so tolerance: ${quote(tolerance)} cannot apply; leave out one of them`,
    );
  }
  if (method.counts.length > variables) {
    throw new KantorError(
      `method has counts ${quote(method.counts)} for two variables; give one, or use fredholm2d`,
    );
  }
}

function equationOf<Coordinates extends number[]>(
  kernel: Formula,
  given: readonly AxisOptions[],
  options: OptionsIn<Coordinates>,
  factory: (options: OptionsIn<Coordinates>) => FredholmEquation<Coordinates>,
): FredholmEquation<Coordinates> {
  const checked = given.map(checkAxis);
  checkMethod(options, given.length);
  const tolerance = checkTolerance(options.tolerance, DEFAULT_TOLERANCE[given.length - 1]);
  const isOpen = checked.map((axis, k) => !axis.isFinite && given[k].scale === undefined);
  const axes = withNaturalScales(kernel, checked, isOpen);
  return new FredholmEquation({ kernel: guarded("kernel", kernel, axes), axes, tolerance }, options, factory);
}

/**
 * The integral equations f = g + K f and λ f = K f, where (K f)(s) = ∫ kernel(s, t) f(t) dt over the domain.
 * Without a `method` the mesh is refined until the answer meets `tolerance`.
 *
 * @example
 * const string = fredholm({ kernel: (s, t) => Math.min(s, t) - s * t, domain: [0, 1] });
 * string.eigenvalues({ count: 3 }).values; // 1/π², 1/(2π)², 1/(3π)²
 * string.solve(() => 1).solution(0.5); // 1/cos(1/2)
 */
export function fredholm(options: FredholmOptions): FredholmEquation<[s: number]> {
  checkOptions("fredholm", options, OPTION_NAMES);
  const { kernel, domain, breakpoints, scale } = options;
  checkFunction("kernel", kernel, "(s, t) => Math.exp(-s * t)");
  return equationOf<[s: number]>(kernel, [{ domain, breakpoints, scale, suffix: "" }], options, fredholm);
}

function checkPair(name: string, value: unknown, example: string): readonly unknown[] {
  if (Array.isArray(value) && value.length === 2 && value.every(Array.isArray)) return value;
  throw new KantorError(
    `${name} must hold a list for s and one for t, as in ${example}, but is ${quote(value)}`,
  );
}

/**
 * The same equations in two variables: (K f)(s, t) = ∫∫ kernel(s, t, s2, t2) f(s2, t2) ds2 dt2 over a rectangle.
 *
 * @example
 * const square = fredholm2d({ kernel: (s, t, s2, t2) => s * t * s2 * t2, domain: [[0, 1], [0, 1]] });
 * square.solve((s, t) => s * t).solution(1, 1); // 9/8
 */
export function fredholm2d(options: Fredholm2dOptions): FredholmEquation<[s: number, t: number]> {
  checkOptions("fredholm2d", options, OPTION_NAMES);
  const { kernel, scale } = options;
  checkFunction("kernel", kernel, "(s, t, s2, t2) => Math.exp(-s * s2 - t * t2)");
  const domains = checkPair("domain", options.domain, "[[0, 1], [-1, 2]]");
  const breakpoints = checkPair("breakpoints", options.breakpoints ?? [[], []], "[[0.5], []]");
  const scales = Array.isArray(scale) ? scale : [scale, scale];
  if (scales.length !== 2) throw new KantorError(`scale must be one number or two, but is ${quote(scale)}`);
  const given = domains.map((domain, k) => ({
    domain,
    breakpoints: breakpoints[k],
    scale: scales[k],
    suffix: `[${k}]`,
  }));
  return equationOf<[s: number, t: number]>(kernel, given, options, fredholm2d);
}
