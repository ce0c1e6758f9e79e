import { mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, extname } from "node:path";
import type WriteFileAtomic from "write-file-atomic";
import { KantorError, quote } from "../core/errors.js";
import { checkText } from "./checks.js";

/** The extension of a path, which must be one of those given. */
export function checkExtension<Extension extends string>(
  path: string,
  known: readonly Extension[],
): Extension {
  const given = extname(checkText("path", path)).toLowerCase();
  const extension = known.find((candidate) => candidate === given);
  if (extension !== undefined) return extension;
  throw new KantorError(`path must end in ${known.join(" or ")}, but is ${quote(path)}`);
}

/** Writes a file whole or not at all, and makes its folder if need be. */
export function saveText(path: string, text: string): void {
  // Loaded here, since few runs save anything and every run pays for an import.
  const writeFile = createRequire(import.meta.url)("write-file-atomic") as typeof WriteFileAtomic;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFile.sync(path, text);
  } catch (cause) {
    throw new KantorError(`Cannot write ${path}: ${(cause as Error).message}`, { cause });
  }
}
