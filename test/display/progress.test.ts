import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { PROGRESS_MIME_TYPE } from "../../src/core/host.js";
import { progress, withProgress } from "../../src/display/progress.js";
import { recordOutputs } from "./support.js";

let now = 0;
const turnOfEventLoop = () => new Promise((resolve) => setImmediate(resolve));

beforeEach(() => {
  vi.spyOn(performance, "now").mockImplementation(() => now);
});
afterEach(async () => {
  vi.restoreAllMocks();
  await turnOfEventLoop();
});

/** A solver that takes this many milliseconds, one to a tick. */
function solve(milliseconds) {
  withProgress({ label: "solving", total: milliseconds }, (bar) => {
    for (let i = 0; i < milliseconds; i++) {
      now++;
      bar.tick();
    }
  });
}

test("quick work shows nothing, and an iterable passes through", () => {
  const outputs = recordOutputs();
  solve(900);
  expect([...progress(new Set([1, 2]))]).toEqual([1, 2]);
  expect(outputs).toEqual([]);
});

test("slow work shows one throttled bar, marked as transient, and takes it away", () => {
  const outputs = recordOutputs();
  solve(2000);
  expect(outputs).toHaveLength(1);
  const records = outputs[0].map((bundle) => bundle[PROGRESS_MIME_TYPE]);
  expect(records.map(({ fraction }) => fraction)).toEqual([0.5, 0.6, 0.7, 0.8, 0.9, 1, 1]);
  expect(records.at(-1)).toEqual({ label: "solving", fraction: 1, done: true });
  expect(outputs[0][0]["text/plain"]).toBe("solving ██████████░░░░░░░░░░ 1000/2000, about 1 s left");
});

test("solvers inside a loop share its output, and are named only when slow", () => {
  const outputs = recordOutputs();
  for (const time of progress([600, 600, 1500], "<scan>")) solve(time);
  expect(outputs).toHaveLength(1);
  const [versions] = outputs;
  expect(versions[0]["text/plain"]).not.toContain("solving");
  expect(versions.at(-2)["text/plain"]).toMatch(/^<scan>.*2\/3.*solving/);
  expect(versions[0]["text/html"]).toContain("&lt;scan&gt;");
  expect(versions.filter((bundle) => bundle[PROGRESS_MIME_TYPE].done)).toHaveLength(1);
});

test("solvers one after another reuse one output", () => {
  const outputs = recordOutputs();
  for (let i = 0; i < 3; i++) solve(1200);
  expect(outputs).toHaveLength(1);
});

test("an exception takes the bar away", () => {
  const outputs = recordOutputs();
  expect(() => {
    for (const time of progress([1500, 1500])) {
      solve(time);
      throw new Error("stop");
    }
  }).toThrow("stop");
  expect(outputs[0].at(-1)[PROGRESS_MIME_TYPE].done).toBe(true);
});

test("a bar that an interrupt left open does not swallow those of the next cell", async () => {
  const outputs = recordOutputs();
  progress({ label: "abandoned", total: 5 });
  solve(1500);
  await turnOfEventLoop();
  solve(1500);
  expect(outputs.map(([first]) => first[PROGRESS_MIME_TYPE].label)).toEqual(["abandoned", "solving"]);
});

test("a loop that awaits keeps its one bar", async () => {
  const outputs = recordOutputs();
  for (const time of progress([800, 800, 800], "waiting")) {
    await turnOfEventLoop();
    now += time;
  }
  expect(outputs).toHaveLength(1);
  expect(outputs[0]).toHaveLength(3);
});

test("without a kernel it draws on stderr, but only if that is a terminal", () => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const { isTTY } = process.stderr;
  onTestFinished(() => {
    process.stderr.isTTY = isTTY;
  });
  process.stderr.isTTY = false;
  solve(1100);
  expect(write).not.toHaveBeenCalled();
  process.stderr.isTTY = true;
  solve(1100);
  expect(write.mock.calls.map(([text]) => text)).toEqual([expect.stringContaining("1000/1100"), "\r\x1b[K"]);
});

test("refuses bad options", () => {
  expect(() => progress({ totl: 3 })).toThrow(/did you mean "total"/);
  expect(() => progress({ total: -1 })).toThrow(/at least 0/);
  expect(() => progress(100)).toThrow(/\{ total: … \}/);
});
