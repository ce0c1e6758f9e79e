import type { Point } from "../../../blending/product-grid.js";
import type { Complex } from "../../../core/complex.js";
import type { Formula } from "../definition.js";

/** An eigenvalue, and its function in any normalisation. */
export interface Mode {
  readonly value: Complex;
  readonly f: (s: Point) => Complex;
}

/** An equation on a mesh that the user chose. Points are in the user's variables. */
export interface Discretisation {
  readonly unknowns: number;
  solve(g: Formula): (s: Point) => number;
  /** By descending modulus. `count` is at most `unknowns`. */
  modes(count: number): Mode[];
}
