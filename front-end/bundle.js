// Bundles JupyterLab into the folder given as the argument: static/, themes/, schemas.json and licences.txt.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import {
  DEFAULT_SETTINGS,
  EXTENSIONS,
  MIME_EXTENSIONS,
  OMITTED_MENU_ITEMS,
  OMITTED_PLUGINS,
} from "./extensions.js";

const output = resolve(process.argv[2]);
const here = fileURLToPath(new URL(".", import.meta.url));

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const packageOf = (extension) => `@jupyterlab/${extension}-extension`;
const folderOf = (name) => join(here, "node_modules", name);
const manifestOf = (name) => readJson(join(folderOf(name), "package.json"));
const packages = [...EXTENSIONS, ...MIME_EXTENSIONS].map(packageOf);

/** A module that imports every extension with its styles. Themes are loaded apart, one at a time. */
function extensionsModule() {
  const styles = packages.flatMap((name) => {
    const { styleModule, jupyterlab } = manifestOf(name);
    return styleModule && !jupyterlab.themePath ? [`import "${name}/${styleModule}";`] : [];
  });
  const list = (names) => names.map((name) => `extension${packages.indexOf(packageOf(name))}`).join(", ");
  return [
    ...styles,
    ...packages.map((name, index) => `import extension${index} from "${name}";`),
    `export const extensions = [${list(EXTENSIONS)}];`,
    `export const mimeExtensions = [${list(MIME_EXTENSIONS)}];`,
  ].join("\n");
}

/** JupyterLab's packages are written for webpack, and rely on these habits of its configuration. */
const asWebpack = {
  name: "as-webpack",
  setup(bundler) {
    bundler.onResolve({ filter: /^extensions$/ }, ({ path }) => ({ path, namespace: "generated" }));
    bundler.onLoad({ filter: /^/, namespace: "generated" }, () => {
      return { contents: extensionsModule(), resolveDir: here };
    });

    // A style sheet names a package with a leading tilde.
    bundler.onResolve({ filter: /^~/ }, ({ path, kind, resolveDir }) => {
      return bundler.resolve(path.slice(1), { kind, resolveDir });
    });

    // An SVG is text to a script, and an image to a style sheet.
    bundler.onResolve({ filter: /^\..*\.svg$/ }, ({ path, kind, resolveDir }) => {
      return kind === "url-token" ? { path: join(resolveDir, path), namespace: "image" } : undefined;
    });
    bundler.onLoad({ filter: /^/, namespace: "image" }, ({ path }) => {
      return { contents: readFileSync(path), loader: path.includes("webfonts") ? "empty" : "dataurl" };
    });

    // Split into a chunk of its own, a CommonJS module has only a default export.
    bundler.onLoad({ filter: /mathjax-extension[\\/]lib[\\/].*\.js$/ }, ({ path }) => {
      const source = readFileSync(path, "utf8");
      const unwrapped = "$&.then((module) => module.default)";
      return { contents: source.replace(/\bimport\(\s*['"]mathjax-full[^)]*\)/g, unwrapped) };
    });
  },
};

const common = {
  absWorkingDir: here,
  bundle: true,
  minify: true,
  metafile: true,
  logLevel: "error",
  plugins: [asWebpack],
  loader: {
    ".svg": "text",
    ".raw.css": "text",
    ".png": "dataurl",
    ".gif": "dataurl",
    ".woff": "file",
    ".woff2": "file",
    // Every current browser reads WOFF.
    ".ttf": "empty",
    ".eot": "empty",
    ".otf": "empty",
  },
};

function bundleApplication() {
  return build({
    ...common,
    entryPoints: ["main.js"],
    outdir: join(output, "static"),
    publicPath: "/static/lab",
    format: "esm",
    splitting: true,
    target: "es2022",
    define: {
      global: "globalThis",
      __dirname: '"/"',
      PACKAGE_VERSION: JSON.stringify(manifestOf("mathjax-full").version),
    },
    banner: { js: 'globalThis.process ??= { env: {}, argv: [], cwd: () => "/" };' },
  });
}

function bundleThemes() {
  const entryPoints = packages.flatMap((name) => {
    const { themePath } = manifestOf(name).jupyterlab;
    return themePath ? [{ in: join(folderOf(name), themePath), out: `${name}/index` }] : [];
  });
  return build({ ...common, entryPoints, outdir: join(output, "themes") });
}

/** The schemas of the settings, which also lay out the menus, toolbars and shortcuts. */
function gatherSchemas() {
  const schemas = packages.flatMap((name) => {
    const { version, jupyterlab } = manifestOf(name);
    if (jupyterlab.schemaDir === undefined) return [];
    const folder = join(folderOf(name), jupyterlab.schemaDir);
    return readdirSync(folder).map((file) => {
      return { id: `${name}:${basename(file, ".json")}`, version, schema: readJson(join(folder, file)) };
    });
  });
  for (const [id, defaults] of Object.entries(DEFAULT_SETTINGS)) {
    const { properties } = schemas.find((plugin) => plugin.id === id).schema;
    for (const [setting, value] of Object.entries(defaults)) properties[setting].default = value;
  }
  for (const menu of schemas.flatMap(({ schema }) => schema["jupyter.lab.menus"]?.main ?? [])) {
    menu.items &&= menu.items.filter(({ command }) => !OMITTED_MENU_ITEMS.includes(command));
  }
  return schemas.filter(({ id }) => !OMITTED_PLUGINS.includes(id));
}

/** The licence of every package that went into the bundle. */
function gatherLicences(inputs) {
  const folders = inputs.flatMap(
    (path) => path.match(/^node_modules\/(.*node_modules\/)?(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  const notices = [...new Set(folders)].sort().flatMap((relative) => {
    const folder = join(here, relative);
    if (!existsSync(join(folder, "package.json"))) return [];
    const { name, version, license } = readJson(join(folder, "package.json"));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), "utf8"));
    return [[`${name} ${version} (${license})`, ...texts].join("\n\n")];
  });
  return notices.join(`\n\n${"-".repeat(80)}\n\n`);
}

const { metafile } = await bundleApplication();
await bundleThemes();
const { version } = manifestOf("@jupyterlab/application");
writeFileSync(join(output, "schemas.json"), JSON.stringify({ version, schemas: gatherSchemas() }));
writeFileSync(join(output, "licences.txt"), gatherLicences(Object.keys(metafile.inputs)));
