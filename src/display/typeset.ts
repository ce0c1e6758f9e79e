/**
 * Sets written cells as a table, in text and in HTML. The HTML keeps to the tags and inline styles that
 * JupyterLab's sanitiser passes, and takes its text colour from the page.
 */
import { escapeHtml } from "./escape.js";
import { longest, textLength } from "./format.js";

/** A column of written cells. */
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
  readonly notes?: readonly string[];
}

/** The classes by which MathJax 2 and 3 leave an element alone, so that a dollar in a user's text stays one. */
export const NO_MATHEMATICS = "tex2jax_ignore mathjax_ignore";

/** A grey that shows on white and on black. */
const RULE_COLOUR = "#888";

function rowsOf(
  columns: readonly WrittenColumn[],
  write: (column: WrittenColumn, row: number) => string,
): string[][] {
  return (columns[0]?.cells ?? []).map((_, row) => columns.map((column) => write(column, row)));
}

/** The table in a fixed-width font. */
export function typesetText({ caption, columns, notes = [] }: WrittenTable): string {
  const oneLine = (text: string): string => text.replace(/\p{Control}+/gu, " ");
  const widths = new Map(
    columns.map((column) => [column, longest([column.header, ...column.cells].map(oneLine))]),
  );
  const pad = (column: WrittenColumn, text: string): string => {
    const padding = " ".repeat((widths.get(column) ?? 0) - textLength(oneLine(text)));
    return column.isNumeric ? padding + oneLine(text) : oneLine(text) + padding;
  };
  const rows = [
    columns.map((column) => pad(column, column.header)),
    [...widths.values()].map((width) => "─".repeat(width)),
    ...rowsOf(columns, (column, row) => pad(column, column.cells[row])),
  ];
  const body = columns.length === 0 ? ["(an empty table)"] : rows.map((row) => row.join("  ").trimEnd());
  return [...(caption === undefined ? [] : [caption]), ...body, ...notes].join("\n");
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
export function typesetHtml({ caption, columns, notes = [] }: WrittenTable): string {
  const rule = `solid ${RULE_COLOUR}`;
  const headers = columns.map(
    ({ header, isNumeric }) =>
      `<th style="text-align:${isNumeric ? "center" : "left"}">${escapeHtml(header)}</th>`,
  );
  const rows = rowsOf(columns, cellHtml).map((cells) => `<tr>${cells.join("")}</tr>`);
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
