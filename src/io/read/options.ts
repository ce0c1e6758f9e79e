import { KantorError, quote } from "../../core/errors.js";
import { checkChoice, checkInteger, checkOptions } from "../../core/options.js";
import { checkList, checkOptionalText, checkText } from "../../display/checks.js";
import type { ColumnChoice } from "../table-points.js";

/** Options of `readTable`. Most files need none, and an error names the one that a file needs. Lines count from 1. */
export interface ReadTableOptions {
  /** The columns of numbers to read, in this order, by name or by position from 0. By default all. */
  readonly columns?: readonly ColumnChoice[];
  /** Columns that hold words. They are left out of `rows`, and kept in the table's `text`. Last columns need no mention. */
  readonly text?: readonly ColumnChoice[];
  /** Cells to read as NaN, such as `["", "n/a"]`. "*" stands for Fortran's overflow of any width. */
  readonly missing?: readonly string[];
  /** The first line to read, and the last if it is not the file's. */
  readonly lines?: readonly number[];
  /** The line that names the columns, or false if none does. */
  readonly header?: number | false;
  /** What starts a comment line, besides #, %, ! and //. */
  readonly comment?: string;
  /** The character between cells. " " is any run of spaces and tabs. */
  readonly separator?: string;
  /** The widths of fixed fields in characters, as in a Fortran format, in place of a separator. */
  readonly widths?: readonly number[];
  /** The decimal mark. */
  readonly decimal?: "." | ",";
  /** The mark between groups of three digits. */
  readonly thousands?: "," | "." | " ";
  /** The encoding of a text file, such as "windows-1250" or "shift_jis". */
  readonly encoding?: string;
  /** The sheet of a workbook, by name or by position from 0. Needed if several hold numbers. */
  readonly sheet?: string | number;
}

const OPTION_NAMES: (keyof ReadTableOptions)[] = [
  "columns",
  "text",
  "missing",
  "lines",
  "header",
  "comment",
  "separator",
  "widths",
  "decimal",
  "thousands",
  "encoding",
  "sheet",
];

function checkLines(lines: unknown): void {
  const ends = checkList("lines", lines);
  if (ends.length < 1 || ends.length > 2) {
    throw new KantorError(`lines must be [first] or [first, last], but is ${quote(lines)}`);
  }
  const first = checkInteger("lines[0]", ends[0]);
  if (ends.length === 2 && ends[1] !== Infinity) checkInteger("lines[1]", ends[1], first);
}

/** Checks all that can be checked without the file. */
export function checkReadOptions(options: ReadTableOptions): void {
  checkOptions("readTable", options, OPTION_NAMES);
  const { header, comment, separator, widths, decimal, thousands } = options;
  checkList("columns", options.columns ?? []);
  checkList("text", options.text ?? []);
  checkList("missing", options.missing ?? []).forEach((cell, i) => checkText(`missing[${i}]`, cell));
  checkList("widths", widths ?? []).forEach((width, i) => checkInteger(`widths[${i}]`, width));
  checkOptionalText("encoding", options.encoding);
  if (options.lines !== undefined) checkLines(options.lines);
  if (header !== undefined && header !== false && !(Number.isInteger(header) && header >= 1)) {
    throw new KantorError(`header must be the number of a line, from 1, or false, but is ${quote(header)}`);
  }
  if (checkOptionalText("comment", comment)?.trim() === "") {
    throw new KantorError(`comment must be what starts a comment, such as "C", but is ${quote(comment)}`);
  }
  if (separator !== undefined && !/^[^\d".+\-\r\n]$/.test(checkText("separator", separator))) {
    throw new KantorError(
      `separator must be one character that is no part of a number, such as ";", "\\t" or " ", but is ${quote(separator)}`,
    );
  }
  if (separator !== undefined && widths !== undefined) {
    throw new KantorError("give either separator or widths, not both");
  }
  if (decimal !== undefined) checkChoice("decimal", decimal, [".", ","]);
  if (thousands !== undefined && checkChoice("thousands", thousands, [",", ".", " "]) === decimal) {
    throw new KantorError(`decimal and thousands must differ, but both are ${quote(decimal)}`);
  }
}
