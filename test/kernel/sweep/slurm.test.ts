import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { arrayLimitIn } from "../../../kernel/sweep/slurm/commands.js";
import { checkSbatchOption } from "../../../kernel/sweep/slurm/options.js";
import { readTable } from "../../../src/index.js";
import { folderWith, isAlive, kantor, script } from "../../support/command-line.js";
import { obstacleToSlurm, startCluster } from "./cluster.js";

const PARAMETERS = '// %% tags=["parameters"]\nlet n = 0, label = "";';

// Under .ci/run the tests fail rather than skip.
const obstacle = process.env.KANTOR_REQUIRE_SLURM ? undefined : obstacleToSlurm();
if (obstacle) process.stderr.write(`The tests with a real Slurm are skipped: ${obstacle}.\n`);

it("takes the lower of a cluster's two limits on arrays", () => {
  const size = "MaxArraySize            = 1001\n";
  expect(arrayLimitIn(`${size}SchedulerParameters     = (null)\n`)).toBe(1001);
  expect(arrayLimitIn(`${size}SchedulerParameters     = defer,max_array_tasks=50\n`)).toBe(50);
  expect(() => arrayLimitIn("MaxArraySize            = 0\n")).toThrow("allows no job arrays");
});

it.each(["--array=0-9", "--job-n=x", "--wrap=true", "-N2", "other.sh", "--", ":"])(
  "does not pass %s to sbatch",
  (option) => {
    expect(() => checkSbatchOption(option)).toThrow("--sbatch");
  },
);

describe.skipIf(obstacle)("kantor sweep --slurm", () => {
  let cluster;
  beforeAll(async () => void (cluster = await startCluster({ maxArraySize: 2 })));
  afterAll(() => cluster?.stop());

  // A user's own defaults for squeue must not hide the jobs.
  const sweepIn =
    (cwd, file) =>
    (...options) =>
      kantor(["sweep", file, ...options], { cwd, env: { ...cluster.env, SQUEUE_PARTITION: "main" } });
  const queue = (format) => cluster.run("squeue", "--noheader", "--array", `--format=${format}`).split("\n");

  it("has a cluster that listens on loopback alone", () => {
    const isOurs = (line) => cluster.processIds.some((pid) => line.includes(`pid=${pid},`));
    const addresses = cluster
      .run("ss", "-ltnp")
      .split("\n")
      .filter(isOurs)
      .map((line) => line.split(/\s+/)[3]);
    expect(addresses.map((address) => address.replace(/:\d+$/, ""))).toEqual(["127.0.0.1", "127.0.0.1"]);
  });

  it("submits, follows, cancels, resumes and gathers, whatever the names and values hold", async () => {
    const odd = `it's "$(touch made)" \`touch made\` %j 100%;\n#SBATCH`;
    const file = `${odd}/${odd}.ts`;
    const cwd = folderWith({ [file]: script(PARAMETERS, "record({ square: n * n, echo: label })") });
    const sweep = sweepIn(cwd, file);
    const grid = [
      "-p",
      `label=${JSON.stringify(odd)}`,
      "--slurm",
      "--partition",
      "other",
      "--time",
      "7",
      "--mem",
      "900M",
    ];

    const submitted = await sweep("-p", "n=1..3", ...grid, "--sbatch=--hold", "--sbatch=--comment=$(a) b");
    expect(submitted.stdout).toMatch(/^Submitted job \d+, with 2 runs\nSubmitted job \d+, with 1 run\n$/);
    expect(queue("%K %P %l %m %k").sort()).toEqual(
      [0, 0, 1].map((index) => `${index} other 7:00 900M $(a) b`),
    );

    const grown = await sweep("-p", "n=1..4", ...grid, "--sbatch=--hold");
    expect(grown.stderr).toContain("4 runs: 3 in Slurm's queue, 1 to do");
    expect((await sweep("--status")).stdout).toContain("4 runs: 4 queued");
    expect((await sweep("--cancel")).stdout).toContain("Cancelled 4 tasks");
    await cluster.untilIdle();

    await sweep("--resume", "--time", "9", "--runs-per-task", "3");
    expect(queue("%K %P %l")).toEqual(["0 other 9:00", "1 other 9:00"]);
    writeFileSync(join(cwd, file), script(PARAMETERS, "record({ square: -1 })"));
    cluster.run("scontrol", "release", queue("%F")[0]);
    await cluster.untilIdle();

    const gathered = await sweep("--gather");
    expect(gathered.stderr).toContain("keeps to the code that it began with");
    expect(gathered).toMatchObject({ status: 0, stdout: expect.stringContaining("4 runs: 4 done") });
    const folder = join(cwd, odd, `${odd}.sweep`);
    const results = readTable(join(folder, "results.csv"), { text: ["label", "echo"] });
    expect(results.column("square")).toEqual([1, 4, 9, 16]);
    expect(results.text.echo).toEqual([odd, odd, odd, odd]);
    expect(readdirSync(join(folder, "slurm")).filter((name) => name.endsWith(".log"))).toHaveLength(2);
    expect(readdirSync(cwd, { recursive: true }).filter((path) => /(^|\/)made$/.test(path))).toEqual([]);
  });

  it("cancels a running task without storing a failure or leaving a kernel", async () => {
    const code = '(await import("node:fs")).writeFileSync("pid-" + process.pid, ""); while (true);';
    const cwd = folderWith({ "a.ts": script(PARAMETERS, code) });
    const sweep = sweepIn(cwd, "a.ts");
    await sweep("-p", "n=1,2", "--slurm", "-j", "1");
    const started = () => readdirSync(cwd).find((name) => name.startsWith("pid-"));
    const pid = Number((await vi.waitUntil(started, { timeout: 200_000, interval: 100 })).slice(4));
    expect((await sweep("--status")).stdout).toContain("2 runs: 1 running, 1 queued");
    await sweep("--cancel");
    await cluster.untilIdle();
    expect((await sweep("--status")).stdout).toBe("2 runs: 2 not run\n");
    expect(isAlive(pid)).toBe(false);
  });

  it.each([
    ["--partition=absent", /sbatch failed:\n.*invalid partition/i],
    ["--out=back\\slash", /holds a backslash/],
  ])("says why it cannot submit with %s", async (option, message) => {
    const { status, stderr } = await sweepIn(folderWith({ "a.ts": PARAMETERS }), "a.ts")(
      "-p",
      "n=1",
      "--slurm",
      option,
    );
    expect(stderr).toMatch(message);
    expect(status).toBe(1);
  });
});
