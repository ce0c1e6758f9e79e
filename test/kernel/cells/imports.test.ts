import { utimesSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { sharedKernel, temporaryFolder } from "../server/session.js";

const folder = temporaryFolder();
folder.write("notes/data.json", '{ "mass": 938 }');
const { run, valueOf } = sharedKernel(join(folder.path, "notes"));

function install(name, manifest, source) {
  folder.write(`node_modules/${name}/package.json`, JSON.stringify({ name, main: "index.js", ...manifest }));
  folder.write(`node_modules/${name}/index.js`, source);
}

describe("imports", () => {
  it("needs no node_modules for Node's own names", async () => {
    expect((await run("console.log(1)")).stdout).toBe("1\n");
    expect(
      await valueOf('import path, { join as glue } from "node:path"', 'path.basename(glue("a", "b"))'),
    ).toBe("'b'");
    expect(await valueOf('require("node:fs").existsSync(__dirname + "/data.json")')).toBe("true");
  });

  it("hoists an import", async () => {
    expect(await valueOf('const before = typeof EOL; import { EOL } from "node:os"; before')).toBe(
      "'string'",
    );
  });

  it("loads TypeScript from the parent folder, with its types", async () => {
    folder.write(
      "helpers.ts",
      "export interface Box { v: number }\nexport const f = (x: number): Box => ({ v: 2 * x });",
    );
    expect(await valueOf('import { f } from "../helpers"', "const box = f(2)", "box.v")).toBe("4");
    expect((await run("box.w")).error.ename).toBe("TypeScriptError");
    const spellings = 'import { f as g, Box } from "../helpers.js"; import { f as h } from "../helpers.ts"';
    expect(await valueOf(spellings, "const b: Box = g(1); f === g && g === h")).toBe("true");
  });

  it("keeps an imported variable live", async () => {
    folder.write("notes/counter.ts", "export let count = 0; export function bump() { count++; }");
    expect(await valueOf('import { count, bump } from "./counter"', "bump(); count")).toBe("1");
  });

  it("notices a file that is new, or edited behind another", async () => {
    const cell = 'import { outer } from "./outer"; outer';
    expect((await run(cell)).error.evalue).toContain("Cannot find module");
    folder.write("notes/outer.ts", 'export { inner as outer } from "./inner";');
    folder.write("notes/inner.ts", "export const inner = 1;");
    expect(await valueOf(cell)).toBe("1");
    folder.write("notes/inner.ts", 'export const inner = "two";');
    utimesSync(join(folder.path, "notes/inner.ts"), 1, 1);
    expect(await valueOf(`${cell}.toUpperCase()`)).toBe("'TWO'");
  });

  it("names the line of an error in the user's file", async () => {
    folder.write("notes/typo.ts", "\nexport const n: number = 'a';");
    expect((await run('import { n } from "./typo"')).error.evalue).toMatch(/^typo\.ts, line 2: /);
    folder.write(
      "notes/throws.ts",
      "interface A {\n  a: 1;\n}\nexport function fail() {\n  throw new Error('no');\n}",
    );
    expect((await run('import { fail } from "./throws"; fail()')).traceback).toContain("throws.ts:5:");
  });

  it("gives the user's files the library behind the globals", async () => {
    folder.write("notes/uses.ts", 'import { complex } from "kantor"; export const z = complex(1, 2);');
    expect(await valueOf('import { z } from "./uses"; z instanceof Complex')).toBe("true");
    expect(await valueOf('import { Matrix as M } from "ml-matrix"; M === Matrix')).toBe("true");
  });

  it("loads JSON", async () => {
    expect(await valueOf('import data from "./data.json"', "data.mass")).toBe("938");
  });

  it("loads vega and vega-lite", async () => {
    const cells = ['import * as vega from "vega"', 'import { compile } from "vega-lite"'];
    expect(
      await valueOf(...cells, 'typeof vega.parse(compile({ data: { values: [] }, mark: "point" }).spec)'),
    ).toBe("'object'");
  });

  it("loads the user's packages, with top-level await or in CommonJS", async () => {
    install("waits", { type: "module" }, "export const answer = await Promise.resolve(42);");
    install("old-style", {}, "module.exports = Object.fromEntries([['hidden', 7]]);");
    expect(await valueOf('(await import("waits")).answer')).toBe("42");
    expect(await valueOf('import { hidden } from "old-style"; hidden')).toBe("7");
  });

  it("names a package that is missing", async () => {
    const { error } = await run('await import(["not", "installed"].join("-"))');
    expect(error.evalue).toContain("not-installed");
    expect(error.evalue).toContain(folder.path);
  });
});
