/** Finds the table among the rows of a sheet: where its numbers start and end, and what names its columns. */
import { KantorError, quote } from "../../core/errors.js";
import { areUnits, findHeader, type Header } from "./header.js";
import { type CellKind, kindOf } from "./numbers.js";
import type { ReadTableOptions } from "./options.js";
import { sampleRows } from "./separator.js";
import type { Row, Sheet } from "./sheet.js";

/** The parts of a sheet. */
export interface Layout {
  readonly header?: Header;
  /** The rows that must hold the data. */
  readonly body: readonly Row[];
  /** The number of cells in a row, with any empty columns among them. */
  readonly width: number;
  /** The titles, comments and footers. */
  readonly notes: readonly Row[];
}

/** A count of the rows is looked for among so many first lines. */
const MOST_TITLES = 100;

/** So many lines of a long footer are quoted in warnings. */
const MOST_REPORTED = 5;

const count = (kinds: readonly CellKind[], ...wanted: CellKind[]): number =>
  kinds.filter((kind) => wanted.includes(kind)).length;

/** The sequence of kinds that weighs most among the rows, where a row weighs by its share of numbers. */
function typicalRow(sheet: Sheet, rows: readonly Row[]): { row: Row; kinds: CellKind[] } {
  const patterns = new Map<string, { row: Row; kinds: CellKind[]; weight: number }>();
  for (const row of sampleRows(rows)) {
    const kinds = sheet.cells(row).map(kindOf);
    const numbers = count(kinds, "number");
    const key = kinds.join();
    const pattern = patterns.get(key) ?? { row, kinds, weight: 0 };
    if (numbers === 0) continue;
    pattern.weight += Math.min(numbers, 2) * (numbers / (kinds.length - count(kinds, "empty"))) ** 2;
    patterns.set(key, pattern);
  }
  const [typical] = [...patterns.values()].sort((a, b) => b.weight - a.weight);
  if (typical) return typical;
  const last = rows.findLast(({ isComment }) => !isComment);
  if (!last) throw new KantorError("it holds no rows of numbers");
  throw new KantorError(
    `it holds no rows of numbers: line ${last.line} is ${quote(last.text)}; ` +
      "if that is one, give its { separator }, or its { widths } if the fields touch",
  );
}

/** Whether a row is one of the table, sound or not, rather than a title that has a number in it. */
function isDataLike(sheet: Sheet, row: Row, typical: readonly CellKind[]): boolean {
  const cells = sheet.cells(row);
  const kinds = cells.map(kindOf);
  const numeric = count(kinds, "number", "damaged");
  const words = count(kinds, "word");
  if (numeric === 0) return false;
  if (
    words <= count(typical, "word") ||
    (sheet.separator !== " " && cells.length > 1 && cells.length >= typical.length)
  ) {
    return true;
  }
  if (words < numeric || (words === numeric && cells.length === typical.length)) return true;
  const startsAsRow = typical.length > 1 && typical.every((kind, j) => kinds[j] === kind);
  return startsAsRow || (kinds[0] !== "word" && /\d[.,]\d/.test(String(cells[0])));
}

/** A line of stars or dots above the table, or the count of its rows. */
function isPrologue(sheet: Sheet, row: Row, rowsBelow: () => number): boolean {
  const text = row.text.trim();
  return /^[*.]{3,}$/.test(text) || (sheet.separator === " " && text === String(rowsBelow()));
}

function firstOfBody(
  sheet: Sheet,
  rows: readonly Row[],
  typical: { row: Row; kinds: CellKind[] },
  warnings: string[],
): number {
  let first = rows.indexOf(typical.row);
  for (let i = first - 1; i >= 0; i--) {
    const row = rows[i];
    if (row.isComment) continue;
    const rowsBelow = (): number => rows.slice(i + 1).filter(({ isComment }) => !isComment).length;
    const mayBePrologue = typical.kinds.length > 1 && i < MOST_TITLES;
    if (!isDataLike(sheet, row, typical.kinds) || (mayBePrologue && isPrologue(sheet, row, rowsBelow))) break;
    // Above a commented header, "Table 1" is a title.
    if (sheet.separator === " " && rows[i + 1].isComment && /^\p{L}+\s+\d+\.?$/u.test(row.text.trim())) break;
    first = i;
  }
  if (first + 1 === rows.length) return first;
  const cells = sheet.cells(rows[first]).map(String);
  const { line } = rows[first];
  const isTop = rows.slice(0, first).every(({ isComment }) => isComment);
  if (!isTop) return areUnits(cells) && !cells.some((cell) => kindOf(cell) === "number") ? first + 1 : first;
  if (sheet.isQuotedApart(rows[first])) return first + 1;
  const hasFractions = sheet.cells(rows[first + 1]).every((cell) => /[.,]/.test(String(cell)));
  if (first === 0 && cells.length > 1 && hasFractions && cells.every((cell, j) => cell === String(j))) {
    warnings.push(`line ${line} was taken as data; if it numbers the columns, give { header: ${line} }.`);
  }
  return first;
}

/** Refuses rows of numbers above the header: to pass over them would drop data. */
function checkTitles(sheet: Sheet, titles: readonly Row[], typical: readonly CellKind[], next: Row): void {
  const stray = titles.find((row) => {
    const cells = sheet.cells(row);
    const kinds = cells.map(kindOf);
    if (row.isComment || (kinds.length < 2 && typical.length > 1)) return false;
    const isDamagedRow =
      kinds.length === typical.length && kinds[0] !== "word" && /\d[.,]\d/.test(String(cells[0]));
    return (
      isDamagedRow ||
      kinds.join() === typical.join() ||
      (count(kinds, "word") === 0 && count(kinds, "number") > 1)
    );
  });
  if (!stray) return;
  const end = titles.findLast((row) => !row.isComment && isDataLike(sheet, row, typical)) ?? stray;
  throw new KantorError(
    `line ${stray.line} holds numbers, but text follows at line ${(titles[titles.indexOf(end) + 1] ?? next).line} and then more numbers; ` +
      `choose one table with { lines: [1, ${end.line}] } or { lines: [${end.line + 1}] }, or mark the text with { comment }`,
  );
}

/** Whether a row after the last numbers is prose or a ruler, which no cell of the table can have become. */
function isFooter(sheet: Sheet, row: Row, typical: readonly CellKind[], titles: readonly Row[]): boolean {
  if (row.isComment) return true;
  if (/^[*.]{3,}$/.test(row.text.trim())) return titles.some(({ text }) => text === row.text);
  const kinds = sheet.cells(row).map(kindOf);
  return kinds.length !== typical.length && kinds[0] === "word" && !isDataLike(sheet, row, typical);
}

/** Divides a sheet into header, data and notes. What is passed over on a guess is named in `warnings`. */
export function findLayout(sheet: Sheet, options: ReadTableOptions, warnings: string[]): Layout {
  const { rows } = sheet;
  const given = rows.findIndex(({ line }) => line === options.header);
  if (options.header && given < 0) {
    throw new KantorError(`header names line ${options.header}, which is empty or not among the lines read`);
  }
  const below = rows.slice(given + 1);
  const typical = typicalRow(sheet, below);
  // Below a header that is given, only a line of units is not data.
  const first =
    given < 0 ? firstOfBody(sheet, rows, typical, warnings) : Math.min(given + 2, rows.indexOf(typical.row));
  const above = rows.slice(0, first);

  let end = rows.length;
  while (end > first + 1 && isFooter(sheet, rows[end - 1], typical.kinds, above)) end--;
  const header =
    options.header === false ? undefined : findHeader(sheet, above, typical.row, rows[given], warnings);
  const start = given < 0 ? first : given + (header?.rows.length ?? 1);
  const titles = rows.slice(0, start).filter((row) => !header?.rows.includes(row));
  if (given < 0) checkTitles(sheet, titles, typical.kinds, header?.rows[0] ?? rows[first]);

  const footers = rows.slice(end);
  const passed = [...titles.filter(({ line }) => line > (header?.rows[0].line ?? Infinity)), ...footers];
  for (const { line, text } of passed.filter(({ isComment }) => !isComment).slice(0, MOST_REPORTED)) {
    warnings.push(`line ${line} was taken as a note: ${quote(text.trim())}`);
  }
  const inside = rows.slice(start, end);
  return {
    header,
    body: inside.filter(({ isComment }) => !isComment),
    width: header?.names.length ?? typical.kinds.length,
    notes: [...titles, ...inside.filter(({ isComment }) => isComment), ...footers],
  };
}
