import { constants } from "node:fs";
import { access, mkdir, readFile, stat } from "node:fs/promises";
import { dirname, extname } from "node:path";
import { getSystemErrorMap } from "node:util";
import { KantorError, quote } from "../../src/core/errors.js";
import { replaceFile } from "./atomic-write.js";
import { parseIpynb } from "./ipynb.js";
import { isJsonObject, type Notebook } from "./notebook.js";
import { parsePercent } from "./percent.js";

const PARSERS = new Map([
  [".ipynb", parseIpynb],
  [".ts", parsePercent],
]);

/** The error for a file that cannot be used, with the reason in words. */
export function fileError(action: string, path: string, cause: unknown): KantorError {
  const { errno = 0, message } = cause as NodeJS.ErrnoException;
  const reason = getSystemErrorMap().get(errno)?.[1] ?? message;
  return new KantorError(`Cannot ${action} ${path}: ${reason}`, { cause });
}

/** The text of a file, without its byte-order mark. Windows PowerShell writes UTF-16. */
function decode(bytes: Buffer): string {
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new KantorError("it is not Unicode text; save it as UTF-8", { cause });
  }
}

/** Run in place, a notebook for another kernel would lose its outputs to the first error. */
function checkLanguage(notebook: Notebook): Notebook {
  const { kernelspec } = notebook.metadata;
  const language = isJsonObject(kernelspec) ? kernelspec.language : undefined;
  if (typeof language !== "string" || /^(type|java)script$/i.test(language)) return notebook;
  throw new KantorError(
    `its language is ${quote(language)}; if its cells are TypeScript, give it the kernel kantor in Jupyter`,
  );
}

/** Reads an .ipynb file or a percent script. */
export async function readNotebook(path: string): Promise<Notebook> {
  try {
    const parse = PARSERS.get(extname(path).toLowerCase());
    if (parse === undefined) throw new KantorError("a notebook's name must end in .ipynb or .ts");
    return checkLanguage(parse(decode(await readFile(path))));
  } catch (cause) {
    throw fileError("read", path, cause);
  }
}

/** Makes the folder of a file and requires that the file can be written, so that no long run is wasted. */
export async function prepareToWrite(path: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await access(dirname(path), constants.W_OK);
    const existing = await stat(path).catch(() => undefined);
    if (existing?.isDirectory()) throw new KantorError("it is a folder; give the name of a file");
    if (existing !== undefined) await access(path, constants.W_OK);
  } catch (cause) {
    throw fileError("write", path, cause);
  }
}

/** Writes a file so that, whatever happens, it holds either its old text or the whole new one. */
export async function writeText(path: string, text: string): Promise<void> {
  await prepareToWrite(path);
  try {
    await replaceFile(path, text);
  } catch (cause) {
    throw fileError("write", path, cause);
  }
}
