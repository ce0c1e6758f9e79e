import type { ComplexMatrix } from "../../linalg/dense/complex-matrix.js";
import type { Coefficients } from "./coefficients.js";

/** An end of the domain: 0 is the left one and 1 the right, as in `domain[side]`. */
export type Side = 0 | 1;

export const SIDES: readonly Side[] = [0, 1];
export const SIDE_NAMES = ["left", "right"] as const;

/** The direction out of the domain at an end: -1 or 1. */
export function outward(side: Side): number {
  return 2 * side - 1;
}

/**
 * What holds at an end.
 * - `principal`: the solution that is smallest there, which at a regular end is the one that vanishes.
 * - `robin`: p(y' - Qy) = G y; without a matrix, Neumann.
 * - `periodic`: the solution repeats from one end to the other, or does so with a change of sign.
 * - `open`: a Robin matrix that depends on the energy. The solver adds it.
 */
export type EndCondition =
  | { readonly kind: "principal" | "dirichlet" | "open" }
  | { readonly kind: "periodic"; readonly changesSign: boolean }
  | { readonly kind: "robin"; readonly matrix?: ComplexMatrix };

/** How the space joins the two ends, if it does. */
export function joinOf([end]: LineEquation["ends"]): { isPeriodic: boolean; changesSign: boolean } {
  return { isPeriodic: end.kind === "periodic", changesSign: end.kind === "periodic" && end.changesSign };
}

/** A term strength · δ(x - at) of the potential. */
export interface Delta {
  readonly at: number;
  readonly strength: ComplexMatrix;
}

/** -(1/w)(p y')' + V y + (p/w) Q y' + (1/w)(p Q y)' = E y, checked and ready to be discretised. */
export interface LineEquation {
  readonly coefficients: Coefficients;
  readonly domain: readonly [number, number];
  readonly ends: readonly [EndCondition, EndCondition];
  readonly deltas: readonly Delta[];
  /** Ascending points inside the domain at which the coefficients may not be smooth. */
  readonly breakpoints: readonly number[];
}
