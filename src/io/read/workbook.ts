/** The rows of one sheet of an .xlsx workbook. */
import { createRequire } from "node:module";
import { crc32, inflateRawSync } from "node:zlib";
import type * as SheetJs from "@e965/xlsx";
import { KantorError, quote } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { checkChoice, checkInteger } from "../../core/options.js";
import { MEGABYTE } from "./file.js";
import { kindOf } from "./numbers.js";
import type { ReadTableOptions } from "./options.js";
import { commentIn, dropTrailing, isDecoration, type Row, type Sheet, type SheetCell } from "./sheet.js";

const library = lazy(() => createRequire(import.meta.url)("@e965/xlsx") as typeof SheetJs);

/** A lone cell far to the right makes its whole row count, so the cells need a limit of their own. */
const MOST_CELLS = 2e7;

/** A million rows of two numbers unpack to 108 MB, and take the library ten times as much memory. */
const MOST_UNPACKED_BYTES = 125 * MEGABYTE;

const TOO_LARGE = `the workbook unpacks to more than the limit of ${MOST_UNPACKED_BYTES / MEGABYTE} MB; save the sheet as CSV`;
const DAMAGED = "the workbook is damaged or cut short; save it again, as .xlsx or CSV";

const ZIP_DIRECTORY_END = Buffer.from("PK\x05\x06", "latin1");
const DEFLATED = 8;

/** Whether a file is a zip archive, as every workbook is. */
export function isZip(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 4) === "PK\x03\x04";
}

/**
 * The names in a zip archive, which must unpack within the size limit and match its checksums.
 * The sizes that it declares may be false, so each entry is unpacked.
 * The offsets are those of PKWARE's APPNOTE, 4.3.7, 4.3.12 and 4.3.16.
 */
function checkArchive(bytes: Buffer): string[] {
  const end = bytes.lastIndexOf(ZIP_DIRECTORY_END);
  let entry = bytes.readUInt32LE(end + 16);
  let room = MOST_UNPACKED_BYTES;
  return Array.from({ length: bytes.readUInt16LE(end + 8) }, () => {
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((at) => bytes.readUInt16LE(entry + at));
    const name = bytes.toString("utf8", entry + 46, entry + 46 + nameLength);
    const local = bytes.readUInt32LE(entry + 42);
    const content = bytes.subarray(
      local + 30 + bytes.readUInt16LE(local + 26) + bytes.readUInt16LE(local + 28),
    );
    const isDeflated = bytes.readUInt16LE(local + 8) === DEFLATED;
    const unpacked = isDeflated
      ? inflateRawSync(content, { maxOutputLength: Math.max(1, room) })
      : content.subarray(0, bytes.readUInt32LE(entry + 20));
    room -= unpacked.length;
    if (room < 0) throw new KantorError(TOO_LARGE);
    if (crc32(unpacked) !== bytes.readUInt32LE(entry + 16)) throw new KantorError(DAMAGED);
    entry += 46 + nameLength + extraLength + commentLength;
    return name;
  });
}

function openWorkbook(bytes: Buffer): SheetJs.WorkBook {
  try {
    if (!checkArchive(bytes).some((name) => /workbook\.xml$/i.test(name))) {
      throw new KantorError(
        "this zip archive is not an .xlsx workbook; unpack it, or save it as .xlsx or CSV",
      );
    }
    // With WTF, a sheet that cannot be parsed is an error and not an empty sheet.
    const settings = { cellDates: true, cellText: false, cellHTML: false, sheetStubs: true, WTF: true };
    return library().read(bytes, { type: "buffer", dense: true, ...settings });
  } catch (cause) {
    if (cause instanceof KantorError) throw cause;
    const isTooLarge = (cause as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE";
    throw new KantorError(isTooLarge ? TOO_LARGE : DAMAGED, { cause });
  }
}

/** The error values of a cell, by their codes in Excel. */
const ERRORS: Readonly<Record<number, string>> = {
  0x00: "#NULL!",
  0x07: "#DIV/0!",
  0x0f: "#VALUE!",
  0x17: "#REF!",
  0x1d: "#NAME?",
  0x24: "#NUM!",
  0x2a: "#N/A",
};

/** The stored value, whatever its format shows. A date, an error or a formula without a result becomes text. */
function valueOf(cell: SheetJs.CellObject | undefined): SheetCell {
  if (cell === undefined) return "";
  if (cell.f !== undefined && (cell.t === "z" || cell.v === undefined)) return `=${cell.f}`;
  if (cell.t === "e") return ERRORS[cell.v === undefined ? -1 : Number(cell.v)] ?? "#ERROR!";
  if (cell.t === "z" || cell.v === undefined) return "";
  if (cell.v instanceof Date) return cell.v.toJSON()?.slice(0, 19) ?? "#NUM!";
  if (typeof cell.v === "number") return Number.isFinite(cell.v) ? cell.v : "#NUM!";
  return String(cell.v).trim();
}

/** The cells of the rows that are not empty, by the row's number from 1. */
function cellsOf(sheet: SheetJs.WorkSheet | undefined): Map<number, SheetCell[]> {
  const data = (sheet?.["!data"] ?? []) as (SheetJs.CellObject | undefined)[][];
  const rows = new Map<number, SheetCell[]>();
  let count = 0;
  for (const [index, row] of Object.entries(data)) {
    count += row.length;
    if (count > MOST_CELLS) {
      throw new KantorError(
        `a sheet spans more than the limit of ${MOST_CELLS} cells; save the table as CSV`,
      );
    }
    rows.set(Number(index) + 1, dropTrailing(Array.from(row, valueOf)));
  }
  return rows;
}

function chooseSheet(
  { SheetNames: names, Sheets: sheets }: SheetJs.WorkBook,
  choice?: string | number,
): string {
  if (typeof choice === "string") return checkChoice("sheet", choice, names);
  if (choice !== undefined) return names[checkInteger("sheet", choice, 0, names.length - 1)];
  if (names.length === 1) return names[0];
  const hasNumber = (cells: SheetCell[]): boolean => cells.some((cell) => kindOf(cell) === "number");
  const filled = names.filter((name) => [...cellsOf(sheets[name]).values()].some(hasNumber));
  if (filled.length <= 1) return filled[0] ?? names[0];
  throw new KantorError(
    `the sheets ${filled.map((name) => quote(name)).join(", ")} all hold numbers; choose one, as in { sheet: ${quote(filled[0])} }`,
  );
}

/** Opens a workbook, and gives the rows of the sheet that holds the table. Hidden rows and columns are read too. */
export function workbookSheet(bytes: Buffer, options: ReadTableOptions): Sheet {
  const workbook = openWorkbook(bytes);
  const cells = cellsOf(workbook.Sheets[chooseSheet(workbook, options.sheet)]);
  const [from = 1, to = Infinity] = options.lines ?? [];
  const rows: Row[] = [];
  for (const [line, row] of cells) {
    const text = row.filter((cell) => cell !== "").join("  ");
    if (line < from || line > to || isDecoration(text)) continue;
    rows.push({ line, text, isComment: commentIn(text, options.comment) !== undefined });
  }
  const cellsIn = ({ line }: Row): SheetCell[] => cells.get(line) ?? [];
  return { rows, cells: cellsIn, namings: (row) => [cellsIn(row).map(String)], isQuotedApart: () => false };
}
