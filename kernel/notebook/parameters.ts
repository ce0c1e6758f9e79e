/** Papermill's convention: a cell tagged `parameters` holds defaults, and a new cell below it overrides them. */
import { Script } from "node:vm";
import JSON5 from "json5";
import { KantorError, quote } from "../../src/core/errors.js";
import { nearestName } from "../../src/core/options.js";
import { comparedNames, type Declaration, declarationsIn } from "./declarations.js";
import { toLiteral } from "./literal.js";
import { codeCell, DEFAULTS_TAG, hasTag, INJECTED_TAG, type Notebook } from "./notebook.js";

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

/** A notebook with its parameters set. */
export interface Parameterised {
  notebook: Notebook;
  /** Signs that a parameter will have no effect. */
  warnings: string[];
}

function isVariableName(name: string): boolean {
  if (!IDENTIFIER.test(name)) return false;
  try {
    // Compiled and never run: the engine knows which words are reserved.
    new Script(`"use strict"; async () => { let ${name}; }`);
    return true;
  } catch {
    return false;
  }
}

/** Splits each `name=value` at its first equals sign. Of two values for one name, the later holds. */
export function parseAssignments(assignments: readonly string[]): Map<string, string> {
  const pairs = assignments.map((assignment): [string, string] => {
    const split = assignment.indexOf("=");
    if (split > 0) return [assignment.slice(0, split).trim(), assignment.slice(split + 1)];
    throw new KantorError(`A parameter is given as name=value, as in -p depth=2.5, not ${quote(assignment)}`);
  });
  return new Map(pairs);
}

function parseData(text: string): unknown {
  try {
    // JSON5 takes these two separators in a string, but prints a warning.
    return /[\u2028\u2029]/.test(text) ? text : JSON5.parse(text);
  } catch {
    return text;
  }
}

/** The type of a parameter as written, or else the kind of its literal default. */
export function kindOf(declaration?: Declaration): string | undefined {
  const { type = "const", literal } = declaration ?? {};
  return type === "const" ? literal?.kind : type;
}

/** A value is JSON5 where it can be, and otherwise text. It must be of the same kind as a literal default. */
export function readValue(name: string, text: string, declaration?: Declaration): unknown {
  const value = parseData(text);
  const kind = kindOf(declaration);
  if (kind === "string") return typeof value === "string" ? value : text;
  if ((kind === "number" || kind === "boolean") && typeof value !== kind) {
    const expected = kind === "number" ? "a number such as 2.5 or 1e-8" : "true or false";
    throw new KantorError(`The parameter ${name} must be ${expected}, but is ${quote(text)}`);
  }
  return value;
}

/** Declares a variable again, with a type under which the later cells still check. */
function redeclare(name: string, value: unknown, isCompared: boolean, declaration?: Declaration): string {
  const { keyword = "const", type, literal } = declaration ?? {};
  const text = toLiteral(value);
  const canBeConstant = typeof value === "number" ? Number.isFinite(value) : value !== null;
  if (type === "const") return `${keyword} ${name} = ${text}${canBeConstant ? " as const" : ""};`;
  if (type !== undefined) return `${keyword} ${name}: ${type} = ${text};`;
  // After `const mode = "fine"`, the test `mode === "coarse"` is a type error, unless the type holds both.
  if (keyword === "const" && literal !== undefined && isCompared && canBeConstant && literal.text !== text) {
    return `const ${name}: ${literal.text} | ${text} = ${text};`;
  }
  return `${keyword} ${name} = ${text};`;
}

function warningsOn(names: string[], declared: string[]): string[] {
  return names
    .filter((name) => !declared.includes(name))
    .map((name) => {
      const nearest = nearestName(name, declared);
      const hint = nearest === undefined ? "" : ` did you mean ${quote(nearest)}?`;
      return `the notebook has no parameter ${quote(name)};${hint} It declares ${declared.join(", ") || "none"}`;
    });
}

/** Requires names that are declared, each once. */
export function checkDeclared(names: string[], declarations: ReadonlyMap<string, Declaration>): void {
  const [unknown] = warningsOn(names, [...declarations.keys()]);
  if (unknown !== undefined) throw new KantorError(unknown);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined) {
    throw new KantorError(
      `The parameter ${quote(repeated)} is given twice; give all its values in one place`,
    );
  }
}

/**
 * Sets parameters, each given as text, in a cell tagged `injected-parameters`. It goes below the cell tagged
 * `parameters`, or at the top if there is none, and replaces that of an earlier run.
 */
export function withParameters(notebook: Notebook, parameters: ReadonlyMap<string, string>): Parameterised {
  if (parameters.size === 0) return { notebook, warnings: [] };
  const cells = notebook.cells.filter((cell) => !hasTag(cell, INJECTED_TAG));
  const index = cells.findIndex((cell) => cell.cell_type === "code" && hasTag(cell, DEFAULTS_TAG));
  const declarations = declarationsIn(cells[index]?.source ?? "");
  const code = cells.filter((cell) => cell.cell_type === "code").map((cell) => cell.source);
  const compared = comparedNames(code.join("\n;\n"));

  const lines = [...parameters].map(([name, text]) => {
    if (!isVariableName(name)) {
      throw new KantorError(`A parameter must be named like a variable, such as depth, not ${quote(name)}`);
    }
    const declaration = declarations.get(name);
    return redeclare(name, readValue(name, text, declaration), compared.has(name), declaration);
  });
  const injected = codeCell(["// Parameters", ...lines].join("\n"), { tags: [INJECTED_TAG] });
  cells.splice(index + 1, 0, injected);

  const warnings =
    index < 0
      ? [
          `no cell is tagged "${DEFAULTS_TAG}", so the parameters go at the top, where a cell may override them`,
        ]
      : warningsOn([...parameters.keys()], [...declarations.keys()]);
  return { notebook: { ...notebook, cells }, warnings };
}
