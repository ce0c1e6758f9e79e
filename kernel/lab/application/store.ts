import { mkdir, readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { replaceFile } from "../../notebook/atomic-write.js";

const EXTENSION = ".json";

/** Texts by name, each in a file of a folder that only the user can read. */
export class Store {
  constructor(private readonly folder: string) {}

  async names(): Promise<string[]> {
    const files = (await readdir(this.folder).catch(() => [])).filter((file) => file.endsWith(EXTENSION));
    return files.map((file) => decodeURIComponent(file.slice(0, -EXTENSION.length)));
  }

  /** Undefined if there is no such text. */
  read(name: string): Promise<string | undefined> {
    return readFile(this.fileOf(name), "utf8").catch(() => undefined);
  }

  async write(name: string, text: string): Promise<void> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await replaceFile(this.fileOf(name), text);
  }

  async remove(name: string): Promise<void> {
    await rm(this.fileOf(name), { force: true });
  }

  /** Encoded, no name can lead out of the folder. */
  private fileOf(name: string): string {
    return join(this.folder, encodeURIComponent(name) + EXTENSION);
  }
}
