import fc from "fast-check";
import { expect, test } from "vitest";
import * as XLSX from "@e965/xlsx";
import { table } from "../../src/display/table.js";
import { parseTable } from "../../src/io/read/read-table.js";
import { attempt, fuzz, soup } from "./fuzzing.js";

const read = (content, options?) => attempt(() => parseTable(Buffer.from(content), options));

const numbers = fc.oneof(
  fc.integer({ min: -20, max: 2000 }),
  fc.integer({ min: -99999, max: 99999 }).map((count) => count / 1000),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
);

const grids = (cell) =>
  fc
    .integer({ min: 1, max: 4 })
    .chain((width) =>
      fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 6 }),
    );

const dialects = fc.record({
  separator: fc.constantFrom(",", ", ", ";", " ; ", "\t", " ", "    ", " | "),
  decimal: fc.constantFrom(".", ","),
  exponent: fc.constantFrom(undefined, "E", "D"),
  minus: fc.constantFrom("-", "−"),
  isQuoted: fc.boolean(),
  title: fc.constantFrom(
    [],
    ["Potential of H2, from a fit of 1965; 4 digits"],
    ["# m = 1.5", ""],
    ["Curve", "====="],
  ),
  names: fc.constantFrom(undefined, ["r", "V", "E1", "mu"], ["r (Å)", "V (eV)", "1s", "2p"]),
  hasUnits: fc.boolean(),
  between: fc.constantFrom([], [""], ["# 1 2"]),
  isTrailed: fc.boolean(),
  ending: fc.constantFrom("\n", "\r\n", "\r"),
  encoding: fc.constantFrom("utf8", "utf16le"),
  mark: fc.constantFrom("", "\ufeff"),
});

/** The file, and the line of each row. A cell that is text is written as it is. */
function write(rows, dialect) {
  const { separator, decimal, exponent, minus, isQuoted, title, names, between } = dialect;
  const spell = (value) =>
    typeof value === "string"
      ? value
      : (exponent ? value.toExponential().replace("e", exponent) : String(value))
          .replace(".", decimal)
          .replace(/^-/, minus);
  const quoted = (cell) => (isQuoted || (separator.includes(",") && cell.includes(",")) ? `"${cell}"` : cell);
  const join = (cells) =>
    cells.slice(0, rows[0].length).map(quoted).join(separator) + (dialect.isTrailed ? separator : "");
  const header = names ? [names, ...(dialect.hasUnits ? [["bohr", "eV", "cm-1", "K"]] : [])] : [];
  const lines = [...title, ...header.map(join)];
  const places = rows.map((row, i) => lines.push(...(i > 0 ? between : []), join(row.map(spell))));
  return { bytes: Buffer.from(dialect.mark + lines.join(dialect.ending), dialect.encoding), places };
}

test("a table in any dialect gives its numbers exactly, or is ambiguous until the option is given", () => {
  fuzz(1000, fc.tuple(grids(numbers), dialects), ([rows, dialect]) => {
    const { bytes } = write(rows, dialect);
    let { value, complaint } = read(bytes);
    if (complaint) {
      expect(complaint).toMatch(/may be decimal or mark thousands|may be two numbers or one/);
      const isCut = complaint.includes("two numbers") && rows[0].length === 2;
      ({ value, complaint } = read(bytes, isCut ? { separator: "," } : { decimal: "," }));
    }
    expect(value?.rows ?? complaint).toEqual(rows);
    if (dialect.names) expect(value.columns).toEqual(dialect.names.slice(0, rows[0].length));
  });
});

test("a damaged cell is refused, wherever it is", () => {
  const damages = fc.constantFrom("*****", "n/a", "1.2.3", "0.5x", "#DIV/0!", "1.5e", "oops", "");
  const wide = grids(numbers).filter((rows) => rows.length > 1 && rows[0].length > 1);
  fuzz(1000, fc.tuple(wide, dialects, damages, fc.nat(), fc.nat()), ([rows, dialect, damage, i, j]) => {
    const damaged = rows.map((row) => [...row]);
    damaged[i % rows.length][j % rows[0].length] = damage;
    const { value, complaint } = read(write(damaged, dialect).bytes);
    expect(complaint ?? JSON.stringify([value, value.warnings])).toMatch(/line \d+/);
  });
});

test("what a table saves as CSV is read back exactly", () => {
  const names = fc.constantFrom(
    "r",
    "E[0]",
    "z.re",
    "=1+1",
    "-x",
    "0",
    "3/2",
    "#",
    "% error",
    'a "b", c',
    "two\nlines",
    "'q",
    "Å",
    "0.5 eV",
    "K",
    "inf",
  );
  const words = fc.constantFrom("ok", "two words", "=A1", "007", "a,b;c", "1, 2 # 3", "-", "x\r\ny");
  const cells = fc.oneof(numbers, fc.constantFrom(NaN, Infinity, -Infinity, -0));
  const list = (entry) => fc.array(entry, { minLength: 6, maxLength: 6 });
  fuzz(
    500,
    fc.tuple(grids(cells), fc.uniqueArray(names, { minLength: 4 }), fc.option(list(words))),
    ([rows, given, notes]) => {
      const columns = given.slice(0, rows[0].length);
      const saved = notes
        ? { columns: [...columns, "note"], rows: rows.map((row, i) => [...row, notes[i]]) }
        : { columns, rows };
      const { value, complaint } = read(table(saved).toCSV(), notes ? { text: ["note"] } : {});
      expect(value ?? complaint).toEqual({ columns, rows });
      expect(value.text.note).toEqual(notes?.slice(0, rows.length));
    },
  );
});

test("any text gives a rectangle of numbers or a complaint", () => {
  const pieces = [
    ...'0012.,,;;\t  \n\n\n\r""#-+eD*|=xÅ−([\u00a0\0',
    "1.5",
    "1,234",
    "sep=",
    "NaN",
    "eV",
    "---",
    "r,V\n",
    "1 2\n",
    "1,2\n",
  ];
  const options = fc.record(
    {
      header: fc.constantFrom(false, 1, 2),
      lines: fc.constantFrom([2], [1, 3]),
      separator: fc.constantFrom(" ", ",", "\t"),
      widths: fc.constantFrom([], [2, 3]),
      decimal: fc.constantFrom(",", "."),
      missing: fc.constant(["", "*"]),
      text: fc.constant([0]),
    },
    { requiredKeys: [] },
  );
  fuzz(2000, fc.tuple(soup(pieces, 25), fc.oneof(fc.constant({}), options)), ([text, given]) => {
    const { value } = read(text, given);
    if (!value) return;
    expect(value.rows.length).toBeGreaterThan(0);
    for (const row of value.rows) {
      expect(row.map((cell) => typeof cell)).toEqual(value.columns.map(() => "number"));
    }
    expect(String(value)).toBeTypeOf("string");
  });
});

test("a workbook with bytes changed gives its numbers or a complaint", () => {
  const rows = [
    [0.125, -7],
    [31.5, 1e-9],
  ];
  const book = XLSX.utils.book_new(XLSX.utils.aoa_to_sheet([["r", "V"], ...rows]));
  const files = [true, false].map((compression) => XLSX.write(book, { type: "buffer", compression }));
  fuzz(100, fc.tuple(fc.constantFrom(0, 1), fc.noBias(fc.nat()), fc.nat(255)), ([kind, at, byte]) => {
    const bytes = Buffer.from(files[kind]);
    bytes[at % bytes.length] = byte;
    expect(read(bytes).value?.rows ?? rows).toEqual(rows);
  });
});
