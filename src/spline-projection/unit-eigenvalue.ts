import { brief, KantorError } from "../core/errors.js";
import { checkFunction, checkInteger, checkInterval, checkOptions } from "../core/options.js";
import { findRoot } from "../numerics/roots.js";
import type { ProjectedSystem } from "./projected-system.js";

/** The accuracy of the parameter, relative to the bracket: about that of an unsymmetric eigenvalue. */
const RESOLUTION = 1e-11;

/** At a true root the eigenvalue is this near to 1. Otherwise it has jumped past, or is one of a complex pair. */
const NEAR_ONE = 1e-6;

/**
 * The parameter at which an eigenvalue of a family of kernels equals 1, so that f = K f has a solution. Eigenvalues
 * are counted by descending real part, from `index` 0.
 *
 * @example
 * const basis = cubicSplines({ nodes: 5, domain: [0, 1] });
 * findUnitEigenvalue((c) => splineEquation({ basis, kernel: (x, y) => c * x * y }), [1, 5]); // 3
 */
export function findUnitEigenvalue(
  family: (parameter: number) => { readonly system: ProjectedSystem },
  bracket: readonly [number, number],
  options: { readonly index?: number } = {},
): number {
  checkFunction("family", family, "(c) => splineEquation({ basis, kernel: (x, y) => c * x * y })");
  const [from, to] = checkInterval("bracket", bracket);
  checkOptions("findUnitEigenvalue", options, ["index"]);
  const index = checkInteger("index", options.index ?? 0, 0);
  const eigenvalue = (parameter: number) =>
    family(parameter).system.eigenpairs(index + 1, "real")[index].value;

  const root = findRoot((parameter) => eigenvalue(parameter).re - 1, [from, to], {
    tolerance: RESOLUTION * (to - from),
  });
  const found = eigenvalue(root);
  if (found.sub(1).abs() <= NEAR_ONE) return root;
  throw new KantorError(
    `eigenvalue ${index} passes 1 at ${brief(root)} as ${found.toString()}, which is no root; use more nodes or another bracket`,
  );
}
