import { randomBytes } from "node:crypto";
import { mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** A hidden name in the folder of a file. Only within one file system is renaming atomic. */
export function draftBeside(path: string): string {
  return join(dirname(path), `.kantor-${randomBytes(8).toString("hex")}.tmp`);
}

/** Writes a file, or the file that a link leads to, whole or not at all. Makes its folder if need be. */
export function replaceFileSync(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  const old = statSync(path, { throwIfNoEntry: false });
  const target = old ? realpathSync(path) : path;
  const draft = draftBeside(target);
  try {
    // A single `write` reports no error when the disk fills up halfway. This goes on until it does.
    writeFileSync(draft, content, { flag: "wx", mode: old?.mode, flush: true });
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}
