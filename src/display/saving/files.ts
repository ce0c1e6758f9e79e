/** What all saving shares: the choice of a format by the path, and writing whole or not at all. */
import { KantorError, quote } from "../../core/errors.js";
import { replaceFileSync } from "../../core/files.js";

/** Text, bytes, or lines without their ends. Lines may add up to more than the longest string. */
export type Content = string | Uint8Array | Iterable<string>;

/** Lines are turned into bytes in batches of this many characters. */
const BATCH = 1 << 20;

const REMEDIES: Record<string, string> = {
  EACCES: "there is no permission to write there; choose another folder",
  EPERM: "there is no permission, or another program holds the file open; close it, or choose another name",
  EBUSY: "another program holds the file open; close it, or choose another name",
  EROFS: "the file system is read-only; choose another folder",
  ENOSPC: "the disk is full; make room, or choose another folder",
  EISDIR: "it is a folder; choose another name",
  ENOTDIR: "a part of the path is a file, not a folder; choose another folder",
  EEXIST: "a part of the path is a file, not a folder; choose another folder",
};

/** The extension of a path, which must be one of those given. `owner` is what is saved, such as "a table". */
export function checkExtension<Extension extends string>(
  owner: string,
  path: unknown,
  known: readonly Extension[],
): Extension {
  if (typeof path !== "string") {
    throw new KantorError(`save takes a path first, such as "result${known[0]}", but got ${quote(path)}`);
  }
  const extension = known.find((candidate) => path.toLowerCase().endsWith(candidate));
  if (extension !== undefined) return extension;
  throw new KantorError(
    `The path of ${owner} must end in one of ${known.join(", ")}, but is ${JSON.stringify(path)}`,
  );
}

/** The bytes of any content, with text in UTF-8. */
export function bytesOf(content: Content): Uint8Array {
  if (content instanceof Uint8Array) return content;
  if (typeof content === "string") return Buffer.from(content);
  const batches: Buffer[] = [];
  let batch = "";
  for (const line of content) {
    batch += `${line}\n`;
    if (batch.length < BATCH) continue;
    batches.push(Buffer.from(batch));
    batch = "";
  }
  return Buffer.concat([...batches, Buffer.from(batch)]);
}

/** Writes a file whole or not at all, and makes its folder if need be. */
export function saveFile(path: string, content: Content): void {
  const bytes = bytesOf(content);
  try {
    replaceFileSync(path, bytes);
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new KantorError(`Cannot write ${path}: ${REMEDIES[code] ?? message}`, { cause });
  }
}
