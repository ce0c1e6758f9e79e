/** Thrown for bad input, and for a problem that cannot be solved. The message names the cause and a remedy. */
export class KantorError extends Error {
  override readonly name = "KantorError";
}

const LONGEST_QUOTE = 60;
const MOST_QUOTED_ENTRIES = 6;

/** A short rendering of any value, for quoting in a message. */
export function quote(value: unknown, depth = 2): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
  }
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);

  const isList = Array.isArray(value) || value instanceof Float64Array;
  if (depth === 0) return isList ? "[…]" : "{…}";
  const entries = isList
    ? Array.from(value.slice(0, MOST_QUOTED_ENTRIES + 1), (entry) => quote(entry, depth - 1))
    : Object.entries(value).map(([key, entry]) => `${key}: ${quote(entry, depth - 1)}`);
  const shown =
    entries.length > MOST_QUOTED_ENTRIES ? [...entries.slice(0, MOST_QUOTED_ENTRIES), "…"] : entries;
  return isList ? `[${shown.join(", ")}]` : `{ ${shown.join(", ")} }`;
}

/** A computed number to a few significant digits, for a message. */
export function brief(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

/** Such as "1 channel" or "3 channels". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
