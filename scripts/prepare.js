// npm runs this after `npm install` in a clone, and before it packs a clone that another project installs from git.
// Only the second needs JupyterLab, whose packages are large: a clone builds it when the lab is first opened.
import { realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = realpathSync(fileURLToPath(new URL("..", import.meta.url)));
const project = realpathSync(process.env.npm_config_local_prefix ?? root);

await import("./build.js");
if (project !== root) await import("./build-front-end.js");
