/** The page that starts JupyterLab, the files that it loads, and the page that asks for the token. */
import { join } from "node:path";
import { Markup, markup } from "../../report/markup.js";
import { isWithin } from "../files/root.js";
import { fileReply } from "../http/file-reply.js";
import type { Guard } from "../http/guard.js";
import { HttpError } from "../http/http-error.js";
import { HTML, redirect, type Reply } from "../http/reply.js";
import { addressOf, type Request } from "../http/request.js";
import type { Routes } from "../http/router.js";
import type { Bundle } from "./bundle.js";

/**
 * The browser itself keeps the application, and every output, off the network. JupyterLab's schemas and vega's
 * expressions are compiled by `eval`, and trusted outputs may hold scripts.
 */
const APPLICATION_POLICY = [
  "default-src 'self' data: blob:",
  "script-src 'self' 'unsafe-eval' 'unsafe-inline'",
  "style-src 'self' 'unsafe-inline'",
  "object-src 'none'",
  "form-action 'self'",
  "frame-ancestors 'self'",
].join("; ");

const LOGIN_POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'";

/** A file of the bundle whose name holds a hash of its content never changes. */
const HASHED_NAME = /-[A-Z\d]{8}\.\w+$/;

function pageReply(status: number, policy: string, head: Markup, body: Markup): Reply {
  const page = markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>JupyterLab</title>
<link rel="icon" href="data:,">
${head}
</head>
${body}
</html>
`;
  return { status, headers: { "Content-Type": HTML, "Content-Security-Policy": policy }, body: page.html };
}

/** What a browser without the token is shown. */
export function loginPage(status: number): Reply {
  const head = markup`<style>body { font: 16px/1.5 system-ui; max-width: 34em; margin: 15vh auto; }</style>`;
  const body = markup`<body>
<h1>kantor lab</h1>
<p>Open the address that <code>kantor lab</code> printed in your terminal, or paste its token here.</p>
<form action="/lab"><label>Token <input name="token" type="password" size="40" autofocus></label> <button>Log in</button></form>
</body>`;
  return pageReply(status, LOGIN_POLICY, head, body);
}

/** The options that JupyterLab reads through `PageConfig`. The token is not among them: the cookie serves. */
function configuration({ version }: Bundle, { mode, workspace = "default", path = "" }: Request["parts"]) {
  return {
    appName: "JupyterLab",
    appNamespace: "lab",
    appVersion: version,
    appUrl: "/lab",
    baseUrl: "/",
    wsUrl: "",
    fullStaticUrl: "/static/lab",
    settingsUrl: "/lab/api/settings",
    themesUrl: "/lab/api/themes",
    translationsApiUrl: "/lab/api/translations",
    treeUrl: "/lab/tree",
    mode: mode === "doc" ? "single-document" : "multiple-document",
    workspace,
    treePath: path,
    preferredPath: "/",
    buildAvailable: false,
    buildCheck: false,
    terminalsAvailable: false,
    delete_to_trash: false,
    quitButton: true,
  };
}

function applicationPage(bundle: Bundle, parts: Request["parts"]): Reply {
  // Inside a script element only "<" can end the data early.
  const data = new Markup(JSON.stringify(configuration(bundle, parts)).replaceAll("<", "\\u003c"));
  const head = markup`<link rel="stylesheet" href="/static/lab/main.css">
<script id="jupyter-config-data" type="application/json">${data}</script>
<script type="module" src="/static/lab/main.js"></script>`;
  return pageReply(200, APPLICATION_POLICY, head, markup`<body class="jp-ThemedContainer"></body>`);
}

/** The routes that a browser visits, and those of the bundle's files. */
export function pageRoutes(bundle: Bundle, guard: Guard): Routes {
  /** Logs the browser in, and takes the token out of its address bar. */
  function enter({ message, query, parts }: Request, mode: string): Reply {
    const hasToken = query.has("token");
    query.delete("token");
    const bare = `${addressOf(message).path}${query.size > 0 ? `?${query}` : ""}`;
    const reply = hasToken ? redirect(bare) : applicationPage(bundle, { ...parts, mode });
    return { ...reply, headers: { ...reply.headers, "Set-Cookie": guard.loginCookies(message) } };
  }

  function bundled(subfolder: string, path: string): Promise<Reply> {
    const folder = join(bundle.folder, subfolder);
    const file = join(folder, path);
    if (!isWithin(folder, file) || path.includes("\0")) {
      throw new HttpError(404, "This is not part of JupyterLab");
    }
    return fileReply(
      file,
      HASHED_NAME.test(path) ? { "Cache-Control": "private, max-age=31536000, immutable" } : {},
    );
  }

  const routes: Routes = {
    "GET /": ({ query }) => redirect(query.size > 0 ? `/lab?${query}` : "/lab"),
    "GET /static/lab/*path": ({ parts }) => bundled("static", parts.path),
    "GET /lab/api/themes/*path": ({ parts }) => bundled("themes", parts.path),
    "GET /logout"({ message }) {
      const reply = loginPage(200);
      return { ...reply, headers: { ...reply.headers, "Set-Cookie": guard.logoutCookie(message) } };
    },
  };
  for (const mode of ["lab", "doc"]) {
    for (const view of ["", "/tree/*path", "/workspaces/:workspace", "/workspaces/:workspace/tree/*path"]) {
      routes[`GET /${mode}${view}`] = (request) => enter(request, mode);
    }
  }
  return routes;
}
