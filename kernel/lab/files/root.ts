import { lstatSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { quote } from "../../../src/core/errors.js";
import { packageRoot } from "../../package-root.js";
import { HttpError } from "../http/http-error.js";

/** A file or folder inside the root. It need not exist. */
export interface Place {
  /** From the root, with forward slashes, as the API names it. The root itself is "". */
  path: string;
  name: string;
  /** On the disk. The last part may be a link. */
  location: string;
  /** Where `location` leads. */
  target: string;
}

/** On Windows these would name another folder, a drive or a hidden stream. */
const UNSAFE_CHARACTERS = process.platform === "win32" ? /[\0\\:]/ : /\0/;

/** Whether `path` is `folder` or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** Whether there is anything under a name, be it only a broken link. */
export function isTaken(location: string): boolean {
  return lstatSync(location, { throwIfNoEntry: false }) !== undefined;
}

/** A path without links, although its end may not exist yet. A broken link throws. */
function followLinks(path: string): string {
  return isTaken(path) ? realpathSync(path) : join(followLinks(dirname(path)), basename(path));
}

/** What came with kantor: all of an installed package, and the notebooks of a clone. */
function installedFolder(): string {
  const isPackage = packageRoot.split(sep).includes("node_modules");
  return followLinks(isPackage ? packageRoot : join(packageRoot, "notebooks"));
}

/** The folder that is served. Every path from a client goes through it. */
export class Root {
  readonly folder: string;
  private readonly installed = installedFolder();

  constructor(folder: string) {
    this.folder = realpathSync(folder);
  }

  /** The place that a client names. As in Jupyter, what is hidden or outside is not found. */
  find(path: string): Place {
    const segments = path.split("/").filter((segment) => segment !== "" && segment !== ".");
    if (segments.some((segment) => segment.startsWith(".") || UNSAFE_CHARACTERS.test(segment))) {
      throw new HttpError(404, `${quote(path)} is not served: no part of a path may begin with a dot`);
    }
    return this.placeOf(segments);
  }

  /** The same for a place that is to be written, moved or deleted. */
  findToChange(path: string): Place {
    const place = this.find(path);
    if (this.isInstalled(place)) {
      const remedy = "save a copy elsewhere, or choose Papers and Tutorials in the launcher";
      throw new HttpError(403, `${quote(place.path)} is part of kantor and is read-only; ${remedy}`);
    }
    return place;
  }

  /** The same for a place that is to be moved or deleted with all that it holds. */
  findToRemove(path: string): Place {
    const place = this.findToChange(path);
    if (place.path === "") throw new HttpError(400, "The root folder cannot be moved or deleted");
    if (isWithin(place.location, this.installed)) {
      throw new HttpError(403, `${quote(place.path)} holds kantor itself, and cannot be moved or deleted`);
    }
    return place;
  }

  /** The place of some names that the server has chosen, which may be hidden. */
  placeOf(segments: string[]): Place {
    const path = segments.join("/");
    const name = segments.at(-1) ?? "";
    const parent = followLinks(join(this.folder, ...segments.slice(0, -1)));
    const location = join(parent, name);
    const target = followLinks(location);
    if (!isWithin(this.folder, parent) || !isWithin(this.folder, target)) {
      throw new HttpError(404, `${quote(path)} leads outside the folder that is served`);
    }
    return { path, name, location, target };
  }

  /** Whether a file that exists lies inside the root, links followed. */
  holds(file: string): boolean {
    return isWithin(this.folder, realpathSync(file));
  }

  /** Whether a place belongs to kantor's own files, which are never changed. */
  isInstalled({ target }: Place): boolean {
    return isWithin(this.installed, target);
  }
}
