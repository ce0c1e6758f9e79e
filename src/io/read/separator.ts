/** Finds the character between the cells of a text file. */
import { splitLine } from "./fields.js";
import { kindOf } from "./numbers.js";
import type { ReadTableOptions } from "./options.js";
import type { Row } from "./sheet.js";

/** In order of preference: a comma may be decimal and a space may pad, but the others only separate. */
const CANDIDATES = [";", "\t", "|", "│", ",", " "];

/** So many rows, spread over the file, show its pattern. */
const SAMPLED_ROWS = 200;

/** Very wide rows are sampled more thinly, so that the sample stays below this many characters. */
const SAMPLED_CHARACTERS = 1e6;

/** A line cut at a preferred separator may lose this share of its fitness, since a space may lie within a cell of words. */
const PREFERENCE = 0.25;

/** Some of the rows that may hold a number, in their order. */
export function sampleRows(rows: readonly Row[]): Row[] {
  const all = rows.filter(({ isComment, text }) => !isComment && /[\d０-９∞]|nan|inf/i.test(text));
  const characters = all.reduce((sum, { text }) => sum + text.length, 0);
  const step = Math.ceil(Math.max(all.length / SAMPLED_ROWS, characters / SAMPLED_CHARACTERS));
  return all.filter((_, i) => (all.length - 1 - i) % step === 0);
}

/** The share of a line's cells that are numbers, squared so that clean rows outweigh titles with a number in them. */
function fitness(line: string, separator: string): number {
  if (separator !== " " && !line.replace(/"[^"]*"/g, "").includes(separator)) return 0;
  const cells = splitLine(line, separator).filter((cell) => cell !== "");
  const numbers = cells.filter((cell) => kindOf(cell) === "number").length;
  const strays = separator === " " ? cells.filter((cell) => /[;|]|,$|^,/.test(cell)).length : 0;
  return (Math.max(0, numbers - strays) / Math.max(1, cells.length)) ** 2;
}

/** Tabs that pad to a column leave empty cells at different places, but as many full ones in each row. */
function tabsAlign(lines: readonly string[], rows: readonly Row[]): boolean {
  const fullCount = (line: string): number => splitLine(line, "\t").filter((cell) => cell !== "").length;
  const data = lines.filter((line) => fitness(line, "\t") === 1);
  const top = rows.slice(0, SAMPLED_ROWS).filter(({ isComment }) => !isComment);
  return (
    new Set(data.map((line) => splitLine(line, "\t").length)).size > 1 &&
    new Set(data.map((line) => line.split("\t").length)).size > 1 &&
    data.every((line) => fullCount(line) === fullCount(data[0])) &&
    top.every(({ text }) => fullCount(text) <= fullCount(data[0]))
  );
}

/** Whether spaces stand between cells where other rows have tabs. In "1 234" they may group digits instead. */
function spacesSeparate(lines: readonly string[]): boolean {
  const data = lines.filter((line) => fitness(line, " ") === 1 && splitLine(line, " ").length > 1);
  const widths = new Set(data.map((line) => splitLine(line, " ").length));
  return widths.size === 1 && data.some((line) => fitness(line, "\t") < 1);
}

/** The separator that makes numbers of the most cells. */
export function findSeparator(rows: readonly Row[], { decimal, thousands }: ReadTableOptions): string {
  const lines = sampleRows(rows).map(({ text }) => text);
  const isCommaTaken = (decimal === "," || thousands === ",") && !lines.some((line) => /",|,"/.test(line));
  const candidates = CANDIDATES.filter((candidate) => candidate !== "," || !isCommaTaken);
  const scores = candidates.map((separator) =>
    lines.reduce((sum, line) => sum + fitness(line, separator), 0),
  );
  const best = Math.max(...scores);
  if (best === 0) {
    const last = rows.findLast(({ isComment }) => !isComment);
    return candidates.find((separator) => last?.text.includes(separator)) ?? " ";
  }
  const isCommon = (separator: string): boolean =>
    lines.filter((line) => line.trim().includes(separator)).length > lines.length / 2;
  const isFit = (separator: string, i: number): boolean =>
    separator !== " " && isCommon(separator) && scores[i] > (1 - PREFERENCE) * best;
  const separator = candidates.find(isFit) ?? candidates[scores.indexOf(best)];
  return separator === "\t" && (tabsAlign(lines, rows) || spacesSeparate(lines)) ? " " : separator;
}
