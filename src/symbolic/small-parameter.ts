/** The quantity in whose powers a series runs. */
import { KantorError, quote } from "../core/errors.js";
import { nameToLatex } from "./polynomial-format.js";

/** A variable, or its reciprocal. */
export interface SmallParameter {
  readonly name: string;
  readonly power: 1 | -1;
  /** The value that it takes unless another is given. */
  readonly value?: number;
}

/** A parameter that only counts orders, and is 1 in the end. */
export const ORDER_COUNTER: SmallParameter = { name: "epsilon", power: 1, value: 1 };

/** Reads "x" or "1/x". */
export function checkParameter(text: unknown): SmallParameter {
  const match = typeof text === "string" ? /^\s*(1\s*\/\s*)?(\p{L}[\p{L}\d_]*)\s*$/u.exec(text) : null;
  if (match) return { name: match[2], power: match[1] ? -1 : 1 };
  throw new KantorError(
    `parameter must be a name or its reciprocal, such as "g" or "1/r", but is ${quote(text)}`,
  );
}

/** A power of the parameter as plain text or LaTeX, such as "r^-2". */
export function parameterPower({ name, power }: SmallParameter, order: number, isLatex: boolean): string {
  const exponent = power * order;
  if (exponent === 0) return "1";
  if (isLatex) return nameToLatex(name) + (exponent === 1 ? "" : `^{${exponent}}`);
  return exponent === 1 ? name : `${name}^${exponent}`;
}
