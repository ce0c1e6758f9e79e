/** An integral equation as the solvers see it, and what they hand back. */
import type { Point } from "../../blending/product-grid.js";
import type { Complex } from "../../core/complex.js";
import { KantorError } from "../../core/errors.js";
import type { Axis } from "./axis.js";

/** A function of loose coordinates, as the user writes it. */
export type Formula = (...coordinates: number[]) => number;

/** The checked options of an equation in one variable or two. */
export interface Definition {
  /** Takes the coordinates of the output point, then those of the point integrated over. Always finite. */
  readonly kernel: Formula;
  readonly axes: readonly Axis[];
  readonly tolerance: number;
}

/** How far to trust an answer. */
export interface Assessment {
  readonly errors: number[];
  readonly warnings: string[];
}

/** A solution of f = g + K f. */
export interface Solved {
  readonly solution: (s: Point) => number;
  readonly unknowns: number;
  /** Holds one error, for the whole domain. It may be costly. */
  readonly assess: () => Assessment;
}

/** Solutions of λ f = K f. */
export interface Modes {
  readonly values: Complex[];
  readonly functions: ((s: Point) => Complex)[];
  readonly unknowns: number;
  /** Holds an error for each value. It may be costly. */
  readonly assess: () => Assessment;
}

/** The error for an equation without a unique solution. */
export class SingularEquation extends KantorError {
  constructor(kernel = "the kernel") {
    super(
      `The equation is singular: ${kernel} has an eigenvalue at 1, as nearly as can be told, so f = g + K f has no ` +
        "unique solution. Look at eigenvalues(), whose functions solve f = K f, or change the strength of the kernel",
    );
  }
}
