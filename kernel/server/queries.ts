// The replies to requests that run no code.
import type { Compiler } from "../cells/compiler.js";
import { LANGUAGE_INFO } from "../kernelspec.js";
import { packageVersion } from "../package-root.js";
import { type Content, PROTOCOL_VERSION } from "../protocol/messages.js";
import type { Remote } from "./calls.js";

/** The content of the kernel's info reply. */
export const KERNEL_INFO: Content = {
  status: "ok",
  protocol_version: PROTOCOL_VERSION,
  implementation: "kantor",
  implementation_version: packageVersion,
  language_info: LANGUAGE_INFO,
  banner: `kantor ${packageVersion}: TypeScript for few-body quantum mechanics, on Node ${process.versions.node}`,
  help_links: [],
};

/** The code of a request. */
export function codeOf({ code }: Content): string {
  if (typeof code !== "string") throw new TypeError(`code must be a string, but is ${JSON.stringify(code)}`);
  return code;
}

// Jupyter counts a cursor's position in code points, and TypeScript in UTF-16 units.
function offsetOf(code: string, cursor: unknown): number {
  return typeof cursor === "number" ? Array.from(code).slice(0, cursor).join("").length : code.length;
}

function cursorOf(code: string, offset: number): number {
  return Array.from(code.slice(0, offset)).length;
}

/** The reply to a complete request. */
export async function complete(compiler: Remote<Compiler>, request: Content): Promise<Content> {
  const code = codeOf(request);
  const { start, end, matches } = await compiler.complete(code, offsetOf(code, request.cursor_pos));
  return {
    status: "ok",
    matches,
    cursor_start: cursorOf(code, start),
    cursor_end: cursorOf(code, end),
    metadata: {},
  };
}

/** The reply to an inspect request. */
export async function inspect(compiler: Remote<Compiler>, request: Content): Promise<Content> {
  const code = codeOf(request);
  const text = await compiler.inspect(code, offsetOf(code, request.cursor_pos));
  const found = text !== undefined;
  return { status: "ok", found, data: found ? { "text/plain": text } : {}, metadata: {} };
}
