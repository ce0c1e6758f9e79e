import type { IncomingMessage } from "node:http";
import { HttpError } from "./http-error.js";
import type { Reply } from "./reply.js";
import { addressOf, decodePart, readJson, type Request } from "./request.js";

/**
 * Handlers under keys such as "GET /api/kernels/:id". In a pattern `:name` stands for one segment, and
 * `*name` for any number of them. The first route that fits is taken, unless it declines by giving undefined.
 */
export type Routes<Result = Reply> = Record<string, (request: Request) => Answer<Result>>;

type Answer<Result> = Result | undefined | Promise<Result | undefined>;

function compile(pattern: string): RegExp {
  const source = pattern
    .replaceAll(".", "\\.")
    .replace(/\/:(\w+)/g, "/(?<$1>[^/]+)")
    .replace(/\/\*(\w+)/g, "(?<$1>(?:/.*?)?)");
  return new RegExp(`^${source}/?$`);
}

function partsOf(pattern: RegExp, path: string): Record<string, string> {
  const groups = Object.entries(pattern.exec(path)?.groups ?? {});
  return Object.fromEntries(groups.map(([name, part]) => [name, decodePart(part.replace(/^\//, ""))]));
}

/** A function that passes each request to its route. */
export function router<Result>(routes: Routes<Result>): (message: IncomingMessage) => Promise<Result> {
  const table = Object.entries(routes).map(([key, handle]) => {
    const [method, pattern] = key.split(" ");
    return { method, pattern: compile(pattern), handle };
  });

  return async (message) => {
    const { path, query } = addressOf(message);
    const fitting = table.filter(({ pattern }) => pattern.test(path));
    if (fitting.length === 0) throw new HttpError(404, `There is nothing at ${path}`);
    const wanted = message.method === "HEAD" ? "GET" : message.method;
    for (const { pattern, handle } of fitting.filter(({ method }) => method === wanted)) {
      const answer = await handle({
        parts: partsOf(pattern, path),
        query,
        message,
        json: () => readJson(message),
      });
      if (answer !== undefined) return answer;
    }
    throw new HttpError(405, `${path} does not take ${message.method}`);
  };
}
