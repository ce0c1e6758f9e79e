import { request } from "node:http";
import { join } from "node:path";
import { ServerConnection } from "@jupyterlab/services";
import { onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { startLab } from "../../../kernel/lab/server.js";
import { folderWith } from "../../support/command-line.js";

/** A notebook with one code cell, as the API carries it. */
export function notebookWith(source, { outputs = [], metadata = {} } = {}) {
  const cell = { cell_type: "code", id: "only", source, metadata, outputs, execution_count: null };
  return { cells: [cell], metadata: {}, nbformat: 4, nbformat_minor: 5 };
}

/** An output that runs a script if it is trusted. */
export const SCRIPTED_OUTPUT = {
  output_type: "display_data",
  metadata: {},
  data: { "text/html": "<b>From elsewhere</b><script>window.hasRun = true</script>" },
};

/** Ways to talk to the server at `url`, which holds its token. */
export function clientOf(url) {
  const { origin, hostname, port, searchParams } = new URL(url);
  const token = searchParams.get("token");
  const authorised = { Authorization: `token ${token}` };

  /** Sends just what it is given: `fetch` would tidy the path, and guard the headers. */
  const send = (method, path, { headers = {}, body = undefined } = {}) =>
    new Promise((resolve, reject) => {
      const outgoing = request({ hostname, port, method, path, headers, agent: false }, async (response) => {
        const bytes = Buffer.concat(await response.toArray());
        const text = bytes.toString();
        const isJson = response.headers["content-type"] === "application/json" && text !== "";
        const { statusCode: status, headers } = response;
        resolve({ status, headers, bytes, text, json: isJson ? JSON.parse(text) : undefined });
      });
      outgoing.on("error", reject).end(typeof body === "object" ? JSON.stringify(body) : body);
    });

  /** The status with which the opening of a WebSocket is answered. */
  const upgrade = (path, headers) =>
    new Promise((resolve) => {
      const socket = new WebSocket(`ws://${hostname}:${port}${path}`, { headers });
      socket.on("open", () => resolve(101)).on("open", () => socket.close());
      socket.on("unexpected-response", (_, response) => resolve(response.statusCode));
    });

  const call = (method, path, body?) => send(method, path, { headers: authorised, body });
  const saveText = (path, content) =>
    call("PUT", `/api/contents/${path}`, { type: "file", format: "text", content });
  const serverSettings = ServerConnection.makeSettings({ baseUrl: origin, appUrl: "lab", token, WebSocket });
  return { origin, token, authorised, send, upgrade, call, saveText, serverSettings };
}

/** Stands in for JupyterLab, which only a browser needs. */
function smallBundle() {
  const folder = folderWith({ "static/main.js": "", "secret.txt": "secret" });
  return { folder, version: "4", schemas: [{ id: "@a/b:c", version: "1", schema: { type: "object" } }] };
}

/** A server over a new folder, until the test ends. Beside that folder, `outside` has a secret.txt. */
export async function labWith(files = {}, options = {}) {
  const entries = Object.entries(files).map(([name, content]) => [`root/${name}`, content]);
  const outside = folderWith({
    "secret.txt": "secret",
    "root/.hidden": "secret",
    ...Object.fromEntries(entries),
  });
  const folder = join(outside, "root");
  const stateFolder = join(outside, "state");
  const lab = await startLab({ folder, stateFolder, port: 0, bundle: smallBundle(), ...options });
  onTestFinished(() => lab.close());
  return { ...lab, ...clientOf(lab.url), folder, outside, stateFolder };
}
