/** What of a notebook decides its results: the cells that run. */
import {
  type Cell,
  codeCell,
  DEFAULTS_TAG,
  hasTag,
  INJECTED_TAG,
  type Notebook,
} from "../notebook/notebook.js";
import { isRunnable } from "../runner/execute.js";
import { digestOf } from "./digests.js";

const TAGS_THAT_MATTER = [DEFAULTS_TAG, "raises-exception"];

const isCode = (cell: Cell) => isRunnable(cell) && !hasTag(cell, INJECTED_TAG);

/** The notebook as a sweep keeps it: without outputs, and without the parameters of an earlier run. */
export function withoutResults({ cells, metadata }: Notebook): Notebook {
  const bare = (cell: Cell) => (cell.cell_type === "code" ? codeCell(cell.source, cell.metadata) : cell);
  return { cells: cells.filter((cell) => !hasTag(cell, INJECTED_TAG)).map(bare), metadata };
}

/** A name for the code of a notebook. Prose, outputs, line ends and the file's format do not change it. */
export function digestOfCode(notebook: Notebook): string {
  const cells = notebook.cells
    .filter(isCode)
    .map((cell) => [
      cell.source.replaceAll("\r\n", "\n").trim(),
      ...TAGS_THAT_MATTER.filter((tag) => hasTag(cell, tag)),
    ]);
  return digestOf(JSON.stringify(cells));
}
