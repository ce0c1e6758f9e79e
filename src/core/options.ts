import { distance } from "fastest-levenshtein";
import { brief, KantorError, quote } from "./errors.js";
import { adviceOnOption, synonymOf } from "./synonyms.js";

/** The known name that `name` is most likely a slip for, if any is near enough. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  let nearest: string | undefined;
  let least = Math.max(2, name.length / 2);
  for (const candidate of known) {
    const isAbbreviated = name.length >= 3 && (candidate.startsWith(name) || name.startsWith(candidate));
    const edits = isAbbreviated ? 1.5 : distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least || (edits === least && nearest === undefined)) {
      nearest = candidate;
      least = edits;
    }
  }
  return nearest;
}

/** Requires an options object that holds only known names. `owner` is the call, such as "boundStates". */
export function checkOptions(owner: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new KantorError(
      `${owner} takes an object of options, as in { ${known[0]}: … }, but got ${quote(options)}`,
    );
  }
  for (const name of Object.keys(options)) {
    if (!known.includes(name)) throw new KantorError(unknownOption(owner, name, known));
  }
}

/** What to say of an option that a call does not have. */
export function unknownOption(owner: string, name: string, known: readonly string[]): string {
  const nearest = synonymOf(name, known) ?? nearestName(name, known);
  const hint =
    adviceOnOption(name, known) ?? (nearest === undefined ? undefined : `did you mean ${quote(nearest)}?`);
  const ending = hint === undefined ? "." : `; ${hint}`;
  return `${owner} has no option ${quote(name)}${ending} Its options are ${known.join(", ")}`;
}

/** Requires a finite number. */
export function checkFinite(name: string, value: unknown): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  throw new KantorError(`${name} must be a finite number, but is ${quote(value)}`);
}

/** Requires a finite number above zero. */
export function checkPositive(name: string, value: unknown): number {
  if (typeof value === "number" && Number.isFinite(value) && value > 0) return value;
  throw new KantorError(`${name} must be a positive number, but is ${quote(value)}`);
}

/** Requires a tolerance, which is a small share of what it bounds. Without one, it gives `usual`. */
export function checkTolerance(value: unknown, usual: number): number {
  const tolerance = checkPositive("tolerance", value ?? usual);
  if (tolerance < 1) return tolerance;
  throw new KantorError(
    `tolerance is a relative error such as ${brief(usual)}, and must be below 1, but is ${tolerance}`,
  );
}

/** Requires a whole number from `least` to `most`. */
export function checkInteger(name: string, value: unknown, least = 1, most = Infinity): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new KantorError(`${name} must be a whole number ${range}, but is ${quote(value)}`);
}

/** Requires one of a few fixed values. */
export function checkChoice<Choice extends string | number>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find((candidate) => candidate === value);
  if (choice !== undefined) return choice;
  const nearest = typeof value === "string" ? nearestName(value, choices.map(String)) : undefined;
  const hint = nearest === undefined ? "" : `; did you mean ${quote(nearest)}?`;
  const listed = choices.map((candidate) => quote(candidate)).join(", ");
  throw new KantorError(`${name} must be one of ${listed}, but is ${quote(value)}${hint}`);
}

/** Requires a function. `example` shows the expected form, such as "(x) => x * x". */
export function checkFunction(name: string, value: unknown, example: string): void {
  if (typeof value === "function") return;
  throw new KantorError(`${name} must be a function such as ${example}, but is ${quote(value)}`);
}

/** Requires a list of finite numbers, and returns a copy of it. */
export function checkNumbers(name: string, value: unknown): number[] {
  if (!Array.isArray(value) && !(value instanceof Float64Array)) {
    throw new KantorError(`${name} must be a list of numbers, but is ${quote(value)}`);
  }
  return Array.from(value, (entry, index) => checkFinite(`${name}[${index}]`, entry));
}

/** Requires [from, to] with from < to. Either end may be infinite. */
export function checkInterval(name: string, value: unknown): [number, number] {
  const isEnd = (end: unknown): boolean => typeof end === "number" && !Number.isNaN(end);
  if (!Array.isArray(value) || value.length !== 2 || !isEnd(value[0]) || !isEnd(value[1])) {
    throw new KantorError(`${name} must be two numbers [from, to], but is ${quote(value)}`);
  }
  const [from, to] = value as [number, number];
  if (from < to) return [from, to];
  const remedy = from > to ? `write [${to}, ${from}]` : "give two different ends";
  throw new KantorError(`${name} must run from a lower to a higher value, but is ${quote(value)}; ${remedy}`);
}

/** Requires the options `from` and `to` to be finite and ascending. */
export function checkFromTo(options: { readonly from?: number; readonly to?: number }): [number, number] {
  const [from, to] = [checkFinite("from", options.from), checkFinite("to", options.to)];
  if (from < to) return [from, to];
  throw new KantorError(`to must be greater than from, ${from}, but is ${to}`);
}
