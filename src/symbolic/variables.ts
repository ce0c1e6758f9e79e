/** The names of variables, and which of them count towards a degree. */
import { KantorError, quote } from "../core/errors.js";
import { checkInteger, checkOptions } from "../core/options.js";
import { isSurd } from "./surds.js";

/** Which terms of a series to keep. */
export interface Truncation {
  /** The highest total degree. */
  readonly maxDegree: number;
  /** The variables that count towards the degree; by default all. The others are parameters. */
  readonly variables?: readonly string[];
}

/** Powers are halved by a shift of 32 bits, and this leaves room for their sums. */
export const HIGHEST_POWER = 1e9;

const NAME = /^(\p{L}[\p{L}\d_]*|√-?\d+)$/u;

/** Requires the name of a variable. */
export function checkName(name: unknown): string {
  if (typeof name === "string" && NAME.test(name)) return name;
  throw new KantorError(`a variable needs a name such as "x", "q1" or "omega_0", but got ${quote(name)}`);
}

/** Whether a variable counts towards a degree: one of those listed, or by default any but a square root. */
export function countedAmong(variables: readonly string[] | undefined): (name: string) => boolean {
  return (name) => variables?.includes(name) ?? !isSurd(name);
}

/** Requires a truncation, or none. */
export function checkTruncation(truncation: Truncation | undefined): Truncation {
  if (truncation === undefined) return { maxDegree: Infinity };
  checkOptions("a truncation", truncation, ["maxDegree", "variables"]);
  checkInteger("maxDegree", truncation.maxDegree, 0);
  return truncation;
}
