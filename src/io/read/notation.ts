/** Chooses between decimal points and decimal commas from all the cells, since 1,234 alone may mean two things. */
import { KantorError, quote } from "../../core/errors.js";
import { type Notation, parseNumber, WITH_COMMA, WITH_POINT } from "./numbers.js";
import type { ReadTableOptions } from "./options.js";
import type { Row, Sheet } from "./sheet.js";

/** A cell that shows something, and its line. */
interface Witness {
  readonly cell: string;
  readonly line: number;
}

/** The first cell of each kind in a column, or in a table. */
interface Evidence {
  /** Such as 0.5, whose point can only be decimal. */
  point?: Witness;
  /** Such as 0,5. */
  comma?: Witness;
  /** Such as 1,234. */
  doubtful?: Witness;
  /** Such as 1,234.5 or 1.234.567, with a mark that can only group digits. */
  grouped?: Witness;
}

function see(evidence: Evidence, cell: string, line: number): void {
  const hasPoint = cell.includes(".");
  const hasComma = cell.includes(",");
  if ((!hasPoint || evidence.point) && (!hasComma || evidence.comma) && !(hasPoint && hasComma)) return;
  const withPoint = parseNumber(cell, WITH_POINT) !== undefined;
  const withComma = parseNumber(cell, WITH_COMMA) !== undefined;
  // Nobody groups the digits before an exponent.
  const isScientific = /\d[edq]/i.test(cell) && hasPoint !== hasComma;
  if (withPoint && withComma && !isScientific) {
    if (hasComma) evidence.doubtful ??= { cell, line };
  } else if (withPoint && (!withComma || hasPoint)) {
    evidence.point ??= { cell, line };
    if (hasComma) evidence.grouped ??= { cell, line };
  } else if (withComma && hasComma) {
    evidence.comma ??= { cell, line };
    if (hasPoint) evidence.grouped ??= { cell, line };
  }
}

/** Semicolons between cells are the custom where the comma is decimal, so with them a doubt `mayPass`. */
function conclude(
  { point, comma, doubtful, grouped }: Evidence,
  mayPass: boolean,
  warnings: string[],
): Notation {
  if (point && comma) {
    throw new KantorError(
      `line ${point.line} has a decimal point in ${quote(point.cell)}, but line ${comma.line} has a decimal comma in ` +
        `${quote(comma.cell)}; correct one of them, or name the character between cells with { separator }`,
    );
  }
  if (doubtful && !point && !comma) {
    const doubt = `line ${doubtful.line} has ${quote(doubtful.cell)}, whose comma may be decimal or mark thousands`;
    if (!mayPass) throw new KantorError(`${doubt}; give { decimal: "," } or { thousands: "," }`);
    warnings.push(`${doubt}. Between semicolons it was taken as decimal; otherwise give { thousands: "," }.`);
  }
  if (comma || (doubtful && !point)) return { decimal: ",", thousands: grouped ? "." : "" };
  return { decimal: ".", thousands: grouped ? "," : "" };
}

function survey(
  sheet: Sheet,
  body: readonly Row[],
  positions: readonly number[],
  warnings: string[],
): Notation[] {
  const columns = positions.map((): Evidence => ({}));
  const commaInCell = sheet.separator === "," ? /["“„]/ : /,/;
  for (const row of body.some(({ text }) => commaInCell.test(text)) ? body : []) {
    const cells = sheet.cells(row);
    positions.forEach((position, j) => {
      const cell = cells[position];
      if (typeof cell === "string") see(columns[j], cell, row.line);
    });
  }
  const whole = columns.reduceRight((later, column) => ({ ...later, ...column }), {});
  // Between spaces, a column such as 2,5 beside decimal points is more likely two columns.
  if (!whole.point || !whole.comma || sheet.separator === " ") {
    const notation = conclude(whole, sheet.separator === ";", warnings);
    return positions.map(() => notation);
  }
  warnings.push(
    `line ${whole.point.line} has ${quote(whole.point.cell)} and line ${whole.comma.line} has ${quote(whole.comma.cell)}, ` +
      "so each column was read with its own decimal mark.",
  );
  return columns.map((column) => conclude(column, false, warnings));
}

/** The notation of the cells at each of these positions. */
export function findNotations(
  sheet: Sheet,
  body: readonly Row[],
  positions: readonly number[],
  options: ReadTableOptions,
  warnings: string[],
): Notation[] {
  const { thousands = "", decimal = thousands === "," ? "." : thousands === "." ? "," : undefined } = options;
  const notations = decimal
    ? positions.map(() => ({ decimal, thousands }))
    : survey(sheet, body, positions, warnings);
  // Beside tabs a space may be a separator itself. Elsewhere it can only group digits.
  const spaceGroups = thousands === " " || (sheet.separator !== "\t" && !options.widths);
  return notations.map((notation) => ({
    ...notation,
    thousands: notation.thousands + (spaceGroups ? " " : ""),
  }));
}
