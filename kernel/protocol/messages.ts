import { randomUUID } from "node:crypto";

/** The version of Jupyter's messaging protocol that the kernel speaks. */
export const PROTOCOL_VERSION = "5.3";

/** A JSON object. */
export type Content = Record<string, unknown>;

/** What identifies a message. */
export interface Header {
  msg_id: string;
  msg_type: string;
  session: string;
  username: string;
  date: string;
  version: string;
}

/** A Jupyter message, with the protocol's own field names. */
export interface Message {
  header: Header;
  /** The header of the request that caused this message, or an empty object. */
  parent_header: Partial<Header>;
  metadata: Content;
  content: Content;
  buffers?: Uint8Array[];
}

/** A new message from the given session. */
export function createMessage(
  type: string,
  session: string,
  content: Content,
  parent: Partial<Header> = {},
): Message {
  const header = {
    msg_id: randomUUID(),
    msg_type: type,
    session,
    username: "kantor",
    date: new Date().toISOString(),
    version: PROTOCOL_VERSION,
  };
  return { header, parent_header: parent, metadata: {}, content };
}
