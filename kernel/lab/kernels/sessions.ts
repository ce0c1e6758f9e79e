import { randomUUID } from "node:crypto";
import { quote } from "../../../src/core/errors.js";
import { isJsonObject, type JsonObject } from "../../notebook/notebook.js";
import { HttpError } from "../http/http-error.js";
import { json, NO_CONTENT } from "../http/reply.js";
import { optionalText, requiredText } from "../http/request.js";
import type { Routes } from "../http/router.js";
import type { Kernels } from "./kernels.js";
import type { ManagedKernel } from "./managed-kernel.js";

/** Ties a document to its kernel, so that a reloaded page finds it again. */
interface Session {
  id: string;
  path: string;
  name: string;
  type: string;
  kernel: ManagedKernel;
}

/** The routes under /api/sessions. */
export function sessionRoutes(kernels: Kernels): Routes {
  let sessions: Session[] = [];

  /** A session ends with its kernel. */
  function live(): Session[] {
    sessions = sessions.filter(({ kernel }) => kernels.has(kernel));
    return sessions;
  }

  function find(id: string): Session {
    const session = live().find((candidate) => candidate.id === id);
    if (session === undefined) throw new HttpError(404, `There is no session ${quote(id)}`);
    return session;
  }

  /** The running kernel that a request names by its id, or else a new one. */
  function kernelFor(wanted: JsonObject, path: string): ManagedKernel {
    const id = optionalText(wanted, "id");
    return id ? kernels.get(id) : kernels.start(optionalText(wanted, "name"), path);
  }

  return {
    "GET /api/sessions": () => json(live()),
    "GET /api/sessions/:id": ({ parts }) => json(find(parts.id)),

    async "POST /api/sessions"(request) {
      const body = await request.json();
      const path = requiredText(body, "path");
      let session = live().find((candidate) => candidate.path === path);
      if (session === undefined) {
        const labels = { name: optionalText(body, "name") ?? "", type: requiredText(body, "type") };
        const kernel = kernelFor(isJsonObject(body.kernel) ? body.kernel : {}, path);
        session = { id: randomUUID(), path, ...labels, kernel };
        sessions.push(session);
      }
      return json(session, 201, `/api/sessions/${session.id}`);
    },

    async "PATCH /api/sessions/:id"(request) {
      const body = await request.json();
      const session = find(request.parts.id);
      if (Object.keys(body).length === 0) throw new HttpError(400, "Give a path, name, type or kernel");
      const [path, name, type] = (["path", "name", "type"] as const).map((key) => {
        return optionalText(body, key) ?? session[key];
      });
      const folder = kernels.folderOf(path);
      const old = session.kernel;
      const wanted = isJsonObject(body.kernel) ? body.kernel : {};
      const kernel = wanted.id || wanted.name ? kernelFor(wanted, path) : old;

      if (kernel === old && path !== session.path) kernel.folder = folder;
      Object.assign(session, { path, name, type, kernel });
      if (!live().some((other) => other.kernel === old)) await kernels.shutdown(old);
      return json(session);
    },

    async "DELETE /api/sessions/:id"({ parts }) {
      await kernels.shutdown(find(parts.id).kernel);
      return NO_CONTENT;
    },
  };
}
