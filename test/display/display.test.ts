import { execFileSync } from "node:child_process";
import { inspect } from "node:util";
import { expect, test, vi } from "vitest";
import { display, latex, plot, table } from "../../src/index.js";
import { Problem } from "../../src/display/problem.js";
import { Result } from "../../src/display/result.js";
import { bundleOf, recordOutputs } from "./support.js";

class Levels extends Result {
  warnings = ["E < 0 is unresolved"];
  table() {
    return table({ E: [0.5] });
  }
  plot() {
    return plot(Math.sin, [0, 1], { title: "$a$" });
  }
}

class Well extends Problem {
  equation() {
    return { latex: "-y'' = E y", text: "-y'' = E y" };
  }
  description() {
    return ["V = x*x on [0, 1]"];
  }
  plot() {
    return new Levels().plot();
  }
}

test("display takes its places in order at once, and fills them later", async () => {
  const outputs = recordOutputs();
  display(plot(Math.sin, [0, 1]), "text", table([1]), { a: 1 });
  expect(outputs.map(([first]) => first["text/plain"].slice(0, 4))).toEqual(["Plot", "text", "   v", "{ a:"]);
  expect((await outputs[0][1])["image/svg+xml"]).toMatch(/^<svg/);
  expect(outputs[2][0]["text/html"]).toContain("<table");
});

test("display explains a chart that cannot be drawn", async () => {
  const outputs = recordOutputs();
  display(plot({ mark: "lien" }));
  expect((await outputs[0][1])["text/plain"]).toContain("vega-lite cannot draw");
});

test("display prints text in a plain script", () => {
  const log = vi.spyOn(console, "log").mockReturnValue();
  display(latex("\\pi", "π"), [1]);
  expect(log.mock.calls).toEqual([["π"], ["[ 1 ]"]]);
  log.mockRestore();
});

test("a result shows warnings, table and plot in one HTML", async () => {
  const bundle = await bundleOf(new Levels());
  expect(bundle["text/html"]).toMatch(
    /E &lt; 0 is unresolved.*<table.*<img src="data:image\/svg\+xml;base64,/,
  );
  expect(inspect(new Levels())).toBe("Warning: E < 0 is unresolved\n  E\n───\n0.5");
});

test("a result keeps its table when its plot fails", async () => {
  const result = Object.assign(new Levels(), { plot: () => plot(Math.sin, [1, 0]) });
  expect((await bundleOf(result))["text/html"]).toMatch(/<table.*could not be drawn/);
});

test("a problem is Markdown whose only mathematics is its equation", async () => {
  const markdown = (await bundleOf(new Well()))["text/markdown"];
  expect(markdown).toMatch(/^\$\$-y'' = E y\$\$\n\n- V = x&#42;x on &#91;0, 1&#93;\n\n<div[^$]*<img [^$]*$/);
  expect(inspect(new Well())).toBe("-y'' = E y\n  V = x*x on [0, 1]");
});

test("a formula has no blank line to end it early", async () => {
  expect((await bundleOf(latex("a\n\n= b")))["text/latex"]).toBe("$$a\n= b$$");
});

test("vega is not loaded until a figure is drawn", () => {
  const hook = `export const resolve = (name, context, next) =>
    name.startsWith("vega") ? Promise.reject(new Error("vega was asked for")) : next(name, context);`;
  const script = `
    (await import("node:module")).register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
    const { plot } = await import(${JSON.stringify(new URL("../../dist/src/index.js", import.meta.url))});
    const figure = plot(Math.sin, [0, 1]);
    await figure.toSVG().catch((error) => console.log(error.message));`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" });
  expect(output).toBe("vega was asked for\n");
});
