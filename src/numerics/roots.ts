import { brief, KantorError, quote } from "../core/errors.js";
import { checkFinite, checkFunction, checkInterval, checkOptions, checkPositive } from "../core/options.js";

/** Options of `findRoot` and `findMinimum`. */
export interface SearchOptions {
  /** The absolute error allowed in x. By default the search goes on as far as rounding permits. */
  readonly tolerance?: number;
}

/** A point, and the value of a function there. */
export interface Sample {
  readonly x: number;
  readonly value: number;
}

/** Bisection takes 2100 steps across all doubles, and Brent's methods rarely need thrice as many as it does. */
const MOST_STEPS = 10_000;

/** The share of the first bracket that counts as resolved at x = 0, where no relative accuracy can be had. */
const ROOT_FLOOR = Number.EPSILON ** 3;

/** A smooth function is flat to rounding within this relative distance of its minimum. */
const FLAT_WIDTH = Math.sqrt(Number.EPSILON);

const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;

/** Checks the arguments of a search, and returns f guarded against values that cannot be compared. */
function checkSearch(
  owner: string,
  f: (x: number) => number,
  bracket: readonly [number, number],
  options: SearchOptions,
): (x: number) => number {
  checkFunction("f", f, "(x) => x * x - 2");
  checkInterval("bracket", bracket).forEach((end, i) => checkFinite(`bracket[${i}]`, end));
  checkOptions(owner, options, ["tolerance"]);
  if (options.tolerance !== undefined) checkPositive("tolerance", options.tolerance);
  return (x) => {
    const value = f(x);
    if (typeof value === "number" && !Number.isNaN(value)) return value;
    throw new KantorError(
      `${owner} needs a real number from f, but f(${x}) is ${quote(value)}; check f or narrow the bracket`,
    );
  };
}

/**
 * A point where f changes sign, by Brent's method. f must have opposite signs at the ends of the bracket.
 * A jump or a pole is a change of sign too, and is found like a root.
 *
 * @example
 * findRoot((x) => x * x - 2, [0, 2]); // 1.4142135623730951
 */
export function findRoot(
  f: (x: number) => number,
  bracket: readonly [number, number],
  options: SearchOptions = {},
): number {
  const evaluate = checkSearch("findRoot", f, bracket, options);
  const sample = (x: number): Sample => ({ x, value: evaluate(x) });
  let previous = sample(bracket[0]);
  let best = sample(bracket[1]);
  if (Math.sign(previous.value) * Math.sign(best.value) > 0) {
    throw new KantorError(
      `findRoot needs a change of sign, but f(${previous.x}) = ${brief(previous.value)} and ` +
        `f(${best.x}) = ${brief(best.value)}; plot f and choose a bracket around one root`,
    );
  }

  const tolerance = options.tolerance ?? ROOT_FLOOR * (best.x - previous.x);
  let opposite = previous;
  let step = best.x - previous.x;
  let olderStep = step;
  for (let count = 0; count < MOST_STEPS; count++) {
    if (Math.abs(opposite.value) < Math.abs(best.value)) [previous, best, opposite] = [best, opposite, best];
    const least = Math.max(Number.EPSILON * Math.abs(best.x), tolerance / 2, Number.MIN_VALUE);
    const half = opposite.x / 2 - best.x / 2;
    if (best.value === 0 || Math.abs(half) <= least) return best.x;

    // Interpolation is trusted while it stays well inside the bracket and its steps keep halving.
    const trial = interpolatedStep(previous, best, opposite);
    const isInside = trial / half > 0 && trial / half < 1.5;
    const isShrinking = Math.abs(olderStep) >= least && Math.abs(trial) < Math.abs(olderStep) / 2;
    [olderStep, step] = isInside && isShrinking ? [step, trial] : [half, half];

    previous = best;
    best = sample(best.x + (Math.abs(step) > least ? step : Math.sign(half) * least));
    if (Math.sign(best.value) === Math.sign(opposite.value)) {
      opposite = previous;
      step = best.x - previous.x;
      olderStep = step;
    }
  }
  throw new KantorError(`findRoot did not settle near x = ${best.x}; narrow the bracket or give a tolerance`);
}

/** The step from b to the zero of the parabola x(f) through three samples, or of the secant through two. */
function interpolatedStep(a: Sample, b: Sample, c: Sample): number {
  const secant = (a.x - b.x) * (b.value / (b.value - a.value));
  if (a === c) return secant;
  const otherSecant = (c.x - b.x) * (b.value / (b.value - c.value));
  return secant + (otherSecant - secant) * (a.value / (a.value - c.value));
}

/**
 * A local minimum of f in the bracket, by Brent's mixture of golden sections and parabolas. It is at an end if
 * f keeps falling towards that end. Rounding limits `x` to about eight digits; `value` has them all.
 *
 * @example
 * findMinimum((r) => r ** -12 - 2 * r ** -6, [0.5, 3]); // { x: 1.00000000…, value: -1 }
 */
export function findMinimum(
  f: (x: number) => number,
  bracket: readonly [number, number],
  options: SearchOptions = {},
): Sample {
  const evaluate = checkSearch("findMinimum", f, bracket, options);
  const sample = (x: number): Sample => ({ x, value: evaluate(x) });
  let [low, high] = bracket;
  const width = high - low;
  let best = sample(low + GOLDEN_SECTION * width);
  let second = best;
  let third = best;
  let step = 0;
  let olderStep = 0;
  for (let count = 0; count < MOST_STEPS; count++) {
    // In a narrow bracket far from the origin it is the bracket that sets the scale.
    const tolerance = options.tolerance ?? FLAT_WIDTH * Math.min(Math.abs(best.x) + 1e-4 * width, width);
    const least = Math.max(tolerance / 2, 2 * Number.EPSILON * Math.abs(best.x));
    const room = best.x - low > high - best.x ? low - best.x : high - best.x;
    if (Math.abs(room) <= 2 * least) return best;

    const trial = parabolicStep(best, second, third);
    const isInside = best.x + trial > low && best.x + trial < high;
    if (isInside && Math.abs(olderStep) > least && Math.abs(trial) < Math.abs(olderStep) / 2) {
      const isAtEdge = Math.min(best.x + trial - low, high - best.x - trial) < 2 * least;
      [olderStep, step] = [step, isAtEdge ? Math.sign(room) * least : trial];
    } else {
      [olderStep, step] = [room, GOLDEN_SECTION * room];
    }

    const next = sample(best.x + (Math.abs(step) >= least ? step : Math.sign(step || room) * least));
    const isBetter = next.value <= best.value;
    const [kept, edge] = isBetter ? [next, best] : [best, next];
    if (edge.x < kept.x) low = edge.x;
    else high = edge.x;
    if (isBetter) [best, second, third] = [next, best, second];
    else if (next.value <= second.value || second === best) [second, third] = [next, second];
    else if (next.value <= third.value || third === best || third === second) third = next;
  }
  throw new KantorError(`findMinimum did not settle near x = ${best.x}; narrow the bracket`);
}

/** The step from a to the vertex of the parabola through three samples; not finite if there is none. */
function parabolicStep(a: Sample, b: Sample, c: Sample): number {
  const slopeToB = (b.value - a.value) / (b.x - a.x);
  const slopeToC = (c.value - a.value) / (c.x - a.x);
  return (b.x - a.x - (slopeToB * (c.x - b.x)) / (slopeToC - slopeToB)) / 2;
}
