/** Cuts one line into cells. */
import { kindOf } from "./numbers.js";
import { dropTrailing } from "./sheet.js";

/** A cell as it is written. */
export interface Field {
  readonly text: string;
  readonly isQuoted: boolean;
}

/** Space between cells. A no-break or thin space before a group of digits belongs to the number. */
const SPACE = /(?:[^\S\u00a0\u2009\u202f]|(?<!\d)\s|\s(?!\d{3}))+/;

/** Where a full field meets the sign of the next, as in 1.250-0.375. After 1.0-100 there is no second point. */
const RUN_TOGETHER = /(?<=[.,]\d{1,40}(?:[edq]?[+-]\d{2,3})?)(?=[-+\u2212]\d*[.,]\d)/i;

const CLOSING_QUOTES: Readonly<Record<string, string>> = { '"': '"', "“": "”", "„": "“" };

/** The position of the quote that closes the one at `start`, or -1. A doubled quote stands for itself. */
function closingQuote(line: string, start: number): number {
  const closing = CLOSING_QUOTES[line[start]];
  let at = closing === undefined ? -1 : line.indexOf(closing, start + 1);
  while (at >= 0 && line[at + 1] === '"') at = line.indexOf(closing, at + 2);
  return at;
}

/** The cells of a line, by the quoting of RFC 4180. Quotes that do not enclose a whole cell are part of it. */
export function fieldsOf(line: string, separator: string): Field[] {
  const isSeparator = (at: number): boolean =>
    at >= line.length || (separator === " " ? /\s/.test(line[at]) : line[at] === separator);
  const skipPadding = (from: number): number => {
    while (line[from] !== undefined && /\s/.test(line[from]) && line[from] !== separator) from++;
    return from;
  };
  const fields: Field[] = [];
  let mayQuote = true;
  for (let at = 0; at < line.length; at++) {
    if (separator === " " && isSeparator(at)) continue;
    const start = skipPadding(at);
    const close: number = mayQuote ? closingQuote(line, start) : -1;
    at = separator === " " ? close + 1 : skipPadding(close + 1);
    if (close >= 0 && isSeparator(at)) {
      fields.push({ text: line.slice(start + 1, close).replaceAll('""', '"'), isQuoted: true });
      continue;
    }
    // After one stray quote the search for more would only make the time quadratic.
    mayQuote &&= !(line[start] in CLOSING_QUOTES);
    for (at = start; !isSeparator(at);) at++;
    fields.push({ text: line.slice(start, at).trim(), isQuoted: false });
  }
  return fields;
}

/** The cells of a line, without empty ones at its end. The separator " " is any run of spaces and tabs. */
export function splitLine(line: string, separator: string): string[] {
  if (/["“„]/.test(line)) {
    // Padding within quotes belongs to a text, but not to a number.
    const unpadded = ({ text }: Field): string =>
      text !== text.trim() && kindOf(text.trim()) !== "word" ? text.trim() : text;
    return dropTrailing(fieldsOf(line, separator).map(unpadded));
  }
  if (separator !== " ") return dropTrailing(line.split(separator).map((cell) => cell.trim()));
  const cells = line.trim().split(/[\u00a0\u2009\u202f]/.test(line) ? SPACE : /\s+/);
  return dropTrailing(/\d[-+\u2212]/.test(line) ? cells.flatMap((cell) => cell.split(RUN_TOGETHER)) : cells);
}

/** The cells in fields of fixed widths. What lies beyond the last is one more cell, so that it is not lost. */
export function splitFixed(line: string, widths: readonly number[]): string[] {
  let end = 0;
  return dropTrailing([...widths, Infinity].map((width) => line.slice(end, (end += width)).trim()));
}

/** The ways to read names between spaces, given that a name may hold spaces itself, as in "r (bohr)". */
export function spacedNamings(line: string): string[][] {
  const words = splitLine(line, " ");
  const withUnits: string[] = [];
  let depth = 0;
  for (const word of words) {
    const last = withUnits.at(-1);
    const isUnit = /^[([/]/.test(word) || word === "in" || /(?:[/,]| in)$/.test(last?.slice(-3) ?? "");
    if (last !== undefined && (depth > 0 || isUnit)) withUnits[withUnits.length - 1] += ` ${word}`;
    else withUnits.push(word);
    depth = Math.max(0, depth + word.split(/[([]/).length - word.split(/[)\]]/).length);
  }
  const wide = line.trim().split(/\s{2,}|\t/);
  return [...(line.includes('"') ? [] : [wide]), withUnits, words];
}
