import { type Shape, shapeOf } from "./entries.js";

/** What fits a terminal of about 100 characters. */
const MOST_ROWS = 12;
const MOST_COLUMNS = 6;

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
