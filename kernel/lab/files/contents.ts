import { lstatSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { quote } from "../../../src/core/errors.js";
import { HttpError } from "../http/http-error.js";
import { json, NO_CONTENT, type Reply } from "../http/reply.js";
import { encodePath, optionalText, requiredText } from "../http/request.js";
import type { Routes } from "../http/router.js";
import { checkpointRoutes, moveCheckpoint, removeCheckpoint } from "./checkpoints.js";
import { createCopy, createUntitled } from "./creating.js";
import { describe, read, statusOf } from "./reading.js";
import { isTaken, type Place, type Root } from "./root.js";
import type { Saver } from "./saving.js";
import type { TrustedNotebooks } from "./trust.js";

/** Where case is ignored, the new name of a file may be taken by the file itself. */
function isOnlyRecased(from: Place, to: Place): boolean {
  const isAlike = from.location.toLowerCase() === to.location.toLowerCase();
  return isAlike && lstatSync(from.location).ino === lstatSync(to.location).ino;
}

/** The file has been dealt with, so trouble with its checkpoint is not a failure. */
function warn(cause: Error): void {
  console.error(`warning: a checkpoint was left behind: ${cause.message}`);
}

/** The routes under /api/contents. */
export function contentsRoutes(root: Root, trusted: TrustedNotebooks, saver: Saver): Routes {
  async function located(place: Place, status: number): Promise<Reply> {
    return json(await describe(root, place), status, `/api/contents/${encodePath(place.path)}`);
  }

  return {
    ...checkpointRoutes(root),

    async "GET /api/contents/*path"({ parts, query }) {
      const model = await read(root, trusted, root.find(parts.path), query);
      const reply = json(model);
      return { ...reply, headers: { ...reply.headers, "Last-Modified": model.last_modified.toUTCString() } };
    },

    async "POST /api/contents/*path"(request) {
      const folder = root.findToChange(request.parts.path);
      const body = await request.json();
      if (!(await statusOf(folder)).isDirectory()) {
        throw new HttpError(400, `${quote(folder.path)} is not a folder; use PUT to save a file`);
      }
      const source = optionalText(body, "copy_from");
      const made = source
        ? createCopy(root, folder, root.find(source))
        : createUntitled(root, folder, optionalText(body, "type"), optionalText(body, "ext"));
      return located(await made, 201);
    },

    async "PUT /api/contents/*path"(request) {
      const model = await request.json();
      const place = root.findToChange(request.parts.path);
      const status = isTaken(place.location) ? 200 : 201;
      return located({ ...place, target: await saver.save(place, model) }, status);
    },

    async "PATCH /api/contents/*path"(request) {
      const to = root.findToChange(requiredText(await request.json(), "path"));
      const from = root.findToRemove(request.parts.path);
      await statusOf(from);
      if (isTaken(to.location) && !isOnlyRecased(from, to)) {
        throw new HttpError(409, `${quote(to.path)} exists already`);
      }
      await rename(from.location, to.location);
      await moveCheckpoint(root, from, to).catch(warn);
      return located(root.find(to.path), 200);
    },

    async "DELETE /api/contents/*path"({ parts }) {
      const place = root.findToRemove(parts.path);
      await statusOf(place);
      await rm(place.location, { recursive: true });
      await removeCheckpoint(root, place).catch(warn);
      return NO_CONTENT;
    },
  };
}
