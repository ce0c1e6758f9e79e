/** Finds the names and the units of the columns among the lines above the numbers. */
import { KantorError, quote } from "../../core/errors.js";
import { kindOf } from "./numbers.js";
import { type Row, type Sheet, STARS_OR_DOTS } from "./sheet.js";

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

/** A row, read as names. */
interface Candidate {
  readonly row: Row;
  readonly names: readonly string[];
}

/** A name for each cell. Between separators there may be more, for columns that are empty in the typical row. */
function namesIn(sheet: Sheet, row: Row, width: number): string[] | undefined {
  const namings = sheet.namings(row);
  const isWider =
    sheet.separator !== " " && !row.isComment && namings[0].length > width && !areProse(namings[0]);
  return namings.find(({ length }) => length === width) ?? (isWider ? namings[0] : undefined);
}

/** The units in a row, if that is what it holds. Between separators the last ones may be left out. */
function unitsIn(sheet: Sheet, row: Row, width: number): string[] | undefined {
  const fits = ({ length }: string[]): boolean =>
    sheet.separator === " " ? length === width : length <= width;
  return sheet.namings(row).find((units) => fits(units) && areUnits(units));
}

/** A ruler names nothing, nor does a row of numbers that is commented out, nor a remark such as "m = 1". */
function isRemark(sheet: Sheet, { row, names }: Candidate): boolean {
  if (names.some((name) => STARS_OR_DOTS.test(name))) return true;
  if (row.isComment && names.some((name) => kindOf(name) === "number")) return true;
  return (sheet.separator === " " || row.isComment) && names.some((name) => /^=$|:$/.test(name));
}

/** The likeliest header among some rows, which are in order of their nearness to the numbers. */
function likeliest(
  sheet: Sheet,
  near: readonly Row[],
  width: number,
  warnings: string[],
): Candidate | undefined {
  const candidates = near
    .map((row) => ({ row, names: namesIn(sheet, row, width) ?? [] }))
    .filter((candidate) => candidate.names.length > 0 && !isRemark(sheet, candidate))
    .filter(({ row }, i, all) => !unitsIn(sheet, row, width) || i === all.length - 1);
  if (candidates.length === 0) return undefined;
  const isTerser = (a: Candidate, b: Candidate): boolean => a.names.join().length < b.names.join().length;
  const [nearest] = candidates;
  const [plain = nearest, rival] = candidates.filter(({ row }) => !row.isComment);
  // Between spaces any few words fit, so of a plain and a commented line the terser is the header.
  const chosen = sheet.separator === " " && isTerser(nearest, plain) ? nearest : plain;
  const { line, text } = chosen.row;
  if (rival?.row.line === line - 1 && isTerser(rival, chosen)) {
    warnings.push(
      `line ${line - 1} was taken as a title, and the next as the header; otherwise give { header: ${line - 1} }.`,
    );
  }
  if (chosen.names.some((name) => kindOf(name) === "number")) {
    warnings.push(`line ${line} was taken as the header, although it holds numbers: ${quote(text.trim())}`);
  }
  return chosen;
}

/** The row that the user named. Between separators, its last names may be left out. */
function asHeader(sheet: Sheet, row: Row, width: number): Candidate {
  const names = namesIn(sheet, row, width) ?? (sheet.separator === " " ? undefined : sheet.namings(row)[0]);
  if (names) {
    return { row, names: Array.from({ length: Math.max(width, names.length) }, (_, j) => names[j] ?? "") };
  }
  throw new KantorError(
    `line ${row.line} does not hold a name for each of ${width} columns; put two spaces between names, or give { header: false }`,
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
  const width = sheet.cells(typical).length;
  const near = above.slice(-SEARCHED_LINES).reverse();
  const chosen = given ? asHeader(sheet, given, width) : likeliest(sheet, near, width, warnings);
  if (chosen) {
    const next = above[above.indexOf(chosen.row) + 1];
    const units = next && unitsIn(sheet, next, chosen.names.length);
    return { names: chosen.names.map(unguard), units, rows: units ? [chosen.row, next] : [chosen.row] };
  }
  const title = near.find((row) => !row.isComment && !unitsIn(sheet, row, width));
  if (!title) return undefined;
  checkNarrowHeader(sheet, title, typical);
  warnings.push(
    `line ${title.line} was taken as a title, since it does not hold one name for each column: ${quote(title.text.trim())}`,
  );
  return undefined;
}
