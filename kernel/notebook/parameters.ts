/** Papermill's convention: a cell tagged `parameters` holds defaults, and a new cell below it overrides them. */
import { Script } from "node:vm";
import JSON5 from "json5";
import { KantorError, quote } from "../../src/core/errors.js";
import { nearestName } from "../../src/core/options.js";
import { comparedNames, type Declaration, declarationsIn } from "./declarations.js";
import { codeCell, hasTag, isJsonObject, type Notebook } from "./notebook.js";

const DEFAULTS_TAG = "parameters";
const INJECTED_TAG = "injected-parameters";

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

/** A value is JSON5 where it can be, and otherwise text. It must be of the same kind as a literal default. */
function readValue(name: string, text: string, declaration?: Declaration): unknown {
  const value = parseData(text);
  const { type = "const", literal } = declaration ?? {};
  const kind = type === "const" ? literal?.kind : type;
  if (kind === "string") return typeof value === "string" ? value : text;
  if ((kind === "number" || kind === "boolean") && typeof value !== kind) {
    const expected = kind === "number" ? "a number such as 2.5 or 1e-8" : "true or false";
    throw new KantorError(`The parameter ${name} must be ${expected}, but is ${quote(text)}`);
  }
  return value;
}

/** TypeScript that evaluates to the given data, and can do nothing else. */
function toLiteral(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(toLiteral).join(", ")}]`;
  if (isJsonObject(value)) {
    // Unless computed, this one key would set the prototype.
    const keyOf = (key: string) => (key === "__proto__" ? '["__proto__"]' : toLiteral(key));
    const entries = Object.entries(value).map(([key, entry]) => `${keyOf(key)}: ${toLiteral(entry)}`);
    return `{ ${entries.join(", ")} }`;
  }
  if (typeof value !== "string") return Object.is(value, -0) ? "-0" : String(value);
  return JSON.stringify(value).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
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
