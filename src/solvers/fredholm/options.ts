import type { IntegralMethod } from "./methods.js";

/** How an equation is to be solved: by `method`, or else to `tolerance`. */
export interface IntegralAccuracy {
  /** `blending`, `tensorProduct`, `collocation` or `galerkin`, which is then used exactly as given. */
  readonly method?: IntegralMethod;
  /** Relative to the size of the solution, or to the largest eigenvalue. By default 1e-10, or 1e-8 in two variables. */
  readonly tolerance?: number;
}

/** The options of `fredholm`. */
export interface FredholmOptions extends IntegralAccuracy {
  /** K(s, t), which is real. It may have a kink, a jump or an integrable singularity on the diagonal. */
  readonly kernel: (s: number, t: number) => number;
  /** [from, to]. Either end may be infinite. */
  readonly domain: readonly number[];
  /** Known jumps or narrow features of the kernel or the source, for solving to a tolerance. */
  readonly breakpoints?: readonly number[];
  /** On a half-line, half of a method's nodes lie within this distance of the end. By default found from the kernel. */
  readonly scale?: number;
}

/** The options of `fredholm2d`. */
export interface Fredholm2dOptions extends IntegralAccuracy {
  /** K(s, t, s2, t2), which is integrated over s2 and t2. It may have kinks or jumps where s2 = s or t2 = t. */
  readonly kernel: (s: number, t: number, s2: number, t2: number) => number;
  /** The range of s, then that of t. Any end may be infinite. */
  readonly domain: readonly (readonly number[])[];
  /** The breakpoints in s, then those in t. */
  readonly breakpoints?: readonly (readonly number[])[];
  /** As for `fredholm`: one scale for both variables, or one for each. */
  readonly scale?: number | readonly number[];
}

/** The options of an equation in these variables. */
export type OptionsIn<Coordinates extends number[]> = Coordinates extends [number]
  ? FredholmOptions
  : Fredholm2dOptions;
