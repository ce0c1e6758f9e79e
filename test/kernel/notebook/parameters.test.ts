import fc from "fast-check";
import { expect, test } from "vitest";
import { parseAssignments, withParameters } from "../../../kernel/notebook/parameters.js";
import { parsePercent } from "../../../kernel/notebook/percent.js";
import { script } from "../../support/command-line.js";

function notebookWith(defaults, later = "") {
  return parsePercent(script("1", `// %% tags=["parameters"]\n${defaults}`, later));
}

function injected(defaults, assignment, later) {
  const { notebook } = withParameters(notebookWith(defaults, later), parseAssignments([assignment]));
  return notebook.cells[2].source.replace("// Parameters\n", "");
}

test.each([
  ["const n = 1", "n=-2.5e-3", "const n = -0.0025;"],
  ["let n = 1, m = 2", "m=Infinity", "let m = Infinity;"],
  ["export const on = false", "on=true", "const on = true;"],
  ['const label = "a"', "label=007=x", 'const label = "007=x";'],
  ['const label = "a"', "label=12", 'const label = "12";'],
  ['const label = "a"', "label=", 'const label = "";'],
  ["const ends: [number, number] = [0, 1]", "ends=[-1, 1]", "const ends: [number, number] = [-1, 1];"],
  ["const ends = [0, 1] as const", "ends=[-1, 1]", "const ends = [-1, 1] as const;"],
  ['let end = "open" as End', "end=neumann", 'let end: End = "neumann";'],
  ["const z = { re: 0 }", "z={re: -0}", 'const z = { "re": -0 };'],
  ["const z = f()", "z=process.exit(1)", 'const z = "process.exit(1)";'],
])("after %s, -p %s declares %s", (defaults, assignment, expected) => {
  expect(injected(defaults, assignment)).toBe(expected);
});

test("a constant that is compared may be either value", () => {
  expect(injected('const mode = "a"', "mode=b", 'mode === "a"')).toBe('const mode: "a" | "b" = "b";');
  expect(injected("const n = -1", "n=2", "switch (n) { case -1: }")).toBe("const n: -1 | 2 = 2;");
});

test("any text and any JSON arrive as the same data", () => {
  const evaluate = (defaults, text) => new Function(`${injected(defaults, `x=${text}`)} return x`)();
  const awkward = fc.constantFrom('"', "'", "\\", "\n", "\u2028", "`", "${", ";", "*/");
  fc.assert(
    fc.property(fc.string({ unit: awkward }), (text) => evaluate('let x = ""', `a${text}`) === `a${text}`),
  );
  const roundTrip = (json) => void expect(evaluate("let x", json)).toEqual(JSON.parse(json));
  fc.assert(fc.property(fc.json(), roundTrip));
  expect(Object.keys(evaluate("let x", '{"__proto__": {}}'))).toEqual(["__proto__"]);
});

test.each([
  ["n", /name=value/],
  ["=1", /name=value/],
  ["a;f()=1", /named like a variable/],
  ["class=1", /named like a variable/],
  ["n=1,5", /n must be a number/],
  ["on=yes", /on must be true or false/],
])("-p %s is refused", (assignment, reason) => {
  expect(() => injected("const n = 1, on = true", assignment)).toThrow(reason);
});

test("a second run replaces the injected cell", () => {
  const first = withParameters(notebookWith("const n = 1"), parseAssignments(["n=2"]));
  const second = withParameters(first.notebook, parseAssignments(["n=3", "n=4"]));
  expect(second.warnings).toEqual([]);
  expect(second.notebook.cells).toHaveLength(4);
  expect(second.notebook.cells[2]).toMatchObject({
    source: "// Parameters\nconst n = 4;",
    metadata: { tags: ["injected-parameters"] },
  });
});

test("an unknown name, or no tagged cell, gives a warning", () => {
  const parameters = parseAssignments(["dept=2"]);
  expect(withParameters(notebookWith("const depth = 1"), parameters).warnings[0]).toMatch(
    /did you mean "depth"/,
  );
  const { notebook, warnings } = withParameters(parsePercent("dept"), parameters);
  expect(notebook.cells[0].source).toContain("const dept = 2;");
  expect(warnings[0]).toMatch(/no cell is tagged/);
});
