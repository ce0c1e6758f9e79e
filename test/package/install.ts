// Installs kantor as a user would, and uses it. This needs the registry, so it is apart from `npm test`.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, test } from "vitest";
import { ENTRY_POINTS } from "../../kernel/cells/library.js";
import { openChannels } from "../../kernel/client/channels.js";
import { newConnection } from "../../kernel/client/kernel-process.js";
import { packageRoot, packageVersion } from "../../kernel/package-root.js";

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "kantor-package-")));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

// What `npm run` says about this project must not reach the user's.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(npm_(package|lifecycle|config_local)|INIT_CWD|NODE_ENV)/.test(name),
);
const env = {
  ...Object.fromEntries(inherited),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
};

async function run(cwd, command, ...rest) {
  try {
    return (await promisify(execFile)(command, rest, { cwd, env, maxBuffer: 1e8 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

async function tarball() {
  const [{ filename }] = JSON.parse(
    await run(packageRoot, "npm", "pack", "--json", "--pack-destination", scratch),
  );
  return join(scratch, filename);
}

/** A repository of the files as they are, committed or not. */
async function gitUrl() {
  const repository = join(scratch, "repository");
  const files = await run(packageRoot, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0").filter((name) => name && existsSync(join(packageRoot, name)))) {
    cpSync(join(packageRoot, file), join(repository, file));
  }
  const git = (...rest) =>
    run(repository, "git", "-c", "user.name=test", "-c", "user.email=test@localhost", ...rest);
  await git("init");
  await git("add", "--all");
  await git("commit", "--no-gpg-sign", "--message", "Test");
  return `git+${pathToFileURL(repository)}`;
}

const SCRIPT = `
import { ComplexMatrix, lagrange, schrodinger } from "kantor";
import { lagrange as lower } from "kantor/fem";
import * as linalg from "kantor/linalg";
const states = schrodinger({ potential: (x) => x * x, domain: [-Infinity, Infinity] }).boundStates({ count: 2 });
console.log(states.energies[1].toFixed(8), lagrange === lower, ComplexMatrix === linalg.ComplexMatrix);`;

const TYPED_SCRIPT = `
${Array.from(ENTRY_POINTS.keys(), (specifier, index) => `export * as entry${index} from "${specifier}";`).join("\n")}
import { type BoundStates, schrodinger } from "kantor";
const well = schrodinger({ potential: (x) => x * x, domain: [-8, 8] });
const states: BoundStates = well.boundStates({ count: 2 });
export const energies: number[] = states.energies;
// @ts-expect-error: a count is a number
well.boundStates({ count: "2" });`;

const STRICT_OPTIONS = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  verbatimModuleSyntax: true,
  skipLibCheck: false,
  module: "nodenext",
  lib: ["es2022"],
  types: [],
  noEmit: true,
};

const SHIPPED =
  /^(README\.md|environment\.md|package\.json|docs\/.*|notebooks\/.*|dist\/(bundle|src|kernel|simd|front-end)\/.*)$/;

/** Runs a process for as long as `use` takes. */
async function whileRunning(child, use) {
  const exited = once(child, "exit");
  try {
    return await Promise.race([
      use(),
      exited.then(([status]) => Promise.reject(new Error(`exit status ${status}`))),
    ]);
  } finally {
    child.kill();
    await exited;
  }
}

describe.concurrent.each([
  ["a tarball", tarball],
  ["a git URL", gitUrl],
])("installed from %s", (name, source) => {
  const cwd = join(scratch, `from ${name}`);
  const installed = join(cwd, "node_modules", "kantor");
  const kantor = (...rest) => run(cwd, "npx", "--no", "--", "kantor", ...rest);

  beforeAll(async () => {
    mkdirSync(cwd);
    await run(cwd, "npm", "install", "--prefix", ".", await source());
  });

  test("it holds what users need, and nothing else", ({ expect }) => {
    const files = readdirSync(installed, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name).slice(installed.length + 1))
      .filter((file) => !/^(node_modules|dist\/\.cache)\//.test(file));
    expect(files.filter((file) => !SHIPPED.test(file) || /\/\.|^dist\/kernel\/.*\.ts$/.test(file))).toEqual(
      [],
    );
    const sources = files.flatMap((file) => /^dist\/((?:src|kernel)\/.*)\.js$/.exec(file)?.[1] ?? []);
    expect(sources.length).toBeGreaterThan(0);
    expect(sources.filter((file) => !existsSync(join(packageRoot, `${file}.ts`)))).toEqual([]);
  });

  test("it tells its version, and reproduces a paper", async ({ expect }) => {
    expect(await kantor("--version")).toBe(`${packageVersion}\n`);
    expect(await kantor("reproduce", "odpevp")).toMatch(/^odpevp .* ok$/m);
    expect(existsSync(join(cwd, "report", "odpevp.html"))).toBe(true);
  });

  test("a plain script imports it", async ({ expect }) => {
    writeFileSync(join(cwd, "script.mjs"), SCRIPT);
    expect(await run(cwd, process.execPath, "script.mjs")).toBe("3.00000000 true true\n");
  });

  test("its types pass the strictest checks", async ({ expect }) => {
    writeFileSync(join(cwd, "typed.mts"), TYPED_SCRIPT);
    writeFileSync(
      join(cwd, "tsconfig.json"),
      JSON.stringify({ compilerOptions: STRICT_OPTIONS, files: ["typed.mts"] }),
    );
    expect(await run(cwd, process.execPath, join(packageRoot, "node_modules/typescript/bin/tsc"))).toBe("");
  });

  test("the kernelspec starts a kernel that checks and runs cells", async ({ expect }) => {
    await kantor("install", "--prefix", "my env");
    const { argv } = JSON.parse(
      readFileSync(join(cwd, "my env/share/jupyter/kernels/kantor/kernel.json"), "utf8"),
    );
    expect(argv.join()).toContain(installed);
    const connection = await newConnection();
    const file = join(cwd, "connection.json");
    writeFileSync(file, JSON.stringify(connection));
    const [command, ...rest] = argv.map((word) => word.replace("{connection_file}", file));
    const channels = openChannels(connection);
    const execute = async (code) =>
      (await channels.request("shell", "execute_request", { code, stop_on_error: false })).content;
    await whileRunning(spawn(command, rest, { cwd: scratch, stdio: "ignore" }), async () => {
      expect(await execute("const root = findRoot(Math.cos, [1, 2])")).toMatchObject({ status: "ok" });
      expect(await execute("root.length")).toMatchObject({ ename: "TypeScriptError" });
      expect(
        await execute('import { RealMatrix } from "kantor/linalg"; RealMatrix.identity(process.argv.length)'),
      ).toMatchObject({ status: "ok" });
    }).finally(channels.close);
  });

  test("the lab serves its page, its scripts and its kernel", async ({ expect }) => {
    const command = join(cwd, "node_modules/.bin/kantor");
    const lab = spawn(command, ["lab", "--port", "0", "--no-browser"], {
      cwd,
      env,
      stdio: ["ignore", "pipe", "ignore"],
    });
    await whileRunning(lab, async () => {
      let url;
      for await (const line of createInterface(lab.stdout)) {
        url = /http:\S+/.exec(line)?.[0];
        if (url) break;
      }
      const headers = { Authorization: `token ${new URL(url).searchParams.get("token")}` };
      const get = async (path) => {
        const response = await fetch(new URL(path, url), { headers });
        expect(response.status, path).toBe(200);
        return response.text();
      };
      const [, script] = /<script[^>]* src="([^"]+)"/.exec(await get("/lab"));
      expect((await get(script)).length).toBeGreaterThan(1000);
      expect(await get("/api/kernelspecs")).toContain("kantor");
    });
  });
});
