/** Writing a file so that, whatever happens, it holds either its old content or the whole of the new. */
import { constants } from "node:fs";
import { chmod, chown, copyFile, link, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { draftBeside } from "../../src/core/files.js";

type Content = string | Uint8Array | AsyncIterable<Uint8Array>;

async function writeDraft(draft: string, content: Content, mode?: number): Promise<void> {
  const file = await open(draft, "wx", mode);
  try {
    // A single `write` reports no error when the disk fills up halfway. `writeFile` goes on until it does.
    await writeFile(file, content);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Puts a finished draft in the place of a file, with that file's owner and permissions. */
export async function promoteDraft(draft: string, path: string): Promise<void> {
  const old = await stat(path).catch(() => undefined);
  if (old !== undefined) {
    // Renaming asks only the folder's permission, and would replace a read-only file.
    await (await open(path, "r+")).close();
    // Not every user may give a file away, and not every file system has permissions.
    await chown(draft, old.uid, old.gid).catch(() => {});
    await chmod(draft, old.mode).catch(() => {});
  }
  await rename(draft, path);
}

/** Writes a file, or the file that a link leads to. `mode` applies if it is new. */
export async function replaceFile(path: string, content: Content, mode?: number): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const old = await stat(target).catch(() => undefined);
  const draft = draftBeside(target);
  try {
    await writeDraft(draft, content, old?.mode ?? mode);
    await promoteDraft(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}

/** Writes a new file. Returns false, and changes nothing, if the name is taken. */
export async function createFile(path: string, content: Content): Promise<boolean> {
  const draft = draftBeside(path);
  try {
    await writeDraft(draft, content);
    // Unlike renaming, linking never replaces. Some file systems have no links.
    await link(draft, path).catch(() => copyFile(draft, path, constants.COPYFILE_EXCL));
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  } finally {
    await rm(draft, { force: true });
  }
}
