/** The ways in which a number is written, and the choice between decimal points and decimal commas. */
import { KantorError, quote } from "../../core/errors.js";
import type { ReadTableOptions } from "./options.js";
import { type SheetCell, SPREADSHEET_ERROR } from "./sheet.js";

/** The decimal mark, and the marks that may stand between groups of three digits. */
export interface Notation {
  readonly decimal: "." | ",";
  readonly thousands: string;
}

/** A cell is `damaged` if it stands where a number was meant, but is none. */
export type CellKind = "empty" | "number" | "damaged" | "word";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const MINUS = /[\u2212\u2010-\u2014\ufe63\uff0d]/g;
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";

/** Marks that never are decimal: the no-break and thin spaces of SI, and the Swiss apostrophe. */
const SAFE_MARKS = "\u00a0\u2009\u202f'\u2019";

/** Sign, digits with their marks, and an exponent after e, Fortran's d or q, Mathematica's *^, or × 10^. */
const PARTS =
  /^([+-]?)([\d.,](?:[\d.,]|[ \u00a0\u2009\u202f'\u2019](?=\d))*)(?:(?:[edq]|\*\^| ?[×x*·] ?10\^)([+-]?\d+)|([+-][1-9]\d\d))?$/i;

/** Words that programs and people write for a value that they lack. */
const ABSENT = /^(?:n\/a|na|n\.a\.|null|none|nil|undefined|missing|[-?.\u2013\u2014]+|\*+|=.+)$/i;

/** The longest cell that may be a number. Arbitrary precision stays below it, and the patterns stay within their stack. */
const LONGEST_NUMBER = 10_000;

/** Sign, digits and exponent, in ASCII. Fortran leaves the letter out of an exponent of three digits. */
function partsOf(cell: string): [string, string, string] | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  const ascii = cell.replace(MINUS, "-").replace(/10([⁰¹²³⁴-⁹⁺⁻]+)$/, (_, raised: string) => {
    return `10^${Array.from(raised, (sign) => "0123456789+-"[SUPERSCRIPTS.indexOf(sign)]).join("")}`;
  });
  const [, sign, digits, exponent, bareExponent] = PARTS.exec(ascii) ?? [];
  if (digits === undefined || (bareExponent && !/^\d?[.,]\d+$/.test(digits))) return undefined;
  return [sign, digits, exponent ?? bareExponent ?? "0"];
}

function special(cell: string): number | undefined {
  const [, sign, infinite] = /^([+\-\u2212]?)(?:nan|(inf|infinity|∞))$/i.exec(cell) ?? [];
  if (sign === undefined) return undefined;
  if (!infinite) return NaN;
  return sign === "" || sign === "+" ? Infinity : -Infinity;
}

/** Digits with a decimal point and no other mark, or nothing if they break the rules of the notation. */
function plainDigits(digits: string, { decimal, thousands }: Notation): string | undefined {
  const [whole, fraction = "", ...rest] = digits.split(decimal);
  const isWhole = /^\d*$/.test(whole) || /^[1-9]\d{0,2}(\D)\d{3}(?:\1\d{3})*$/.test(whole);
  const isFraction = /^\d*$/.test(fraction) || /^(?:\d{3}\s)+\d{1,4}$/.test(fraction);
  const marks = (whole + fraction).match(/\D/g) ?? [];
  const isMarked = marks.every((mark) => thousands.includes(mark) || SAFE_MARKS.includes(mark));
  if (rest.length > 0 || !isWhole || !isFraction || !isMarked || whole + fraction === "") return undefined;
  return `${whole.replace(/\D/g, "")}.${fraction.replace(/\D/g, "")}`;
}

/** The number in a cell, correctly rounded, or nothing if it holds none that a double can. */
export function parseNumber(cell: SheetCell, notation: Notation): number | undefined {
  if (typeof cell === "number") return cell;
  let plain = notation.decimal === "." ? cell : cell.includes(".") ? "" : cell.replace(",", ".");
  if (!PLAIN.test(plain)) {
    const parts = partsOf(cell);
    if (!parts) return special(cell);
    const digits = plainDigits(parts[1], notation);
    if (digits === undefined) return undefined;
    plain = `${parts[0]}${digits}e${parts[2]}`;
  }
  const value = Number(plain);
  return Number.isFinite(value) ? value : undefined;
}

const WITH_POINT: Notation = { decimal: ".", thousands: ", " };
const WITH_COMMA: Notation = { decimal: ",", thousands: ". " };

/** What a cell is, whichever the notation. */
export function kindOf(cell: SheetCell): CellKind {
  if (typeof cell === "number") return "number";
  if (cell === "") return "empty";
  if ((parseNumber(cell, WITH_POINT) ?? parseNumber(cell, WITH_COMMA)) !== undefined) return "number";
  const isDamaged = /^[^\p{L}\d]{0,2}\d*[.,]\d|^[+-]?\d+e[+-]?\d|^\d{4}-\d\d-/iu.test(cell);
  return isDamaged || ABSENT.test(cell) || SPREADSHEET_ERROR.test(cell) ? "damaged" : "word";
}

/** The notation that the options fix, if they do. */
export function givenNotation({ decimal, thousands }: ReadTableOptions): Notation | undefined {
  const mark = decimal ?? (thousands === "," ? "." : thousands === "." ? "," : undefined);
  return mark && { decimal: mark, thousands: thousands ?? "" };
}

interface Witness {
  readonly cell: string;
  readonly line: number;
}

/** Finds the notation of a table from all its cells, since 1,234 alone could be a thousand times 1.234. */
export class NotationSurvey {
  #point?: Witness;
  #comma?: Witness;
  /** The first cell such as 1,234. */
  #doubtful?: Witness;
  /** The marks that were seen where only a thousands mark can stand, as in 1,234.5. */
  readonly #groupings = new Set<string>();

  see(cell: SheetCell, line: number): void {
    if (typeof cell === "number") return;
    const hasPoint = cell.includes(".");
    const hasComma = cell.includes(",");
    if ((!hasPoint || this.#point) && (!hasComma || this.#comma) && !(hasPoint && hasComma)) return;
    const withPoint = parseNumber(cell, WITH_POINT) !== undefined;
    const withComma = parseNumber(cell, WITH_COMMA) !== undefined;
    // Nobody groups the digits before an exponent.
    const isScientific = /\d[edq]/i.test(cell) && hasPoint !== hasComma;
    if (withPoint && withComma && !isScientific) {
      if (hasComma) this.#doubtful ??= { cell, line };
    } else if (withPoint && (!withComma || hasPoint)) {
      this.#point ??= { cell, line };
      if (hasComma) this.#groupings.add(",");
    } else if (withComma && hasComma) {
      this.#comma ??= { cell, line };
      if (hasPoint) this.#groupings.add(".");
    }
  }

  /** The notation. Semicolons between cells are the custom where the comma is decimal. */
  conclude(separator: string | undefined, warnings: string[]): Notation {
    const [point, comma, doubtful] = [this.#point, this.#comma, this.#doubtful];
    if (point && comma) {
      throw new KantorError(
        `line ${point.line} has a decimal point in ${quote(point.cell)}, but line ${comma.line} has a decimal comma in ` +
          `${quote(comma.cell)}; correct one of them, or name the character between cells with { separator }`,
      );
    }
    if (doubtful && !point && !comma) {
      const doubt = `line ${doubtful.line} has ${quote(doubtful.cell)}, whose comma may be decimal or mark thousands`;
      if (separator !== ";") throw new KantorError(`${doubt}; give { decimal: "," } or { thousands: "," }`);
      warnings.push(
        `${doubt}. Between semicolons it was taken as decimal; otherwise give { thousands: "," }.`,
      );
    }
    const decimal = comma || (doubtful && !point) ? "," : ".";
    return { decimal, thousands: [...this.#groupings].join("") };
  }
}
