import { rmSync } from "node:fs";
import { mkdir, open } from "node:fs/promises";
import { quote } from "../../../src/core/errors.js";
import { draftBeside } from "../../../src/core/files.js";
import { promoteDraft, replaceFile } from "../../notebook/atomic-write.js";
import { formatIpynb, parseIpynb } from "../../notebook/ipynb.js";
import type { JsonObject } from "../../notebook/notebook.js";
import { HttpError } from "../http/http-error.js";
import { requiredText } from "../http/request.js";
import { statusOf } from "./reading.js";
import { isTaken, type Place } from "./root.js";
import { areTrusted, type TrustedNotebooks, withTrust } from "./trust.js";

/** JupyterLab numbers the chunks of a large upload 1, 2, … and gives the last one this number. */
const LAST_CHUNK = -1;

function bytesIn(model: JsonObject): Buffer {
  const content = requiredText(model, "content");
  if (model.format === "text") return Buffer.from(content);
  if (model.format !== "base64") {
    throw new HttpError(
      400,
      `format must be "text" or "base64", but is ${quote(model.format)}`,
      "bad format",
    );
  }
  // Node would skip what it cannot decode, and so save a damaged file.
  if (/[^\w+/=\s-]/.test(content)) throw new HttpError(400, "content is not base64", "bad format");
  return Buffer.from(content, "base64");
}

/** Writes what clients send. A file is replaced whole or not at all, even if it comes in chunks. */
export class Saver {
  private readonly uploads = new Map<string, { draft: string; chunks: number }>();

  constructor(private readonly trusted: TrustedNotebooks) {}

  /** Saves a model, and returns the file that now holds its content: the draft, while an upload goes on. */
  async save(place: Place, model: JsonObject): Promise<string> {
    const { type } = model;
    if (type !== "notebook" && type !== "file" && type !== "directory") {
      throw new HttpError(
        400,
        `type must be "notebook", "file" or "directory", but is ${quote(type)}`,
        "bad type",
      );
    }
    if (isTaken(place.target) && (await statusOf(place)).isDirectory() !== (type === "directory")) {
      throw new HttpError(400, `${quote(place.path)} exists, and is not a ${type}`, "bad type");
    }

    if (model.chunk !== undefined) return this.saveChunk(place, model);
    if (type === "notebook") await this.saveNotebook(place, model.content);
    else if (type === "file") await replaceFile(place.target, bytesIn(model));
    else if (!isTaken(place.target)) await mkdir(place.target);
    return place.target;
  }

  /** Removes the drafts of uploads that were never finished. */
  close(): void {
    for (const target of this.uploads.keys()) this.dropUpload(target);
  }

  private async saveNotebook(place: Place, content: unknown): Promise<void> {
    const { cells, metadata } = parseIpynb(JSON.stringify(content ?? null));
    // JupyterLab adds this to the metadata, and nbformat forbids writing it.
    delete metadata.orig_nbformat;
    const text = formatIpynb({ cells: withTrust(cells, undefined), metadata });
    await replaceFile(place.target, text);
    if (areTrusted(cells)) await this.trusted.add(text);
  }

  private async saveChunk({ target }: Place, model: JsonObject): Promise<string> {
    const { chunk } = model;
    const bytes = bytesIn(model);
    if (chunk === 1) {
      this.dropUpload(target);
      this.uploads.set(target, { draft: draftBeside(target), chunks: 0 });
    }
    const upload = this.uploads.get(target);
    if (upload === undefined || (chunk !== LAST_CHUNK && chunk !== upload.chunks + 1)) {
      throw new HttpError(400, `Chunk ${quote(chunk)} is out of order; upload the file again`);
    }

    upload.chunks++;
    try {
      const file = await open(upload.draft, "a");
      await file
        .appendFile(bytes)
        .then(() => (chunk === LAST_CHUNK ? file.sync() : undefined))
        .finally(() => file.close());
      if (chunk !== LAST_CHUNK) return upload.draft;
      await promoteDraft(upload.draft, target);
    } catch (error) {
      this.dropUpload(target);
      throw error;
    }
    this.uploads.delete(target);
    return target;
  }

  private dropUpload(target: string): void {
    const upload = this.uploads.get(target);
    this.uploads.delete(target);
    if (upload !== undefined) rmSync(upload.draft, { force: true });
  }
}
