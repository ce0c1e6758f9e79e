import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deflateRawSync } from "node:zlib";
import * as XLSX from "@e965/xlsx";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { parseTable } from "../../../src/io/read/read-table.js";

function workbook(sheets, merges = []) {
  const book = XLSX.utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) {
    const sheet = XLSX.utils.aoa_to_sheet(rows);
    sheet["!merges"] = merges.map(XLSX.utils.decode_range);
    XLSX.utils.book_append_sheet(book, sheet, name);
  }
  return XLSX.write(book, { type: "buffer", compression: true });
}

const withCell = (cell) =>
  workbook({
    data: [
      ["r", "V"],
      [1, 2],
      [3, cell],
    ],
  });

test("a table below a merged title and beside a margin is read in full precision", () => {
  const rows = [
    [null, "Curve of 1965"],
    [],
    [null, "r", "V"],
    [null, "bohr", "eV"],
    [null, 1.234, { t: "n", v: 1 / 3, z: "0.00" }],
    [null, "2,5", { t: "n", v: 2.468, f: "2*B5" }],
  ];
  const data = parseTable(workbook({ about: [["Nothing here"]], curve: rows }, ["B1:C1"]));
  expect(data).toEqual({
    columns: ["r", "V"],
    rows: [
      [1.234, 1 / 3],
      [2.5, 2.468],
    ],
  });
  expect(data.units).toEqual(["bohr", "eV"]);
  expect(data.notes).toEqual(["Curve of 1965"]);
});

test("of several sheets with numbers, one must be chosen", () => {
  const bytes = workbook({ singlet: [[1, 2]], triplet: [[3, 4]] });
  expect(() => parseTable(bytes)).toThrow(/"singlet", "triplet".*sheet: "singlet"/);
  expect(parseTable(bytes, { sheet: "triplet" }).rows).toEqual([[3, 4]]);
  expect(parseTable(bytes, { sheet: 0 }).rows).toEqual([[1, 2]]);
  expect(() => parseTable(bytes, { sheet: "triplett" })).toThrow(/did you mean "triplet"/);
});

test.each([
  [{ t: "e", v: 7 }, /line 3, column "V".*#DIV\/0!/],
  [{ t: "n", v: 45413, z: "d-mmm" }, /line 3, column "V" holds the date 2024-05-01/],
  [{ t: "n", f: "A3*2" }, /line 3, column "V" holds the formula "=A3\*2"/],
  [true, /line 3, column "V" is "true"/],
  [null, /line 3, column "V" is empty/],
])("the cell %j is no number", (cell, message) => expect(() => parseTable(withCell(cell))).toThrow(message));

test("a damaged workbook and another archive are refused", () => {
  expect(() => parseTable(withCell(4).subarray(0, 900))).toThrow(/damaged or cut short/);
  expect(() => parseTable(Buffer.from(zipSync({ "a.csv": Buffer.from("1,2") })))).toThrow(/not an .xlsx/);
});

test("an archive that unpacks beyond the limit is refused, whatever size it declares", () => {
  const zeros = deflateRawSync(Buffer.alloc(1e7), { finishFlush: 2 });
  const stream = Buffer.concat([...Array(30).fill(zeros), deflateRawSync(Buffer.alloc(0))]);
  // Stored as it is and then marked as deflated, the stream declares its packed size.
  const bytes = Buffer.from(zipSync({ "xl/workbook.xml": stream }, { level: 0 }));
  bytes.writeUInt16LE(8, 8);
  expect(() => parseTable(bytes)).toThrow(/unpacks to more than the limit of 125 MB/);
});

const hasGnumeric = spawnSync("ssconvert", ["--version"]).status === 0;
if (!hasGnumeric) console.warn("Gnumeric is not installed, so the workbooks that it writes are not tested.");

test.skipIf(!hasGnumeric)("a workbook that Gnumeric writes, with the results of its formulas", () => {
  const formats = ["-I", "Gnumeric_stf:stf_csvtab", "-T", "Gnumeric_Excel:xlsx2"];
  const folder = mkdtempSync(join(tmpdir(), "kantor-workbook-"));
  const [source, target] = ["a.csv", "a.xlsx"].map((name) => join(folder, name));
  writeFileSync(source, "radius,V\n0.5,-1.25e-7\n1,=A3*2\n2,=1/0\n");
  spawnSync("ssconvert", [...formats, source, target], { env: { ...process.env, LC_ALL: "C" } });
  const bytes = readFileSync(target);
  rmSync(folder, { recursive: true });
  expect(() => parseTable(bytes)).toThrow(/line 4, column "V".*#DIV\/0!/);
  expect(parseTable(bytes, { lines: [1, 3] })).toEqual({
    columns: ["radius", "V"],
    rows: [
      [0.5, -1.25e-7],
      [1, 2],
    ],
  });
});
