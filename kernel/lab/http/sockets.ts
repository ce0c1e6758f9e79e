import { type IncomingMessage, type Server, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import type { Guard } from "./guard.js";
import { asHttpError } from "./http-error.js";
import { LARGEST_REQUEST_BYTES } from "./request.js";
import { router, type Routes } from "./router.js";

/** Jupyter's binary framing of messages. A client that does not ask for it gets JSON. */
const BINARY_PROTOCOL = "v1.kernel.websocket.jupyter.org";

/** Each route checks its request, and gives the function that takes the open socket. */
export type SocketRoutes = Routes<(socket: WebSocket) => void>;

/** Serves WebSockets behind the guard. Returns a function that cuts them all. */
export function serveSockets(server: Server, guard: Guard, routes: SocketRoutes): () => void {
  const route = router(routes);
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: LARGEST_REQUEST_BYTES,
    handleProtocols: (offered) => offered.has(BINARY_PROTOCOL) && BINARY_PROTOCOL,
  });

  server.on("upgrade", async (message: IncomingMessage, stream: Duplex, head: Buffer) => {
    // A broken connection closes by itself, but an error that nobody hears would end the process.
    stream.on("error", () => {});
    try {
      guard.admit(message);
      const take = await route(message);
      sockets.handleUpgrade(message, stream, head, (socket) => take(socket.on("error", () => {})));
    } catch (error) {
      const { status } = asHttpError(error);
      stream.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () =>
        stream.destroy(),
      );
    }
  });
  return () => sockets.clients.forEach((socket) => socket.terminate());
}
