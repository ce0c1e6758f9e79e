/** Writes the cells of one column in a common notation, aligned. */
import { type ComplexLike, isComplexLike } from "../core/complex.js";
import {
  alignNumbers,
  type Digits,
  formatError,
  formatNumber,
  isExtreme,
  type NumberFormat,
} from "./format.js";
import type { Cell } from "./table-data.js";
import type { WrittenColumn } from "./typeset.js";

/** A column with at least this share of very small or large numbers has exponents throughout. */
const SCIENTIFIC_SHARE = 1 / 3;

/** Writes the real or the imaginary parts of a column. Cells that have no such part are undefined. */
function writeParts(parts: readonly (number | undefined)[], formats: readonly NumberFormat[]): string[] {
  const significant = parts.filter((part, i) => Math.abs(part ?? 0) > (formats[i].error || 0)) as number[];
  const scientific =
    formats.every((format) => format.scientific !== false) &&
    significant.length > 0 &&
    significant.filter(isExtreme).length >= SCIENTIFIC_SHARE * significant.length;
  const isWhole = parts.every((part) => part === undefined || Number.isSafeInteger(part));
  return parts.map((part, i) => {
    if (part === undefined) return "";
    const { digits, error } = formats[i];
    return formatNumber(
      part,
      isWhole && digits !== "all" ? { error } : { digits, error, scientific: scientific && !isWhole },
    );
  });
}

function writeImaginary(
  numbers: readonly (ComplexLike | undefined)[],
  formats: readonly NumberFormat[],
): string[] {
  const parts = numbers.map((number) => (typeof number === "object" ? number.im : undefined));
  const sizes = writeParts(
    parts.map((part) => part && Math.abs(part)),
    formats,
  );
  const texts = parts.map((part, i) => (part === undefined ? "" : ` ${part < 0 ? "-" : "+"} ${sizes[i]}i`));
  const width = texts.reduce((most, text) => Math.max(most, text.length), 0);
  return texts.map((text) => text.padEnd(width));
}

/**
 * A column of any cells. Each number has no more than `digits`, and none that its error denies. In a
 * matrix each entry chooses its own notation, so that equal entries of different columns look equal.
 */
export function writeColumn(
  header: string,
  cells: readonly Cell[],
  digits?: Digits,
  errors?: readonly (number | undefined)[],
  isMatrix = false,
): WrittenColumn {
  const numbers = cells.map((cell) => (isComplexLike(cell) ? cell : undefined));
  const words = cells.map((cell) => (isComplexLike(cell) ? "" : String(cell ?? "")));
  if (numbers.every((number) => number === undefined)) return { header, cells: words, isNumeric: false };

  const formats = cells.map((_, row) => ({
    digits,
    error: errors?.[row],
    scientific: isMatrix ? false : undefined,
  }));
  const realParts = numbers.map((number) => (typeof number === "object" ? number.re : number));
  const real = alignNumbers(writeParts(realParts, formats).map((text, row) => text || words[row]));
  const imaginary = writeImaginary(numbers, formats);
  return { header, cells: real.map((text, row) => text + imaginary[row]), isNumeric: true };
}

/** A column of errors, each rounded up to one digit unless all digits are wanted. */
export function writeErrors(header: string, errors: readonly Cell[], digits?: Digits): WrittenColumn {
  if (digits === "all") return writeColumn(header, errors, digits);
  const texts = errors.map((error) => (typeof error === "number" ? formatError(error) : String(error ?? "")));
  return { header, cells: alignNumbers(texts), isNumeric: true };
}
