import { dirname, parse } from "node:path";
import { attachment, fileReply } from "../http/file-reply.js";
import { HTML, json } from "../http/reply.js";
import type { Routes } from "../http/router.js";
import { bytesOf, notebookIn, statusOf } from "./reading.js";
import type { Root } from "./root.js";

function isDownload(query: URLSearchParams): boolean {
  return ["1", "true"].includes(query.get("download") ?? "");
}

/** The routes that give a file as it is, or a notebook as a page. Both go out under the sandbox policy. */
export function downloadRoutes(root: Root): Routes {
  return {
    async "GET /files/*path"({ parts, query }) {
      const place = root.find(parts.path);
      await statusOf(place);
      return fileReply(place.target, isDownload(query) ? attachment(place.name) : {});
    },

    "GET /api/nbconvert": () => json({ html: { output_mimetype: "text/html" } }),

    async "GET /nbconvert/html/*path"({ parts, query }) {
      const place = root.find(parts.path);
      const notebook = notebookIn(await bytesOf(place), place);
      const { name } = parse(place.name);
      const { notebookPage } = await import("../../report/notebook-page.js");
      const mayRead = (image: string) => root.holds(image);
      const body = notebookPage({ notebook }, { name, folder: dirname(place.location), mayRead });
      const headers = { "Content-Type": HTML, ...(isDownload(query) && attachment(`${name}.html`)) };
      return { status: 200, headers, body };
    },
  };
}
