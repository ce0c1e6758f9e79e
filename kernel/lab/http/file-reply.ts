import { open } from "node:fs/promises";
import type { OutgoingHttpHeaders } from "node:http";
import { extname } from "node:path";
import { HttpError } from "./http-error.js";
import type { Reply } from "./reply.js";

const MEDIA_TYPES = new Map([
  [".css", "text/css"],
  [".csv", "text/csv"],
  [".gif", "image/gif"],
  [".htm", "text/html"],
  [".html", "text/html"],
  [".ipynb", "application/x-ipynb+json"],
  [".jpeg", "image/jpeg"],
  [".jpg", "image/jpeg"],
  [".js", "text/javascript"],
  [".json", "application/json"],
  [".md", "text/markdown"],
  [".mp4", "video/mp4"],
  [".pdf", "application/pdf"],
  [".png", "image/png"],
  [".svg", "image/svg+xml"],
  [".ts", "text/plain"],
  [".tsv", "text/tab-separated-values"],
  [".txt", "text/plain"],
  [".webp", "image/webp"],
  [".woff", "font/woff"],
  [".woff2", "font/woff2"],
]);

/** The media type of a file, if its name tells. */
export function mediaTypeOf(name: string): string | undefined {
  return MEDIA_TYPES.get(extname(name).toLowerCase());
}

/** The header by which a browser saves a reply under a name, in any script (RFC 8187). */
export function attachment(name: string): OutgoingHttpHeaders {
  const escape = (character: string) => `%${character.charCodeAt(0).toString(16)}`;
  const encoded = encodeURIComponent(name).replace(/['()*]/g, escape);
  return { "Content-Disposition": `attachment; filename*=UTF-8''${encoded}` };
}

/** A reply that streams a file. */
export async function fileReply(path: string, headers: OutgoingHttpHeaders = {}): Promise<Reply> {
  const file = await open(path);
  if (!(await file.stat()).isFile()) {
    await file.close();
    throw new HttpError(404, "This is not a file");
  }
  const type = mediaTypeOf(path) ?? "application/octet-stream";
  const contentType = type.startsWith("text/") ? `${type}; charset=utf-8` : type;
  return { status: 200, headers: { "Content-Type": contentType, ...headers }, body: file.createReadStream() };
}
