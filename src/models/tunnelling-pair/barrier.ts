import { KantorError } from "../../core/errors.js";
import {
  checkFinite,
  checkFunction,
  checkInteger,
  checkNumbers,
  checkOptions,
  checkPositive,
} from "../../core/options.js";

/** Any barrier U(x), in units of 2E. */
export interface GeneralBarrier {
  /** U(x). */
  readonly potential: (x: number) => number;
  /** Its jumps, kinks and narrow features. By default `potential.breakpoints`, or else 0. */
  readonly breakpoints?: readonly number[];
  /** Far out on both sides U = Σ tail[n]/|x|^n. By default [0]: U falls faster than any power. */
  readonly tail?: readonly number[];
}

/**
 * A Coulomb barrier with a finite top. With `cutoff` it is 2Z/min(max(core, |x|), cutoff) - 2Z/cutoff;
 * without, 2Z/(|x|^exponent + core^exponent)^(1/exponent).
 */
export interface CoulombBarrier {
  /** Z. */
  readonly charge: number;
  /** The distance within which the barrier is flattened. */
  readonly core: number;
  /** The distance beyond which the barrier is 0. Without it, the barrier keeps its Coulomb tail. */
  readonly cutoff?: number;
  /** A whole number; by default 8. */
  readonly exponent?: number;
}

/** What one particle meets. A plain function must fall faster than any power. */
export type Barrier = ((x: number) => number) | GeneralBarrier | CoulombBarrier;

/** The highest power of 1/|z| in the expansions of the coupled equations. */
export const TAIL_ORDER = 13;

/** Checks a barrier, and writes it out. */
export function readBarrier(name: string, barrier: Barrier): Required<GeneralBarrier> {
  if (typeof barrier === "function") return readBarrier(name, { potential: barrier });
  checkOptions(name, barrier, ["charge", "core", "cutoff", "exponent", "potential", "breakpoints", "tail"]);
  if (!("potential" in barrier)) return coulombBarrier(name, barrier);
  checkOptions(name, barrier, ["potential", "breakpoints", "tail"]);
  checkFunction(`${name}.potential`, barrier.potential, "(x) => 10 * Math.exp(-x * x)");
  const own = (barrier.potential as { breakpoints?: readonly number[] }).breakpoints;
  return {
    potential: barrier.potential,
    breakpoints: checkNumbers(`${name}.breakpoints`, barrier.breakpoints ?? own ?? [0]),
    tail: checkNumbers(`${name}.tail`, barrier.tail ?? [0]),
  };
}

/** By squaring, which is many times quicker than `**`. The matrices of a pair take millions of values of a barrier. */
function wholePower(base: number, exponent: number): number {
  let power = 1;
  for (let rest = exponent, square = base; rest > 0; rest = Math.floor(rest / 2), square *= square) {
    if (rest % 2 === 1) power *= square;
  }
  return power;
}

/** Below this, two terms of the binomial series are exact to rounding. */
const SMALL_EXCESS = 1e-6;

/** (1 + excess)^(1/n). */
function rootNearOne(excess: number, n: number): number {
  if (excess > SMALL_EXCESS) return (1 + excess) ** (1 / n);
  return 1 + (excess / n) * (1 - (excess * (1 - 1 / n)) / 2);
}

function coulombBarrier(name: string, barrier: CoulombBarrier): Required<GeneralBarrier> {
  checkOptions(name, barrier, ["charge", "core", barrier.cutoff === undefined ? "exponent" : "cutoff"]);
  const strength = 2 * checkFinite(`${name}.charge`, barrier.charge);
  const core = checkPositive(`${name}.core`, barrier.core);
  if (barrier.cutoff !== undefined) {
    const cutoff = checkPositive(`${name}.cutoff`, barrier.cutoff);
    if (cutoff <= core) throw new KantorError(`${name}.cutoff must exceed core, ${core}, but is ${cutoff}`);
    return {
      potential: (x) => strength / Math.min(Math.max(core, Math.abs(x)), cutoff) - strength / cutoff,
      breakpoints: [-cutoff, -core, core, cutoff],
      tail: [0],
    };
  }
  const exponent = checkInteger(`${name}.exponent`, barrier.exponent ?? 8);
  const tail = new Array<number>(TAIL_ORDER + 1).fill(0);
  for (let k = 0, term = strength; 1 + k * exponent <= TAIL_ORDER; k++) {
    tail[1 + k * exponent] = term;
    term *= (-(1 / exponent + k) * core ** exponent) / (k + 1);
  }
  return {
    potential(x) {
      const larger = Math.max(Math.abs(x), core);
      const excess = wholePower(Math.min(Math.abs(x), core) / larger, exponent);
      return strength / (larger * rootNearOne(excess, exponent));
    },
    breakpoints: [-core, 0, core],
    tail,
  };
}
