/** Copies of the papers and tutorials, which the user may change. */
import { mkdir, readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { createFile } from "../../notebook/atomic-write.js";
import { packageRoot } from "../../package-root.js";
import { json } from "../http/reply.js";
import type { Routes } from "../http/router.js";
import { isNotebookName } from "./reading.js";
import { isTaken, type Root } from "./root.js";
import type { TrustedNotebooks } from "./trust.js";

/** The folder of the root that takes the copies. */
const EXAMPLES_FOLDER = "kantor-notebooks";

/** The routes by which the front end offers the copies, and asks for them. */
export function exampleRoutes(root: Root, trusted: TrustedNotebooks): Routes {
  /** Adds the files that are missing, and returns their number. */
  async function copyFolder(source: string, path: string): Promise<number> {
    const folder = root.findToChange(path).target;
    await mkdir(folder, { recursive: true });
    let copied = 0;
    for (const entry of await readdir(source, { withFileTypes: true })) {
      if (entry.name.startsWith(".")) continue;
      if (entry.isDirectory()) {
        copied += await copyFolder(join(source, entry.name), `${path}/${entry.name}`);
        continue;
      }
      const content = await readFile(join(source, entry.name));
      if (await createFile(join(folder, entry.name), content)) copied++;
      if (isNotebookName(entry.name)) await trusted.add(content);
    }
    return copied;
  }

  return {
    async "GET /kantor/api/examples"() {
      const hasNotebooks = (await readdir(root.folder)).some(isNotebookName);
      const isWanted = !hasNotebooks && !isTaken(join(root.folder, EXAMPLES_FOLDER));
      return json({ path: EXAMPLES_FOLDER, isWanted });
    },

    async "POST /kantor/api/examples"() {
      const copied = await copyFolder(join(packageRoot, "notebooks"), EXAMPLES_FOLDER);
      return json({ path: EXAMPLES_FOLDER, copied });
    },
  };
}
