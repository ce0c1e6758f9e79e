/** Says why a row or a cell cannot be read, and which option settles it. */
import { counted, KantorError, quote } from "../../core/errors.js";
import type { Layout } from "./layout.js";
import { kindOf, type Notation, parseNumber } from "./numbers.js";
import { type Row, type Sheet, type SheetCell, SPREADSHEET_ERROR } from "./sheet.js";

const WIDTHS = "give the fields of its format, as in { widths: [10, 14] }";

/** What else a row that does not fit may be: a title, a header, a footer, or the start of another table. */
function otherRoles({ body, header }: Layout, row: Row): string {
  if (row === body[0]) {
    const asHeader = header ? "" : `if the line names the columns, give { header: ${row.line} }; `;
    return `${asHeader}to start after it, give { lines: [${row.line + 1}] }`;
  }
  const before = `{ lines: [${header?.rows[0].line ?? body[0].line}, ${row.line - 1}] }`;
  if (row === body.at(-1)) return `to end before it, give ${before}`;
  return `if another table starts there, choose ${before} or { lines: [${row.line}] }; if it is a remark, give its start as { comment }`;
}

/** The error for a row with too many cells, or with too few to tell which is missing. */
export function raggedRow(sheet: Sheet, layout: Layout, row: Row): KantorError {
  const { length } = sheet.cells(row);
  const hints = [
    ...(sheet.separator === " " ? [`if fields are blank or touch, ${WIDTHS}`] : []),
    ...(sheet.separator === "," ? ["a number that holds a comma needs quotes"] : []),
    otherRoles(layout, row),
  ];
  return new KantorError(
    `line ${row.line} has ${counted(length, "cell")}, but the table has ${layout.width}: ` +
      `${quote(row.text.trim())}; ${hints.join("; ")}`,
  );
}

function causeOf(cell: string, { decimal }: Notation): string | undefined {
  const asMissing = (spelling: string): string => `to read it as NaN, give { missing: [${quote(spelling)}] }`;
  if (cell === "") return `is empty; ${asMissing("")}`;
  if (/^\*+$/.test(cell)) {
    return `is ${quote(cell)}, a number too wide for its Fortran format; ${asMissing("*")}`;
  }
  if (SPREADSHEET_ERROR.test(cell)) return `holds the spreadsheet error ${cell}; ${asMissing(cell)}`;
  if (cell.startsWith("=")) {
    return `holds the formula ${quote(cell)} without its result; open the file in a spreadsheet program and save it`;
  }
  if (/^\d{4}-\d\d-\d\dT/.test(cell)) {
    return `holds the date ${cell}; if a number was meant, type it again in a cell that is formatted as one`;
  }
  for (const thousands of [",", ".", " "].filter((mark) => mark !== decimal)) {
    if (parseNumber(cell, { decimal, thousands }) === undefined) continue;
    const other = thousands === " " ? 'if it holds two cells, { separator: " " }' : "otherwise correct it";
    return `is ${quote(cell)}; if the ${quote(thousands)} groups digits, give { thousands: ${quote(thousands)} }; ${other}`;
  }
  if (kindOf(cell) === "number") {
    return `is ${quote(cell)}, but the decimal mark is ${quote(decimal)}; correct it, or give another { decimal }`;
  }
  if (/^[+-]?[\d.,]+(?:[edq]\+?|\+)\d{3,}$/i.test(cell)) {
    return `is ${quote(cell)}, beyond the largest double, 1.8e308; ${asMissing(cell)}`;
  }
  if (/^[-\d*]*\.\d[-+\ded]*[.*]/i.test(cell)) {
    return `is ${quote(cell)}, which is not a number; if fields run together, ${WIDTHS}`;
  }
  return undefined;
}

/** The error for a cell that is not a number. `name` is that of its column, if the header gives one. */
export function badCell(
  sheet: Sheet,
  layout: Layout,
  place: { readonly row: Row; readonly position: number; readonly column: string | number },
  notation: Notation,
): KantorError {
  const { row, position, column } = place;
  const cellOf = (other: Row): SheetCell => sheet.cells(other)[position] ?? "";
  const cell = String(cellOf(row));
  const where = `line ${row.line}, column ${quote(column)}`;
  const asText = `to keep the column as text, give { text: [${quote(column)}] }`;
  const cause = causeOf(cell, notation);
  const isText = !layout.body.some((other) => kindOf(cellOf(other)) === "number");
  const isTop = row === layout.body[0] && !layout.header;
  const others = isText
    ? ["to leave the column out, choose the others with { columns }"]
    : isTop
      ? [otherRoles(layout, row)]
      : [];
  if (cause) return new KantorError([`${where} ${cause}`, ...others].join("; "));
  const remedies = isText
    ? [asText, "or choose the others with { columns }"]
    : [`correct it, or read it as NaN with { missing: [${quote(cell)}] }`];
  const isOdd =
    row === layout.body[0] || row === layout.body.at(-1) || kindOf(sheet.cells(row)[0]) === "word";
  if (!isText && isOdd) remedies.push(otherRoles(layout, row));
  return new KantorError(`${where} is ${quote(cell)}, which is not a number; ${remedies.join("; ")}`);
}
