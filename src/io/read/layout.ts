/** Finds the table among the rows of a sheet: where its numbers start and end, and what names its columns. */
import { KantorError, quote } from "../../core/errors.js";
import { areUnits, findHeader, type Header } from "./header.js";
import { type CellKind, kindOf } from "./numbers.js";
import type { ReadTableOptions } from "./options.js";
import { sampleRows } from "./separator.js";
import { type Row, type Sheet, type SheetCell, STARS_OR_DOTS } from "./sheet.js";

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

/** A row, and the kinds of its cells, which most rows share. */
interface TypicalRow {
  readonly row: Row;
  readonly kinds: readonly CellKind[];
}

/** A count of the rows is looked for among so many first lines. */
const MOST_TITLES = 100;

/** So many lines of a long footer are quoted in warnings. */
const MOST_REPORTED = 5;

const count = (kinds: readonly CellKind[], ...wanted: CellKind[]): number =>
  kinds.filter((kind) => wanted.includes(kind)).length;

/** The sequence of kinds that weighs most among the rows, where a row weighs by its share of numbers. */
function typicalRow(sheet: Sheet, rows: readonly Row[]): TypicalRow {
  const patterns = new Map<string, TypicalRow & { weight: number }>();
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

/** Whether the first cell is a number with decimals, sound or not. Titles do not start so. */
function startsWithDecimal(cells: readonly SheetCell[]): boolean {
  return kindOf(cells[0] ?? "") !== "word" && /\d[.,]\d/.test(String(cells[0]));
}

/** Whether a row is one of the table, sound or not, rather than a title that has a number in it. */
function isDataLike(sheet: Sheet, row: Row, typical: readonly CellKind[]): boolean {
  const cells = sheet.cells(row);
  const kinds = cells.map(kindOf);
  const numeric = count(kinds, "number", "damaged");
  const words = count(kinds, "word");
  if (numeric === 0) return false;
  const hasFewWords = words <= count(typical, "word") || words < numeric;
  // Any sentence has spaces, but few have as many separators as a row.
  const fillsRow =
    sheet.separator === " "
      ? cells.length === typical.length && words === numeric
      : cells.length >= Math.max(2, typical.length);
  const startsAsRow = typical.length > 1 && typical.every((kind, j) => kinds[j] === kind);
  return hasFewWords || fillsRow || startsAsRow || startsWithDecimal(cells);
}

/** Whether the row at `index` only looks like data: a ruler of stars, a count of the rows, or "Table 1". */
function isPrologue(sheet: Sheet, index: number, width: number): boolean {
  const { rows, separator } = sheet;
  const text = rows[index].text.trim();
  if (index >= MOST_TITLES) return false;
  if (separator === " " && rows[index + 1].isComment && /^\p{L}+\s+\d+\.?$/u.test(text)) return true;
  const rowsBelow = (): number => rows.slice(index + 1).filter(({ isComment }) => !isComment).length;
  return width > 1 && (STARS_OR_DOTS.test(text) || (separator === " " && text === String(rowsBelow())));
}

/** Whether the first row that looks like data is a header in quotes, or a line of units with dashes in it. */
function isHeading(sheet: Sheet, index: number): boolean {
  const { rows } = sheet;
  if (index + 1 === rows.length) return false;
  if (rows.slice(0, index).every(({ isComment }) => isComment)) return sheet.isQuotedApart(rows[index]);
  const cells = sheet.cells(rows[index]).map(String);
  return areUnits(cells) && !cells.some((cell) => kindOf(cell) === "number");
}

/** The index of the first row of data, found by going up from a typical one. */
function firstOfBody(sheet: Sheet, typical: TypicalRow): number {
  const { rows } = sheet;
  let first = rows.indexOf(typical.row);
  for (let i = first - 1; i >= 0; i--) {
    if (rows[i].isComment) continue;
    if (!isDataLike(sheet, rows[i], typical.kinds) || isPrologue(sheet, i, typical.kinds.length)) break;
    first = i;
  }
  return isHeading(sheet, first) ? first + 1 : first;
}

/** Whether a file starts with 0, 1, 2 above fractions, as pandas heads columns that have no names. */
function startsWithPositions(sheet: Sheet): boolean {
  const [top, next] = sheet.rows.slice(0, 2).map((row) => sheet.cells(row).map(String));
  return top.length > 1 && top.every((cell, j) => cell === String(j) && /[.,]/.test(next?.[j] ?? ""));
}

/** Refuses rows of numbers above the header: to pass over them would drop data. */
function checkTitles(sheet: Sheet, titles: readonly Row[], typical: readonly CellKind[], next: Row): void {
  const stray = titles.find((row) => {
    const cells = sheet.cells(row);
    const kinds = cells.map(kindOf);
    if (row.isComment || (kinds.length < 2 && typical.length > 1)) return false;
    const isDamagedRow = kinds.length === typical.length && startsWithDecimal(cells);
    const isAllNumbers = count(kinds, "word") === 0 && count(kinds, "number") > 1;
    return isDamagedRow || isAllNumbers || kinds.join() === typical.join();
  });
  if (!stray) return;
  const end = titles.findLast((row) => !row.isComment && isDataLike(sheet, row, typical)) ?? stray;
  const text = titles[titles.indexOf(end) + 1] ?? next;
  throw new KantorError(
    `line ${stray.line} holds numbers, but text follows at line ${text.line} and then more numbers; ` +
      `choose one table with { lines: [1, ${end.line}] } or { lines: [${end.line + 1}] }, or mark the text with { comment }`,
  );
}

/** Whether a row after the last numbers is prose or a ruler, which no cell of the table can have become. */
function isFooter(sheet: Sheet, row: Row, typical: readonly CellKind[], titles: readonly Row[]): boolean {
  if (row.isComment) return true;
  if (STARS_OR_DOTS.test(row.text.trim())) return titles.some(({ text }) => text === row.text);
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
  const first = given < 0 ? firstOfBody(sheet, typical) : Math.min(given + 2, rows.indexOf(typical.row));
  const above = rows.slice(0, first);

  let end = rows.length;
  while (end > first + 1 && isFooter(sheet, rows[end - 1], typical.kinds, above)) end--;
  const header =
    options.header === false ? undefined : findHeader(sheet, above, typical.row, rows[given], warnings);
  const start = given < 0 ? first : given + (header?.rows.length ?? 1);
  const titles = rows.slice(0, start).filter((row) => !header?.rows.includes(row));
  if (given < 0) checkTitles(sheet, titles, typical.kinds, header?.rows[0] ?? rows[first]);

  if (options.header === undefined && start === 0 && startsWithPositions(sheet)) {
    const { line } = rows[0];
    warnings.push(`line ${line} was taken as data; if it numbers the columns, give { header: ${line} }.`);
  }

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
