import { KantorError, quote } from "./errors.js";

/** The options that fix finite elements, on a line and in the plane. */
export const GIVEN_ELEMENTS = ["mesh", "element", "quadrature"] as const;

/**
 * The options that `problem.with(changes)` stands for. `fixing` names those that fix the discretisation and so exclude a
 * tolerance: a change to either kind removes the other. `region` keeps what only the removed ones said of the domain.
 */
export function withChanges<Options extends object>(
  options: Options,
  changes: Partial<Options>,
  fixing: readonly (keyof Options)[] = [],
  region: Partial<Options> = {},
): Options {
  if (typeof changes !== "object" || changes === null || Array.isArray(changes)) {
    throw new KantorError(`with takes an object of options, but got ${quote(changes)}`);
  }
  if ("tolerance" in changes && changes.tolerance !== undefined) {
    const removed = Object.fromEntries(fixing.map((name) => [name, undefined]));
    return { ...options, ...removed, ...region, ...changes };
  }
  const isFixed = fixing.some((name) => changes[name] !== undefined);
  return { ...options, ...(isFixed && { tolerance: undefined }), ...changes };
}
