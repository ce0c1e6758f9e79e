import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseIpynb } from "../../../kernel/notebook/ipynb.js";
import { parsePercent } from "../../../kernel/notebook/percent.js";
import { digestOfCode } from "../../../kernel/sweep/code.js";
import { formatExactJson, parseExactJson } from "../../../kernel/sweep/exact-json.js";
import { readStored } from "../../../kernel/sweep/format.js";
import { gatheredTable } from "../../../kernel/sweep/gather.js";
import { lockFolder } from "../../../kernel/sweep/lock.js";
import { setsOfTask } from "../../../kernel/sweep/slurm/arrays.js";
import { isUnfinished } from "../../../kernel/sweep/survey.js";
import { readTable } from "../../../src/index.js";
import { folderWith, ipynb, kantor, script } from "../../support/command-line.js";

/** A sweep as version 1 of the format stores it. It must never be made anew. */
const STORED = fileURLToPath(new URL("version-1", import.meta.url));

function copyOfStored() {
  const cwd = folderWith();
  cpSync(STORED, cwd, { recursive: true });
  const [code] = readdirSync(join(cwd, "well.sweep/runs"));
  const runs = join(cwd, "well.sweep/runs", code);
  return {
    cwd,
    runFile: join(
      runs,
      readdirSync(runs).find((name) => name.endsWith(".json")),
    ),
  };
}

const entry = (parameters, values) => ({
  parameters,
  run: { status: values ? "ok" : "failed", values: Object.entries(values ?? { partial: 1 }) },
});

describe("a stored sweep of version 1", () => {
  it("is known again by the command that made it, and gives its table without a run", async () => {
    const { cwd } = copyOfStored();
    const sweep = ["sweep", "well.ts", "-p", "depth=6,-1,Infinity", "-p", "label=sech²"];
    const { status, stdout, stderr } = await kantor(sweep, { cwd });
    expect(stderr).toBe("3 runs: 1 done before, 2 failed before (--retry repeats them), 0 to do\n");
    expect(stdout).toContain('readTable("well.sweep/results.csv", { text: ["label"] })');
    expect(status).toBe(1);

    const results = readTable(join(cwd, "well.sweep/results.csv"));
    expect(results.columns).toEqual(["depth", "E[0]", "E[1]", "z_re", "z_im", "run.ok"]);
    expect(results.rows).toEqual([
      // The levels of -6 sech² x are -4 and -1.
      [6, expect.closeTo(-4, 8), expect.closeTo(-1, 8), Infinity, -0, 1],
      [-1, NaN, NaN, NaN, NaN, 0],
      [Infinity, NaN, NaN, NaN, NaN, 0],
    ]);
    expect(results.text.label).toEqual(["sech²", "sech²", "sech²"]);
  });

  it.each(["plan", "run"])("is refused, and left alone, if a %s is of a newer version", async (kind) => {
    const { cwd, runFile } = copyOfStored();
    const file = kind === "run" ? runFile : join(cwd, "well.sweep/sweep.json");
    const newer = readFileSync(file, "utf8").replace('"version": 1', '"version": 2');
    writeFileSync(file, newer);
    const { status, stderr } = await kantor(["sweep", "well.sweep", "--resume"], { cwd });
    expect(stderr).toContain("has format version 2, but this kantor reads up to version 1; update kantor");
    expect(status).toBe(2);
    expect(readFileSync(file, "utf8")).toBe(newer);
  });

  it("tells a task of a job array what to run", () => {
    const array = readStored(join(STORED, "job-array.json"), "sweep-array");
    expect(array.timeout).toBe(600);
    expect(setsOfTask(array, 1).map((set) => set.parameters)).toEqual([{ depth: Infinity, label: "sech²" }]);
  });

  it("counts a damaged run as not made", async () => {
    const { cwd, runFile } = copyOfStored();
    writeFileSync(runFile, readFileSync(runFile).subarray(0, 100));
    const { stdout, stderr } = await kantor(["sweep", "well.ts", "--status"], { cwd });
    expect(stderr).toContain("is damaged");
    expect(stdout).toContain("1 not run");
  });

  it.each(["shape.ts", "scale.txt"])("leaves out the runs that read another %s", async (name) => {
    const { cwd } = copyOfStored();
    const okColumn = (path) => readTable(join(cwd, path), { text: ["label"] }).column("run.ok");
    const original = readFileSync(join(cwd, name), "utf8");
    writeFileSync(join(cwd, name), `${original}\n`);
    const { stderr } = await kantor(["sweep", "well.ts", "--gather"], { cwd });
    expect(stderr).toContain(`Changed or missing: ${name}`);
    expect(okColumn("well.sweep/results.csv")).toEqual([0, 0, 0]);
    expect(okColumn(/The last table is (.*)/.exec(stderr)[1])).toEqual([1, 0, 0]);

    writeFileSync(join(cwd, name), original);
    await kantor(["sweep", "well.ts", "--gather"], { cwd });
    expect(okColumn("well.sweep/results.csv")).toEqual([1, 0, 0]);
  });
});

describe("the gathered table", () => {
  it("keeps the entries of a list together, and fills what is absent", () => {
    const { columns, rows } = gatheredTable([
      entry({ n: 1, ends: [0, 1] }, { n: 1, "E[0]": 5, kind: "even" }),
      entry({ n: 2, ends: [0, 2] }, { n: 2, "E[0]": 6, "E[1]": 7 }),
      entry({ n: 3, ends: [0, 3] }),
    ]);
    expect(columns).toEqual(["n", "ends[0]", "ends[1]", "E[0]", "E[1]", "run.ok", "kind"]);
    expect(rows).toEqual([
      [1, 0, 1, 5, NaN, 1, "even"],
      [2, 0, 2, 6, 7, 1, ""],
      [3, 0, 3, NaN, NaN, 0, ""],
    ]);
  });

  it("lets no recorded value cover another column", () => {
    const { columns, rows } = gatheredTable([entry({ n: 1 }, { n: 2, "run.ok": 3 })]);
    expect(columns).toEqual(["n", "recorded.n", "recorded.run.ok", "run.ok"]);
    expect(rows).toEqual([[1, 2, 3, 1]]);
  });

  it("brings any number and unpadded text through the run's file and the CSV unchanged", () => {
    const path = join(folderWith(), "results.csv");
    const row = fc.tuple(
      fc.string().map((text) => text.trim()),
      fc.double(),
      fc.option(fc.double()),
    );
    const property = fc.property(fc.array(row, { minLength: 1 }), (rows) => {
      const entries = rows.map(([label, x, y]) => entry({ label, x }, y === null ? undefined : { y }));
      gatheredTable(
        parseExactJson(formatExactJson([...entries, entry({ label: "a", x: 0 }, { y: 0 })])),
      ).save(path);
      const read = readTable(path, { text: ["label"] });
      expect(read.text.label.slice(0, -1)).toEqual(rows.map(([label]) => label));
      expect(read.rows.slice(0, -1)).toEqual(rows.map(([, x, y]) => [x, y ?? NaN, Number(y !== null)]));
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("the digest of a notebook", () => {
  const digest = (...cells) => digestOfCode(parsePercent(script(...cells)));

  it("ignores prose, outputs and the file's format", () => {
    const executed = parseIpynb(ipynb("const a = 1;\na", "// %% [markdown]\n// Words"));
    executed.cells[0].outputs.push({ output_type: "stream", name: "stdout", text: "1" });
    expect(digestOfCode(executed)).toBe(digest("const a = 1;\r\na"));
  });

  it("changes with the code, its order and the tags that act on a run", () => {
    const variants = [
      ["a", "b"],
      ["b", "a"],
      ["a", "c"],
      ["a", '// %% tags=["skip-execution"]\nb'],
      ["a", '// %% tags=["raises-exception"]\nb'],
    ];
    expect(new Set(variants.map((cells) => digest(...cells))).size).toBe(variants.length);
  });
});

it("repeats a crash, and a timeout only under a longer limit", () => {
  const timedOut = { run: { status: "timeout", timeout: 5 } };
  expect([4, 5, 6, undefined].map((limit) => isUnfinished(timedOut, limit))).toEqual([
    false,
    false,
    true,
    true,
  ]);
  expect(["ok", "failed", "crashed"].map((status) => isUnfinished({ run: { status } }))).toEqual([
    false,
    false,
    true,
  ]);
});

it("respects the lock of another machine until it is abandoned", async () => {
  const folder = folderWith();
  const foreign = join(folder, "locks", "12@elsewhere");
  mkdirSync(join(folder, "locks"));
  writeFileSync(foreign, "");
  await expect(lockFolder(folder)).rejects.toThrow("process 12 on elsewhere");
  utimesSync(foreign, 0, 0);
  (await lockFolder(folder))();
  expect(existsSync(foreign)).toBe(false);
});
