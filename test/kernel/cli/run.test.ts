import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseIpynb } from "../../../kernel/notebook/ipynb.js";
import { folderWith, ipynb, isAlive, kantor, nbformatFaults, script } from "../../support/command-line.js";

const read = (...path) => readFileSync(join(...path), "utf8");
const cellsOf = (...path) => parseIpynb(read(...path)).cells;

const WELL = script(
  "// %% [markdown]\n// # A well\n// Its levels are $E_n = 2n + 1$.",
  "for (let n = 0; n < 300; n++) console.log(2 * n + 1);",
  "display(table([{ n: 0, energy: 1 }]));\nplot(Math.sin, [0, 6])",
  '// %% tags=["raises-exception"]\nthrow new Error("on purpose");',
  '// %% tags=["skip-execution"]\nprocess.exit(1);',
  "6 * 7",
);

test("a script becomes a valid notebook, and running that in place changes no byte", async ({ skip }) => {
  const cwd = folderWith({ "well.ts": WELL });
  const first = await kantor(["run", "well.ts", "-o", "new/well.ipynb"], { cwd });
  expect(first).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringContaining("wrote new/well.ipynb"),
  });
  const text = read(cwd, "new/well.ipynb");
  const { cells, metadata } = parseIpynb(text);
  expect(metadata.kernelspec.name).toBe("kantor");
  expect(cells.map((cell) => cell.execution_count)).toEqual([undefined, 1, 2, 3, null, 4]);
  expect(cells[1].outputs).toMatchObject([
    { name: "stdout", text: expect.stringMatching(/^1\n3\n.*599\n$/s) },
  ]);
  expect(cells[2].outputs[0].data).toHaveProperty(["text/html"]);
  expect(cells[2].outputs[1].data).toHaveProperty(["image/svg+xml"]);
  expect(cells[5].outputs[0].data["text/plain"]).toBe("42");

  expect((await kantor(["run", "new/well.ipynb", "-o", "new/well.ipynb"], { cwd })).status).toBe(0);
  expect(read(cwd, "new/well.ipynb")).toBe(text);
  expect(readdirSync(join(cwd, "new"))).toEqual(["well.ipynb"]);
  expect(nbformatFaults(text, skip)).toBe("");
});

test("a page has the prose, formulas, code, tables and plots", async () => {
  const cwd = folderWith({ "well.ts": WELL });
  expect((await kantor(["run", "well.ts", "-o", "well.html"], { cwd })).status).toBe(0);
  const page = read(cwd, "well.html");
  for (const part of [
    "<title>A well",
    'class="katex"',
    'class="hljs-keyword"',
    "<table",
    'src="data:image/svg',
  ]) {
    expect(page).toContain(part);
  }
});

test("parameters arrive as data and type-check, and outputs are printed", async () => {
  const cwd = folderWith({
    "in/data.txt": "beside the notebook",
    "in/a.ts": script(
      `// %% tags=["parameters"]
      const count = 1, order = 2, mode = "coarse", label = "";
      let ends: [number, number] = [0, 1];`,
      `import { readFileSync } from "node:fs";
      const step = (order: 2 | 4, mode: "coarse" | "fine", [from, to]: [number, number]) => to - from;
      let copy = count;
      copy = copy + 1;
      console.log(JSON.stringify([copy, mode === "coarse", step(order, mode, ends), label]));
      console.log(readFileSync("data.txt", "utf8"));`,
    ),
  });
  const label = '"; process.exit(3); // ${1}\n`';
  const assignments = ["count=5", "order=4", "mode=fine", "ends=[-2, 2]", `label=${label}`];
  const result = await kantor(["run", "in/a.ts", ...assignments.flatMap((one) => ["-p", one])], { cwd });
  expect(result).toMatchObject({
    status: 0,
    stdout: `${JSON.stringify([6, false, 4, label])}\nbeside the notebook\n`,
  });
  expect(readdirSync(cwd, { recursive: true })).toHaveLength(3);
});

test.each([
  ["an exception", 'console.log("before"); throw new RangeError("too deep");', /RangeError: too deep/],
  ["a type error", 'const n: number = "one";', /not assignable/],
  [
    "a dead kernel",
    'console.log("before"); await new Promise((go) => setTimeout(go, 1000)); process.kill(process.pid, "SIGKILL");',
    /died with signal SIGKILL/,
  ],
])("%s names its cell and keeps the outputs so far", async (_, source, reason) => {
  const notebook = JSON.parse(ipynb("// %% [markdown]\n// Text", "1 + 1", source, "3"));
  notebook.cells[3].outputs = [{ output_type: "stream", name: "stdout", text: "of an earlier run" }];
  const cwd = folderWith({ "a.ipynb": JSON.stringify(notebook) });
  const { status, stderr } = await kantor(["run", "a.ipynb", "-o", "b.ipynb"], { cwd });
  expect(status).toBe(1);
  expect(stderr).toContain("cell 3 (In[2]) failed");
  expect(stderr).toMatch(reason);
  const cells = cellsOf(cwd, "b.ipynb");
  expect(cells[1].outputs[0].data["text/plain"]).toBe("2");
  const kinds = cells[2].outputs.map((output) => output.output_type);
  expect(kinds).toEqual(source.includes("before") ? ["stream", "error"] : ["error"]);
  expect(cells[3]).toMatchObject({ execution_count: null, outputs: [] });
});

test("a value out of tolerance fails the run", async () => {
  const values = ["a", "b", "c"].map((id) => ({ id, expected: 1, tolerance: 0.1 }));
  const cwd = folderWith({
    "in/mine.json": JSON.stringify({ values }),
    "in/a.ts": 'compare("mine.json", { a: 1, b: 2 })',
  });
  const { status, stderr } = await kantor(["run", "in/a.ts"], { cwd });
  expect(stderr).toContain("1 value fails\n  b: computed 2");
  expect(status).toBe(1);
});

test.each([
  ["SIGINT", 130],
  ["SIGKILL", null],
])("%s leaves no kernel, and the old file whole", async (signal, status) => {
  const source = `import { renameSync, writeFileSync } from "node:fs";
    writeFileSync("new", String(process.pid));
    renameSync("new", "pid");
    while (true) {}`;
  const cwd = folderWith({ "a.ts": source, "a.ipynb": "old" });
  const run = kantor(["run", "a.ts", "-o", "a.ipynb"], { cwd, env: { ...process.env, TMPDIR: cwd } });
  await expect.poll(() => existsSync(join(cwd, "pid")), { timeout: 120_000 }).toBe(true);
  run.child.kill(signal);
  expect((await run).status).toBe(status);
  await expect.poll(() => isAlive(Number(read(cwd, "pid"))), { timeout: 30_000 }).toBe(false);
  expect(read(cwd, "a.ipynb")).toBe("old");
});
