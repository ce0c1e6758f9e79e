import { describe, expect, it } from "vitest";
import { LANGUAGE_INFO } from "../../../kernel/kernelspec.js";
import { sharedKernel } from "./session.js";

const session = sharedKernel();
const { run, valueOf } = session;

const ask = async (type, content) =>
  (await session.kernel.channels.request("shell", `${type}_request`, content)).content;
const atEnd = (code) => ({ code, cursor_pos: Array.from(code).length, detail_level: 0 });

describe("execute", () => {
  it("aborts the queue behind an error, and runs what comes afterwards", async () => {
    const queue = await Promise.all(
      ["let ran = 0", "throw 1", "ran++", "ran++"].map((cell) => run(cell, { stop_on_error: true })),
    );
    expect(queue.map(({ reply }) => reply.status)).toEqual(["ok", "error", "aborted", "aborted"]);
    expect(await valueOf("ran")).toBe("0");
  });

  it("runs the queue without stop_on_error", async () => {
    const [, next] = await Promise.all([run("throw 1", { stop_on_error: false }), run("2")]);
    expect(next.text).toBe("2");
  });

  it("shows nothing for a silent request, and counts only stored ones", async () => {
    const count = (await run("0")).reply.execution_count;
    const silent = await run("const hidden = 4; console.log(1); 2", { silent: true });
    expect(silent.messages.map(({ type }) => type)).toEqual(["status", "status"]);
    const unstored = await run("hidden", { store_history: false });
    expect([unstored.text, unstored.reply.execution_count]).toEqual(["4", count]);
    expect((await run("0")).reply.execution_count).toBe(count + 1);
  });

  it("evaluates user expressions after the cell", async () => {
    const { reply } = await run("const e = 2", { user_expressions: { good: "e + 1", bad: "missing" } });
    expect(reply.user_expressions).toMatchObject({
      good: { status: "ok", data: { "text/plain": "3" } },
      bad: { status: "error", ename: "TypeScriptError" },
    });
  });
});

describe("completion", () => {
  it("counts the cursor in code points", async () => {
    const reply = await ask("complete", atEnd('const s = "𝐚𝐚𝐚"; Math.sq'));
    expect(reply.matches[0]).toBe("sqrt");
    expect([reply.cursor_start, reply.cursor_end]).toEqual([22, 24]);
  });

  it("offers the library, earlier names and their members", async () => {
    await valueOf("const wavefunction = { norm: 1 }");
    expect((await ask("complete", atEnd("KantorE"))).matches).toContain("KantorError");
    expect((await ask("complete", atEnd("wavef"))).matches).toEqual(["wavefunction"]);
    expect((await ask("complete", atEnd("wavefunction."))).matches).toEqual(["norm"]);
  });

  it("offers the options of a call", async () => {
    await valueOf("function solve(options: { tolerance?: number; end?: 'open' | 'closed' }) {}");
    expect((await ask("complete", atEnd("solve({ tol"))).matches).toEqual(["tolerance"]);
    expect(await ask("complete", { code: 'solve({ end: "op" })', cursor_pos: 16 })).toMatchObject({
      matches: ["open"],
      cursor_start: 14,
      cursor_end: 16,
    });
  });

  it.each(["", "// in a comm", 'import { a } from "./', "import { compl", "/** @", "class A { to"])(
    "answers %j",
    async (code) => {
      expect((await ask("complete", atEnd(code))).status).toBe("ok");
    },
  );
});

describe("inspection", () => {
  it("gives the type and documentation of a library name", async () => {
    const { found, data } = await ask("inspect", atEnd("KantorError"));
    expect(found).toBe(true);
    expect(data["text/plain"]).toMatch(/^class KantorError\s+Thrown for bad input/);
  });

  it.each(["kinetic", "kinetic(", "kinetic(1, "])("gives the user's documentation at %j", async (code) => {
    await valueOf("/** Half m v². */\nconst kinetic = (m: number, v: number) => (m * v * v) / 2");
    expect((await ask("inspect", atEnd(code))).data["text/plain"]).toMatch(/v: number.*Half m v²/s);
  });

  it("finds nothing for an unknown name", async () => {
    expect(await ask("inspect", atEnd("unheardOf"))).toMatchObject({ status: "ok", found: false });
  });
});

describe("other requests", () => {
  it.each([
    ["1 + 1", "complete"],
    ["{ a: 1, b: 2 }", "complete"],
    ["", "complete"],
    ["function f() {", "incomplete"],
    ["f(1,\n", "incomplete"],
    ["1 +", "incomplete"],
    ["`a\nb", "incomplete"],
    ["/* a", "incomplete"],
    ["const 1 = )", "invalid"],
    ["'open", "invalid"],
    ["f(\n\n", "invalid"],
  ])("finds %j %s", async (code, status) => {
    expect((await ask("is_complete", { code })).status).toBe(status);
  });

  it("indents a continuation", async () => {
    expect((await ask("is_complete", { code: "if (a) {" })).indent).toBe("  ");
  });

  it("describes the kernel", async () => {
    expect(await ask("kernel_info", {})).toMatchObject({
      status: "ok",
      implementation: "kantor",
      language_info: LANGUAGE_INFO,
    });
    expect(await ask("comm_info", {})).toEqual({ status: "ok", comms: {} });
  });

  it("keeps a history", async () => {
    const line = (await run("6 * 7")).reply.execution_count;
    await valueOf("6 * 7", "'last'");
    const history = async (request) => (await ask("history", request)).history;
    expect(await history({ hist_access_type: "tail", n: 1 })).toEqual([[1, line + 2, "'last'"]]);
    const range = { hist_access_type: "range", session: 0, start: line, stop: line + 1, output: true };
    expect(await history(range)).toEqual([[1, line, ["6 * 7", "42"]]]);
    expect(await history({ hist_access_type: "search", pattern: "6 ? *" })).toHaveLength(2);
    expect(await history({ hist_access_type: "search", pattern: "6 ? *", unique: true })).toEqual([
      [1, line + 1, "6 * 7"],
    ]);
  });

  it("answers a request without code with an error", async () => {
    expect(await ask("execute", {})).toMatchObject({
      status: "error",
      evalue: expect.stringContaining("code"),
    });
    expect(await valueOf("1")).toBe("1");
  });
});
