import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readNotebook, writeText } from "../../../kernel/notebook/files.js";
import { formatIpynb, parseIpynb } from "../../../kernel/notebook/ipynb.js";
import { codeCell, withCellIds } from "../../../kernel/notebook/notebook.js";
import { parsePercent } from "../../../kernel/notebook/percent.js";
import { folderWith, nbformatFaults } from "../../support/command-line.js";

const SCRIPT = `// ---
// jupyter:
//   kernelspec:
//     name: kantor
// ---

// %% [markdown]
// # A well
//
//     indented

// %% Depth tags=["parameters"]
const depth = 2;

// a comment


//%%
depth
// %% [raw]
// as it is
`;

describe("percent scripts", () => {
  test("give cells of each type, without the header", () => {
    expect(parsePercent(SCRIPT).cells).toMatchObject([
      { cell_type: "markdown", source: "# A well\n\n    indented", line: 7 },
      { cell_type: "code", source: "const depth = 2;\n\n// a comment", metadata: { tags: ["parameters"] } },
      { cell_type: "code", source: "depth", line: 18 },
      { cell_type: "raw", source: "as it is" },
    ]);
  });

  test.each([
    ["// %% [md]", "markdown", {}],
    [
      '// %% Two words [markdown] key="a b=1" n=[1, 2]',
      "markdown",
      { title: "Two words", key: "a b=1", n: [1, 2] },
    ],
    ['// %% {"tags": ["parameters"]}', "code", { tags: ["parameters"] }],
    ["// %% tags=['a', 'a']", "code", { tags: ["a"] }],
    ["// %% The case l = 0 again", "code", { title: "The case l = 0 again" }],
    ['// %% The case l = 0 again tags=["a"]', "code", { title: "The case l = 0 again", tags: ["a"] }],
    ["  // %%% part", "code", { title: "part" }],
    ["// In[3]:", "code", {}],
  ])("read the marker %s", (marker, type, metadata) => {
    const { cells } = parsePercent(`${marker}\n// text`);
    expect(cells.map((cell) => [cell.cell_type, cell.metadata])).toEqual([[type, metadata]]);
  });

  test("take code above the first marker as a cell, and no magic as a marker", () => {
    expect(parsePercent("#!/bin/x\n1\n// %%time\n2\n").cells).toMatchObject([{ source: "1\n// %%time\n2" }]);
    expect(parsePercent("").cells).toEqual([]);
  });

  test.each(["tags=[parameters]", 'tags="parameters"', '{"tags": [1]}'])(
    "refuse %s with its line",
    (tags) => {
      expect(() => parsePercent(`1\n// %% ${tags}`)).toThrow(/line 2 must give tags/);
    },
  );
});

describe("ipynb files", () => {
  const spec = { data: { values: Array.from({ length: 100 }, (_, x) => ({ x })) } };
  const outputs = [
    { output_type: "stream", name: "stdout", text: "a\nb" },
    { output_type: "display_data", metadata: {}, data: { "text/plain": "p\nq", "application/x+json": spec } },
    {
      output_type: "execute_result",
      execution_count: 1,
      metadata: {},
      data: { "application/json": ["a", "b"] },
    },
    { output_type: "error", ename: "Error", evalue: "no", traceback: ["Error: no"] },
  ];
  const cells = [
    ...parsePercent(SCRIPT).cells.map(({ line, ...cell }) => cell),
    { ...codeCell("show()"), execution_count: 1, outputs },
    { cell_type: "markdown", source: "", metadata: {}, attachments: { "a.png": { "image/png": "AAAA" } } },
  ];
  const text = formatIpynb({ cells, metadata: { authors: [] } });

  test("are valid for Jupyter", ({ skip }) => {
    expect(nbformatFaults(text, skip)).toBe("");
    expect(nbformatFaults(text.replace('"stream"', '"river"'), skip)).toMatch(/ValidationError/);
  });

  test("keep everything on the way out and in", () => {
    expect(parseIpynb(text)).toMatchObject({ cells, metadata: { authors: [] } });
    expect(formatIpynb(parseIpynb(text))).toBe(text);
  });

  test("keep any source", () => {
    const property = fc.property(
      fc.string({ unit: fc.constantFrom("\n", "\r", "𝐚", '"', "\\") }),
      (source) => {
        expect(parseIpynb(formatIpynb({ cells: [codeCell(source)], metadata: {} })).cells[0].source).toBe(
          source,
        );
      },
    );
    fc.assert(property);
  });

  test("hold the data of a plot on one line", () => {
    expect(text).toContain(JSON.stringify(spec));
  });

  test("give ids that are distinct, and stay when a cell is added", () => {
    const ids = (...sources) => withCellIds(sources.map((source) => codeCell(source))).map(({ id }) => id);
    expect(new Set(ids("a", "a", "b")).size).toBe(3);
    expect(ids("new", "a", "b").slice(1)).toEqual(ids("a", "b"));
    const given = withCellIds(["x", "x", "not valid"].map((id) => ({ ...codeCell(""), id })));
    expect(given.map(({ id }) => id).join()).toMatch(/^x,[\da-f]{8},[\da-f]{8}$/);
  });
});

describe("files", () => {
  test("read the same with a byte-order mark, CRLF or UTF-16", async () => {
    const windows = `\uFEFF${SCRIPT.replaceAll("\n", "\r\n")}`;
    const folder = folderWith({
      "a.ts": windows,
      "b.ts": Buffer.from(windows, "utf16le"),
      "c.ipynb": `\uFEFF${formatIpynb(parsePercent(SCRIPT))}`,
    });
    for (const name of ["a.ts", "b.ts", "c.ipynb"]) {
      expect(formatIpynb(await readNotebook(join(folder, name)))).toBe(formatIpynb(parsePercent(SCRIPT)));
    }
  });

  test.each([
    ["a.ipynb", "{", /Cannot read .*a\.ipynb: .*JSON/],
    ["a.ipynb", '{ "nbformat": 3 }', /nbformat must be 4, but is 3/],
    ["a.ipynb", '{ "nbformat": 4, "cells": [{ "cell_type": "code" }] }', /the source of cell 1 must be text/],
    ["a.ts", Buffer.from([0x2f, 0xe9, 0x2f]), /save it as UTF-8/],
    [
      "a.ipynb",
      formatIpynb({ cells: [], metadata: { kernelspec: { language: "python" } } }),
      /language is "python"/,
    ],
    ["a.py", "", /must end in \.ipynb or \.ts/],
  ])("are refused with the reason (%#)", async (name, content, reason) => {
    await expect(readNotebook(join(folderWith({ [name]: content }), name))).rejects.toThrow(reason);
  });

  test("are written into new folders, leaving nothing else", async () => {
    const folder = folderWith();
    await writeText(join(folder, "new", "a.html"), "old");
    await writeText(join(folder, "new", "a.html"), "new");
    expect(readdirSync(join(folder, "new"))).toEqual(["a.html"]);
    expect(readFileSync(join(folder, "new", "a.html"), "utf8")).toBe("new");
    await expect(writeText(join(folder, "new"), "")).rejects.toThrow(/it is a folder/);
  });
});
