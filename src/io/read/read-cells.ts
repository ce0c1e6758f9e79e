import { KantorError, quote } from "../../core/errors.js";
import { findNotation } from "./body.js";
import { parseFile } from "./file.js";
import { unguard } from "./header.js";
import { kindOf, parseNumber } from "./numbers.js";
import { openSheet } from "./read-table.js";
import type { SheetCell } from "./sheet.js";

/**
 * A table in which any cell may be text, in any dialect that `readTable` knows. With no numbers to go by, the first
 * line that is not a comment is the header. A cell is a number if it can be read as one, and "" if it is empty.
 */
export function readCells(path: string): { columns: string[]; rows: SheetCell[][] } {
  return parseFile(path, (bytes) => {
    const sheet = openSheet(bytes, {}, []);
    const [header, ...body] = sheet.rows.filter(({ isComment }) => !isComment);
    if (body.length === 0) throw new KantorError("it must hold a line of names and at least one row");
    const columns = sheet.cells(header).map((name) => unguard(String(name)));
    const notation = findNotation(sheet, body, [...columns.keys()], {}, []);
    const rows = body.map((row) => {
      const cells = sheet.cells(row);
      if (cells.length > columns.length || (cells.length < columns.length && sheet.separator === " ")) {
        throw new KantorError(
          `line ${row.line} has ${cells.length} cells, but line ${header.line} has ${columns.length} names; ` +
            "put quotes around a cell that holds the separator",
        );
      }
      return columns.map((name, j) => {
        const cell = cells[j] ?? "";
        const value = parseNumber(cell, notation);
        if (value !== undefined || kindOf(cell) !== "number") return value ?? unguard(String(cell));
        throw new KantorError(
          `line ${row.line}, column ${quote(name)} is ${quote(cell)}, but the decimal mark is ${quote(notation.decimal)}; correct it`,
        );
      });
    });
    return { columns, rows };
  });
}
