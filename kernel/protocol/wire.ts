// Jupyter's wire format: identities, a delimiter, a signature, four JSON frames, then binary buffers.
import { createHmac, timingSafeEqual } from "node:crypto";
import type { ConnectionInfo } from "./connection.js";
import type { Content, Header, Message } from "./messages.js";

export { addressOf, type Channel, type ConnectionInfo } from "./connection.js";
export type { Header, Message } from "./messages.js";

const DELIMITER = Buffer.from("<IDS|MSG>");
const JSON_FRAMES = 4;

/** The part of a connection file that signs messages. */
export type Signing = Pick<ConnectionInfo, "key" | "signature_scheme">;

/** A message with the frames that route a reply to its sender. */
export interface Received {
  identities: Buffer[];
  message: Message;
}

function signatureOf(frames: Buffer[], { key, signature_scheme: scheme }: Signing): Buffer {
  if (key === "") return Buffer.alloc(0);
  const hmac = createHmac(scheme.replace(/^hmac-/, ""), key);
  for (const frame of frames) hmac.update(frame);
  return Buffer.from(hmac.digest("hex"));
}

function parseObject(frame: Buffer): object {
  const value: unknown = JSON.parse(frame.toString()) ?? {};
  if (typeof value !== "object" || Array.isArray(value)) throw new Error("a frame is not a JSON object");
  return value as object;
}

/** The signed frames of a message. On iopub the one identity is the topic. */
export function encode(message: Message, signing: Signing, identities: Uint8Array[] = []): Uint8Array[] {
  const parts = [message.header, message.parent_header, message.metadata, message.content];
  const frames = parts.map((part) => Buffer.from(JSON.stringify(part)));
  return [...identities, DELIMITER, signatureOf(frames, signing), ...frames, ...(message.buffers ?? [])];
}

/** The message in a list of frames. Throws if they are malformed or wrongly signed. */
export function decode(frames: Buffer[], signing: Signing): Received {
  const start = frames.findIndex((frame) => frame.equals(DELIMITER));
  if (start < 0) throw new Error("the delimiter is missing");
  const [signature, ...rest] = frames.slice(start + 1);
  if (rest.length < JSON_FRAMES) throw new Error("frames are missing");

  const signed = rest.slice(0, JSON_FRAMES);
  const expected = signatureOf(signed, signing);
  const matches = signature.length === expected.length && timingSafeEqual(signature, expected);
  if (signing.key !== "" && !matches) throw new Error("the signature is wrong");

  const [header, parent, metadata, content] = signed.map(parseObject) as [Header, Header, Content, Content];
  if (typeof header.msg_type !== "string") throw new Error("the header has no msg_type");
  return {
    identities: frames.slice(0, start),
    message: { header, parent_header: parent, metadata, content, buffers: rest.slice(JSON_FRAMES) },
  };
}
