/** The values that one `-p name=…` stands for: a value as `kantor run` reads it, a list of such, or ranges. */
import { KantorError, quote } from "../../src/core/errors.js";
import { linspace, logspace } from "../../src/numerics/range.js";
import type { Declaration } from "../notebook/declarations.js";
import { kindOf, readValue } from "../notebook/parameters.js";

/** At a second or more each, more runs than this are a slip, or work for a loop inside the notebook. */
const MOST_RUNS = 100_000;

/** Any decimal of this many digits survives the way through a double. */
const DECIMAL_DIGITS = 15;

/** An end that rounding has put this share of a step out of reach still belongs to a range. */
const STEP_SLACK = 1e-9;

const NUMBER = String.raw`\s*([+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?)\s*`;
const STEPPED = new RegExp(String.raw`^${NUMBER}\.\.(?!\.)${NUMBER}(?::${NUMBER})?$`);
const SPACED = new RegExp(String.raw`^\s*(lin|log)space\(${NUMBER},${NUMBER},${NUMBER}\)\s*$`);
const ATTEMPTED_RANGE = /^\s*([+-]?[\d.][\d.eE+-]*\s*(:|\.\.)|(linspace|logspace|range)\()/;

const FORMS = "1,2,5 or 1..10 or 0..1:0.25 or linspace(0,1,5) or logspace(1e-6,1,7)";

/** Splits at the commas that stand outside brackets and quotes. An apostrophe within a word opens no quote. */
function splitList(text: string): string[] {
  const items = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/(?<![\p{L}\p{N}'])(["'])(?:\\.|(?!\1)[^\\])*\1|./gsu)) {
    if (["(", "[", "{"].includes(token)) depth++;
    if ([")", "]", "}"].includes(token)) depth = Math.max(0, depth - 1);
    if (token === "," && depth === 0) items.push("");
    else items[items.length - 1] += token;
  }
  return items;
}

/** Refuses a sweep that is too large, before it is built. */
export function checkRunCount(count: number, what: string): number {
  if (count <= MOST_RUNS) return count;
  throw new KantorError(
    `${what} would need ${count} runs, but a sweep holds at most ${MOST_RUNS}; take fewer, or loop inside the notebook`,
  );
}

/** Removes the rounding error of a sum of terms up to `scale`, so that two ranges agree where they overlap. */
function tidy(value: number, scale: number): number {
  const digits = DECIMAL_DIGITS - Math.floor(Math.log10(scale)) + Math.floor(Math.log10(Math.abs(value)));
  return digits >= 1 ? Number(value.toPrecision(digits)) : 0;
}

function steppedRange(text: string, from: number, to: number, step: number): number[] {
  const steps = Math.floor((to - from) / step + STEP_SLACK);
  if (step === 0 || !(steps >= 0)) {
    throw new KantorError(`A step of ${step} does not lead from ${from} to ${to}; write from..to:step`);
  }
  const scale = Math.max(Math.abs(from), Math.abs(to));
  const length = checkRunCount(steps + 1, quote(text));
  return Array.from({ length }, (_, i) => (i === 0 ? from : tidy(from + i * step, scale)));
}

function spacedRange(text: string, isLinear: boolean, from: number, to: number, count: number): number[] {
  const values = (isLinear ? linspace : logspace)(from, to, checkRunCount(count, quote(text)));
  const scale = Math.max(Math.abs(from), Math.abs(to));
  return values.map((value, i) =>
    i === 0 || i === count - 1 ? value : tidy(value, isLinear ? scale : value),
  );
}

function readRange(text: string): number[] | undefined {
  const stepped = STEPPED.exec(text);
  if (stepped) return steppedRange(text, Number(stepped[1]), Number(stepped[2]), Number(stepped[3] ?? 1));
  const spaced = SPACED.exec(text);
  if (!spaced) return undefined;
  return spacedRange(text, spaced[1] === "lin", Number(spaced[2]), Number(spaced[3]), Number(spaced[4]));
}

function readItem(name: string, item: string, declaration?: Declaration): unknown[] {
  const kind = kindOf(declaration);
  if (kind === "string" || kind === "boolean") return [readValue(name, item, declaration)];
  try {
    const range = readRange(item);
    if (range !== undefined) return range;
  } catch (cause) {
    throw new KantorError(`In -p ${name}=${item}: ${(cause as Error).message}`, { cause });
  }
  if (ATTEMPTED_RANGE.test(item) || (kind === "number" && typeof readValue(name, item) !== "number")) {
    throw new KantorError(`The parameter ${name} takes numbers, as in ${FORMS}, but is ${quote(item)}`);
  }
  return [readValue(name, item, declaration)];
}

/** The values of one parameter of a grid. */
export function readValues(name: string, text: string, declaration?: Declaration): unknown[] {
  const items = splitList(text);
  if (items.length === 1) return readItem(name, text, declaration);
  return items.flatMap((item) => {
    if (item.trim() !== "") return readItem(name, item.trim(), declaration);
    throw new KantorError(
      `The list ${name}=${text} has an empty entry; remove a comma, or write "" for no text`,
    );
  });
}
