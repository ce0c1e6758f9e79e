import { packageVersion } from "../../package-root.js";
import { json, NO_CONTENT } from "../http/reply.js";
import type { Routes } from "../http/router.js";
import type { Kernels } from "../kernels/kernels.js";

const ENGLISH = { en: { displayName: "English", nativeName: "English" } };

/** The routes that describe the server and its one user, and those of services that have nothing to offer. */
export function aboutRoutes(kernels: Kernels): Routes {
  const started = new Date();
  const name = process.env.USER ?? process.env.USERNAME ?? "user";
  const identity = {
    username: name,
    name,
    display_name: name,
    initials: null,
    avatar_url: null,
    color: null,
  };

  return {
    "GET /api": () => json({ version: packageVersion }),
    "GET /api/me": () => json({ identity, permissions: {} }),

    "GET /api/status"() {
      const { all } = kernels;
      const latest = Math.max(started.getTime(), ...all.map(({ lastActivity }) => lastActivity.getTime()));
      const connections = all.reduce((sum, { clients }) => sum + clients.count, 0);
      return json({ started, last_activity: new Date(latest), connections, kernels: all.length });
    },

    "GET /api/terminals": () => json([]),
    "GET /api/resolvePath": () => json({ resolved: [] }),
    "POST /api/events": () => NO_CONTENT,
    "GET /lab/api/translations": () => json({ data: ENGLISH, message: "" }),
    "GET /lab/api/translations/:locale": () => json({ data: {}, message: "" }),
  };
}
