/**
 * What the adiabatic method needs of a fast problem. Derivatives, Q, H, sweeps and reductions are written against this
 * alone, so a new kind of problem joins them by having a method under the key `FAST_PROBLEM`.
 */
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { fromRows, rowOf } from "../../linalg/dense/rows.js";
import type { SymmetricPencil } from "../../linalg/pencil/pencil.js";
import { Spectrum, type SpectrumHints } from "../../linalg/pencil/spectrum.js";
import { withWorkspace } from "../../linalg/workspace.js";

/** The key of the method by which a problem offers itself as a fast one. */
export const FAST_PROBLEM = Symbol("fast problem");

/** A problem that `parametric` accepts, besides those of `schrodinger`. `Wave` is the type of its functions. */
export interface FastCapable<Wave> {
  [FAST_PROBLEM](): FastProblem<Wave>;
}

/** A symmetric matrix, applied to each row of `vectors`. */
export type Operator = (vectors: RealMatrix) => RealMatrix;

/** The user's family of problems, around one value of the parameter. */
export interface Neighbourhood {
  readonly parameter: number;
  /** The user's problem at another value. It may throw there. */
  problemAt(parameter: number): unknown;
  /** What the user's `derivatives` gave at this value, unchecked. */
  readonly supplied?: unknown;
}

/** A' = ∂A/∂r on one discretisation. B must not depend on r. */
export interface Slope {
  readonly multiply: Operator;
  /** A bound on the error of xᵀ A' x. */
  error(vector: Float64Array): number;
}

/** Consecutive eigenpairs, with the vectors as B-normalised rows. */
export interface Eigenpairs {
  /** How many eigenvalues lie below the first. */
  readonly first: number;
  readonly values: readonly number[];
  readonly vectors: RealMatrix;
  /** How far rounding the entries of A can move each value. */
  readonly roundings: readonly number[];
}

/** The pencil A - ε B of a fast problem at one value of the parameter. */
export interface FastSystem<Wave = unknown> {
  readonly warnings: readonly string[];
  /** What `overlaps` needs to read this system's vectors. A sweep keeps it for every point, so it holds no matrix. */
  readonly space: unknown;
  readonly multiply: Operator;
  readonly multiplyMass: Operator;
  /** At least these pairs, as far as they exist. `sparsePairs` finds them for any pencil. */
  pairs(first: number, count: number): Eigenpairs;
  /** Valid until the enclosing `withWorkspace` returns. Absent if `pairs` always gives the whole spectrum. */
  pencil?(): SymmetricPencil;
  /** Throws a KantorError if something depends on the parameter that may not. `differentiate` finds the derivatives. */
  slope(around: Neighbourhood, states: RealMatrix): Slope;
  /** Another of the user's problems on this same space, with the same B. It is for about `count` states. */
  systemOf(problem: unknown, count: number): FastSystem<Wave>;
  /** ∫ w u v for each row u of `mine` and the same row v of `theirs`, which lies in another space. Two digits suffice. */
  overlaps(mine: RealMatrix, space: unknown, theirs: RealMatrix): number[];
  /** ±1: the sign that gives an eigenvector the problem's own convention. */
  signOf(vector: Float64Array): number;
  functionOf(vector: Float64Array): Wave;
}

/** A fast problem at one value of the parameter. */
export interface FastProblem<Wave = unknown> {
  /** The relative error to refine to; undefined if the user gave the discretisation. */
  readonly tolerance?: number;
  /**
   * A system for the lowest `count` states; it throws if there are fewer. With a tolerance, level 0 meets it for the
   * energies, and each further level is finer everywhere. Levels are asked for in ascending order.
   *
   * @internal
   */
  discretise(count: number, level: number): FastSystem<Wave>;
  /** The same problem with a tight tolerance: the yardstick for the errors of a given discretisation. */
  automatic(): FastProblem<Wave>;
}

/** The operator that applies y = M x to each row. */
export function rowByRow(multiply: (x: Float64Array, y: Float64Array) => unknown): Operator {
  return (vectors) => {
    const images = new RealMatrix(vectors.rows, vectors.columns);
    for (let i = 0; i < vectors.rows; i++) multiply(rowOf(vectors, i), rowOf(images, i));
    return images;
  };
}

/** `pairs` for a sparse pencil. */
export function sparsePairs(
  makePencil: () => SymmetricPencil,
  hints: SpectrumHints,
  first: number,
  count: number,
): Eigenpairs {
  return withWorkspace(() => {
    const pencil = makePencil();
    const pairs = new Spectrum(pencil, hints).pairs(first, count);
    return {
      first,
      values: pairs.map(({ value }) => value),
      vectors: fromRows(pairs.map(({ vector }) => vector)),
      roundings: pairs.map(({ value, vector }) => pencil.roundoff(vector) + Number.EPSILON * Math.abs(value)),
    };
  });
}
