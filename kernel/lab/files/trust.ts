/**
 * JupyterLab runs the scripts in an output only if its cell is marked as trusted. As in Jupyter, the mark in a
 * file counts for nothing: a notebook is trusted if this user has saved that very content with every output trusted.
 */
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readdir, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { bundlesOf, type Cell } from "../../notebook/notebook.js";

/** Beyond this many versions the oldest are forgotten. It is a year of saving every two minutes at work. */
const MOST_REMEMBERED = 50_000;

/** Whether each cell is marked as trusted, or shows nothing that could act. */
export function areTrusted(cells: readonly Cell[]): boolean {
  return cells.every((cell) => cell.metadata.trusted === true || bundlesOf([cell]).length === 0);
}

/** The cells with our mark in the place of any that they had. `undefined` leaves them without one. */
export function withTrust(cells: readonly Cell[], isTrusted: boolean | undefined): Cell[] {
  return cells.map((cell) => {
    const trusted = cell.cell_type === "code" ? isTrusted : undefined;
    return { ...cell, metadata: { ...cell.metadata, trusted } };
  });
}

/** The notebooks that the user trusts, as empty files that are named by a digest of the content. */
export class TrustedNotebooks {
  constructor(private readonly folder: string) {}

  has(content: string | Uint8Array): boolean {
    return existsSync(this.fileOf(content));
  }

  /** A failure leaves the notebook untrusted, which is no reason to fail its save. */
  async add(content: string | Uint8Array): Promise<void> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 })
      .then(() => writeFile(this.fileOf(content), ""))
      .catch((cause: Error) =>
        console.error(`warning: cannot record a notebook as trusted: ${cause.message}`),
      );
  }

  /** Keeps the record from growing for ever. */
  async forgetOldest(): Promise<void> {
    const names = await readdir(this.folder).catch(() => []);
    if (names.length <= MOST_REMEMBERED) return;
    const files = names.map((name) => join(this.folder, name));
    const dated = await Promise.all(files.map(async (file) => ({ file, time: (await stat(file)).mtimeMs })));
    dated.sort((left, right) => right.time - left.time);
    for (const { file } of dated.slice(MOST_REMEMBERED / 2)) await rm(file, { force: true });
  }

  private fileOf(content: string | Uint8Array): string {
    return join(this.folder, createHash("sha256").update(content).digest("hex"));
  }
}
