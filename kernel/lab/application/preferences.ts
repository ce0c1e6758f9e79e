/** What JupyterLab remembers between visits: settings, the layout of its tabs, and configuration sections. */
import JSON5 from "json5";
import { quote } from "../../../src/core/errors.js";
import { isJsonObject, type JsonObject } from "../../notebook/notebook.js";
import { HttpError } from "../http/http-error.js";
import { json, NO_CONTENT } from "../http/reply.js";
import { requiredText } from "../http/request.js";
import type { Routes } from "../http/router.js";
import type { PluginSchema } from "./bundle.js";
import type { Store } from "./store.js";

/** A damaged file counts as none, so that it cannot keep JupyterLab from starting. */
function objectIn(text: string | undefined): JsonObject | undefined {
  try {
    const value: unknown = JSON5.parse(text ?? "");
    return isJsonObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The routes under /lab/api/settings. Settings are kept as typed, comments and all. */
export function settingRoutes(schemas: PluginSchema[], store: Store): Routes {
  function find(id: string): PluginSchema {
    const plugin = schemas.find((candidate) => candidate.id === id);
    if (plugin === undefined) throw new HttpError(404, `There are no settings ${quote(id)}`);
    return plugin;
  }

  async function modelOf(plugin: PluginSchema): Promise<object> {
    const raw = await store.read(plugin.id);
    const settings = objectIn(raw);
    return { ...plugin, raw: settings === undefined ? "{}" : raw, settings: settings ?? {} };
  }

  return {
    async "GET /lab/api/settings"({ query }) {
      const isBrief = query.get("ids_only") === "true";
      return json({
        settings: isBrief ? schemas.map(({ id }) => ({ id })) : await Promise.all(schemas.map(modelOf)),
      });
    },

    "GET /lab/api/settings/*id": async ({ parts }) => json(await modelOf(find(parts.id))),

    async "PUT /lab/api/settings/*id"(request) {
      const { id } = find(request.parts.id);
      const raw = requiredText(await request.json(), "raw");
      if (objectIn(raw) === undefined) {
        throw new HttpError(400, `raw must hold an object, but is ${quote(raw)}`);
      }
      await store.write(id, raw);
      return NO_CONTENT;
    },
  };
}

/** The routes under /lab/api/workspaces. */
export function workspaceRoutes(store: Store): Routes {
  const modelOf = async (id: string) => ({
    data: objectIn(await store.read(id))?.data ?? {},
    metadata: { id },
  });
  return {
    async "GET /lab/api/workspaces"() {
      const ids = await store.names();
      return json({ workspaces: { ids, values: await Promise.all(ids.map(modelOf)) } });
    },

    "GET /lab/api/workspaces/:id": async ({ parts }) => json(await modelOf(parts.id)),

    async "PUT /lab/api/workspaces/:id"(request) {
      await store.write(request.parts.id, JSON.stringify(await request.json()));
      return NO_CONTENT;
    },

    async "DELETE /lab/api/workspaces/:id"({ parts }) {
      await store.remove(parts.id);
      return NO_CONTENT;
    },
  };
}

/** Jupyter's rule for updating a section: objects merge, and null deletes. */
function merge(old: unknown, changes: JsonObject): JsonObject {
  const merged = new Map(Object.entries(isJsonObject(old) ? old : {}));
  for (const [key, value] of Object.entries(changes)) {
    if (value === null) merged.delete(key);
    else merged.set(key, isJsonObject(value) ? merge(merged.get(key), value) : value);
  }
  return Object.fromEntries(merged);
}

/** The routes under /api/config. */
export function configRoutes(store: Store): Routes {
  return {
    "GET /api/config/:section": async ({ parts }) => json(objectIn(await store.read(parts.section)) ?? {}),

    async "PATCH /api/config/:section"(request) {
      const changes = await request.json();
      const section = merge(objectIn(await store.read(request.parts.section)), changes);
      await store.write(request.parts.section, JSON.stringify(section));
      return json(section);
    },
  };
}
