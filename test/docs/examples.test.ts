import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runExamples } from "../../scripts/docs/examples.js";
import { findPages, parsePage, readPage } from "../../scripts/docs/pages.js";
import { flatten, isQuoted } from "../../scripts/docs/quotes.js";
import { complex, Matrix } from "../../src/index.js";
import { folderWith } from "../support/command-line.js";

const pages = findPages().filter((path) => readPage(path).examples.length > 0);

test.for(pages)("the examples of %s run, and give the values that they quote", async (path, { signal }) => {
  expect(await runExamples(readPage(path).examples, { signal })).toEqual([]);
});

test.each([
  [Math.PI, "3.142 or so", true],
  [Math.PI, "3.143", false],
  [Math.PI, "π", false],
  [1.26e-7, "1.3e-7", true],
  [1.26e-7, "1.2e-7", false],
  [NaN, "0", false],
  [[1, 2], "1, 2", true],
  [[1, 2], "1", false],
  [new Matrix([[1, 2, 3]]), "1, 2, 3", true],
  [complex(1, -2), "1.0 - 2.0i", true],
  [complex(1, -2), "1.0 + 2.0i", false],
  [complex(1, -2), "1.0", false],
  [["a, b", true], '"a, b", true', true],
])("whether %s is quoted as %s", (value, quote, verdict) => {
  expect(isQuoted(flatten(value), quote)).toBe(verdict);
});

test("a page's wrong digits, type errors and stray arrows are reported by line, and its picture is drawn", async () => {
  const block = (source) => `\`\`\`ts\n${source}\n\`\`\`\n`;
  const blocks = ["1 + 1; // → 3", 'linspace("a", 1, 2);', "const a = 1; // → 1", "plot(Math.sin, [0, 1]);"];
  const { examples } = parsePage(`${blocks.map(block).join("")}\n![A sine](sine.svg)\n`, "page.md");
  const pictureFolder = folderWith();
  expect(await runExamples(examples, { pictureFolder })).toEqual([
    "page.md:2: quotes 3, but gives [2]",
    expect.stringMatching(/^page.md:5: TypeScriptError/),
    expect.stringMatching(/^page.md:8: an arrow/),
  ]);
  expect(existsSync(join(pictureFolder, "sine.svg"))).toBe(true);
});
