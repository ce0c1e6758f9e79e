import { extname } from "node:path";
import { KantorError, quote } from "../core/errors.js";
import { replaceFileSync } from "../core/files.js";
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
  try {
    replaceFileSync(path, text);
  } catch (cause) {
    throw new KantorError(`Cannot write ${path}: ${(cause as Error).message}`, { cause });
  }
}
