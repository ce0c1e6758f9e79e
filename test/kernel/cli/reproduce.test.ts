import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, ipynb, isAlive, kantor } from "../../support/command-line.js";

const read = (...path) => readFileSync(join(...path), "utf8");

function paper(name, values, ...sources) {
  const references = {
    paper: name,
    citation: `On <${name}>`,
    values: values.map((value) => ({ expected: 1, tolerance: 0.1, ...value })),
  };
  return {
    [`papers/${name}.ipynb`]: ipynb(`const paper = "references/${name}.json";`, ...sources),
    [`papers/references/${name}.json`]: JSON.stringify(references),
  };
}

const GOOD = paper(
  "good",
  [
    { id: "printed", published: "1.0" },
    { id: "misprinted", published: "7.0", status: "corrected" },
    { id: "unprinted" },
    { id: "unknown", published: "1.0", status: "unchecked" },
  ],
  "// %% [markdown]\n// # A good paper",
  'import { writeFileSync } from "node:fs";\nwriteFileSync("saved.csv", "");',
  "plot(Math.sin, [0, 6])",
  "compare(paper, { printed: 1.01, misprinted: 1 })",
  "compare(paper, { unprinted: 0.99, unknown: null })",
);

function snapshot(folder) {
  const names = readdirSync(folder, { recursive: true });
  return names.map((name) => [name, statSync(join(folder, name)).mtimeMs]);
}

test("a paper gives a scoreboard and a report, and its folder stays as it was", async () => {
  const cwd = folderWith({ ...GOOD, ...paper("other", []), "papers/no-references.ipynb": ipynb() });
  const before = snapshot(join(cwd, "papers"));
  expect((await kantor(["reproduce", "--notebooks", "papers", "--list"], { cwd })).stdout).toBe(
    "good\nother\n",
  );

  const { status, stdout } = await kantor(["reproduce", "good", "--notebooks", "papers"], { cwd });
  expect(stdout).toMatch(/^good +1 +1 +1 +1 +0 +[\d.]+ s +ok$/m);
  expect(status).toBe(0);
  expect(snapshot(join(cwd, "papers"))).toEqual(before);
  expect(readdirSync(join(cwd, "report"))).toEqual(["good.html", "good.ipynb", "index.html"]);
  const index = read(cwd, "report/index.html");
  for (const part of [
    "1 paper reproduced",
    '"good.html">A good paper<',
    "On &lt;good&gt;",
    'src="data:image/svg',
  ]) {
    expect(index).toContain(part);
  }
  expect(read(cwd, "report/good.html")).toContain("<code>misprinted</code>");
});

test("--json gives every verdict, and a paper that fails does not stop the others", async () => {
  const cwd = folderWith({
    ...paper(
      "bad",
      [{ id: "wrong" }, { id: "twice" }, { id: "right" }, { id: "unreached" }],
      "compare(paper, { wrong: 2, twice: 3 })",
      "compare(paper, { twice: 1, right: 1 })",
      'throw new Error("stop here");',
      "compare(paper, { unreached: 1 })",
    ),
    ...GOOD,
  });
  const options = ["--notebooks", "papers", "--json", "--out", "elsewhere"];
  const { status, stdout, stderr } = await kantor(["reproduce", ...options], { cwd });
  expect(status).toBe(1);
  expect(stderr).toMatch(/bad: cell 4 \(In\[4\]\) failed.*stop here/s);
  const values = (...rows) => rows.map(([id, computed, verdict]) => ({ id, computed, verdict }));
  expect(JSON.parse(stdout)).toEqual({
    papers: [
      {
        paper: "bad",
        seconds: expect.any(Number),
        values: values(
          ["wrong", 2, "fails"],
          ["twice", 3, "fails"],
          ["right", 1, "computed"],
          ["unreached", null, "fails"],
        ),
      },
      {
        paper: "good",
        seconds: expect.any(Number),
        values: values(
          ["printed", 1.01, "matches"],
          ["misprinted", 1, "differs-from-print"],
          ["unprinted", 0.99, "computed"],
          ["unknown", null, "not-reproducible"],
        ),
      },
    ],
  });
  expect(read(cwd, "elsewhere/index.html")).toContain("1 of 2 papers reproduced");
  expect(read(cwd, "elsewhere/bad.html")).toContain('The run stopped at <a href="#cell-4">');
});

test("the papers that took longest start first, and a run records what it took", async () => {
  const timed = (name, seconds) => {
    const files = paper(name, []);
    const notebook = JSON.parse(files[`papers/${name}.ipynb`]);
    notebook.metadata.kantor = { seconds };
    return { ...files, [`papers/${name}.ipynb`]: JSON.stringify(notebook) };
  };
  const cwd = folderWith({ ...timed("a", 1), ...timed("b", 5000), ...paper("c", []) });
  const { stdout, stderr } = await kantor(["reproduce", "--notebooks", "papers", "-j", "1", "--json"], {
    cwd,
  });
  expect(stderr.match(/^\w(?=: reproduced)/gm)).toEqual(["c", "b", "a"]);
  const { papers } = JSON.parse(stdout);
  expect(papers.map(({ paper }) => paper)).toEqual(["a", "b", "c"]);
  const { seconds, megabytes } = JSON.parse(read(cwd, "report/b.ipynb")).metadata.kantor;
  expect(Math.abs(seconds / papers[1].seconds - 1)).toBeLessThan(0.06);
  expect(megabytes).toBeGreaterThan(30);
  expect(megabytes).toBeLessThan(2000);
});

test("papers run side by side, and Ctrl-C leaves no kernel and no temporary file", async () => {
  const [pids, temporary] = [folderWith(), folderWith()];
  const source = `import { writeFileSync } from "node:fs";
    writeFileSync(process.env.PIDS + "/" + process.pid, "");
    while (true) {}`;
  const cwd = folderWith({ ...paper("a", [], source), ...paper("b", [], source), ...paper("c", [], source) });
  const env = { ...process.env, PIDS: pids, TMPDIR: temporary };
  const run = kantor(["reproduce", "--notebooks", "papers", "--jobs", "2"], { cwd, env });
  await expect.poll(() => readdirSync(pids), { timeout: 120_000 }).toHaveLength(2);
  run.child.kill("SIGINT");
  expect(await run).toMatchObject({ status: 130, stdout: "" });
  expect(readdirSync(pids).map((pid) => isAlive(Number(pid)))).toEqual([false, false]);
  expect(readdirSync(temporary).filter((name) => /^kantor-(paper-)?\w{6}$/.test(name))).toEqual([]);
});
