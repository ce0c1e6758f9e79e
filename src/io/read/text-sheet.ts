/** The rows of a text file. */
import { KantorError } from "../../core/errors.js";
import { type Field, fieldsOf, spacedNamings, splitFixed, splitLine } from "./fields.js";
import { splitLines } from "./file.js";
import { kindOf } from "./numbers.js";
import type { ReadTableOptions } from "./options.js";
import { findSeparator, sampleRows } from "./separator.js";
import { commentIn, isDecoration, type Row, type Sheet } from "./sheet.js";

/** A quote that stays open for more lines than this is a stray one. */
const MOST_LINES_IN_CELL = 100;

/** A remark after the last number of a row. */
const END_COMMENT = /(?<=[\d.][,;]?)\s+(?:#(?![\p{Lu}/0]{2})|!|\/\/|% \p{L})/u;

/** How CSV tells an empty cell in a single column from an empty line. */
const LONE_EMPTY_CELL = '""';

const hasOddQuotes = (line: string): boolean => line.includes('"') && line.split('"').length % 2 === 0;

/** The last line of the row that starts at `first`. It is a later one if a quoted cell holds a line break. */
function lastLineOf(lines: readonly string[], first: number): number {
  if (!hasOddQuotes(lines[first]) || !/(?:^|[,;\t])"/.test(lines[first])) return first;
  const following = lines.slice(first + 1, first + MOST_LINES_IN_CELL);
  const closing = following.findIndex(hasOddQuotes);
  return closing >= 0 && /"(?:$|[,;\t])/.test(following[closing]) ? first + 1 + closing : first;
}

/** A row without the remark at its end. Within quotes no remark starts. */
function withoutRemark(text: string): string {
  if (!/\s[#!/%]/.test(text)) return text;
  const afterQuotes = text.lastIndexOf('"') + 1;
  const start = text.slice(afterQuotes).search(END_COMMENT);
  return start < 0 ? text : text.slice(0, afterQuotes + start);
}

function rowsOf(text: string, options: ReadTableOptions): Row[] {
  const { lines, ends } = splitLines(text);
  const [from = 1, to = Infinity] = options.lines ?? [];
  const rows: Row[] = [];
  for (let i = from - 1; i < Math.min(to, lines.length); i++) {
    const line = i + 1;
    const comment = commentIn(lines[i], options.comment);
    let whole = lines[i];
    if (whole.includes("\0")) {
      throw new KantorError(
        `line ${line} holds zero bytes, so this is not text; save it as CSV or .xlsx, or give its { encoding }`,
      );
    }
    const last = comment === undefined ? lastLineOf(lines, i) : i;
    while (i < last) whole += ends[i] + lines[++i];
    if (isDecoration(comment ?? whole) && whole !== LONE_EMPTY_CELL) continue;
    const isComment = comment !== undefined;
    rows.push({ line, text: isComment ? whole : withoutRemark(whole), isComment });
  }
  return rows;
}

/** Cuts a text into rows, and finds how their cells are separated. */
export function textSheet(text: string, options: ReadTableOptions): Sheet {
  let rows = rowsOf(text, options);
  // Excel lets a first line such as sep=; name the separator.
  const declared = /^"?sep=(.)"?[,;\s]*$/i.exec(rows[0]?.text ?? "")?.[1];
  if (declared !== undefined) rows.shift();
  const { widths } = options;
  const separator = widths ? undefined : (options.separator ?? declared ?? findSeparator(rows, options));
  if (separator !== " ") rows = rows.filter((row) => row.text !== LONE_EMPTY_CELL);
  const split = (line: string): string[] =>
    widths ? splitFixed(line, widths) : splitLine(line, separator ?? " ");

  return {
    rows,
    separator,
    isDeclared: (options.separator ?? declared) !== undefined,
    cells: (row) => split(row.text),
    namings(row) {
      const line = commentIn(row.text, options.comment)?.trimStart() ?? row.text;
      const spaced = spacedNamings(line);
      if (separator === " ") return [...spaced, splitLine(line, ",")];
      if (widths) return [...spaced, split(line)];
      // A name may itself start like a comment, as "#" and "% error" do.
      if (!row.isComment) return [split(line)];
      return line.startsWith(separator ?? " ")
        ? [split(row.text)]
        : [split(line), split(row.text), ...spaced];
    },
    isQuotedApart(row) {
      if (separator === undefined || !row.text.includes('"')) return false;
      const others = sampleRows(rows.filter(({ line }) => line > row.line));
      const below = others.map((other) => fieldsOf(other.text, separator));
      // Quotes that a decimal comma needs tell nothing.
      const isApart = ({ text, isQuoted }: Field, j: number): boolean =>
        isQuoted &&
        !(kindOf(text) === "number" && text.includes(",")) &&
        below.every((fields) => !fields[j]?.isQuoted);
      const isName = (field: Field, j: number): boolean =>
        ["word", "empty"].includes(kindOf(field.text)) || isApart(field, j);
      return below.length > 0 && fieldsOf(row.text, separator).every(isName);
    },
  };
}
