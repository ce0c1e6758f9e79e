import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { readTable } from "../../../src/index.js";
import { folderWith, isAlive, kantor, script } from "../../support/command-line.js";

const PARAMETERS = '// %% tags=["parameters"]\nlet n = 0;';
const PATIENCE = { timeout: 200_000, interval: 50 };

const resultsIn = (cwd) => readTable(join(cwd, "a.sweep/results.csv"));
const linesOf = (cwd, name) =>
  existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), "utf8").split("\n").slice(0, -1) : [];

describe("kantor sweep", () => {
  it("goes on after a run that throws, dies or takes too long", async () => {
    const cwd = folderWith({
      "a.ts": script(
        PARAMETERS,
        "record({ third: n / 3 }); if (n === 1) record({ third: 0 }); if (n === 2) process.exit(3);",
        "while (n === 3);",
      ),
    });
    const slow = await kantor(["sweep", "a.ts", "-p", "n=3", "--timeout", "0.5"], { cwd });
    expect(slow.stdout).toContain("n=3: timed out after 0.5 s");

    const { status, stdout } = await kantor(["sweep", "a.ts", "-p", "n=1,2,4"], { cwd });
    expect(stdout).toContain("3 runs: 1 done, 1 failed, 1 crashed");
    expect(stdout).toContain('n=1: KantorError in cell 2: "third" is recorded twice');
    expect(stdout).toContain("n=2: KernelDied in cell 2: the kernel died with exit status 3");
    expect(status).toBe(1);
    expect(resultsIn(cwd).rows).toEqual([
      [1, NaN, 0],
      [2, NaN, 0],
      [4, 4 / 3, 1],
    ]);
  });

  it("keeps a second sweep out, leaves no kernel when killed, and then repeats only the unfinished", async () => {
    const code = `import { appendFileSync, existsSync } from "node:fs";
      appendFileSync("starts", n + " " + process.pid + "\\n");
      while (n === 2 && existsSync("hold"));
      record({ square: n * n });`;
    const cwd = folderWith({ "a.ts": script(PARAMETERS, code), hold: "" });
    const options = { cwd, env: { ...process.env, TMPDIR: folderWith() } };
    const first = kantor(["sweep", "a.ts", "-p", "n=1,2", "-j", "1"], options);
    await vi.waitUntil(() => linesOf(cwd, "starts").length === 2, PATIENCE);

    const second = await kantor(["sweep", "a.ts", "--resume"], options);
    expect(second.stderr).toContain(`Another sweep is at work in a.sweep (process ${first.child.pid}`);
    expect(second.status).toBe(2);

    first.child.kill("SIGKILL");
    await first;
    await vi.waitUntil(() => !isAlive(Number(linesOf(cwd, "starts")[1].split(" ")[1])), PATIENCE);
    rmSync(join(cwd, "hold"));
    expect((await kantor(["sweep", "a.ts", "-p", "n=1..3"], options)).status).toBe(0);
    expect(
      linesOf(cwd, "starts")
        .map((line) => line[0])
        .sort(),
    ).toEqual(["1", "2", "2", "3"]);
    expect(resultsIn(cwd).column("square")).toEqual([1, 4, 9]);
  });

  it("notices code, modules and data that change, but no file that the run itself writes", async () => {
    const code = `import { factor } from "./factor";
      table({ n: [n] }).save("own.csv");
      record({ y: factor * readTable("own.csv").rows[0][0] * readTable(\`data-\${n}.csv\`).rows[0][0] });`;
    const cwd = folderWith({
      "a.ts": script(PARAMETERS, code),
      "factor.ts": 'export { factor } from "./deeper/two.js";',
      "deeper/two.ts": "export const factor = 2;",
      "data-1.csv": "x\n5\n",
    });
    const sweep = () => kantor(["sweep", "a.ts", "-p", "n=1"], { cwd });
    await sweep();
    expect(resultsIn(cwd).column("y")).toEqual([10]);
    const runs = join(cwd, "a.sweep/runs", readdirSync(join(cwd, "a.sweep/runs"))[0]);
    const run = JSON.parse(
      readFileSync(
        join(
          runs,
          readdirSync(runs).find((name) => name.endsWith(".json")),
        ),
      ),
    );
    expect(Object.keys(run.inputs).sort()).toEqual(["data-1.csv", "deeper/two.ts", "factor.ts"]);

    writeFileSync(join(cwd, "a.ts"), script(PARAMETERS, "record({ y: -n })"));
    const { stderr } = await sweep();
    expect(resultsIn(cwd).column("y")).toEqual([-1]);
    const [, kept] = /code has changed.*Its table is (.*)/.exec(stderr);
    expect(readTable(join(cwd, kept)).column("y")).toEqual([10]);

    writeFileSync(join(cwd, "a.ts"), script("// %% [markdown]\n// New prose", PARAMETERS, code));
    expect((await sweep()).stderr).toContain("1 done before, 0 to do");
    expect(resultsIn(cwd).column("y")).toEqual([10]);
  });

  it("stores nothing of a run that Ctrl-C stops", async () => {
    const code = '(await import("node:fs")).writeFileSync("started", "\\n"); while (true);';
    const cwd = folderWith({ "a.ts": script(PARAMETERS, code) });
    const sweep = kantor(["sweep", "a.ts", "-p", "n=1,2", "-j", "1"], { cwd });
    await vi.waitUntil(() => existsSync(join(cwd, "started")), PATIENCE);
    sweep.child.kill("SIGINT");
    expect(await sweep).toMatchObject({ status: 130, stdout: expect.stringContaining("2 runs: 2 not run") });
  });

  it.each([
    [["-p", "m=1"], 'no parameter "m"'],
    [[], "Say what to vary"],
    [["-p", "n=1", "--time", "5"], "add --slurm, or limit a run on this machine with --timeout"],
    [["-p", "n=1", "--timeout", "soon"], "such as 90s"],
    [["-p", "n=1", "--out", "."], "holds other files"],
    [["-p", "n=1", "--status"], "cannot be used with"],
    [["--gather"], "There is no sweep in a.sweep"],
  ])("refuses %j before it makes anything", async (options, message) => {
    const cwd = folderWith({ "a.ts": PARAMETERS });
    const { status, stderr } = await kantor(["sweep", "a.ts", ...options], { cwd });
    expect(stderr).toContain(message);
    expect(status).toBe(2);
    expect(readdirSync(cwd)).toEqual(["a.ts"]);
  });
});
