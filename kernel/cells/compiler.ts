import { type CellError, type CompiledCell, excerpt } from "./cell.js";
import { Declarations, isRetired } from "./checking/declarations.js";
import { libraryNames } from "./checking/library-names.js";
import { withoutBufferArguments } from "./checking/newer-types.js";
import * as tslab from "./checking/tslab.js";
import { generate } from "./compiling/generate.js";
import { prepare } from "./compiling/prepare.js";
import { explainSyntax } from "./compiling/syntax-habits.js";
import { parse, ts, type TypeScript, walk } from "./typescript.js";

/** Whether a console should run what has been typed, in the form of Jupyter's reply. */
export type Completeness = { status: "complete" | "invalid" } | { status: "incomplete"; indent: string };

/** Later errors mostly follow from the first few. */
const MOST_FAULTS_SHOWN = 10;

const WORD = /[\p{ID_Continue}$]+/gu;

/** Where a type that is missing would become `any` without an error. The library's own typings need none of Node's. */
const HIDES_MISSING_TYPES =
  /\bimport\b(?! (?:type )?\{[\w\s,]*\} from "kantor\/)|\bglobalThis\b|@ts-|\/\/\/|\\u/;

function failure(ename: string, name: string, source: string, faults: tslab.Fault[]): { error: CellError } {
  const paragraphs = faults
    .slice(0, MOST_FAULTS_SHOWN)
    .map(({ start, length, message }) => [`${ename}: ${message}`, ...excerpt(name, source, start, length)]);
  if (faults.length > MOST_FAULTS_SHOWN) paragraphs.push([`and ${faults.length - MOST_FAULTS_SHOWN} more`]);
  const traceback = paragraphs.flatMap((lines, index) => (index === 0 ? lines : ["", ...lines]));
  return { error: { ename, evalue: faults[0].message, traceback } };
}

/** The end of the name of each function whose arguments contain an offset, innermost first. */
function enclosingCallees(code: string, offset: number): number[] {
  const ends: number[] = [];
  walk(parse(code), (node) => {
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return;
    const isOpenEnded = code.slice(node.end, offset).trim() === "";
    if (node.expression.end < offset && (offset <= node.end || isOpenEnded)) {
      ends.unshift(node.expression.end);
    }
  });
  return ends;
}

function isUnchecked(file: TypeScript.SourceFile): boolean {
  return /^\s*\/\/\s*@ts-nocheck\b/m.test(file.text.slice(0, file.getStart()));
}

/** Checks and compiles the cells of one notebook, and answers questions about them. Offsets are UTF-16. */
export class Compiler {
  private readonly libraryNames = libraryNames();
  private readonly declarations = new Declarations(this.libraryNames);
  private readonly variables = new Set(["require", "__filename", "__dirname", ...this.libraryNames.keys()]);
  private hasEverything = false;
  private uncommitted?: { typings: string; introduced: string[] };

  /** The script of a cell, or why it has none. Later cells see its names only after `commit`. */
  compile(source: string, name: string): { cell: CompiledCell } | { error: CellError } {
    this.uncommitted = undefined;
    const prepared = prepare(source);
    if (prepared.faults.length > 0) {
      return failure("SyntaxError", name, source, [explainSyntax(source, prepared.faults)]);
    }

    const code = withoutBufferArguments(prepared.file.text);
    const { faults, typings } = this.check(code, isUnchecked(prepared.file));
    if (faults.length > 0) {
      const placed = faults.map((fault) => ({ ...fault, start: prepared.sourceOffset(fault.start) }));
      return failure("TypeScriptError", name, source, placed);
    }

    const { introduced, ...generated } = generate(prepared, this.variables);
    this.uncommitted = { typings, introduced };
    return { cell: { name, source, ...generated } };
  }

  /** Makes the names of the cell that was compiled last known to later ones. */
  commit(): void {
    if (!this.uncommitted) return;
    this.declarations.add(this.uncommitted.typings);
    for (const name of this.uncommitted.introduced) this.variables.add(name);
    this.uncommitted = undefined;
  }

  /** Reads all typings now, so that the first completion need not. */
  prepareForQuestions(): void {
    if (!this.hasEverything) this.complete("", 0);
  }

  complete(code: string, offset: number): tslab.Completions {
    this.includeEverything();
    const { start, end, matches } = tslab.complete(this.declarations.text, code, offset);
    return { start, end, matches: matches.filter((name) => !isRetired(name)) };
  }

  /** The type and documentation of the name at an offset, or else of the function being called there. */
  inspect(code: string, offset: number): string | undefined {
    this.includeEverything();
    for (const place of [offset, ...enclosingCallees(code, offset)]) {
      const text = tslab.inspect(this.declarations.text, code, place);
      // The library's names are imports, which is of no interest to the reader.
      if (text && text !== "any") return text.replace(/^\(alias\) /gm, "").replace(/\nimport [^\s]+$/m, "");
    }
    return undefined;
  }

  completeness(code: string): Completeness {
    const { faults } = prepare(code);
    if (faults.length === 0) return { status: "complete" };
    const end = code.trimEnd().length;
    const isCutShort = faults.every(({ start, message }) => start >= end && !/string literal/.test(message));
    // Two blank lines are the way out of a console's continuation prompt.
    if (!isCutShort || /\n\s*\n\s*$/.test(code)) return { status: "invalid" };
    return { status: "incomplete", indent: tslab.nextIndent(code) };
  }

  /**
   * Reading all typings takes most of a second, so cells are checked against those of the names that they
   * mention for as long as that finds no fault. A cell is refused only in the light of everything.
   */
  private check(code: string, unchecked: boolean): ReturnType<typeof tslab.check> {
    if (!this.hasEverything && !HIDES_MISSING_TYPES.test(code)) {
      this.declarations.admit(code.match(WORD) ?? []);
      const result = tslab.check(this.declarations.text, code, unchecked);
      if (result.faults.length === 0) return result;
    }
    this.includeEverything();
    return tslab.check(this.declarations.text, code, unchecked);
  }

  private includeEverything(): void {
    this.hasEverything = true;
    this.declarations.admit();
    tslab.includeEverything();
  }
}
