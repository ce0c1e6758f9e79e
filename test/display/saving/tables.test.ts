import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { KantorError } from "../../../src/core/errors.js";
import { escapeHtml } from "../../../src/display/escape.js";
import { table } from "../../../src/display/table.js";
import { readTable } from "../../../src/index.js";
import { hasNumpy, isInstalled, runNumpy, temporaryFolder } from "../support.js";

const SPECIAL = [-0, NaN, Infinity, -Infinity, 5e-324, Number.MAX_VALUE, 0.1 + 0.2, 2 ** 53 + 2, 1e21, -1e-7];
const DOUBLES = [...SPECIAL, ...fc.sample(fc.double(), { seed: 1, numRuns: 300 })];
const WORDS = [
  "=1+1",
  "-2+3",
  "@SUM(A1)",
  " +1",
  "007",
  "3/2",
  "1e5",
  "'a",
  'a "b", c',
  "two\nlines",
  "ψ₁ Å",
  "#1",
];
const MARKUP = [String.raw`\input{x} $a_b^c$ 5% & #1 ~`, "[1] *b* _c_ `d` <i>e</i> | &amp;", "* --", "1. a"];

const levels = table(
  { E: [{ re: -12.3456789, im: -0.5 }, 2e-9], n: [0, 1] },
  { errors: { E: [2e-6, 3.1e-3] }, caption: "Levels" },
);

function saved(data, name, options) {
  const path = join(temporaryFolder(), name);
  data.save(path, options);
  return readFileSync(path, "utf8");
}

test("CSV and JSON keep every double, whatever the digits and errors", () => {
  const data = table({ x: DOUBLES }, { digits: 2, errors: { x: DOUBLES.map((_, i) => 1 / (i + 3)) } });
  const rows = DOUBLES.map((x, i) => [x, 1 / (i + 3)]);
  const [header, ...lines] = saved(data, "a.csv").trimEnd().split("\n");
  expect(header).toBe("x,x_error");
  expect(lines.map((line) => line.split(",").map(Number))).toEqual(rows);
  const json = JSON.parse(saved(data, "a.json"));
  expect(json.rows.map(([x], i) => [Number(x), json.errors.x[i]])).toEqual(rows);
});

test("formats for reading round to the error, unless all digits are asked for", () => {
  expect(saved(levels, "a.md")).toMatch(/-12\.345679 - 0\.500000i \| 2e-6/);
  const data = table({ x: DOUBLES }, { errors: { x: DOUBLES.map(() => 0.25) } });
  const lines = saved(data, "a.md", { digits: "all" }).trimEnd().split("\n").slice(2);
  const rows = lines.map((line) =>
    line.replace("∞", "Infinity").replace("\\", "").split("|").slice(1, 3).map(Number),
  );
  expect(rows).toEqual(DOUBLES.map((x) => [x, 0.25]));
});

test("complex cells and errors take columns of their own, under names that are free", () => {
  expect(levels.toCSV()).toBe("E_re,E_im,E_error,n\n-12.3456789,-0.5,0.000002,0\n2e-9,0,0.0031,1\n");
  expect(table({ z: [{ re: 1, im: 2 }], z_re: [3] }).toCSV()).toBe("z_re_,z_im,z_re\n1,2,3\n");
  const { columns, rows, ...options } = JSON.parse(saved(levels, "a.json"));
  expect(String(table({ columns, rows }, options))).toBe(String(levels));
});

test("readTable reads a CSV back", () => {
  const path = join(temporaryFolder(), "a.csv");
  const columns = ["ψ₁ (Å, a.u.)", "-E", "0", "# n"];
  const rows = DOUBLES.map((x, i) => [x, -x, i, 1 / (i + 1)]);
  table({ columns, rows }).save(path);
  expect(readTable(path)).toMatchObject({ columns, rows });
  table(rows).save(path);
  expect(readTable(path).rows).toEqual(rows);
});

test("a bare matrix has no header, and an empty cell is no empty line", () => {
  expect(table([[1, 2]]).toCSV()).toBe("1,2\n");
  expect(table({ a: [null, 1] }).toCSV()).toBe('a\n""\n1\n');
  expect(table([]).toCSV()).toBe("");
});

test.skipIf(!hasNumpy())("Python reads CSV, JSON and NPZ", () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "raw"), Float64Array.from(DOUBLES));
  for (const name of ["a.csv", "a.json", "a.npz"]) table({ x: DOUBLES }).save(join(folder, name));
  const words = table({ "ψ/word": WORDS, flag: WORDS.map((_, i) => i === 1) });
  words.save(join(folder, "b.csv"), { verbatim: true });
  words.save(join(folder, "b.npz"));
  const printed = runNumpy(
    folder,
    `import csv, json
raw = np.fromfile("raw")
rows = json.load(open("a.json"))["rows"]
for x in np.loadtxt("a.csv", skiprows=1), np.load("a.npz")["x"], np.array([float(x) for x, in rows]):
    assert np.array_equal(x, raw, equal_nan=True) and np.signbit(x[0])
assert np.load("b.npz")["flag"].nonzero()[0] == [1]
print(json.dumps([[row["ψ/word"] for row in csv.DictReader(open("b.csv"))], list(np.load("b.npz")["ψ/word"])]))`,
  );
  expect(JSON.parse(printed)).toEqual([WORDS, WORDS]);
});

test("CSV guards text from spreadsheets, and marks UTF-8", () => {
  const lines = table({ "=a": ["=1+1", "007", "ψ", "a1"], b: [-1, 7, 0, 0] }).toCSV();
  expect(lines).toBe(`\ufeff'=a,b\n'=1+1,-1\n'007,7\nψ,0\na1,0\n`);
});

test.skipIf(!isInstalled("gnumeric", "ssconvert", "--version")).each(["a.csv", "a.xlsx"])(
  "a real spreadsheet reads the text of %s as text, and the numbers as numbers",
  (name) => {
    const folder = temporaryFolder();
    // Gnumeric guesses the separator from what follows the first quoted cell, and would take a minus for it.
    table({ word: WORDS, x: WORDS.map((_, i) => i + 0.5) }).save(join(folder, name));
    execFileSync("ssconvert", ["-T", "Gnumeric_XmlIO:sax:0", name, "a.xml"], { cwd: folder, stdio: "pipe" });
    const cells = [
      ...readFileSync(join(folder, "a.xml"), "utf8").matchAll(/<gnm:Cell ([^>]*)>([^<]*)/g),
    ].slice(2);
    // Gnumeric's types are 60 for text and 40 for numbers.
    expect(cells.map(([, attributes, text]) => [/ValueType="(\d+)"/.exec(attributes)?.[1], text])).toEqual(
      WORDS.flatMap((word, i) => [
        ["60", word.replaceAll('"', "&quot;")],
        ["40", String(i + 0.5)],
      ]),
    );
  },
);

test("a workbook holds exact numbers, and no character that XML forbids", () => {
  const path = join(temporaryFolder(), "a.xlsx");
  table({ x: DOUBLES, word: DOUBLES.map(() => "<\u0001_x0041_") }).save(path);
  const sheet = strFromU8(unzipSync(readFileSync(path))["xl/worksheets/sheet1.xml"]);
  expect([...sheet.matchAll(/<v>(.*?)</g)].map((match) => Number(match[1]))).toEqual(
    DOUBLES.filter(Number.isFinite),
  );
  expect(sheet).toContain("&lt;_x0001__x005F_x0041_");
});

test("Markdown renders any text as itself", () => {
  const renderer = new MarkdownIt({ html: true });
  const anyText = fc.oneof(
    fc.constantFrom(...MARKUP),
    fc.string({ minLength: 1 }).map((text) => text.trim() || "a"),
  );
  const property = fc.property(anyText, (text) => {
    const html = renderer.render(
      table({ [text]: [text], x: [1] }, { caption: text, notes: [text] }).toMarkdown(),
    );
    const plain = escapeHtml(text).replaceAll("&#39;", "'");
    for (const tag of ["strong", "th", "td", "p"]) expect(html).toContain(`<${tag}>${plain}</${tag}>`);
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

test("LaTeX aligns decimal points, and sets symbols as mathematics", () => {
  const lines = table({ "ε₀ (cm⁻¹)": [-1.5e-9, 2e-8], "a&b": ["[5%]", "x"] })
    .toLatex()
    .split("\n");
  expect(lines[0]).toBe(String.raw`\begin{tabular}{r@{}l l}`);
  expect(lines[2]).toBe("\\multicolumn{2}{c}{$\\varepsilon$${}_{0}$ (cm${}^{-1}$)} & a\\&b \\\\");
  expect(lines[4]).toBe(String.raw`$-1$&$.5{\times}10^{-9}$ & {[}5\%] \\`);
});

test.skipIf(!isInstalled("texlive-latex-base", "pdflatex", "--version"))(
  "pdfLaTeX compiles any table",
  () => {
    const folder = temporaryFolder();
    const ascii = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
    const texts = [
      ...MARKUP,
      ...WORDS,
      ...ascii,
      "αβγδεζηθικλμνξοπρστυφχψω ΑΓΔΩ ħ²/2m ⟨x̄ᵢ|Ĥ⟩ ≤ ½ 5° – … ψ′ e⁻ⁱᵏ",
    ];
    const words = table({ text: texts, mixed: texts.map((text, i) => (i % 2 ? text : SPECIAL[i % 9])) });
    const tables = [levels, words.with({ caption: MARKUP[0], notes: MARKUP }), table([])].map((one) =>
      one.toLatex(),
    );
    writeFileSync(
      join(folder, "a.tex"),
      String.raw`\documentclass{article}\begin{document}${tables.join("\n")}\end{document}`,
    );
    const { status, stdout } = spawnSync("pdflatex", ["-halt-on-error", "-draftmode", "a.tex"], {
      cwd: folder,
      input: "",
    });
    expect(String(stdout)).not.toMatch(/^!/m);
    expect(status).toBe(0);
  },
);

test("a long table is shown abridged and saved whole", () => {
  const x = Array.from({ length: 130_000 }, (_, i) => i);
  const long = table({ x });
  expect(long.toHTML().length).toBeLessThan(10_000);
  for (const name of ["a.csv", "a.md", "a.tex"]) {
    expect(saved(long, name).match(/\d+/g).length).toBeGreaterThanOrEqual(x.length);
  }
});

test("a save that fails says why, and leaves the old file and no other", () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "old.csv"), "old");
  mkdirSync(join(folder, "folder.csv"));
  for (const [name, options, message] of [
    ["old.csv", { digits: "full" }, /must be one of "all"/],
    ["old.csv", { verbatm: true }, /did you mean "verbatim"/],
    ["folder.csv", {}, /it is a folder/],
    ["old.csv/a.csv", {}, /a part of the path is a file/],
  ]) {
    expect(() => levels.save(join(folder, name), options)).toThrow(KantorError);
    expect(() => levels.save(join(folder, name), options)).toThrow(message);
  }
  expect(readdirSync(folder).sort()).toEqual(["folder.csv", "old.csv"]);
  expect(readFileSync(join(folder, "old.csv"), "utf8")).toBe("old");
});
