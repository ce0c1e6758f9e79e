import { join } from "node:path";
import { packageRoot } from "../package-root.js";

/** The name by which cells import the library. */
export const LIBRARY_NAME = "kantor";

/** The folder of the built library. */
export const LIBRARY_FOLDER: string = join(packageRoot, "dist", "src");
