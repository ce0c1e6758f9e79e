/** A family of fast problems, solved at one value of the parameter to its tolerance. */
import { brief, KantorError } from "../../core/errors.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { rowOf } from "../../linalg/dense/rows.js";
import { type Couplings, type DiscretePoint, solveDiscrete } from "./couplings.js";
import type { FastProblem, Neighbourhood } from "./fast-problem.js";

/** The fast problem as a function of the parameter. */
export interface Family<Wave = unknown> {
  fastAt(parameter: number): FastProblem<Wave>;
  around(parameter: number): Neighbourhood;
}

/** Some states at one value of the parameter. */
export interface SolvedPoint<Wave = unknown> extends DiscretePoint<Wave> {
  readonly parameter: number;
  /** Absent on a given discretisation. */
  readonly errors?: Couplings;
  readonly warnings: readonly string[];
}

/** Each level gains several digits, so more than this would only add rounding. */
const MOST_LEVELS = 4;

/** The matrix of states whose signs have been changed. */
export function withSigns(matrix: RealMatrix, signs: readonly number[]): RealMatrix {
  const { rows, data } = matrix;
  return RealMatrix.fromFunction(rows, rows, (i, j) => signs[i] * signs[j] * data[i * rows + j] + 0);
}

/** The signs that give the states of a point the fast problem's own convention. */
export function conventionalSigns({ system, vectors, energies }: DiscretePoint): number[] {
  return energies.map((_, i) => (system.signOf(rowOf(vectors, i)) < 0 ? -1 : 1));
}

/** The functions of the rows of a matrix, each times its sign. */
export function functionsOf<Wave>(
  { system }: DiscretePoint<Wave>,
  rows: RealMatrix,
  signs: readonly number[],
): Wave[] {
  return signs.map((sign, i) => system.functionOf(rowOf(rows, i).map((entry) => sign * entry)));
}

/** Applies a formula to the corresponding numbers of two sets. */
function combine(a: Couplings, b: Couplings, formula: (a: number, b: number) => number): Couplings {
  const matrix = (name: "Q" | "H"): RealMatrix =>
    new RealMatrix(
      a.Q.rows,
      a.Q.rows,
      a[name].data.map((value, i) => formula(value, b[name].data[i])),
    );
  return {
    energies: a.energies.map((value, i) => formula(value, b.energies[i])),
    derivatives: a.derivatives.map((value, i) => formula(value, b.derivatives[i])),
    Q: matrix("Q"),
    H: matrix("H"),
  };
}

/** How far two discretisations are apart, whatever signs they gave the states. */
function changesBetween(point: DiscretePoint, other: DiscretePoint): Couplings {
  const overlaps = point.system.overlaps(point.vectors, other.system.space, other.vectors);
  const signs = overlaps.map((overlap) => (overlap < 0 ? -1 : 1));
  const aligned = { ...other, Q: withSigns(other.Q, signs), H: withSigns(other.H, signs) };
  return combine(point, aligned, (a, b) => Math.abs(a - b));
}

/** The sizes to which a tolerance is relative: that of the energies, and the rate at which the states turn. */
function scalesOf(
  { energies, nextEnergy, H }: DiscretePoint,
  parameter: number,
): { energy: number; rate: number } {
  const spacing = nextEnergy < Infinity ? (nextEnergy - energies[0]) / energies.length : 0;
  return {
    energy: Math.max(spacing, ...energies.map(Math.abs)),
    rate: Math.max(Math.sqrt(H.maxAbs()), 1 / Math.max(1, Math.abs(parameter))),
  };
}

/** The largest relative error among the energies, their derivatives, Q and H. */
function relativeError(errors: Couplings, point: DiscretePoint, parameter: number): number {
  const { energy, rate } = scalesOf(point, parameter);
  return Math.max(
    Math.max(...errors.energies) / energy,
    Math.max(...errors.derivatives) / Math.max(energy * rate, ...point.derivatives.map(Math.abs)),
    errors.Q.maxAbs() / rate,
    errors.H.maxAbs() / rate ** 2,
  );
}

/** Solves on ever finer discretisations until two agree. The finer is returned, with the error of the coarser. */
export function solvePoint<Wave>(
  family: Family<Wave>,
  parameter: number,
  states: readonly number[],
  fast = family.fastAt(parameter),
): SolvedPoint<Wave> {
  const { tolerance } = fast;
  const around = family.around(parameter);
  const solve = (level: number): DiscretePoint<Wave> =>
    solveDiscrete(fast.discretise(states[states.length - 1] + 1, level), around, states);
  let coarser = solve(0);
  if (tolerance === undefined) return { ...coarser, parameter, warnings: coarser.system.warnings };

  let previousChange = Infinity;
  for (let level = 1; ; level++) {
    const point = solve(level);
    const changes = changesBetween(point, coarser);
    const change = relativeError(changes, point, parameter);
    const goal = Math.max(tolerance / 2, relativeError(point.floors, point, parameter));
    if (change > goal && change < previousChange / 2 && level < MOST_LEVELS) {
      [coarser, previousChange] = [point, change];
      continue;
    }
    const errors = combine(changes, point.floors, (a, b) => a + b);
    const reached = relativeError(errors, point, parameter);
    const miss =
      `The tolerance ${tolerance} was not met for the derivatives, Q and H at r = ${brief(parameter)}: their relative error ` +
      `may be ${brief(reached, 2)}. Rounding near a degeneracy, or coefficients that are not smooth in r, set this limit. ` +
      "Ask for less, or supply derivatives.";
    return {
      ...point,
      parameter,
      errors,
      warnings: [...point.system.warnings, ...(reached <= tolerance ? [] : [miss])],
    };
  }
}

/** The errors of a point. On a given discretisation they come from solving to a tolerance, or are Infinity if that fails. */
export function errorsOf(family: Family, point: SolvedPoint, states: readonly number[]): Couplings {
  if (point.errors) return point.errors;
  try {
    const exact = solvePoint(family, point.parameter, states, family.fastAt(point.parameter).automatic());
    const own = combine(exact.errors ?? exact.floors, exact.floors, Math.max);
    return combine(changesBetween(point, exact), own, (a, b) => a + b);
  } catch (error) {
    if (!(error instanceof KantorError)) throw error;
    return combine(point, point, () => Infinity);
  }
}
