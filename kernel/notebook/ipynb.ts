/** The .ipynb file format, nbformat 4. */
import type { ICell, INotebookContent } from "@jupyterlab/nbformat";
import { KantorError, quote } from "../../src/core/errors.js";
import { checkChoice } from "../../src/core/options.js";
import {
  type Cell,
  type CellOutput,
  codeCell,
  isJsonObject,
  type JsonObject,
  type Notebook,
  withCellIds,
} from "./notebook.js";

/** The MIME types whose values are JSON. All others are text, which a file may split into lines. */
const JSON_MIME_TYPE = /^application\/(.*\+)?json$/;

function checkObject(name: string, value: unknown): JsonObject {
  if (isJsonObject(value)) return value;
  throw new KantorError(`${name} must be an object, but is ${quote(value)}`);
}

function checkList(name: string, value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw new KantorError(`${name} must be a list, but is ${quote(value)}`);
}

function joinLines(name: string, value: unknown): string {
  if (typeof value === "string") return value;
  if (Array.isArray(value) && value.every((line) => typeof line === "string")) return value.join("");
  throw new KantorError(`${name} must be text or a list of lines, but is ${quote(value)}`);
}

function mapValues<Value>(object: JsonObject, change: (value: unknown, key: string) => Value) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}

function parseBundle(name: string, bundle: unknown): JsonObject {
  return mapValues(checkObject(name, bundle), (value, type) =>
    JSON_MIME_TYPE.test(type) ? value : joinLines(`${type} in ${name}`, value),
  );
}

function parseOutput(name: string, value: unknown): CellOutput {
  const output = checkObject(name, value);
  if (output.output_type === "stream") output.text = joinLines(name, output.text);
  if ("data" in output) output.data = parseBundle(name, output.data);
  return output as unknown as CellOutput;
}

function parseCell(value: unknown, index: number): Cell {
  const name = `cell ${index + 1}`;
  const cell = checkObject(name, value);
  const type = checkChoice(`the cell_type of ${name}`, cell.cell_type, ["code", "markdown", "raw"] as const);
  const source = joinLines(`the source of ${name}`, cell.source);
  const metadata = checkObject(`the metadata of ${name}`, cell.metadata ?? {});
  const id = typeof cell.id === "string" ? cell.id : undefined;
  if (type === "code") {
    const outputs = checkList(`the outputs of ${name}`, cell.outputs ?? []);
    return {
      ...codeCell(source, metadata),
      id,
      execution_count: typeof cell.execution_count === "number" ? cell.execution_count : null,
      outputs: outputs.map((output) => parseOutput(`an output of ${name}`, output)),
    };
  }
  if (cell.attachments === undefined) return { cell_type: type, id, source, metadata };
  const files = checkObject(`the attachments of ${name}`, cell.attachments);
  const attachments = mapValues(files, (bundle) => parseBundle(`an attachment of ${name}`, bundle));
  return { cell_type: type, id, source, metadata, attachments };
}

/** The notebook in the text of an .ipynb file. */
export function parseIpynb(text: string): Notebook {
  const content = checkObject("a notebook", JSON.parse(text));
  if (content.nbformat !== 4) {
    const remedy = "open and save it in Jupyter to convert it";
    throw new KantorError(`nbformat must be 4, but is ${quote(content.nbformat)}; ${remedy}`);
  }
  return {
    cells: checkList("cells", content.cells).map(parseCell),
    metadata: checkObject("metadata", content.metadata ?? {}),
  };
}

/** JSON that is written on one line. Jupyter's layout, a line for each number, would triple a plot's data. */
class OneLine {
  constructor(readonly value: unknown) {}
}

function splitLines(text: string): string[] {
  return text === "" ? [] : text.split(/(?<=\n)/);
}

function formatBundle(bundle: JsonObject): JsonObject {
  return mapValues(bundle, (value, type) => {
    if (JSON_MIME_TYPE.test(type)) return new OneLine(value);
    const text = typeof value === "string" ? value : JSON.stringify(value);
    return type.startsWith("text/") ? splitLines(text) : text;
  });
}

function formatOutput(output: CellOutput): object {
  if (output.output_type === "stream") return { ...output, text: splitLines(output.text) };
  return output.output_type === "error" ? output : { ...output, data: formatBundle(output.data) };
}

function formatCell({ line, ...cell }: Cell): ICell {
  const outputs = cell.cell_type === "code" ? cell.outputs.map(formatOutput) : undefined;
  return { ...cell, source: splitLines(cell.source), outputs } as ICell;
}

/** JSON as Jupyter lays it out, with sorted keys and an indent of one space. */
function layOut(value: unknown, indent: string): string {
  if (value instanceof OneLine) return JSON.stringify(value.value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent} `;
  const entries = Array.isArray(value)
    ? value.map((entry) => layOut(entry, inner))
    : Object.entries(value)
        .filter(([, entry]) => entry !== undefined)
        .sort(([left], [right]) => (left < right ? -1 : 1))
        .map(([key, entry]) => `${JSON.stringify(key)}: ${layOut(entry, inner)}`);
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  if (entries.length === 0) return open + close;
  return `${open}\n${inner}${entries.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** The text of an .ipynb file, in nbformat 4.5. The same notebook always gives the same text. */
export function formatIpynb(notebook: Notebook): string {
  const content: INotebookContent = {
    cells: withCellIds(notebook.cells).map(formatCell),
    metadata: notebook.metadata as INotebookContent["metadata"],
    nbformat: 4,
    nbformat_minor: 5,
  };
  return `${layOut(content, "")}\n`;
}
