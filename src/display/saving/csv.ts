/** Tables as comma-separated values, quoted as in RFC 4180. */
import { exactText } from "../format.js";
import type { FlatCell, FlatColumn } from "./flat-columns.js";

/** What a spreadsheet would run as a formula, and text that already starts with the mark that prevents it. */
const LIKE_FORMULA = /^(?:['\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** What a spreadsheet would turn into a number or a date, quoted or not: "007", "1e5", "3/2", "1-2". */
const LIKE_NUMBER = /^\s*[.,]?\d[\d.,:/%\s-]*(?:e[+-]?\d+)?$/i;

/** Excel takes a file without this mark to be in a legacy code page. */
const BYTE_ORDER_MARK = "\ufeff";

/** Text is quoted unless it is a plain word, so that no reader takes it for a comment or splits it. */
function quoted(text: string): string {
  return /^[\p{Letter}_][\p{Letter}\p{Number}_]*$/u.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}

/** The lines of a CSV file. Unless it is `verbatim`, an apostrophe keeps a spreadsheet from interpreting text. */
export function* csvLines(
  columns: readonly FlatColumn[],
  { hasHeader, verbatim }: { hasHeader: boolean; verbatim: boolean },
): Generator<string> {
  const field = (cell: FlatCell): string => {
    if (typeof cell === "number") return exactText(cell);
    if (typeof cell !== "string") return String(cell ?? "");
    return quoted(!verbatim && (LIKE_FORMULA.test(cell) || LIKE_NUMBER.test(cell)) ? `'${cell}` : cell);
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
