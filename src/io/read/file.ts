/** What all readers share: a file's bytes, its lines, and its name in messages. */
import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { brief, KantorError } from "../../core/errors.js";

export const MEGABYTE = 1e6;

/** A million rows of ten full-length numbers fit, and the text stays well below the longest string of V8. */
const MOST_BYTES = 250 * MEGABYTE;

/** With this many rows of two numbers, reading stays within Node's smallest usual heap of 2 GB. */
const MOST_LINES = 5e6;

/** Room for as many full-length numbers as a spreadsheet has columns. */
const LONGEST_LINE = 1e6;

function readBytes(path: string): Buffer {
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status) throw new KantorError(`there is no such file (looked for ${resolve(path)})`);
  if (status.isDirectory()) throw new KantorError("this is a folder; name a file in it");
  if (!status.isFile()) throw new KantorError("this is a pipe or a device; save its content to a file");
  if (status.size > MOST_BYTES) {
    throw new KantorError(
      `the file has ${brief(status.size / MEGABYTE, 4)} MB, but the limit is ${MOST_BYTES / MEGABYTE} MB; thin it or split it`,
    );
  }
  return readFileSync(path);
}

/** Hands the content of a file to `parse`, and puts the path before any message. */
export function parseFile<Value>(path: string, parse: (bytes: Buffer) => Value): Value {
  let bytes: Buffer;
  try {
    bytes = readBytes(path);
  } catch (cause) {
    throw new KantorError(`Cannot read ${path}: ${(cause as Error).message}`, { cause });
  }
  try {
    return parse(bytes);
  } catch (cause) {
    if (!(cause instanceof KantorError)) throw cause;
    throw new KantorError(`${path}: ${cause.message}`, { cause });
  }
}

/** The lines of a text, and the end of each. CR CR LF is what a second conversion for Windows makes of one end. */
export function splitLines(text: string): { lines: string[]; ends: string[] } {
  const lines: string[] = [];
  const ends: string[] = [];
  const ending = /\r{0,2}\n|[\r\x85\u2028\u2029]|$/g;
  while (ending.lastIndex < text.length) {
    const start = ending.lastIndex;
    const { index, 0: end } = ending.exec(text) as RegExpExecArray;
    if (index - start > LONGEST_LINE) {
      throw new KantorError(
        `line ${lines.length + 1} has ${index - start} characters, but the limit is ${LONGEST_LINE}; write one row to a line`,
      );
    }
    if (lines.length === MOST_LINES) {
      throw new KantorError(`the file has more lines than the limit of ${MOST_LINES}; thin it or split it`);
    }
    lines.push(text.slice(start, index));
    ends.push(end);
  }
  return { lines, ends };
}
