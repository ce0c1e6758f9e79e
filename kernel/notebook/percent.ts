/** Jupytext's percent format: a TypeScript file whose cells begin with `// %% title [markdown] key="value"`. */
import JSON5 from "json5";
import { KantorError, quote } from "../../src/core/errors.js";
import { type Cell, codeCell, isJsonObject, type JsonObject, type Notebook } from "./notebook.js";

/** Further percent signs mark Spyder's sub-cells. Jupytext also takes the markers of nbconvert's scripts. */
const MARKER = /^\s*\/\/\s*(?:%%+(?:\s(.*))?|(?:<codecell>|In\[[\d ]*\]:?)\s*)$/s;

const CELL_TYPE = /\[(markdown|md|raw)\]/;
const HEADER_FENCE = /^\/\/ ?---\s*$/;
const KEY = /(?:^|\s)([A-Za-z_][\w.-]*)\s*=/g;

function parseValue(text: string): unknown {
  try {
    return JSON5.parse(text);
  } catch {
    return undefined;
  }
}

/** Splits a marker into its heading and the `key=value` pairs after it. Older files have one JSON object there. */
function splitMarker(text: string): { heading: string; metadata: JsonObject } {
  const pairs: [string, unknown][] = [];
  let end = text.length;
  // From the right, so that a `key=` in a title or inside quotes is passed over: what follows it is no value.
  for (const key of [...text.matchAll(KEY)].reverse()) {
    const value = parseValue(text.slice(key.index + key[0].length, end));
    if (value === undefined) continue;
    pairs.unshift([key[1], value]);
    end = key.index;
  }
  const brace = text.indexOf("{");
  const object = pairs.length === 0 && brace >= 0 ? parseValue(text.slice(brace)) : undefined;
  if (isJsonObject(object)) return { heading: text.slice(0, brace), metadata: object };
  return { heading: text.slice(0, end), metadata: Object.fromEntries(pairs) };
}

function areTags(tags: unknown): boolean {
  return Array.isArray(tags) && tags.every((tag) => typeof tag === "string" && /^[^,]+$/.test(tag));
}

/** The type and metadata of a cell, from what follows `%%`. */
function parseMarker(text: string, line: number): { type: Cell["cell_type"]; metadata: JsonObject } {
  const { heading, metadata } = splitMarker(text);
  // What is not metadata passes as a title, but lost tags would silently change the run.
  if (/\btags"?\s*[=:]/.test(heading) || !areTags(metadata.tags ?? [])) {
    throw new KantorError(`line ${line} must give tags as in tags=["parameters"], but has ${quote(text)}`);
  }
  if (Array.isArray(metadata.tags)) metadata.tags = [...new Set(metadata.tags)];

  const title = heading.replace(CELL_TYPE, "").trim();
  if (title !== "") metadata.title = title;
  const type = CELL_TYPE.exec(heading)?.[1] ?? "code";
  return { type: (type === "md" ? "markdown" : type) as Cell["cell_type"], metadata };
}

/** How many lines the header takes. It holds the kernel's name and Jupytext's settings, which we do not need. */
function headerLength(lines: string[]): number {
  const start = lines[0].startsWith("#!") ? 1 : 0;
  if (!HEADER_FENCE.test(lines[start] ?? "")) return start;
  for (let index = start + 1; lines[index]?.startsWith("//") && !MARKER.test(lines[index]); index++) {
    if (HEADER_FENCE.test(lines[index])) return index + 1;
  }
  return start;
}

function makeCell(marker: string, body: string[], line: number): Cell {
  const { type, metadata } = parseMarker(marker, line);
  const first = body.findIndex((text) => text.trim() !== "");
  const lines = body.slice(first, body.findLastIndex((text) => text.trim() !== "") + 1);
  if (type === "code") return { ...codeCell(lines.join("\n"), metadata), line };
  const source = lines.map((text) => text.replace(/^\/\/ ?/, "")).join("\n");
  return { cell_type: type, source, metadata, line };
}

/** The notebook in a percent script. Code above the first marker is a cell, so a plain script is one cell. */
export function parsePercent(text: string): Notebook {
  const lines = text.split(/\r\n|\r|\n/);
  const start = headerLength(lines);
  const sections = [{ marker: "", body: [] as string[], line: start + 1 }];
  for (let index = start; index < lines.length; index++) {
    const marker = MARKER.exec(lines[index]);
    if (marker === null) sections[sections.length - 1].body.push(lines[index]);
    else sections.push({ marker: marker[1] ?? "", body: [], line: index + 1 });
  }
  const cells = sections.map(({ marker, body, line }) => makeCell(marker, body, line));
  return { cells: cells[0].source === "" ? cells.slice(1) : cells, metadata: {} };
}
