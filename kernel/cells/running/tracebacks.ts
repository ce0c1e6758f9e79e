import { readFileSync } from "node:fs";
import { findSourceMap, SourceMap, type SourceMapPayload, type SourceOrigin } from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { inspect, types } from "node:util";
import { packageRoot } from "../../package-root.js";
import { BOX_PREFIX, type CellError, type CompiledCell, excerpt, positionOf } from "../cell.js";
import { BUNDLE_FOLDER } from "../library.js";

interface Frame {
  text: string;
  isInLibrary?: boolean;
  /** Set for a frame in a cell. */
  place?: { cell: CompiledCell; offset: number };
}

/** Deep enough to reach the cell from inside any solver. */
const FRAMES_CAPTURED = 100;
const MOST_FRAMES_SHOWN = 20;
const MOST_CAUSES_SHOWN = 5;

const KERNEL_URL = `${pathToFileURL(join(packageRoot, "dist", "kernel")).href}/`;
const BUNDLE_URL = `${pathToFileURL(BUNDLE_FOLDER).href}/`;

// V8 quotes generated code in messages such as "(0 , $kantor_f.f) is not a function".
const BOX = `\\${BOX_PREFIX}[^.\\s]+\\.`;
const CALLED_BOX = new RegExp(`\\(0 ?, ${BOX}([^)]+)\\)`, "g");
const withoutBoxes = (text: string) => text.replace(CALLED_BOX, "$1").replace(new RegExp(BOX, "g"), "");

const cells = new Map<string, CompiledCell>();
const bundleMaps = new Map<string, SourceMap>();
const framesOfErrors = new WeakMap<object, Frame[]>();

/** Remembers a cell for tracebacks, and gives the file name under which to run it. */
export function registerCell(cell: CompiledCell): string {
  const fileName = `cell-${cells.size + 1}`;
  cells.set(fileName, cell);
  return fileName;
}

/** The place in one of the library's own modules that a place in its bundle stands for. */
function placeInLibrary(url: string, line: number, column: number): string {
  try {
    let map = bundleMaps.get(url);
    map ??= new SourceMap(JSON.parse(readFileSync(new URL(`${url}.map`), "utf8")) as SourceMapPayload);
    bundleMaps.set(url, map);
    const { fileName, lineNumber, columnNumber } = map.findOrigin(line, column) as SourceOrigin;
    return `${fileURLToPath(new URL(fileName, url))}:${lineNumber}:${columnNumber}`;
  } catch {
    // The library may have been built again since it was loaded.
    return `${url}:${line}:${column}`;
  }
}

function framesAt(site: NodeJS.CallSite): Frame[] {
  const fileName = site.getFileName() ?? "";
  const name = site.getFunctionName();
  const named = (location: string) => (name ? `${withoutBoxes(name)} (${location})` : location);

  const cell = cells.get(fileName);
  if (cell) {
    const offset = cell.anchors.findLast(([generated]) => generated <= site.getPosition())?.[1];
    if (offset === undefined) return [];
    const { line, column } = positionOf(cell.source, offset);
    return [{ text: named(`${cell.name}:${line}:${column}`), place: { cell, offset } }];
  }
  if (fileName === "" || fileName.startsWith("node:") || fileName.startsWith(KERNEL_URL)) return [];

  const [line, column] = [site.getLineNumber() ?? 1, site.getColumnNumber() ?? 1];
  if (fileName.startsWith(BUNDLE_URL)) {
    return [{ text: named(placeInLibrary(fileName, line, column)), isInLibrary: true }];
  }
  const origin = findSourceMap(fileName)?.findOrigin(line, column);
  if (origin && "fileName" in origin && origin.fileName.startsWith("file:")) {
    return [{ text: named(`${fileURLToPath(origin.fileName)}:${origin.lineNumber}:${origin.columnNumber}`) }];
  }
  return [{ text: String(site) }];
}

/** Makes the stack of every error name the lines of cells, and leave out the frames of Node and the kernel. */
export function mapStackTraces(): void {
  Error.stackTraceLimit = FRAMES_CAPTURED;
  Error.prepareStackTrace = (error, sites) => {
    const frames = sites.flatMap(framesAt);
    framesOfErrors.set(error, frames);
    const heading = withoutBoxes(Error.prototype.toString.call(error));
    return [heading, ...frames.map(({ text }) => `    at ${text}`)].join("\n");
  };
}

function describeFrames(error: Error): string[] {
  // Reading the stack is what makes V8 prepare it.
  void error.stack;
  // A KantorError is about the user's input, so the way through the library would only distract.
  const frames = (framesOfErrors.get(error) ?? [])
    .filter((frame) => !(frame.isInLibrary && error.name === "KantorError"))
    .filter((frame, index, all) => frame.text !== all[index - 1]?.text);
  const place = frames.find((frame) => frame.place)?.place;
  const quoted = place ? excerpt(place.cell.name, place.cell.source, place.offset) : [];
  if (place && frames.length === 1) return quoted;
  return [...quoted, ...frames.slice(0, MOST_FRAMES_SHOWN).map(({ text }) => `  at ${text}`)];
}

function describe(thrown: unknown, causesLeft: number): CellError {
  if (!types.isNativeError(thrown) && !(thrown instanceof Error)) {
    const evalue = typeof thrown === "string" ? thrown : inspect(thrown);
    return { ename: "Uncaught", evalue, traceback: [`Uncaught: ${evalue}`] };
  }
  const ename = String(thrown.name);
  const evalue = withoutBoxes(String(thrown.message));
  const traceback = [`${ename}: ${evalue}`, ...describeFrames(thrown)];
  // The library words a cause into its own message, and then there is nothing to add.
  const isQuoted =
    ename === "KantorError" && thrown.cause instanceof Error && evalue.includes(thrown.cause.message);
  if (thrown.cause !== undefined && causesLeft > 0 && !isQuoted) {
    const [heading, ...rest] = describe(thrown.cause, causesLeft - 1).traceback;
    traceback.push("", `Caused by ${heading}`, ...rest);
  }
  return { ename, evalue, traceback };
}

/** The report of whatever a cell threw. */
export function describeThrown(thrown: unknown): CellError {
  try {
    return describe(thrown, MOST_CAUSES_SHOWN);
  } catch {
    const evalue = "a value that cannot be printed";
    return { ename: "Uncaught", evalue, traceback: [`Uncaught: ${evalue}`] };
  }
}
