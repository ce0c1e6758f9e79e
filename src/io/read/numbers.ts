/** The ways in which a number is written. */
import { type SheetCell, SPREADSHEET_ERROR } from "./sheet.js";

/** The decimal mark, and the marks that may stand between groups of three digits. */
export interface Notation {
  readonly decimal: "." | ",";
  readonly thousands: string;
}

/** A cell is `damaged` if it stands where a number was meant, but is none. */
export type CellKind = "empty" | "number" | "damaged" | "word";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const FORTRAN_DOUBLE = /^[+-]?\d*\.\d+[dD][+-]?\d+$/;
const MINUS = /[\u2212\u2010-\u2014\ufe63\uff0d]/g;
const FULL_WIDTH = /[０-９．＋Ｅｅ]/g;
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";

/** Marks that never are decimal: the no-break and thin spaces of SI, and the Swiss apostrophe. */
const SAFE_MARKS = "\u00a0\u2009\u202f'\u2019";

/** Sign, digits with their marks, and an exponent after e, Fortran's d or q, Mathematica's *^, or × 10^. */
const PARTS =
  /^([+-]?)([\d.,](?:[\d.,]|[ \u00a0\u2009\u202f'\u2019](?=\d))*)(?:(?:[edq]|\*\^| ?[×x*·] ?10\^)([+-]?\d+)|([+-][1-9]\d\d))?$/i;

/** Words that programs and people write for a value that they lack. */
const ABSENT = /^(?:n\/a|n\.a\.|null|none|nil|undefined|missing|[-?.\u2013\u2014]+|\*+|=.+)$/i;

/** The longest cell that may be a number. Arbitrary precision stays below it, and the patterns stay within their stack. */
const LONGEST_NUMBER = 10_000;

/** Sign, digits and exponent, in ASCII. Fortran leaves the letter out of an exponent of three digits. */
function partsOf(cell: string): [string, string, string] | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  const ascii = cell
    .replace(MINUS, "-")
    .replace(FULL_WIDTH, (sign) => sign.normalize("NFKC"))
    .replace(/10([⁰¹²³⁴-⁹⁺⁻]+)$/, (_, raised: string) => {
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
  if (FORTRAN_DOUBLE.test(plain)) plain = plain.replace(/d/i, "e");
  else if (!PLAIN.test(plain)) {
    const parts = partsOf(cell);
    if (!parts) return special(cell);
    const digits = plainDigits(parts[1], notation);
    if (digits === undefined) return undefined;
    plain = `${parts[0]}${digits}e${parts[2]}`;
  }
  const value = Number(plain);
  return Number.isFinite(value) ? value : undefined;
}

/** The two notations, each with every mark that it allows. */
export const WITH_POINT: Notation = { decimal: ".", thousands: ", " };
export const WITH_COMMA: Notation = { decimal: ",", thousands: ". " };

/** What a cell is, whichever the notation. */
export function kindOf(cell: SheetCell): CellKind {
  if (typeof cell === "number") return "number";
  if (cell === "") return "empty";
  if ((parseNumber(cell, WITH_POINT) ?? parseNumber(cell, WITH_COMMA)) !== undefined) return "number";
  const isDamaged = /^[^\p{L}\d]{0,2}\d*[.,]\d|^[+-]?\d+e[+-]?\d|^\d{4}-\d\d-/iu.test(cell);
  return isDamaged || ABSENT.test(cell) || cell === "NA" || SPREADSHEET_ERROR.test(cell) ? "damaged" : "word";
}
