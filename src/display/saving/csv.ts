/** Tables as comma-separated values, quoted as in RFC 4180. */
import { exactText } from "../format.js";
import type { FlatCell, FlatColumn } from "./flat-columns.js";

/** What a spreadsheet would run as a formula, and text that already starts with the mark that prevents it. */
const LIKE_FORMULA = /^(?:['\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** What a spreadsheet would turn into a number or a date, quoted or not: "007", "1e5", "3/2", "1-2". */
const LIKE_NUMBER = /^\s*[.,]?\d[\d.,:/%\s-]*(?:e[+-]?\d+)?$/i;

/** Excel takes a file without this mark to be in a legacy code page. */
const BYTE_ORDER_MARK = "\ufeff";

/** What a reader might split, trim, or take for a comment, a number or a missing value. */
const NEEDS_QUOTES = /[",;|\p{Control}]|^[\s#%!/\d.+-]|\s$|^$|^(?:nan|inf|infinity)$/iu;

/** The lines of a CSV file. Unless it is `verbatim`, an apostrophe keeps a spreadsheet from interpreting text. */
export function* csvLines(
  columns: readonly FlatColumn[],
  { hasHeader, verbatim }: { hasHeader: boolean; verbatim: boolean },
): Generator<string> {
  const field = (cell: FlatCell): string => {
    if (typeof cell === "number") return exactText(cell);
    if (typeof cell !== "string") return String(cell ?? "");
    const text = !verbatim && (LIKE_FORMULA.test(cell) || LIKE_NUMBER.test(cell)) ? `'${cell}` : cell;
    // In a file without commas, a space would pass for the separator.
    const isQuoted = NEEDS_QUOTES.test(text) || (columns.length === 1 && text.includes(" "));
    return isQuoted ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const isBeyondAscii = (cell: FlatCell): boolean => typeof cell === "string" && /\P{ASCII}/u.test(cell);
  const needsMark = columns.some(({ name, cells }) => isBeyondAscii(name) || cells.some(isBeyondAscii));
  let start = needsMark && !verbatim ? BYTE_ORDER_MARK : "";
  if (columns.length === 0) return;
  for (let row = hasHeader ? -1 : 0; row < columns[0].cells.length; row++) {
    const line = columns.map(({ name, cells }) => field(row < 0 ? name : cells[row])).join(",");
    // Readers skip an empty line.
    yield start + (line || '""');
    start = "";
  }
}
