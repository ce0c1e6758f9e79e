/** Finds the names and the units of the columns among the lines above the numbers. */
import { KantorError, quote } from "../../core/errors.js";
import { kindOf } from "./numbers.js";
import type { Row, Sheet } from "./sheet.js";

/** The names of the columns, their units if a line gives them, and the lines that they came from. */
export interface Header {
  readonly names: readonly string[];
  readonly units?: readonly string[];
  readonly rows: readonly Row[];
}

/** A header is looked for among so many lines above the numbers. */
const SEARCHED_LINES = 20;

/** Text in brackets, or a unit that tables of this field use, with a prefix and a power. */
const UNIT =
  /^(?:[([].*[)\]]|(?:1\/)?(?:a\.? ?u\.?|a_?[0₀]|bohrs?|hartrees?|ha|[mµu]?e_?h|ry|[mkµμ]?ev|[åÅ]|ang\w*|ångström|[cnpf]m|[fpn]s|[kmgt]?hz|[mµμ]k|kelvin|wavenumbers?|kcal\/mol|kj\/mol|amu|deg\w*|rad|tesla|debye|m?barn|arb.*|бор|хартри|[мк]?эв|[сфн]м|а\.? ?е\.?)(?:\^?\{?[-−⁻]?[\d¹²³]\}?)?)$/i;

/** Units of one letter, and the dash for none, are also names. They count as units only beside clearer ones. */
const SHORT_UNIT = /^(?:[AKJTVsmu%1-]|--+)$/;

/** Whether the cells of a row are units, or all say that there is none. */
export function areUnits(cells: readonly string[]): boolean {
  const full = cells.filter((cell) => cell !== "" && !SHORT_UNIT.test(cell));
  const units = full.filter((cell) => UNIT.test(cell));
  return /^-+$/.test(cells.join("")) || (units.length > 0 && units.length >= full.length / 2);
}

/** Whether names are more likely the parts of a sentence, cut at its commas: one has four words or more. */
export function areProse(names: readonly string[]): boolean {
  return names.some((name) => name.split(/\s+/, 4).length === 4);
}

/** Text without the apostrophe that keeps a spreadsheet from running it as a formula. */
export function unguard(text: string): string {
  return /^'['=+\-@＝＋－＠.,\d\s]/.test(text) ? text.slice(1) : text;
}

/** A comma file whose rows are wider than its header may have been cut at decimal or thousands commas. */
function checkNarrowHeader(sheet: Sheet, row: Row, typical: Row): void {
  const cells = sheet.cells(typical).map(String);
  const [naming] = sheet.namings(row);
  const names = naming.length;
  const mayJoin = (cell: string, j: number): boolean =>
    sheet.separator === ","
      ? /^[^.]*\d$/.test(cell) && /^\d+(?:[ed][+-]?\d+)?$|^\d{3}\./i.test(cells[j + 1] ?? "")
      : sheet.separator === " " && /^-?\d{1,3}$/.test(cell) && /^\d{3}(?:[.,]|$)/.test(cells[j + 1] ?? "");
  if (names < 2 || areProse(naming) || names >= cells.length || !cells.some(mayJoin)) return;
  throw new KantorError(
    `line ${row.line} has ${names} names, but line ${typical.line} has ${cells.length} cells, so a number may hold the ` +
      "separator; save the file with semicolons or tabs between cells, or give { header: false } if the line is a title",
  );
}

/** The header among the rows `above` the numbers, if there is one. `given` is the row that the user named. */
export function findHeader(
  sheet: Sheet,
  above: readonly Row[],
  typical: Row,
  given: Row | undefined,
  warnings: string[],
): Header | undefined {
  const cells = sheet.cells(typical);
  const width = cells.length;
  const isSpaced = sheet.separator === " ";
  const exactNaming = (row: Row): string[] | undefined =>
    sheet.namings(row).find(({ length }) => length === width);
  // Between separators, names beyond the last number head columns that are empty in the typical row.
  const wideNaming = (row: Row): string[] | undefined =>
    !isSpaced && !row.isComment && sheet.cells(row).length > width && !areProse(sheet.namings(row)[0])
      ? sheet.namings(row)[0]
      : undefined;
  const unitsIn = (row: Row | undefined): string[] | undefined =>
    row &&
    sheet
      .namings(row)
      .find((units) => (isSpaced ? units.length === width : units.length <= width) && areUnits(units));
  const withUnits = (row: Row, names: string[]): Header => {
    const next = above[above.indexOf(row) + 1];
    const units = unitsIn(next);
    return { names: names.map(unguard), units, rows: units ? [row, next] : [row] };
  };

  if (given) {
    const names = exactNaming(given) ?? wideNaming(given) ?? (isSpaced ? undefined : sheet.namings(given)[0]);
    if (names) {
      return withUnits(
        given,
        Array.from({ length: Math.max(width, names.length) }, (_, j) => names[j] ?? ""),
      );
    }
    throw new KantorError(
      `line ${given.line} does not hold ${width} names, one for each cell of line ${typical.line}; ` +
        "put two spaces between names, or give { header: false }",
    );
  }

  const near = above.slice(-SEARCHED_LINES).reverse();
  const candidates = near.flatMap((row) => {
    const names = exactNaming(row) ?? wideNaming(row);
    // A row of numbers that is commented out names nothing, nor does a remark such as "m = 1".
    const isRemark = names?.some(
      (name) =>
        /^[*.]{3,}$/.test(name) ||
        ((isSpaced || row.isComment) &&
          (/^=$|:$/.test(name) || (row.isComment && kindOf(name) === "number"))),
    );
    return names && !isRemark ? [{ row, names }] : [];
  });
  const named = candidates.filter(({ row }, i) => !unitsIn(row) || i === candidates.length - 1);
  const plain = named.find(({ row }) => !row.isComment);
  // Between spaces any few words fit, so of a plain and a commented line the terser is the header.
  const isTerser = isSpaced && plain && named[0].names.join().length < plain.names.join().length;
  const chosen = isTerser ? named[0] : (plain ?? named[0]);
  const rival = named.find(
    ({ row }) => !isSpaced && !row.isComment && row.line === (chosen?.row.line ?? 0) - 1,
  );
  if (rival?.names.length === width && !rival.names.includes("")) {
    warnings.push(
      `line ${rival.row.line} was taken as a title, and the next as the header; otherwise give { header: ${rival.row.line} }.`,
    );
  }
  if (chosen?.names.some((name) => kindOf(name) === "number")) {
    warnings.push(
      `line ${chosen.row.line} was taken as the header, although it holds numbers: ${quote(chosen.row.text.trim())}`,
    );
  }
  if (chosen) return withUnits(chosen.row, chosen.names);

  const last = near.find((row) => !row.isComment && !unitsIn(row));
  if (!last) return undefined;
  checkNarrowHeader(sheet, last, typical);
  warnings.push(
    `line ${last.line} was taken as a title, since it does not hold ${width} name${width > 1 ? "s" : ""}: ${quote(last.text.trim())}`,
  );
  return undefined;
}
