import { getHashes } from "node:crypto";
import { readFileSync } from "node:fs";

/** The five sockets of a kernel. */
export const CHANNELS = ["shell", "control", "stdin", "iopub", "hb"] as const;

/** The name of one of a kernel's sockets. */
export type Channel = (typeof CHANNELS)[number];

/** The contents of a connection file, by which a client tells a kernel where to listen. */
export interface ConnectionInfo extends Record<`${Channel}_port`, number> {
  transport: "tcp" | "ipc";
  /** An address for tcp, and the start of a path for ipc. */
  ip: string;
  /** Signs every message. An empty key turns signing off. */
  key: string;
  /** "hmac-" and the name of a hash. */
  signature_scheme: string;
}

/** The ZeroMQ address of one socket. */
export function addressOf(connection: ConnectionInfo, channel: Channel): string {
  const separator = connection.transport === "ipc" ? "-" : ":";
  return `${connection.transport}://${connection.ip}${separator}${connection[`${channel}_port`]}`;
}

function faultOf(connection: ConnectionInfo): string | undefined {
  const { transport, ip, key, signature_scheme: scheme } = connection;
  if (transport !== "tcp" && transport !== "ipc") return 'transport must be "tcp" or "ipc"';
  if (typeof ip !== "string" || ip === "") return "ip must be an address";
  if (typeof key !== "string") return "key must be a string";
  if (!getHashes().some((hash) => scheme === `hmac-${hash}`)) {
    return `signature_scheme is ${JSON.stringify(scheme)}; use "hmac-sha256"`;
  }
  const unset = CHANNELS.find((channel) => !Number.isInteger(connection[`${channel}_port`]));
  return unset && `${unset}_port must be an integer`;
}

/** Reads and checks a connection file. */
export function readConnectionFile(path: string): ConnectionInfo {
  try {
    const given = JSON.parse(readFileSync(path, "utf8")) as ConnectionInfo;
    const defaults = { transport: "tcp", ip: "127.0.0.1", signature_scheme: "hmac-sha256" };
    const connection = { ...defaults, ...given };
    const fault = faultOf(connection);
    if (fault !== undefined) throw new Error(fault);
    return connection;
  } catch (cause) {
    throw new Error(`Cannot use the connection file ${path}: ${(cause as Error).message}`, { cause });
  }
}
