/**
 * A file of parameter sets, in any dialect that `readTable` knows. Unlike a table of data it may hold no number at
 * all, so its header is found by the names of the parameters.
 */
import { KantorError } from "../../src/core/errors.js";
import { readBody } from "../../src/io/read/body.js";
import { parseFile } from "../../src/io/read/file.js";
import type { Layout } from "../../src/io/read/layout.js";
import { kindOf as kindOfCell } from "../../src/io/read/numbers.js";
import { openSheet } from "../../src/io/read/read-table.js";
import type { Row, Sheet } from "../../src/io/read/sheet.js";
import type { Declaration } from "../notebook/declarations.js";
import type { JsonObject } from "../notebook/notebook.js";
import { checkDeclared, kindOf, readValue } from "../notebook/parameters.js";

type Declarations = ReadonlyMap<string, Declaration>;

/** A header is looked for among so many first lines. */
const SEARCHED_ROWS = 100;

/** One way to read a row as the names of the columns. */
interface Heading {
  sheet: Sheet;
  row: Row;
  names: string[];
}

/** The row that names the most parameters and the fewest other things, under whichever separator. */
function findHeading(sheets: Sheet[], declarations: Declarations): Heading {
  const headings = sheets.flatMap((sheet) =>
    sheet.rows
      .slice(0, SEARCHED_ROWS)
      .flatMap((row) => sheet.namings(row).map((names) => ({ sheet, row, names }))),
  );
  const merit = ({ names }: Heading) =>
    names.filter((name) => declarations.has(name)).length ** 2 / (names.length || 1);
  const [best] = headings.sort((a, b) => merit(b) - merit(a));
  if (best !== undefined && merit(best) > 0) return best;
  const declared = [...declarations.keys()].join(", ") || "none";
  throw new KantorError(`a line above the rows must name the parameters; the notebook declares ${declared}`);
}

function findTable(bytes: Buffer, declarations: Declarations, warnings: string[]): Heading {
  const guessed = openSheet(bytes, {}, warnings);
  if (guessed.separator === undefined) return findHeading([guessed], declarations);
  // The guess goes by numbers, of which there may be too few. A single column is not split at all.
  const [whole, ...others] = ["\t", ";", ","].map((separator) => openSheet(bytes, { separator }, []));
  const heading = findHeading([guessed, whole, ...others], declarations);
  return heading.names.length === 1 ? { ...heading, sheet: whole } : heading;
}

function readText(name: string, text: string, row: Row, declaration?: Declaration): unknown {
  const kind = kindOf(declaration);
  try {
    if (text === "" && kind !== "string") throw new KantorError(`The parameter ${name} has no value`);
    // Spreadsheets write TRUE and FALSE.
    return readValue(name, kind === "boolean" ? text.toLowerCase() : text, declaration);
  } catch (cause) {
    throw new KantorError(`line ${row.line}: ${(cause as Error).message}`, { cause });
  }
}

function parseSets(bytes: Buffer, declarations: Declarations, warnings: string[]): JsonObject[] {
  const { sheet, row: top, names } = findTable(bytes, declarations, warnings);
  const named = names.filter((name) => name !== "");
  checkDeclared(named, declarations);
  const body = sheet.rows.filter((row) => row.line > top.line && !row.isComment);
  if (body.length === 0) {
    throw new KantorError(`there is no parameter set below the names in line ${top.line}`);
  }

  const isNumeric = (name: string) => {
    const kind = kindOf(declarations.get(name));
    if (kind === "number" || kind === "string" || kind === "boolean") return kind === "number";
    return body.every((row) => kindOfCell(sheet.cells(row)[names.indexOf(name)] ?? "") === "number");
  };
  const layout: Layout = { header: { names, rows: [top] }, body, width: names.length, notes: [] };
  const { columns, rows, text } = readBody(
    sheet,
    layout,
    { text: named.filter((name) => !isNumeric(name)) },
    warnings,
  );
  checkDeclared(columns, declarations);

  const valueOf = (name: string, index: number) =>
    columns.includes(name)
      ? rows[index][columns.indexOf(name)]
      : readText(name, text[name][index], body[index], declarations.get(name));
  return body.map((_, index) => Object.fromEntries(named.map((name) => [name, valueOf(name, index)])));
}

/** The sets in a file, one for each row. A column is read by the type of its parameter. */
export function readParameterTable(path: string, declarations: Declarations): JsonObject[] {
  const warnings: string[] = [];
  const sets = parseFile(path, (bytes) => parseSets(bytes, declarations, warnings));
  for (const warning of warnings) console.error(`warning: ${path}: ${warning}`);
  return sets;
}
