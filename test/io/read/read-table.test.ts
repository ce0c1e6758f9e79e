import { mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import { afterAll, describe, expect, test } from "vitest";
import { plot, readTable, table, tabulated } from "../../../src/index.js";

const folder = mkdtempSync(join(tmpdir(), "kantor-tables-"));
afterAll(() => rmSync(folder, { recursive: true }));

function read(content, options?) {
  const path = join(folder, "data.txt");
  writeFileSync(path, content);
  return readTable(path, options);
}

/** Rows written as "1 2/3 4". */
const rowsOf = (text) => text.split("/").map((row) => row.split(" ").map(Number));

const ROWS = rowsOf("0.5 -1.25/1 0.002/12.5 3");
const CSV = "r,V\n0.5,-1.25\n1,0.002\n12.5,3\n";
const SPACED = "0.5 -1.25\n1 0.002\n12.5 3\n";

describe("one table, however it was saved", () => {
  test.each(
    Object.entries({
      commas: CSV,
      "padded commas": "r , V\n 0.5 , -1.25\n 1, 0.002\n12.5, 3",
      semicolons: CSV.replaceAll(",", ";"),
      "decimal commas": "r;V\n0,5;-1,25\n1;0,002\n12,5;3",
      "tabs and decimal commas": "r\tV\n0,5\t-1,25\n1\t0,002\n12,5\t3",
      "spaces and decimal commas": "r V\n0,5 -1,25\n1 0,002\n12,5 3",
      "quoted decimal commas": 'r,V\n"0,5","-1,25"\n1,"0,002"\n"12,5",3',
      "all quoted": '"r","V"\n"0.5","-1.25"\n"1","0.002"\n"12.5","3"',
      "tabs that align": "r\t\tV\n0.5\t\t-1.25\n1\t\t\t0.002\n12.5\t3",
      "tabs and spaces": "r\tV\n0.5\t-1.25\n1    0.002\n12.5\t3",
      "no-break spaces": "r\u00a0V\n0.5\u00a0\u00a0-1.25\n1\u00a00.002\n12.5\u00a03",
      Fortran: "  r  V\n 0.5D+00 -1.25d0\n 1. 2.0D-03\n .125Q+02 +3",
      "fields that meet at a sign": "r V\n0.500D+00-0.125D+01\n0.100D+01 0.200D-02\n12.5 3",
      typeset: "r V\n0.5 −1.25\n1 2×10⁻³\n1.25*^1 3",
      "a dash for the minus": CSV.replace("-", "–"),
      "a commented header": `# Morse curve of H2\n#  r  V\n${SPACED}`,
      "a title above a commented header": `Table 1\n# r V\n${SPACED}`,
      "a remark below the header": `r V\n# atomic units\n${SPACED}`,
      comments: "% from a fit\nr,V\n0.5,-1.25 # wall\n! 0.7,9\n1,0.002\n// far\n12.5,3 ! end",
      titles: `Table 2. H2, 1965\n2024\n\n3 points, m = 1.5\n${CSV}`,
      "a padded title": `Potential,\n,\n${CSV}`,
      "a count of the rows": `r V\n3\n${SPACED}`,
      rulers: `=========\n r   V\n---- ----\n${SPACED}=========`,
      "rulers of stars": `*********\nr V\n*********\n${SPACED}*********`,
      Markdown: "| r | V |\n|:-:|--:|\n| 0.5 | -1.25 |\n| 1 | 0.002 |\n| 12.5 | 3 |",
      "a line of units": CSV.replace("\n", "\nbohr,cm^-1\n"),
      "dashes for units": CSV.replace("\n", "\n-,-\n"),
      "a decimal mark for each column": "r;V\n0,5;-1.25\n1;0.002\n12,5;3",
      "full-width digits": CSV.replace("0.5", "０．５"),
      "units in brackets": `r V\n[Å] [eV]\n${SPACED}`,
      "empty rows": "\n\nr,V\n\n0.5,-1.25\n,\n1,0.002\n  \n12.5,3\n,,\n",
      "trailing separators": "r;V;\n0.5;-1.25;;\n1;0.002\n12.5;3;",
      "an empty margin": ",r,V\n,0.5,-1.25\n,1,0.002\n,12.5,3",
      "Excel's sep line": `sep=:\n${CSV.replaceAll(",", ":")}`,
      "a footer": `${CSV}Source: our own fit\n`,
      CRLF: CSV.replaceAll("\n", "\r\n"),
      CR: CSV.replaceAll("\n", "\r"),
      "a DOS end of file": `${CSV}\x1a`,
      "a byte-order mark": `\ufeff${CSV}`,
      "UTF-16": Buffer.from(`\ufeff${CSV}`, "utf16le"),
      "UTF-16, big-endian": Buffer.from(`\ufeff${CSV}`, "utf16le").swap16(),
      "UTF-16 without a mark": Buffer.from(CSV, "utf16le"),
      "UTF-32": Buffer.from(Uint32Array.from(`\ufeff${CSV}`, (sign) => sign.charCodeAt(0)).buffer),
    }),
  )("%s", (_, content) => {
    expect(read(content)).toEqual({ columns: ["r", "V"], rows: ROWS });
  });

  test.each([SPACED, CSV.slice(4), `A title of five words\n${SPACED}`, `# 0.1 7\n${SPACED}`])(
    "without a header: %j",
    (content) => expect(read(content)).toEqual({ columns: ["column 0", "column 1"], rows: ROWS }),
  );

  test.each([
    [`r (bohr) V (hartree)\n${SPACED}`, ["r (bohr)", "V (hartree)"]],
    [`bond length   total energy\n${SPACED}`, ["bond length", "total energy"]],
    [`R / Å E / cm-1\n${SPACED}`, ["R / Å", "E / cm-1"]],
    [`"r, Å","the ""V""\n(eV)"${CSV.slice(3)}`, ["r, Å", 'the "V"\n(eV)']],
    [`"0","1"${CSV.slice(3)}`, ["0", "1"]],
    [`Na,K${CSV.slice(3)}`, ["Na", "K"]],
    [`1s,2p${CSV.slice(3)}`, ["1s", "2p"]],
    [`#,'=V${CSV.slice(3)}`, ["#", "=V"]],
    [`,V${CSV.slice(3)}`, ["column 0", "V"]],
  ])("the names in %j", (content, columns) => expect(read(content)).toEqual({ columns, rows: ROWS }));

  test.each([
    ["r/\xc5;V\n1;\x962", ["r/Å", "V"], "windows-1252"],
    ["r;\xdd\xed\xe5\xf0\xe3\xe8\xff\n1;-2", ["r", "Энергия"], "windows-1251"],
    ["r;\xfc\xce\xc5\xd2\xc7\xc9\xd1\n1;-2", ["r", "Энергия"], "koi8-r"],
    ["r;\x9d\xad\xa5\xe0\xa3\xa8\xef\n1;-2", ["r", "Энергия"], "ibm866"],
  ])("a legacy code page is guessed, and the guess is told: %#", (bytes, columns, encoding) => {
    const data = read(Buffer.from(bytes, "latin1"));
    expect(data).toEqual({ columns, rows: [[1, -2]] });
    expect(String(data)).toContain(encoding);
    expect(read(Buffer.from(bytes, "latin1"), { encoding }).warnings).toEqual([]);
  });

  test.each([
    ["0.1234-100 1.5+200\n1 2", "0.1234e-100 1.5e200/1 2"],
    ["x,y\nNaN,-Infinity\ninf,-0", "NaN -Infinity/Infinity -0"],
    ["1,234.5\t2\n1,234\t3", "1234.5 2/1234 3"],
    ["1.234,5;2\n1.234;3", "1234.5 2/1234 3"],
    ["1 234,5;1'000\n0,123 456;1\u202f000", "1234.5 1000/0.123456 1000"],
    ["1,234\t2,345\n0,5\t1", "1.234 2.345/0.5 1"],
    ["1,234E-3\t2\n1,234\t1", "0.001234 2/1.234 1"],
    ["1.234;2.345", "1.234 2.345"],
    ["n,m\n1,234\n2,345", "1 234/2 345"],
    ["1.5\n2.5", "1.5/2.5"],
    ["1,-5\n2,7", "1 -5/2 7"],
  ])("the numbers in %j", (content, rows) => expect(read(content).rows).toEqual(rowsOf(rows)));
});

describe("an error gives the line, the cause and an option that settles it", () => {
  test.each([
    ["1,5\n2,5", /line 1 .* two numbers or one/, { decimal: "," }, "1.5/2.5"],
    ["1,5\n2,5", /separator: ","/, { separator: "," }, "1 5/2 5"],
    ["E, eV\n1,5\n2,5", /line 2 .* two numbers or one/, { decimal: "," }, "1.5/2.5"],
    ["x\ty\n1,234\t2", /line 2 .*"1,234".*decimal: ","/, { decimal: "," }, "1.234 2"],
    ['x,y\n"1,234",2', /line 2 .*thousands: ","/, { thousands: "," }, "1234 2"],
    ["0.5\t1\n1,234\t2", /line 2.*thousands: ","/, { thousands: "," }, "0.5 1/1234 2"],
    ["0,5;1\n1.234;2", /line 2.*thousands: "\."/, { thousands: "." }, "0.5 1/1234 2"],
    ["1 234\t5\n2 345\t6", /line 1.*thousands: " "/, { thousands: " " }, "1234 5/2345 6"],
    ["r,V\n1,\n2,3", /line 2, column "V" is empty.*missing: \[""\]/, { missing: [""] }, "1 NaN/2 3"],
    ["a\tb\tc\n1\t\t3\n4\t5", /line 2, column "b" is empty/, { missing: [""] }, "1 NaN 3/4 5 NaN"],
    ["r,V\nn/a,n/a\n2,3", /line 2.*missing: \["n\/a"\]/, { missing: ["n/a"] }, "NaN NaN/2 3"],
    ["r,V\n#N/A,1\n2,3", /line 2.*spreadsheet error/, { missing: ["#N/A"] }, "NaN 1/2 3"],
    ["1 2\n**** *****\n3 4", /line 2.*Fortran.*missing: \["\*"\]/, { missing: ["*"] }, "1 2/NaN NaN/3 4"],
    ["1.5,oops\n2.5,3", /line 1, column 1 is "oops"/, { missing: ["oops"] }, "1.5 NaN/2.5 3"],
    [" 1.00 2.00\n 2.0013.00\n 3.00 4.00", /line 2.*widths/, { widths: [5, 5] }, "1 2/2 13/3 4"],
    [
      "1 2 3\n4   6\n7 8 9",
      /line 2 has 2 cells.*widths/,
      { widths: [1, 2, 2], missing: [""] },
      "1 2 3/4 NaN 6/7 8 9",
    ],
    ["r,0,1\n0.5,2,3\n1,4,5", /line 1.*header: 1/, { header: 1 }, "0.5 2 3/1 4 5"],
    ["7 2\n1 2 3\n4 5 6", /line 1 has 2 cells.*lines: \[2\]/, { lines: [2] }, "1 2 3/4 5 6"],
    ["r,V\n1,2\n3,4\nTotal,6", /line 4.*lines: \[1, 3\]/, { lines: [1, 3] }, "1 2/3 4"],
    ["r V\n1 2\n\nr V\n3 4", /line 4.*lines: \[4\]/, { lines: [4] }, "3 4"],
    ["r V\n1 2\nr V W\n3 4 5\n6 7 8", /line 2.*lines: \[1, 2\]/, { lines: [1, 2] }, "1 2"],
    ["1 2\nC far out\n3 4", /line 2.*comment/, { comment: "C" }, "1 2/3 4"],
    ['V\n1\n""\n3', /line 3, column "V" is empty/, { missing: [""] }, "1/NaN/3"],
    ["r,V\n1,\n2,", /line 2, column "V" is empty.*columns/, { columns: ["r"] }, "1/2"],
    ["state,E\n1s,-0.5\n2p,-0.125", /line 2.*text: \["state"\]/, { text: ["state"] }, "-0.5/-0.125"],
    ["1 a 2\n3 b 4", /line 1.*columns/, { columns: [2, 0] }, "2 1/4 3"],
  ])("%j", (content, message, options, rows) => {
    expect(() => read(content)).toThrow(message);
    expect(read(content, options).rows).toEqual(rowsOf(rows));
  });

  test.each([
    ["r;V\n0.5;1\n1,5;2", /line 2 has a decimal point.*line 3 has a decimal comma/],
    ["r,V\n0,5,1,25\n1,5,2,5", /line 1 has 2 names, but line 2 has 4 cells/],
    ["r,V\n1,2\n3,4,5\n6,7", /line 3 has 3 cells, but the table has 2/],
    ["r,V\n1.0x,2.0y\n3,4", /line 2, column "r" is "1.0x"/],
    ["r,V\n1,2\n3,1e999", /line 3.*largest double/],
    ["r,V\n1,2\n3,0x10", /line 3.*"0x10"/],
    ["r,V\n1,2\n3,1.25(3)", /line 3.*"1.25\(3\)"/],
    ['r,V\n1,"2\n3,4\n5,6', /line 2/],
    ["r,V\r\r\n1,2\r\r\n3,x\r\r\n", /line 3/],
    ["1 2\n3 4\n**********", /line 3/],
    ["r,V\n", /no rows of numbers/],
    ["", /data.txt: it holds no rows/],
    ["\x7fELF\x02\0\0\0\0", /not text/],
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), /\.xls workbook/],
  ])("%j", (content, message) => expect(() => read(content)).toThrow(message));

  test.each([
    [{ delimiter: ";" }, /no option "delimiter"/],
    [{ header: true }, /header must be the number of a line/],
    [{ header: 9 }, /header names line 9/],
    [{ lines: [3, 2] }, /lines\[1\]/],
    [{ columns: ["W"] }, /"W".*only "r", "V"/],
    [{ encoding: "latin-9000" }, /encoding must be/],
    [{ sheet: 0 }, /text file/],
  ])("the options %j are refused", (options, message) => expect(() => read(CSV, options)).toThrow(message));

  test("a file that is absent, or beyond a limit", () => {
    expect(() => readTable(join(folder, "absent.csv"))).toThrow(/no such file/);
    expect(() => readTable(folder)).toThrow(/folder/);
    expect(() => read("1,".repeat(6e5))).toThrow(/line 1 has 1200000 characters/);
    truncateSync(join(folder, "data.txt"), 3e8);
    expect(() => readTable(join(folder, "data.txt"))).toThrow(/300 MB, but the limit is 250 MB/);
  });
});

describe("the result", () => {
  test("keeps all that is not a number, and tells what it guessed", () => {
    const data = read("H2\nr;V;by\nÅ;eV;\n1,234;2;CI\n# gap\n2,345;3;'=CC\nThe end", { text: ["by"] });
    expect(data.units).toEqual(["Å", "eV"]);
    expect(data.text).toEqual({ by: ["CI", "=CC"] });
    expect(data.notes).toEqual(["H2", "# gap", "The end"]);
    expect(data.warnings).toEqual([
      expect.stringMatching(/line 7/),
      expect.stringMatching(/line 4.*decimal/),
    ]);
    expect(plot(data).options).toMatchObject({ x: "r (Å)", y: "V (eV)" });
    expect(inspect(data)).toMatch(/r \(Å\) +V \(eV\) +by/);
    expect(read("0,1\n0.5,2.5").warnings[0]).toMatch(/header: 1/);
    expect(read("r V\nlost row\n1 2").warnings[0]).toMatch(/header: 1/);
    expect(read("1 2\n2 3\n\n1 4\n2 5").warnings[0]).toMatch(/line 4 starts again.*lines: \[1, 2\]/);
  });

  test("keeps last columns of words unasked, since no other column moves", () => {
    const data = read("r,V,method\n1,2,full CI\n3,4,\n");
    expect(data).toEqual({ columns: ["r", "V"], rows: rowsOf("1 2/3 4") });
    expect(data.text.method).toEqual(["full CI", ""]);
    expect(data.warnings[0]).toMatch(/"method"/);
    expect(() => read("r,V,W\n1,2,5 eV\n3,4,6 eV")).toThrow(/line 2, column "W"/);
  });

  test("is taken by table, plot and tabulated", () => {
    const data = read(CSV);
    expect(data.column("V")).toEqual([-1.25, 0.002, 3]);
    expect(table(data).rows).toEqual(ROWS);
    expect(plot(data, { title: "H2" }).options).toMatchObject({
      title: "H2",
      lines: [{ y: data.column(1) }],
    });
    expect(plot(read("2 1\n1 2\n3 3")).options.points).toHaveLength(1);
    expect(tabulated(data, { x: "V", y: "r" })(0.002)).toBeCloseTo(1, 13);
  });
});
