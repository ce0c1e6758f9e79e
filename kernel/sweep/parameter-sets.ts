/** The parameter sets of a sweep: each row of a table with each point of a grid. */
import { KantorError } from "../../src/core/errors.js";
import { type Declaration, declarationsIn } from "../notebook/declarations.js";
import { toLiteral } from "../notebook/literal.js";
import { DEFAULTS_TAG, hasTag, type JsonObject, type Notebook } from "../notebook/notebook.js";
import { checkDeclared, parseAssignments } from "../notebook/parameters.js";
import { digestOf } from "./digests.js";
import type { ParameterSet } from "./format.js";
import { readParameterTable } from "./parameter-table.js";
import { checkRunCount, readValues } from "./values.js";

type Declarations = ReadonlyMap<string, Declaration>;

function declaredParameters({ cells }: Notebook): Declarations {
  const cell = cells.find((cell) => cell.cell_type === "code" && hasTag(cell, DEFAULTS_TAG));
  if (cell !== undefined) return declarationsIn(cell.source);
  throw new KantorError(
    `No cell is tagged "${DEFAULTS_TAG}"; declare the defaults in a cell with that tag, in a script under // %% tags=["${DEFAULTS_TAG}"]`,
  );
}

/** A constant that is set to its default is left out, so a grid that gains an axis still knows its old runs. */
function identify(parameters: JsonObject, declarations: Declarations): string {
  const assignments = Object.keys(parameters)
    .sort()
    .map((name) => [name, toLiteral(parameters[name])])
    .filter(([name, text]) => {
      const { keyword, literal } = declarations.get(name) ?? {};
      if (keyword !== "const" || literal === undefined) return true;
      return text !== (literal.kind === "number" ? toLiteral(Number(literal.text)) : literal.text);
    });
  return digestOf(JSON.stringify(assignments));
}

/** The distinct sets, in order: the table's rows vary slowest, and the last `-p` fastest. */
export function parameterSets(notebook: Notebook, assignments: string[], tablePath?: string): ParameterSet[] {
  const declarations = declaredParameters(notebook);
  const axes = assignments.flatMap((assignment) => [...parseAssignments([assignment])]);
  let sets = tablePath === undefined ? [{}] : readParameterTable(tablePath, declarations);
  checkDeclared([...Object.keys(sets[0]), ...axes.map(([name]) => name)], declarations);

  const grid = axes.map(([name, text]) => ({ name, values: readValues(name, text, declarations.get(name)) }));
  checkRunCount(
    grid.reduce((count, { values }) => count * values.length, sets.length),
    "These parameters",
  );
  for (const { name, values } of grid) {
    sets = sets.flatMap((set) => values.map((value) => ({ ...set, [name]: value })));
  }
  const byId = new Map(sets.map((parameters) => [identify(parameters, declarations), parameters]));
  return Array.from(byId, ([id, parameters]) => ({ id, parameters }));
}
