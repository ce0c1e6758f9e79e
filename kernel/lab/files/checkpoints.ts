/** One checkpoint for each file, where Jupyter keeps it, so that either server finds the other's. */
import { statSync } from "node:fs";
import { mkdir, rename, rm } from "node:fs/promises";
import { dirname, parse } from "node:path";
import { quote } from "../../../src/core/errors.js";
import { replaceFile } from "../../notebook/atomic-write.js";
import { asHttpError, HttpError } from "../http/http-error.js";
import { json, NO_CONTENT } from "../http/reply.js";
import { encodePath } from "../http/request.js";
import type { Routes } from "../http/router.js";
import { bytesOf, statusOf } from "./reading.js";
import { isTaken, type Place, type Root } from "./root.js";

const ID = "checkpoint";

function checkpointOf(root: Root, file: Place): Place {
  const { name, ext } = parse(file.name);
  const folder = file.path.split("/").slice(0, -1);
  return root.placeOf([...folder, ".ipynb_checkpoints", `${name}-${ID}${ext}`]);
}

function existingCheckpoint(root: Root, file: Place, id: string): Place {
  const checkpoint = checkpointOf(root, file);
  if (id === ID && isTaken(checkpoint.location)) return checkpoint;
  throw new HttpError(404, `${quote(file.path)} has no checkpoint ${quote(id)}`);
}

async function modelOf(checkpoint: Place): Promise<object> {
  return { id: ID, last_modified: (await statusOf(checkpoint)).mtime };
}

/** Lets the checkpoint of a file, if it has one, follow it to its new name. */
export async function moveCheckpoint(root: Root, from: Place, to: Place): Promise<void> {
  const [source, destination] = [from, to].map((file) => checkpointOf(root, file).location);
  if (!isTaken(source)) return;
  await mkdir(dirname(destination), { recursive: true });
  await rename(source, destination);
}

/** Removes the checkpoint of a file, if it has one. */
export async function removeCheckpoint(root: Root, file: Place): Promise<void> {
  await rm(checkpointOf(root, file).location, { force: true });
}

/** The routes that list, make, restore and delete checkpoints. */
export function checkpointRoutes(root: Root): Routes {
  // Below a folder, "checkpoints" is a name like any other.
  const isFolder = (path: string) =>
    statSync(root.find(path).target, { throwIfNoEntry: false })?.isDirectory();
  return {
    async "GET /api/contents/*path/checkpoints"({ parts }) {
      if (isFolder(parts.path)) return undefined;
      const checkpoint = checkpointOf(root, root.find(parts.path));
      return json(isTaken(checkpoint.location) ? [await modelOf(checkpoint)] : []);
    },

    async "POST /api/contents/*path/checkpoints"({ parts }) {
      if (isFolder(parts.path)) return undefined;
      const file = root.findToChange(parts.path);
      const checkpoint = checkpointOf(root, file);
      const bytes = await bytesOf(file);
      try {
        await mkdir(dirname(checkpoint.location), { recursive: true });
        // No more readable than the file, and writable so that the next checkpoint can replace it.
        await replaceFile(checkpoint.target, bytes, (await statusOf(file)).mode | 0o200);
      } catch (cause) {
        // JupyterLab makes a checkpoint as it opens a file, and with any other status would close it again.
        throw new HttpError(403, `No checkpoint was made: ${asHttpError(cause).message}`);
      }
      return json(await modelOf(checkpoint), 201, `/api/contents/${encodePath(file.path)}/checkpoints/${ID}`);
    },

    async "POST /api/contents/*path/checkpoints/:id"({ parts }) {
      if (isFolder(parts.path)) return undefined;
      const file = root.findToChange(parts.path);
      await replaceFile(file.target, await bytesOf(existingCheckpoint(root, file, parts.id)));
      return NO_CONTENT;
    },

    async "DELETE /api/contents/*path/checkpoints/:id"({ parts }) {
      if (isFolder(parts.path)) return undefined;
      await rm(existingCheckpoint(root, root.findToChange(parts.path), parts.id).location);
      return NO_CONTENT;
    },
  };
}
