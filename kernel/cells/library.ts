import { join } from "node:path";
import { manifest, packageRoot } from "../package-root.js";

/** The name by which cells import the library. */
export const LIBRARY_NAME = "kantor";

/** The folder of the library's modules and typings, one of each for a source file. */
export const LIBRARY_FOLDER: string = join(packageRoot, "dist", "src");

/** The folder of the same modules joined into a few files, which is what an import of the package loads. */
export const BUNDLE_FOLDER: string = join(packageRoot, "dist", "bundle");

/** The files of one entry point of the library. */
export interface EntryPoint {
  code: string;
  typings: string;
}

/** The entry points by their specifiers: `kantor`, `kantor/fem` and so on. */
export const ENTRY_POINTS: ReadonlyMap<string, EntryPoint> = new Map(
  Object.entries(manifest.exports).flatMap(([subpath, files]) => {
    if (typeof files === "string") return [];
    const entry = { code: join(packageRoot, files.default), typings: join(packageRoot, files.types) };
    return [[LIBRARY_NAME + subpath.slice(1), entry] as const];
  }),
);
