/** A notebook in memory: nbformat 4, with each multi-line text held as one string. */
import { createHash } from "node:crypto";

/** A JSON object. */
export type JsonObject = Record<string, unknown>;

/** Text that a cell printed. */
export interface StreamOutput {
  output_type: "stream";
  name: string;
  text: string;
}

/** A value in several formats, by MIME type. */
export interface RichOutput {
  output_type: "display_data" | "execute_result";
  data: JsonObject;
  metadata: JsonObject;
  execution_count?: number | null;
}

/** What a cell threw. */
export interface ErrorOutput {
  output_type: "error";
  ename: string;
  evalue: string;
  traceback: string[];
}

/** Anything that stands below a code cell. */
export type CellOutput = StreamOutput | RichOutput | ErrorOutput;

interface CellBase {
  /** Given by `withCellIds` where the file had none. */
  id?: string;
  source: string;
  metadata: JsonObject;
  /** Where the cell begins in the script that it came from. It is not saved. */
  line?: number;
}

/** A cell that runs. */
export interface CodeCell extends CellBase {
  cell_type: "code";
  execution_count: number | null;
  outputs: CellOutput[];
}

/** A cell that does not run. */
export interface TextCell extends CellBase {
  cell_type: "markdown" | "raw";
  /** Images by file name, each as a MIME bundle. */
  attachments?: Record<string, JsonObject>;
}

/** One cell of a notebook. */
export type Cell = CodeCell | TextCell;

/** Cells, and what is known about them as a whole. */
export interface Notebook {
  cells: Cell[];
  metadata: JsonObject;
}

/** The tag of the cell that holds the defaults of parameters. */
export const DEFAULTS_TAG = "parameters";

/** The tag of the cell that overrides them. */
export const INJECTED_TAG = "injected-parameters";

/** Whether a value is an object, and not a list. */
export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A code cell that has not run. */
export function codeCell(source: string, metadata: JsonObject = {}): CodeCell {
  return { cell_type: "code", source, metadata, execution_count: null, outputs: [] };
}

/** Whether a cell's metadata lists a tag, such as "parameters". */
export function hasTag(cell: Cell, tag: string): boolean {
  return Array.isArray(cell.metadata.tags) && cell.metadata.tags.includes(tag);
}

/** The MIME bundles that some cells show, in order. */
export function bundlesOf(cells: readonly Cell[]): JsonObject[] {
  const outputs = cells.flatMap((cell) => (cell.cell_type === "code" ? cell.outputs : []));
  return outputs.flatMap((output) => ("data" in output ? [output.data] : []));
}

/** What nbformat 4.5 allows as the id of a cell. */
const VALID_ID = /^[\w-]{1,64}$/;

/**
 * The cells, each with an id of its own. One that has none gets a digest of its source, so that the same
 * script always gives the same file, and a new cell leaves the ids of the others alone.
 */
export function withCellIds(cells: readonly Cell[]): Cell[] {
  const taken = new Set<string>();
  return cells.map((cell) => {
    const isValid = cell.id !== undefined && VALID_ID.test(cell.id);
    let id = isValid ? cell.id : undefined;
    for (let repeat = 0; id === undefined || taken.has(id); repeat++) {
      id = createHash("sha256").update(`${repeat} ${cell.source}`).digest("hex").slice(0, 8);
    }
    taken.add(id);
    return { ...cell, id };
  });
}
