/** New files and copies, under names that the server picks as Jupyter does. None replaces a file. */
import { cp, mkdir, open } from "node:fs/promises";
import { join, parse } from "node:path";
import { quote } from "../../../src/core/errors.js";
import { createFile } from "../../notebook/atomic-write.js";
import { formatIpynb } from "../../notebook/ipynb.js";
import { HttpError } from "../http/http-error.js";
import { statusOf } from "./reading.js";
import { isTaken, isWithin, type Place, type Root } from "./root.js";

/** Makes something at a location. Returns false if another has just taken the name. */
type Make = (location: string) => Promise<boolean>;

async function makeFolder(location: string): Promise<boolean> {
  return (await mkdir(location, { recursive: true })) !== undefined;
}

async function underFreeName(root: Root, folder: Place, nameOf: (count: number) => string, make: Make) {
  for (let count = 0; ; count++) {
    if (isTaken(join(folder.target, nameOf(count)))) continue;
    const place = root.findToChange(`${folder.path}/${nameOf(count)}`);
    if (await make(place.location)) return place;
  }
}

/** Makes an empty notebook, file or folder. Without a type, the extension decides. */
export function createUntitled(root: Root, folder: Place, type?: string, ending = ""): Promise<Place> {
  if (/[/\\\0]/.test(ending)) throw new HttpError(400, `ext must not be a path, but is ${quote(ending)}`);
  if (type === "directory") {
    return underFreeName(root, folder, (count) => `Untitled Folder${count ? ` ${count}` : ""}`, makeFolder);
  }
  const extension = ending.replace(/^(?=[^.])/, ".");
  if (type === "notebook" || (!type && extension === ".ipynb")) {
    const make: Make = (location) => createFile(location, formatIpynb({ cells: [], metadata: {} }));
    return underFreeName(root, folder, (count) => `Untitled${count || ""}.ipynb`, make);
  }
  const make: Make = (location) => createFile(location, "");
  return underFreeName(root, folder, (count) => `untitled${count || ""}${extension}`, make);
}

/** Copies a file or a whole folder into a folder: under its own name if that is free, else as NAME-Copy1. */
export async function createCopy(root: Root, folder: Place, source: Place): Promise<Place> {
  const isFolder = (await statusOf(source)).isDirectory();
  if (isFolder && isWithin(source.target, folder.target)) {
    throw new HttpError(400, `${quote(source.path)} cannot be copied into itself`);
  }
  const { name, ext } = isFolder ? { name: source.name, ext: "" } : parse(source.name);
  const nameOf = (count: number) =>
    count ? `${name.replace(/-Copy\d*$/, "")}-Copy${count}${ext}` : source.name;

  return underFreeName(root, folder, nameOf, async (location) => {
    if (!isFolder) {
      const file = await open(source.target);
      return createFile(location, file.createReadStream()).finally(() => file.close());
    }
    if (!(await makeFolder(location))) return false;
    // Links stay links, so that nothing from outside the root is copied in.
    await cp(source.target, location, { recursive: true, force: false, verbatimSymlinks: true });
    return true;
  });
}
