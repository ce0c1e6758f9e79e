import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { sharedKernel } from "../server/session.js";

const { run, valueOf } = sharedKernel();
const HOST = 'globalThis[Symbol.for("kantor.host")]';

describe("text", () => {
  it("prints every line of a long loop", async () => {
    const { stdout, ofType } = await run("for (let i = 0; i < 3000; i++) console.log(i)");
    expect(stdout).toBe(Array.from({ length: 3000 }, (_, i) => `${i}\n`).join(""));
    expect(ofType("stream").length).toBeLessThan(300);
  });

  it("keeps the order of the two streams and the result", async () => {
    const { messages } = await run('console.log("a"); console.error("b"); console.table([]); 1');
    const kinds = messages.map(({ type, name }) => name ?? type);
    expect(kinds).toEqual([
      "status",
      "execute_input",
      "stdout",
      "stderr",
      "stdout",
      "execute_result",
      "status",
    ]);
  });

  it("keeps the contract of process.stdout.write", async () => {
    const cell = `const bytes = Buffer.from("ψ");
      process.stdout.write(bytes.subarray(0, 1));
      process.stdout.write("88", "hex");
      await new Promise((resolve) => process.stdout.write("!", resolve))`;
    expect((await run(cell)).stdout).toBe("ψ!");
  });

  it("clears the output on console.clear()", async () => {
    const { messages } = await run("console.log(1); console.clear(); console.log(2)");
    expect(messages.slice(2, -1).map(({ type }) => type)).toEqual(["stream", "clear_output", "stream"]);
  });

  it("cuts off runaway output for that cell alone", async () => {
    const { stdout, stderr, text } = await run(
      'for (let i = 0; i < 6000; i++) console.log("x".repeat(999)); "end"',
    );
    expect([stdout.length, text]).toEqual([4_000_000, "'end'"]);
    expect(stderr.match(/cut off/g)).toHaveLength(1);
    expect((await run("console.log(1)")).stdout).toBe("1\n");
  });
});

describe("rich output", () => {
  it("awaits the rich form of the result", async () => {
    const { data } = await run(
      '({ async [Symbol.for("Jupyter.display")]() { return { "text/plain": "a", "text/html": "<b>a</b>" } } })',
    );
    expect(data).toEqual({ "text/plain": "a", "text/html": "<b>a</b>" });
  });

  it.each(["throw new Error('no')", "return 3", "return { a: 1n }"])(
    "reports a rich form that does %s",
    async (body) => {
      expect((await run(`({ [Symbol.for("Jupyter.display")]() { ${body} } })`)).reply.status).toBe("error");
    },
  );

  it("ends a cell only after its promised updates", async () => {
    const later = 'new Promise((resolve) => setTimeout(resolve, 100, { "text/plain": "drawn" }))';
    const { ofType } = await run(`${HOST}.show({ "text/plain": "drawing" }).update(${later})`);
    const [[shown], [updated]] = [ofType("display_data"), ofType("update_display_data")];
    expect(updated.transient).toEqual(shown.transient);
    expect(updated.data).toEqual({ "text/plain": "drawn" });
  });

  it("delivers updates while the cell computes", async () => {
    const cell = `import { existsSync } from "node:fs";
      ${HOST}.show({ "text/plain": "0%" }).update({ "text/plain": "50%" });
      while (!existsSync(flag));`;
    const flag = JSON.parse(
      (await run('const flag = __dirname + "/seen"; console.log(JSON.stringify(flag))')).stdout,
    );
    const onMessage = ({ type }) => type === "update_display_data" && writeFileSync(flag, "");
    expect((await run(cell, { onMessage })).reply.status).toBe("ok");
  });

  it("cuts off runaway updates", async () => {
    const cell = `const big = ${HOST}.show({ "text/plain": "" }); big.update({ "text/plain": "x".repeat(1e8) }); big.update({ "text/plain": "y" })`;
    const { ofType, stderr } = await run(cell);
    expect(ofType("update_display_data")).toEqual([]);
    expect(stderr).toContain("100 MB");
  });

  it("cuts off runaway displays", async () => {
    const { ofType, stderr } = await run(
      `for (let i = 0; i < 2100; i++) ${HOST}.show({ "text/plain": "x" })`,
    );
    expect(ofType("display_data")).toHaveLength(2000);
    expect(stderr).toContain("cut off");
  });
});

describe("errors", () => {
  it("names the line of a runtime error below an interface", async () => {
    const { error, reply } = await run(
      'interface A {\n  a: number;\n}\n\nconst a = 1;\nthrow new RangeError("far");',
    );
    const traceback = [
      "RangeError: far",
      `In[${reply.execution_count}], line 6`,
      '    throw new RangeError("far");',
      "          ^",
    ];
    expect(error).toMatchObject({ ename: "RangeError", evalue: "far", traceback });
    expect(reply).toMatchObject({ status: "error", ename: "RangeError", evalue: "far", traceback });
  });

  it("follows calls across cells and hides the kernel", async () => {
    const first = (await run("type T = 1;\nconst inner = (o) =>\n  o.a.b;")).reply.execution_count;
    const { traceback } = await run("await 0;\n[{}].map(inner)");
    expect(traceback).toContain(`at inner (In[${first}]:3:7)`);
    expect(traceback).toContain(`at In[${first + 1}]:2:6`);
    expect(traceback).not.toMatch(/kernel|node:|kantor/);
  });

  it("maps the stack that a cell reads itself", async () => {
    expect((await run("type T = 1;\nconsole.log(new Error().stack)")).stdout).toMatch(
      /^Error\n +at In\[\d+\]:2:13\n$/,
    );
  });

  it("quotes the user's names in V8's messages", async () => {
    await valueOf("const notCallable: any = 1");
    expect((await run("notCallable()")).error.evalue).toBe("notCallable is not a function");
    expect((await run("notCallable.f()")).error.evalue).toBe("notCallable.f is not a function");
  });

  it("shows a KantorError without the library's frames", async () => {
    const { error } = await run("\ntable(null as any)");
    expect(error.ename).toBe("KantorError");
    expect(error.traceback).toHaveLength(4);
    expect(error.traceback[1]).toMatch(/line 2$/);
  });

  it("names the library's own modules in other errors", async () => {
    const { traceback } = await run("findRoot((x) => (x as any).a.b, [0, 1])");
    expect(traceback).toMatch(/at findRoot \(.*src.numerics.roots\.js:\d+:\d+\)/);
  });

  it("underlines a type error", async () => {
    const { error } = await run("const fine = 1;\n{ a: fine.nope }");
    expect(error.traceback.slice(1)).toEqual([
      expect.stringMatching(/line 2$/),
      "    { a: fine.nope }",
      "              ^^^^",
    ]);
  });

  it("does not repeat a cause that the library has quoted", async () => {
    expect((await run('readTable("absent.csv")')).traceback.match(/no such file/g)).toHaveLength(1);
  });

  it("reports causes, and values that are not errors", async () => {
    expect((await run('throw new Error("outer", { cause: new TypeError("inner") })')).traceback).toContain(
      "Caused by TypeError: inner",
    );
    expect((await run("throw { code: 3 }")).error.evalue).toBe("{ code: 3 }");
    expect((await run("throw undefined")).error.evalue).toBe("undefined");
  });

  it.each(["const a = (", "function f() {", "}"])("reports the syntax error in %j", async (cell) => {
    expect((await run(cell)).error.ename).toBe("SyntaxError");
  });

  it.each(["%time 1", "%%bash\nls", "const a = 1;\n%matplotlib inline", "!npm install x"])(
    "explains %j",
    async (cell) => {
      expect((await run(cell)).error.evalue).toContain("no magics");
    },
  );

  it("does not take a remainder for a magic", async () => {
    expect(await valueOf("const time = 4; 9\n%time")).toBe("1");
  });

  it("survives a stack overflow", async () => {
    const { error } = await run("function deep(): number { return deep() + 1 } deep()");
    expect(error.ename).toBe("RangeError");
    expect(error.traceback.length).toBeLessThan(30);
    expect(await valueOf("1")).toBe("1");
  });

  it("survives a late rejection and a throwing timer", async () => {
    expect((await run('void Promise.reject(new Error("late"))')).stderr).toContain("Error: late");
    const { stderr, text } = await run(
      'setTimeout(() => { throw new Error("timer") }); await new Promise((r) => setTimeout(r, 20)); 1',
    );
    expect(stderr).toContain("Error: timer");
    expect(text).toBe("1");
  });
});
