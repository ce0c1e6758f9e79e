/** Reads the rows of a table whose layout is known. */
import { KantorError, quote } from "../../core/errors.js";
import { findColumn } from "../table-points.js";
import { badCell, raggedRow } from "./complaints.js";
import { areProse, areUnits, unguard } from "./header.js";
import type { Layout } from "./layout.js";
import { findNotations } from "./notation.js";
import { kindOf, parseNumber } from "./numbers.js";
import type { ReadTableOptions } from "./options.js";
import type { Row, Sheet } from "./sheet.js";

/** What the columns of a table hold. */
export interface Body {
  readonly columns: string[];
  readonly rows: number[][];
  readonly units?: string[];
  readonly text: Record<string, string[]>;
}

/** With its rows as arrays, a table of this many numbers takes about a gigabyte. */
const MOST_CELLS = 5e7;

/** Each column of text that is found unasked costs a pass over the table. */
const MOST_TEXT_COLUMNS = 20;

/** The positions of the columns that have a name or a cell. Margins and trailing separators leave others. */
function usedPositions(sheet: Sheet, { body, header, width }: Layout): number[] {
  const all = Array.from({ length: width }, (_, position) => position);
  let unused = all.filter((position) => !header?.names[position]);
  for (let i = 0; i < body.length && unused.length > 0; i++) {
    const cells = sheet.cells(body[i]);
    unused = unused.filter((position) => (cells[position] ?? "") === "");
  }
  const isUnused = new Set(unused);
  return all.filter((position) => !isUnused.has(position));
}

/**
 * The last columns, if they have names and hold only words, as remarks do. To set them aside moves no other column.
 * The first two are x and y, and cells such as "5 eV" were meant as numbers: neither is taken for text unasked.
 */
function trailingWords(
  sheet: Sheet,
  { body, header }: Layout,
  used: readonly number[],
  options: ReadTableOptions,
): number[] {
  const isWorded = (position: number): boolean => {
    const cellOf = (row: Row): string => String(sheet.cells(row)[position] ?? "");
    const isWord = (cell: string): boolean => kindOf(cell) === "word" && !options.missing?.includes(cell);
    return (
      Boolean(header?.names[position]) &&
      body.every((row) => !/^[-+\u2212]?\.?\d/.test(cellOf(row)) && kindOf(cellOf(row)) !== "number") &&
      body.some((row) => isWord(cellOf(row)))
    );
  };
  let first = used.length;
  while (first > 2 && used.length - first < MOST_TEXT_COLUMNS && isWorded(used[first - 1])) first--;
  return used.map((_, j) => j).slice(first);
}

/** Lines such as 1,5 are two whole numbers or one decimal, and only a header can tell. */
function checkLoneComma(sheet: Sheet, { body, header }: Layout, options: ReadTableOptions): void {
  if (sheet.separator !== "," || sheet.isDeclared || options.decimal) return;
  // "E, eV" is one name with its unit.
  const isNamed = header?.names.length === 2 && !areProse(header.names) && !areUnits(header.names.slice(1));
  if (isNamed || options.header) return;
  const isOneNumber = (text: string): boolean =>
    /^\s*[-+\u2212]?\d+(?:,\d+)?(?:[ed][+-]?\d+)?\s*$/i.test(text);
  const row = body.find(({ text }) => text.includes(","));
  if (!row || !body.every(({ text }) => isOneNumber(text))) return;
  throw new KantorError(
    `line ${row.line} is ${quote(row.text.trim())}, which may be two numbers or one with a decimal comma; ` +
      'give { separator: "," } or { decimal: "," }',
  );
}

/** Blocks with only blank or comment lines between them are joined, which is worth a word if one starts over. */
function warnOfRestart({ body }: Layout, rows: readonly number[][], warnings: string[]): void {
  const again = rows.findIndex(
    ([x], i) => i > 1 && x === rows[0][0] && x !== rows[i - 1][0] && body[i].line > body[i - 1].line + 1,
  );
  if (again < 0 || body[1].line > body[0].line + 1) return;
  warnings.push(
    `line ${body[again].line} starts again from ${rows[0][0]} after a gap, and the blocks were joined; ` +
      `for the first alone, give { lines: [1, ${body[again - 1].line}] }.`,
  );
}

/** Reads every row of the body, or throws at the first that cannot be read. */
export function readBody(sheet: Sheet, layout: Layout, options: ReadTableOptions, warnings: string[]): Body {
  const { body, header, width } = layout;
  if (body.length * width > MOST_CELLS) {
    throw new KantorError(
      `the table has ${body.length} rows of ${width} cells, but the limit is ${MOST_CELLS} cells; thin it or split it`,
    );
  }
  checkLoneComma(sheet, layout, options);
  const used = usedPositions(sheet, layout);
  const names = used.map((position, j) => header?.names[position] || `column ${j}`);
  const worded =
    options.text?.map((choice, i) => findColumn(`text[${i}]`, choice, names)) ??
    (options.columns ? [] : trailingWords(sheet, layout, used, options));
  if (!options.text && worded.length > 0) {
    const listed = worded.map((j) => quote(names[j])).join(", ");
    warnings.push(`no cell of ${listed} is a number, so it is kept in .text and not in .rows.`);
  }
  const numeric =
    options.columns?.map((choice, i) => findColumn(`columns[${i}]`, choice, names)) ??
    names.map((_, j) => j).filter((j) => !worded.includes(j));
  const positions = numeric.map((j) => used[j]);
  const notations = findNotations(sheet, body, positions, options, warnings);
  const missing = new Set(options.missing);
  const isMissing = (cell: string): boolean => missing.has(cell) || (missing.has("*") && /^\*+$/.test(cell));

  const words = worded.map((): string[] => []);
  const rows = body.map((row) => {
    const cells = sheet.cells(row);
    if (cells.length > width || (cells.length < width && width > 1 && sheet.separator === " ")) {
      throw raggedRow(sheet, layout, row);
    }
    worded.forEach((j, i) => words[i].push(unguard(String(cells[used[j]] ?? ""))));
    return positions.map((position, i) => {
      const cell = cells[position] ?? "";
      const value = missing.size > 0 && isMissing(String(cell)) ? NaN : parseNumber(cell, notations[i]);
      if (value !== undefined) return value;
      const column = header?.names[position] ? names[numeric[i]] : numeric[i];
      throw badCell(sheet, layout, { row, position, column }, notations[i]);
    });
  });
  warnOfRestart(layout, rows, warnings);
  return {
    columns: numeric.map((j) => names[j]),
    rows,
    units:
      header?.units &&
      positions.map((position) => header.units?.[position]?.replace(/^[([](.*)[)\]]$/, "$1") ?? ""),
    text: Object.fromEntries(worded.map((j, i) => [names[j], words[i]])),
  };
}
