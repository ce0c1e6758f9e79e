/** Tables as LaTeX that needs no package. */
import type { WrittenColumn, WrittenTable } from "../typeset.js";
import { latexText } from "./latex-text.js";

/** A real or complex number as `formatNumber` writes it, split before its decimal point. */
const NUMBER = /^(-?\d+)((?:\.\d+)?(?:e[+-]?\d+)?(?: +[+-] [\d.]+(?:e[+-]?\d+)?i)?)$/;

function mathematics(text: string): string {
  const set = text
    .replace(/i$/, "\\,\\mathrm{i}")
    .replace(/ +/g, "")
    .replace(/e\+?(-?\d+)/g, "{\\times}10^{$1}");
  return set === "" ? "" : `$${set}$`;
}

/** A column of numbers is two columns that meet at the decimal point, and text in it spans both. */
function cellLatex({ isNumeric }: WrittenColumn, cell: string, isHeader: boolean): string {
  const text = cell.trim();
  const parts = isNumeric && !isHeader ? NUMBER.exec(text) : null;
  // Without something before it, the sign of an imaginary part would be spaced as a prefix.
  if (parts) return `${mathematics(parts[1])}&${mathematics(parts[2]).replace(/^\$(?=[+-])/, "${}")}`;
  if (isNumeric) return `\\multicolumn{2}{c}{${latexText(text)}}`;
  // The \\ of the row above would take a bracket or a star for its own argument.
  return latexText(text).replace(/^[[*]/, "{$&}");
}

/** The lines of a `tabular`, inside a `table` if there is a caption or a note. */
export function* latexLines({ caption, columns, notes = [] }: WrittenTable): Generator<string> {
  const isFloat = caption !== undefined || notes.length > 0;
  if (isFloat) yield* ["\\begin{table}", "\\centering"];
  if (caption !== undefined) yield `\\caption{${latexText(caption)}}`;
  yield `\\begin{tabular}{${columns.map(({ isNumeric }) => (isNumeric ? "r@{}l" : "l")).join(" ") || "l"}}`;
  yield "\\hline";
  yield `${columns.map((column) => cellLatex(column, column.header, true)).join(" & ")} \\\\`;
  yield "\\hline";
  for (let row = 0; row < (columns[0]?.cells.length ?? 0); row++) {
    yield `${columns.map((column) => cellLatex(column, column.cells[row], false)).join(" & ")} \\\\`;
  }
  yield* ["\\hline", "\\end{tabular}"];
  for (const note of notes) yield `\\par\\smallskip{\\footnotesize ${latexText(note)}\\par}`;
  if (isFloat) yield "\\end{table}";
}
