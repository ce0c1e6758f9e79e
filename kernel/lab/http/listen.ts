import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { KantorError } from "../../../src/core/errors.js";

/** The only address that the server listens on. */
export const LOOPBACK = "127.0.0.1";

/** Jupyter's own default, and the number of ports after it that it tries. */
const DEFAULT_PORT = 8888;
const FURTHER_PORTS = 50;

/** Listens on the first free port of a run, and returns it. */
export async function listenOnFirstFree(server: Server, first: number, last: number): Promise<number> {
  for (let port = first; ; port++) {
    try {
      await once(server.listen(port, LOOPBACK), "listening");
      return (server.address() as AddressInfo).port;
    } catch (cause) {
      const { code, message } = cause as NodeJS.ErrnoException;
      if (port < last && (code === "EADDRINUSE" || code === "EACCES")) continue;
      const reason = code === "EADDRINUSE" ? "it is in use" : message;
      throw new KantorError(`Cannot listen on port ${port}: ${reason}; choose another with --port`, {
        cause,
      });
    }
  }
}

/** Listens on the very port that was asked for, or else on the first free one from the default on. */
export function listen(server: Server, port: number | undefined): Promise<number> {
  return listenOnFirstFree(server, port ?? DEFAULT_PORT, port ?? DEFAULT_PORT + FURTHER_PORTS);
}
