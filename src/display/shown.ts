import { type Displayable, type MimeBundle, RICH_DISPLAY } from "../core/host.js";

/** A value that shows itself: richly in a notebook, and as its `toString()` under `console.log`. */
export abstract class Shown implements Displayable {
  /** The plain-text form. */
  abstract toString(): string;

  abstract [RICH_DISPLAY](): MimeBundle | Promise<MimeBundle>;

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

function isMatrix(value: unknown): value is { clone(): unknown } {
  return typeof value === "object" && value !== null && "to2DArray" in value && "clone" in value;
}

/** A deep copy of matrices, and a frozen one of lists and plain objects, so that later changes to the input do not reach a value. */
export function snapshot<Value>(value: Value): Value {
  if (value instanceof Float64Array) return value.slice() as Value;
  if (isMatrix(value)) return value.clone() as Value;
  if (Array.isArray(value)) return Object.freeze(value.map(snapshot)) as Value;
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype) {
    return value;
  }
  const entries = Object.entries(value).map(([key, entry]) => [key, snapshot(entry)]);
  return Object.freeze(Object.fromEntries(entries)) as Value;
}
