import type { ComplexLike } from "../../core/complex.js";
import { type Table, table } from "../../display/table.js";
import { type Shape, shapeOf } from "./entries.js";

/** Enough to show the pattern of a matrix without flooding a terminal or a notebook. */
const MOST_ROWS = 12;
const MOST_COLUMNS = 6;
const PREVIEW_DIGITS = 6;

/** A heading and the top left corner of a matrix, in aligned columns. */
export function matrixText(kind: string, shape: Shape, entry: (i: number, j: number) => string): string {
  const cell = (i: number, j: number): string => (i === MOST_ROWS || j === MOST_COLUMNS ? "…" : entry(i, j));
  const cells = Array.from({ length: Math.min(shape.rows, MOST_ROWS + 1) }, (_, i) =>
    Array.from({ length: Math.min(shape.columns, MOST_COLUMNS + 1) }, (_, j) => cell(i, j)),
  );
  const width = (j: number): number => Math.max(...cells.map((row) => row[j].length));
  const lines = cells.map((row) => row.map((text, j) => text.padStart(width(j) + 2)).join(""));
  return [`${kind} ${shapeOf(shape)}`, ...lines].join("\n");
}

type Entry = (i: number, j: number) => ComplexLike;

/** Every entry, with rows and columns numbered from 0. */
export function matrixTable(kind: string, shape: Shape, entry: Entry): Table {
  return cornerTable(kind, shape, entry, shape);
}

/** The top left corner alone, for a matrix that shows itself. */
export function matrixPreview(kind: string, shape: Shape, entry: Entry): Table {
  const corner = { rows: Math.min(shape.rows, MOST_ROWS), columns: Math.min(shape.columns, MOST_COLUMNS) };
  const isWhole = corner.rows === shape.rows && corner.columns === shape.columns;
  const notes = isWhole
    ? []
    : [`Only the first ${shapeOf(corner)} entries are shown; .table() has them all.`];
  return cornerTable(kind, shape, entry, corner).with({ digits: PREVIEW_DIGITS, notes });
}

function cornerTable(kind: string, shape: Shape, entry: Entry, corner: Shape): Table {
  const indices = Array.from({ length: corner.columns }, (_, j) => j);
  const rows = Array.from({ length: corner.rows }, (_, i) => [i, ...indices.map((j) => entry(i, j))]);
  const caption = `${kind} ${shapeOf(shape)}`;
  return rows.length === 0
    ? table([], { caption })
    : table(rows, { caption, columns: ["", ...indices.map(String)] });
}
