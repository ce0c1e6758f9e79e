import fc from "fast-check";
import { expect, test } from "vitest";
import { formatIpynb, parseIpynb } from "../../kernel/notebook/ipynb.js";
import { parsePercent } from "../../kernel/notebook/percent.js";
import { attempt, fuzz, soup } from "./fuzzing.js";

test("any script gives a notebook that can be saved, or a complaint with its line", () => {
  const pieces = [
    "// %% ",
    "// %% ",
    "// ---",
    "#!",
    "[md]",
    "tags=",
    '["a"]',
    "a=",
    "__proto__=",
    "name=",
    "[]",
    "NaN",
    "null",
    ...' \n\n\r"{}:1\u2028',
  ];
  fuzz(1500, soup(pieces, 20), (text) => {
    const { value, complaint } = attempt(() => parsePercent(text));
    if (complaint) return expect(complaint).toMatch(/line \d+/);
    const sources = ({ cells }) => cells.map(({ source }) => source);
    expect(sources(parseIpynb(formatIpynb(value)))).toEqual(sources(value));
  });
});

test("cells come back with their type, text, title and metadata", () => {
  const line = fc.constantFrom(
    "const a = 5 % 2;",
    "// %%not a marker",
    "  indented",
    "'// %%'",
    "x\u2028y",
    "// ---",
  );
  const cell = fc.record({
    cell_type: fc.constantFrom("code", "markdown", "raw"),
    source: fc.array(line, { minLength: 1, maxLength: 3 }).map((lines) => lines.join("\n")),
    metadata: fc.record(
      {
        title: fc.constantFrom("Levels", "Case m = heavy", "The set {a}", "Pasted\u2028title"),
        tags: fc.constantFrom(["parameters"], ["a b", "x=1"]),
        note: fc.oneof(fc.string(), fc.constantFrom("a=1 b=2", "[md]", { n: [1] })),
      },
      { requiredKeys: [] },
    ),
  });
  fuzz(500, fc.tuple(fc.array(cell, { maxLength: 4 }), fc.constantFrom("\n", "\r\n")), ([cells, ending]) => {
    const parts = cells.map(({ cell_type, source, metadata: { title = "", ...rest } }) => {
      const pairs = Object.entries(rest).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
      const marker = ["// %%", title, cell_type === "code" ? "" : `[${cell_type}]`, ...pairs].join(" ");
      return [marker, ...source.split("\n").map((text) => (cell_type === "code" ? text : `// ${text}`)), ""];
    });
    expect(parsePercent(parts.flat().join(ending)).cells).toMatchObject(cells);
  });
});
