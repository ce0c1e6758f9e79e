import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageVersion } from "../../../kernel/package-root.js";
import { folderWith, ipynb, kantor } from "../../support/command-line.js";

test.each([
  [["--version"], packageVersion],
  [["--help"], "reproduce [options] [paper...]"],
  [["run", "--help"], "-p depth=50"],
  [["reproduce", "--help"], "Exit status"],
  [["install", "--help"], "kantor install --prefix .venv"],
])("%j prints %s", async (commandArguments, text) => {
  expect(await kantor(commandArguments)).toEqual({
    status: 0,
    stdout: expect.stringContaining(text),
    stderr: "",
  });
});

test.each([
  ["", /Usage: kantor/],
  ["rn", /Did you mean run/],
  ["run", /missing required argument/],
  ["run a.ts b.ts", /too many arguments/],
  ["run missing.ts", /Cannot read missing\.ts: no such file/],
  ["run a.ts -o a.ts", /must name an \.ipynb or \.html file/],
  ["run a.ts -o a.ts/b.html", /Cannot write a\.ts\/b\.html/],
  ["run a.ts -p depth", /name=value/],
  ["reproduce --jobs 0", /whole number/],
  ["reproduce --notebooks nowhere", /no paper in nowhere/],
  ["reproduce --notebooks papers wel", /did you mean "well"/],
  ["reproduce --notebooks papers --out papers/report", /outside the folder of the notebooks/],
])("`kantor %s` is bad usage", async (line, reason) => {
  const cwd = folderWith({
    "a.ts": "1",
    "papers/well.ipynb": ipynb("1"),
    "papers/references/well.json": '{ "values": [] }',
  });
  const result = await kantor(line.split(" ").filter(Boolean), { cwd });
  expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(reason) });
});

test("install writes the kernelspec under a prefix, or says why it cannot", async () => {
  const cwd = folderWith({ file: "" });
  const folder = join(cwd, "env", "share", "jupyter", "kernels", "kantor");
  const installed = await kantor(["install", "--prefix", "env"], { cwd });
  expect(installed).toMatchObject({ status: 0, stdout: expect.stringContaining(folder) });
  expect(JSON.parse(readFileSync(join(folder, "kernel.json"), "utf8")).language).toBe("typescript");

  const refused = await kantor(["install", "--prefix", "file"], { cwd });
  expect(refused).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Cannot write the kernelspec"),
  });
});
