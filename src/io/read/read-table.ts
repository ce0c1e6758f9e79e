import { KantorError } from "../../core/errors.js";
import { checkText } from "../../display/checks.js";
import { readBody } from "./body.js";
import { DataTable } from "./data-table.js";
import { decode } from "./decode.js";
import { parseFile } from "./file.js";
import { findLayout } from "./layout.js";
import { checkReadOptions, type ReadTableOptions } from "./options.js";
import type { Sheet } from "./sheet.js";
import { textSheet } from "./text-sheet.js";
import { isZip, workbookSheet } from "./workbook.js";

/** Files that are often taken for tables, by their first bytes in hexadecimal. */
const FOREIGN_FORMATS = [
  ["d0cf11e0", "an .xls workbook, or one with a password; save it as .xlsx without one, or as CSV"],
  ["1f8b", "compressed with gzip; unpack it first"],
  ["934e554d5059", "a NumPy array; write it as text with numpy.savetxt"],
  ["255044462d", "a PDF; copy the table into a text file"],
];

function refuseOptions(options: ReadTableOptions, names: (keyof ReadTableOptions)[], kind: string): void {
  const name = names.find((each) => options[each] !== undefined);
  if (name) throw new KantorError(`this is ${kind}, to which ${name} does not apply; leave that option out`);
}

/** The rows in the content of a file, whichever its format. @internal */
export function openSheet(bytes: Buffer, options: ReadTableOptions, warnings: string[]): Sheet {
  if (isZip(bytes)) {
    refuseOptions(options, ["separator", "widths", "encoding"], "a workbook");
    return workbookSheet(bytes, options);
  }
  const foreign = FOREIGN_FORMATS.find(([start]) => bytes.toString("hex", 0, 8).startsWith(start));
  if (foreign) throw new KantorError(`this is ${foreign[1]}`);
  refuseOptions(options, ["sheet"], "a text file");
  const { text, guess } = decode(bytes, options.encoding);
  if (guess) {
    warnings.push(
      `the file is not UTF-8, and was read as ${guess}; if its names look wrong, give its { encoding }.`,
    );
  }
  return textSheet(text, options);
}

/** The table in the content of a file. @internal */
export function parseTable(bytes: Buffer, options: ReadTableOptions = {}): DataTable {
  const warnings: string[] = [];
  const sheet = openSheet(bytes, options, warnings);
  const layout = findLayout(sheet, options, warnings);
  const body = readBody(sheet, layout, options, warnings);
  const notes = layout.notes.map(({ text }) => text.trim());
  return new DataTable(body, notes, warnings);
}

/**
 * Reads a table of numbers from a text file or an .xlsx workbook, however it was saved: it finds the encoding, the
 * separator, the decimal mark and the header by itself. Where a file is ambiguous or a cell is not a number, the error
 * gives the line and the option that settles it. The limits are 250 MB and five million lines.
 *
 * @example
 * const data = readTable("h2.dat"); // { columns: ["r", "V"], rows: [[0.4, -0.12], …] }
 * const V = tabulated(data, { x: "r", y: "V" });
 */
export function readTable(path: string, options: ReadTableOptions = {}): DataTable {
  checkReadOptions(options);
  return parseFile(checkText("path", path), (bytes) => parseTable(bytes, options));
}
