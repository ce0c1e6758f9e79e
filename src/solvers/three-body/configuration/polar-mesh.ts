/** A discretisation in configuration space that the user gives. */
import { KantorError, quote } from "../../../core/errors.js";
import { checkInteger, checkNumbers, checkOptions, checkPositive } from "../../../core/options.js";
import { linspace } from "../../../numerics/range.js";
import { SplineBasis } from "../../../spline-projection/basis.js";

/** A grid in the hyperradius ρ and the hyperangle θ. */
export interface PolarMesh {
  /** A number of equal intervals, or knots from 0 to 1, in r = 1 - exp(-λ ρ). */
  readonly radial: number | readonly number[];
  /** A number of equal intervals, or knots from 0 to π/2. A pair is close near π/2. */
  readonly angular: number | readonly number[];
  /** κ/λ, where the trial energy is -ħ² κ². Default 2. */
  readonly ratio?: number;
  /** The degree of the Hermite polynomials, from 3 to 9. Default 3. */
  readonly degree?: number;
}

/** A `PolarMesh` with its knots and defaults written out. */
export interface PolarKnots extends Required<PolarMesh> {
  readonly radial: readonly number[];
  readonly angular: readonly number[];
}

/** More intervals than this would not fit in memory in any case. */
const MOST_INTERVALS = 10_000;

/** A last knot may miss the end by this much, which is rounding. */
const SLACK = 1e-12;

function checkKnots(name: string, given: unknown, end: number, endName: string): number[] {
  if (!Array.isArray(given)) return linspace(0, end, checkInteger(name, given, 2, MOST_INTERVALS) + 1);
  const knots = checkNumbers(name, given);
  const isAscending = knots.every((knot, i) => i === 0 || knot > knots[i - 1]);
  if (isAscending && knots[0] === 0 && Math.abs(knots[knots.length - 1] - end) < SLACK) return knots;
  throw new KantorError(`${name} must ascend from 0 to ${endName}, but is ${quote(given)}`);
}

/** Whether `mesh` is meant for configuration space: a plain object, and not a basis of splines. */
export function isPolarMesh(mesh: unknown): mesh is PolarMesh {
  return typeof mesh === "object" && mesh !== null && !Array.isArray(mesh) && !(mesh instanceof SplineBasis);
}

/** Checks a mesh for configuration space. */
export function checkPolarMesh(mesh: unknown): PolarKnots {
  if (!isPolarMesh(mesh)) {
    throw new KantorError(
      `in configuration space mesh must be like { radial: 15, angular: 17 }, but is ${quote(mesh, 0)}`,
    );
  }
  checkOptions("mesh", mesh, ["radial", "angular", "ratio", "degree"]);
  return {
    radial: checkKnots("mesh.radial", mesh.radial, 1, "1"),
    angular: checkKnots("mesh.angular", mesh.angular, Math.PI / 2, "π/2"),
    ratio: checkPositive("mesh.ratio", mesh.ratio ?? 2),
    degree: checkInteger("mesh.degree", mesh.degree ?? 3, 3, 9),
  };
}
