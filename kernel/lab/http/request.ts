import type { IncomingMessage } from "node:http";
import { quote } from "../../../src/core/errors.js";
import { isJsonObject, type JsonObject } from "../../notebook/notebook.js";
import { HttpError } from "./http-error.js";

/** The largest request or WebSocket message. It is half of V8's longest string, and JSON must fit in one. */
export const LARGEST_REQUEST_BYTES = 256 * 2 ** 20;

/** What a route is told of a request. */
export interface Request {
  /** The decoded parts of the address that the route's pattern names. */
  parts: Record<string, string>;
  query: URLSearchParams;
  message: IncomingMessage;
  /** The body, which must be a JSON object or empty. */
  json(): Promise<JsonObject>;
}

/** The address of a request. `URL` is not used, as it would resolve `..` where we mean to refuse it. */
export function addressOf({ url = "/" }: IncomingMessage): { path: string; query: URLSearchParams } {
  const [path, ...rest] = url.split("?");
  return { path, query: new URLSearchParams(rest.join("?")) };
}

/** Undoes percent-encoding. */
export function decodePart(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw new HttpError(400, `${quote(part)} is not properly percent-encoded`);
  }
}

/** A path as it stands in an address. */
export function encodePath(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/");
}

function checkSize(bytes: number): void {
  if (bytes <= LARGEST_REQUEST_BYTES) return;
  const limit = `${LARGEST_REQUEST_BYTES / 2 ** 20} MiB`;
  throw new HttpError(413, `A request may hold at most ${limit}; clear the largest outputs and try again`);
}

/** Reads a body that is a JSON object, or empty. */
export async function readJson(message: IncomingMessage): Promise<JsonObject> {
  checkSize(Number(message.headers["content-length"] ?? 0));
  const chunks: Buffer[] = [];
  let bytes = 0;
  // The socket must outlive a refusal, to carry it.
  for await (const chunk of message.iterator({ destroyOnReturn: false })) {
    bytes += (chunk as Buffer).length;
    checkSize(bytes);
    chunks.push(chunk as Buffer);
  }
  if (bytes === 0) return {};
  let body: unknown;
  try {
    body = JSON.parse(Buffer.concat(chunks).toString());
  } catch (cause) {
    throw new HttpError(400, `The body is not JSON: ${(cause as Error).message}`);
  }
  if (!isJsonObject(body)) throw new HttpError(400, `The body must be an object, but is ${quote(body)}`);
  return body;
}

/** A member of a body that is text, if it is there at all. */
export function optionalText(body: JsonObject, name: string): string | undefined {
  return body[name] === undefined || body[name] === null ? undefined : requiredText(body, name);
}

/** A member of a body that must be text. */
export function requiredText(body: JsonObject, name: string): string {
  const value = body[name];
  if (typeof value === "string") return value;
  throw new HttpError(400, `${name} must be text, but is ${quote(value)}`);
}
