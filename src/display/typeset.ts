/**
 * Sets written cells as a table, in text and in HTML. The HTML keeps to the tags and inline styles that
 * JupyterLab's sanitiser passes, and takes its text colour from the page.
 */
import { escapeHtml } from "./escape.js";
import { longest, textLength } from "./format.js";

/** A column of written cells. A cell may have several lines. */
export interface WrittenColumn {
  readonly header: string;
  readonly cells: readonly string[];
  /** Numbers are padded to one width already, and are set in a fixed-width font. */
  readonly isNumeric: boolean;
  /** Inline CSS, by row. */
  readonly styles?: readonly (string | undefined)[];
}

/** A table that is ready to be set. */
export interface WrittenTable {
  readonly caption?: string;
  readonly columns: readonly WrittenColumn[];
  /** A line across the table before a row, by row. */
  readonly headings?: readonly (string | undefined)[];
  readonly notes?: readonly string[];
}

/** The classes by which MathJax 2 and 3 leave an element alone, so that a dollar in a user's text stays one. */
export const NO_MATHEMATICS = "tex2jax_ignore mathjax_ignore";

/** A grey that shows on white and on black. */
const RULE_COLOUR = "#888";

/** In text, a cell is wrapped at this many characters. */
const WIDEST_CELL = 48;

function linesOf(text: string, isNumeric: boolean): string[] {
  const lines = text.split("\n").map((line) => line.replace(/\p{Control}/gu, " "));
  if (isNumeric) return lines;
  const stretch = new RegExp(`\\S.{0,${WIDEST_CELL - 1}}(?=\\s|$)|\\S+`, "gu");
  return lines.flatMap((line) => (line.length > WIDEST_CELL ? (line.match(stretch) ?? []) : line));
}

/** The table in a fixed-width font. */
export function typesetText({ caption, columns, headings = [], notes = [] }: WrittenTable): string {
  const blocks = columns.map(({ header, cells, isNumeric }) =>
    [header, ...cells].map((text) => linesOf(text, isNumeric)),
  );
  const widths = blocks.map((block) => longest(block.flat()));
  const pad = (text: string, j: number): string => {
    const padding = " ".repeat(widths[j] - textLength(text));
    return columns[j].isNumeric ? padding + text : text + padding;
  };
  const setRow = (row: number): string[] => {
    const length = blocks.reduce((most, block) => Math.max(most, block[row].length), 0);
    return Array.from({ length }, (_, line) =>
      blocks
        .map((block, j) => pad(block[row][line] ?? "", j))
        .join("  ")
        .trimEnd(),
    );
  };
  if (columns.length === 0) return [caption ?? [], "(an empty table)", notes].flat().join("\n");
  const rule = widths.map((width) => "─".repeat(width)).join("  ");
  const body = columns[0].cells.flatMap((_, row) => [
    ...(headings[row] ? [`${headings[row]}:`] : []),
    ...setRow(row + 1),
  ]);
  return [caption ?? [], setRow(0), rule, body, notes].flat().join("\n");
}

function cellHtml(column: WrittenColumn, row: number): string {
  const text = escapeHtml(column.cells[row]);
  if (text.trim() === "") return "<td></td>";
  if (column.isNumeric) {
    return `<td style="text-align:center"><samp style="white-space:pre">${text}</samp></td>`;
  }
  const style = column.styles?.[row];
  return `<td style="text-align:left${style === undefined ? "" : `;${style}`}">${text}</td>`;
}

/** The table as HTML, ruled above and below as in a journal. */
export function typesetHtml({ caption, columns, headings = [], notes = [] }: WrittenTable): string {
  const rule = `solid ${RULE_COLOUR}`;
  const headers = columns.map(
    ({ header, isNumeric }) =>
      `<th style="text-align:${isNumeric ? "center" : "left"}">${escapeHtml(header)}</th>`,
  );
  const across = (text: string): string =>
    `<tr><td colspan="${columns.length}" style="text-align:left"><i>${escapeHtml(text)}</i></td></tr>`;
  const rows = (columns[0]?.cells ?? []).map((_, row) => {
    const cells = columns.map((column) => cellHtml(column, row));
    return `${headings[row] ? across(headings[row]) : ""}<tr>${cells.join("")}</tr>`;
  });
  const paragraph = (html: string): string => `<div style="margin:4px 0">${html}</div>`;
  return [
    `<div class="kantor-table ${NO_MATHEMATICS}" style="overflow-x:auto">`,
    caption === undefined ? "" : paragraph(`<b>${escapeHtml(caption)}</b>`),
    `<table style="margin:4px 0;border-collapse:collapse;border-top:2px ${rule};border-bottom:2px ${rule}">`,
    `<thead style="border-bottom:1px ${rule}"><tr>${headers.join("")}</tr></thead>`,
    `<tbody>${rows.join("")}</tbody></table>`,
    ...notes.map((note) => paragraph(`<small>${escapeHtml(note)}</small>`)),
    "</div>",
  ].join("");
}
