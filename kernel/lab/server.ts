/** A server for JupyterLab that speaks the Jupyter Server API. */
import { createHash, randomUUID } from "node:crypto";
import { createServer, type IncomingMessage } from "node:http";
import { join } from "node:path";
import { jupyterDataDirectory } from "../kernelspec.js";
import { aboutRoutes } from "./application/about.js";
import { type Bundle, readBundle } from "./application/bundle.js";
import { loginPage, pageRoutes } from "./application/pages.js";
import { configRoutes, settingRoutes, workspaceRoutes } from "./application/preferences.js";
import { Store } from "./application/store.js";
import { contentsRoutes } from "./files/contents.js";
import { downloadRoutes } from "./files/downloads.js";
import { exampleRoutes } from "./files/examples.js";
import { Root } from "./files/root.js";
import { Saver } from "./files/saving.js";
import { TrustedNotebooks } from "./files/trust.js";
import { Guard, NO_TOKEN } from "./http/guard.js";
import { asHttpError } from "./http/http-error.js";
import { listen, LOOPBACK } from "./http/listen.js";
import { json, type Reply, send } from "./http/reply.js";
import { router } from "./http/router.js";
import { serveSockets, type SocketRoutes } from "./http/sockets.js";
import { kernelRoutes, Kernels } from "./kernels/kernels.js";
import { sessionRoutes } from "./kernels/sessions.js";

/** What to serve, and where. */
export interface LabOptions {
  /** The folder whose files are served. */
  folder: string;
  /** 0 takes any free port. By default 8888, or the next that is free. */
  port?: number;
  /** Where settings, layouts and trust are kept. By default kantor-lab in the user's Jupyter data folder. */
  stateFolder?: string;
  bundle?: Bundle;
}

/** A server that is listening. */
export interface Lab {
  /** Such as http://127.0.0.1:8888. */
  readonly origin: string;
  readonly token: string;
  /** The address to open, with the token. */
  readonly url: string;
  /** Resolves when the user chooses File → Shut Down. */
  readonly askedToStop: Promise<void>;
  /** Ends every kernel, and stops listening. */
  close(): Promise<void>;
}

function refusal(message: IncomingMessage, error: unknown): Reply {
  const { status, reason, message: text } = asHttpError(error);
  if (status === 500) console.error(error);
  if (reason === NO_TOKEN && message.headers.accept?.includes("text/html")) return loginPage(status);
  // What is left of the body is discarded, so that the client gets to read the answer.
  message.resume();
  return json({ message: text, reason }, status);
}

function socketRoutes(kernels: Kernels): SocketRoutes {
  return {
    "GET /api/kernels/:id/channels"({ parts, query }) {
      const { clients } = kernels.get(parts.id);
      return (socket) => clients.attach(query.get("session_id") ?? randomUUID(), socket);
    },
    // JupyterLab insists on subscribing, although this server has no events to publish.
    "GET /api/events/subscribe": () => () => {},
  };
}

/**
 * Starts the server on loopback.
 *
 * @example
 * const lab = await startLab({ folder: "." });
 * console.log(lab.url);
 */
export async function startLab(options: LabOptions): Promise<Lab> {
  const { bundle = readBundle(), stateFolder = join(jupyterDataDirectory(), "kantor-lab") } = options;
  const root = new Root(options.folder);
  const guard = new Guard();
  const kernels = new Kernels(root);
  const trusted = new TrustedNotebooks(join(stateFolder, "trusted"));
  const saver = new Saver(trusted);
  await trusted.forgetOldest();

  // A layout names files by their path from the root, so each root has its own.
  const rootName = createHash("sha256").update(root.folder).digest("hex").slice(0, 16);
  let askToStop: () => void;
  const askedToStop = new Promise<void>((resolve) => (askToStop = resolve));
  const route = router({
    ...pageRoutes(bundle, guard),
    ...settingRoutes(bundle.schemas, new Store(join(stateFolder, "settings"))),
    ...workspaceRoutes(new Store(join(stateFolder, "workspaces", rootName))),
    ...configRoutes(new Store(join(stateFolder, "config"))),
    ...aboutRoutes(kernels),
    ...contentsRoutes(root, trusted, saver),
    ...downloadRoutes(root),
    ...exampleRoutes(root, trusted),
    ...kernelRoutes(kernels),
    ...sessionRoutes(kernels),
    "POST /api/shutdown"() {
      // The answer must leave first.
      setImmediate(askToStop);
      return json({});
    },
  });

  async function answer(message: IncomingMessage): Promise<Reply> {
    guard.admit(message);
    return route(message);
  }

  const server = createServer(async (message, response) => {
    await send(response, await answer(message).catch((error: unknown) => refusal(message, error)));
  });
  const cutSockets = serveSockets(server, guard, socketRoutes(kernels));
  const origin = `http://${LOOPBACK}:${await listen(server, options.port)}`;

  async function close(): Promise<void> {
    // No request may start a kernel from here on. A save that has arrived still runs to its end.
    server.close();
    server.closeAllConnections();
    await kernels.close();
    cutSockets();
    saver.close();
  }

  return { origin, token: guard.token, url: `${origin}/lab?token=${guard.token}`, askedToStop, close };
}
