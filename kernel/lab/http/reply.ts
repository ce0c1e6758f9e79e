import type { OutgoingHttpHeaders, ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";

/** What a route answers. */
export interface Reply {
  status: number;
  headers?: OutgoingHttpHeaders;
  body?: string | Readable;
}

/** The policy of everything but the application: what a browser opens gets no origin, and so no rights. */
const SANDBOX_POLICY = "sandbox allow-scripts; frame-ancestors 'self'";

const COMMON_HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy": SANDBOX_POLICY,
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

/** The media type of our pages. */
export const HTML = "text/html; charset=utf-8";

/** Success, with nothing to say. */
export const NO_CONTENT: Reply = { status: 204 };

/** A value as JSON. `location` is the address of what was made or moved. */
export function json(value: unknown, status = 200, location?: string): Reply {
  const headers = { "Content-Type": "application/json", ...(location && { Location: location }) };
  return { status, headers, body: JSON.stringify(value) };
}

/** Sends the browser to another address of this server. */
export function redirect(location: string): Reply {
  return { status: 302, headers: { Location: location } };
}

/** Writes a reply, with the headers that every reply has. */
export async function send(response: ServerResponse, { status, headers, body }: Reply): Promise<void> {
  response.writeHead(status, { ...COMMON_HEADERS, ...headers });
  if (!(body instanceof Readable)) return void response.end(body);
  // The status has gone out, so a failure can only end the connection, which `pipeline` does.
  await pipeline(body, response).catch(() => {});
}
