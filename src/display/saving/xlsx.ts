/** Tables as workbooks of one sheet (Office Open XML). Unlike CSV, a workbook says which cells are text. */
import { KantorError } from "../../core/errors.js";
import { escapeHtml } from "../escape.js";
import { exactText } from "../format.js";
import { bytesOf } from "./files.js";
import type { FlatCell, FlatColumn } from "./flat-columns.js";
import { zip } from "./zip.js";

/** The size of a sheet in Excel. */
const MOST_ROWS = 2 ** 20;
const MOST_COLUMNS = 2 ** 14;

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const MEDIA = "application/vnd.openxmlformats";

function relation(type: string, target: string): string {
  const link = `<Relationship Id="rId1" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${link}</Relationships>`;
}

const PARTS = {
  "[Content_Types].xml": [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    `<Default Extension="rels" ContentType="${MEDIA}-package.relationships+xml"/>`,
    `<Override PartName="/xl/workbook.xml" ContentType="${MEDIA}-officedocument.spreadsheetml.sheet.main+xml"/>`,
    `<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${MEDIA}-officedocument.spreadsheetml.worksheet+xml"/>`,
    "</Types>",
  ],
  "_rels/.rels": [relation("officeDocument", "xl/workbook.xml")],
  "xl/_rels/workbook.xml.rels": [relation("worksheet", "worksheets/sheet1.xml")],
  "xl/workbook.xml": [
    `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}">`,
    '<sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>',
  ],
};

/** A, B, … Z, AA, … */
function columnLetters(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : columnLetters(Math.floor(index / 26) - 1) + last;
}

function cellXml(place: string, cell: FlatCell): string {
  if (cell === null || cell === undefined) return "";
  if (typeof cell === "boolean") return `<c r="${place}" t="b"><v>${Number(cell)}</v></c>`;
  if (typeof cell === "number" && Number.isFinite(cell)) {
    return `<c r="${place}"><v>${exactText(cell)}</v></c>`;
  }
  // A character that XML forbids is written _xHHHH_, and so is the underscore of text that looks like that.
  const text = escapeHtml(String(cell)).replace(
    /(?![\t\n])[\p{Control}\ufffe\uffff]|_(?=x[\da-fA-F]{4}_)/gu,
    (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );
  return `<c r="${place}" t="inlineStr"><is><t xml:space="preserve">${text}</t></is></c>`;
}

function* sheetLines(columns: readonly FlatColumn[], rows: number): Generator<string> {
  const letters = columns.map((_, j) => columnLetters(j));
  yield `${DECLARATION}<worksheet xmlns="${MAIN}"><sheetData>`;
  for (let row = 1; row <= rows; row++) {
    const entries = columns.map(({ name, cells }, j) =>
      cellXml(letters[j] + row, row === 1 ? name : cells[row - 2]),
    );
    yield `<row r="${row}">${entries.join("")}</row>`;
  }
  yield "</sheetData></worksheet>";
}

/** The bytes of an .xlsx file whose first row holds the names. */
export function workbook(columns: readonly FlatColumn[]): Uint8Array {
  const rows = 1 + (columns[0]?.cells.length ?? 0);
  if (rows > MOST_ROWS || columns.length > MOST_COLUMNS) {
    throw new KantorError(
      `A sheet holds ${MOST_ROWS} rows of ${MOST_COLUMNS} cells, but this table has ${rows} of ${columns.length}; save it as .csv or .npz`,
    );
  }
  const parts = Object.entries(PARTS).map(([name, lines]) => [name, bytesOf([DECLARATION, ...lines])]);
  return zip(
    { ...Object.fromEntries(parts), "xl/worksheets/sheet1.xml": bytesOf(sheetLines(columns, rows)) },
    1,
  );
}
