import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { KantorError } from "../../src/core/errors.js";
import { table } from "../../src/display/table.js";
import { bundleOf, temporaryFolder } from "./support.js";

const ROWS = [
  [1, 2.5],
  [3, 4],
];

test.each([
  ["columns", { a: [1, 3], b: new Float64Array([2.5, 4]) }, ["a", "b"]],
  [
    "row objects",
    [
      { a: 1, b: 2.5 },
      { b: 4, a: 3 },
    ],
    ["a", "b"],
  ],
  ["names and rows", { columns: ["a", "b"], rows: ROWS }, ["a", "b"]],
  ["nested arrays", ROWS, ["0", "1"]],
  ["a matrix", new Matrix(ROWS), ["0", "1"]],
])("takes %s", (_, data, columns) => {
  expect(table(data).columns).toEqual(columns);
  expect(table(data).rows).toEqual(ROWS);
});

test("aligns digits and drops those that the errors deny", () => {
  const levels = table(
    { n: [0, 10], E: [-12.3456789, 0.51234567] },
    { caption: "Levels", errors: { E: [2e-6, 3.1e-3] } },
  );
  expect(inspect(levels).split("\n")).toEqual([
    "Levels",
    " n           E     ±",
    "──  ──────────  ────",
    " 0  -12.345679  2e-6",
    "10    0.512     4e-3",
  ]);
});

test("does not repeat errors that are a column already", () => {
  const error = [2.5e-3];
  expect(String(table({ E: [Math.PI], error }, { errors: { E: error } }))).toBe(
    "    E  error\n─────  ─────\n3.142   3e-3",
  );
});

test("writes complex numbers, text and empty cells", () => {
  const mixed = table({ z: [{ re: 1.5, im: -2 }, { re: -10, im: 0.25 }, null], note: ["a", null, "c"] });
  expect(String(mixed).split("\n").slice(2)).toEqual([
    "  1.5 - 2i     a",
    "-10   + 0.25i",
    "               c",
  ]);
});

test("is unmoved by changes to its input, and restyles into a copy", () => {
  const x = [Math.PI];
  const original = table({ x });
  x[0] = 0;
  expect(String(original.with({ digits: 3, columns: ["π"] }))).toBe("   π\n────\n3.14");
  expect(String(original)).toContain("3.141592654");
});

test("a renamed column keeps its errors and digits", () => {
  const levels = table({ n: [Math.E], energy: [Math.PI] }, { errors: { energy: [2e-3] }, digits: { n: 2 } });
  const renamed = levels.with({ columns: { energy: "E (eV)" } }).with({ columns: { n: "v" } });
  expect(String(renamed)).toBe("  v  E (eV)     ±\n───  ──────  ────\n2.7   3.142  2e-3");
  expect(String(levels.with({ columns: ["v", "E (eV)"] }))).toBe(String(renamed));
  expect(() => levels.with({ columns: { enrgy: "E" } })).toThrow(/did you mean "energy"/);
});

test("abridges a long table, says so, and saves all of it", () => {
  const long = table({ i: Array.from({ length: 1000 }, (_, i) => i) }, { maxRows: 4 });
  expect(String(long)).toMatch(/0\n +1\n +⋮\n998\n999\n996 of 1000 rows/);
  const path = join(temporaryFolder(), "new", "long.txt");
  long.save(path);
  expect(readFileSync(path, "utf8").trimEnd().split("\n")).toHaveLength(1002);
});

test("keeps text as text in HTML", async () => {
  const bundle = await bundleOf(table({ "<i>": ["<script>"] }, { caption: "<img>", notes: ["<a>"] }));
  expect(bundle["text/html"]).not.toMatch(/<(i|script|img|a)>/);
  expect(bundle["text/html"]).toContain("&lt;script&gt;");
});

test("shows empty data", () => {
  expect(String(table([]))).toBe("(an empty table)");
  expect(String(table({ E: [] }, { errors: { E: [] } }))).toMatch(/^E/);
});

test.each([
  [() => table({ a: [1, 2], b: [1] }), /"b" has 1 entries, but column "a" has 2/],
  [() => table([[1, 2], [3]]), /row 1 has 1 entries/],
  [() => table({ a: [[1]] }), /row 0 of column "a" is \[1\]/],
  [() => table({ energy: [1] }, { errors: { enrgy: [1] } }), /did you mean "energy"/],
  [() => table({ a: [1] }, { errors: [1] }), /must name its columns/],
  [() => table({ a: [1] }, { digits: 0 }), /digits must be a whole number/],
  [() => table({ a: [1] }, { captoin: "" }), /did you mean "caption"/],
  [() => table(3), /table takes columns/],
  [() => table([1]).save("table.doc"), /must end in one of .csv/],
])("refuses bad input: %s", (call, message) => {
  expect(call).toThrow(KantorError);
  expect(call).toThrow(message);
});

test("a symmetric matrix looks symmetric", () => {
  const text = String(
    table([
      [1.5, 0.25, 0.125],
      [0.25, 2e-9, 3e-9],
      [0.125, 3e-9, 0.75],
    ]),
  );
  expect(text.match(/ 0\.25\b/g)).toHaveLength(2);
  expect(text.match(/ 0\.125\b/g)).toHaveLength(2);
});
