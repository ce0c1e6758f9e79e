// The one file that knows tslab's internals. Its converter checks a cell against the declarations of earlier
// ones, completes and inspects. It has no settings, so it is loaded with a copy of the compiler in which
// the watch program is ours: that supplies the options, the files and the declarations.
import type * as Converter from "tslab/dist/converter.js";
import type * as Inspect from "tslab/dist/inspect.js";
import { compilerModule, localsOf, requireFromTslab, ts, type TypeScript } from "../typescript.js";
import { diagnose } from "./diagnostics.js";
import { emitDeclarations } from "./emit-declarations.js";
import { CHECKER_OPTIONS, Project } from "./project.js";

/** Something wrong in a cell, by offsets. */
export interface Fault {
  start: number;
  length: number;
  message: string;
}

/** The names that may replace the text from `start` to `end`. */
export interface Completions {
  start: number;
  end: number;
  matches: string[];
}

interface WatchHost {
  /** The earlier declarations, then the cell. */
  rootFiles: string[];
  system: Required<TypeScript.System>;
  afterProgramCreate?(builder: object): void;
}

/** Where the converter expects its JavaScript, which the kernel does not use. */
const SCRIPT_OUTPUT = "outDir/__tslab__.js";

const project = new Project();
// The converter passes nothing between its caller and the compiler, so these two go round it.
let ignoresErrors = false;
let emitted = "";

let declarationsFile: TypeScript.SourceFile | undefined;

/** What the converter uses of a builder. The program is made on demand: the converter often needs none. */
function createBuilder({ rootFiles, system }: WatchHost) {
  const roots = rootFiles.map((fileName, index) => {
    const text = system.readFile(fileName) ?? "";
    // The converter asks twice for each cell, with the same declarations.
    if (index === 0 && declarationsFile?.text === text) return declarationsFile;
    const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.ES2022);
    ts.bindSourceFile(file, CHECKER_OPTIONS);
    return file;
  });
  [declarationsFile] = roots;
  let program: TypeScript.Program | undefined;
  const getProgram = () => (program ??= project.programOf(roots));
  return {
    getProgram,
    getSourceFile: (fileName: string) => roots.find((root) => root.fileName === fileName),
    getAllDependencies: (cell: TypeScript.SourceFile) => [cell.fileName],
    emit(cell: TypeScript.SourceFile, write: (fileName: string, text: string) => void) {
      emitted = localsOf(cell)?.size ? emitDeclarations(getProgram(), cell) : "";
      write(SCRIPT_OUTPUT, "");
    },
  };
}

function createWatchProgram(host: WatchHost): void {
  const rebuild = () => host.afterProgramCreate?.(createBuilder(host));
  const [declarations, cell] = host.rootFiles;
  // The converter reports a change of both files, then fires the one timer that it expects to be set.
  host.system.watchFile(declarations, () => {});
  host.system.watchFile(cell, () => host.system.setTimeout(rebuild, 0));
  rebuild();
}

function loadConverter(): typeof Converter {
  const compiler = compilerModule.module;
  compiler.exports = {
    ...ts,
    createWatchCompilerHost: (rootFiles: string[], _options: object, system: object) => ({
      rootFiles,
      system,
    }),
    createWatchProgram,
    // The converter would turn its JavaScript into CommonJS.
    transpileModule: () => ({ outputText: "" }),
    getPreEmitDiagnosticsOfFiles: (program: TypeScript.Program, [cell]: TypeScript.SourceFile[]) =>
      ignoresErrors ? [] : diagnose(program, cell),
  };
  try {
    return requireFromTslab("./dist/converter.js") as typeof Converter;
  } finally {
    compiler.exports = ts;
  }
}

const { createConverter, isCompleteCode } = loadConverter();
const { printQuickInfo } = requireFromTslab("./dist/inspect.js") as typeof Inspect;
const converter = createConverter();

/** Lets cells see Node's typings from here on. Until then they see the language, `console.log` and their imports. */
export function includeEverything(): void {
  project.includeEverything();
}

/** Checks a cell that has no `export` and no syntax error. If it passes, gives the typings of its names. */
export function check(
  declarations: string,
  code: string,
  unchecked = false,
): { faults: Fault[]; typings: string } {
  ignoresErrors = unchecked;
  // The converter appends an export of all top-level names, but misspells those that start with "__".
  const misspelt = new Set(code.match(/(?<![\p{ID_Continue}$])__[\p{ID_Continue}$]*/gu));
  const exports = Array.from(misspelt, (name) => `\n// @ts-ignore\nexport { ${name} };`).join("");
  const { diagnostics } = converter.convert(declarations, `${code}${exports}\n// @ts-ignore`);
  const faults = diagnostics.map(({ start, end, messageText }) => ({
    start: start.offset,
    length: end.offset - start.offset,
    message: messageText,
  }));
  return { faults, typings: faults.length === 0 ? emitted : "" };
}

/** The completions at an offset. */
export function complete(declarations: string, code: string, offset: number): Completions {
  const { start, end, candidates, original } = converter.complete(declarations, code, offset);
  const span = original?.optionalReplacementSpan;
  if (start < end || !span) return { start, end, matches: candidates };
  // Inside a string the converter overlooks what has been typed.
  const typed = code.slice(span.start, offset);
  const matches = candidates.filter((candidate) => candidate.startsWith(typed));
  return { start: span.start, end: span.start + span.length, matches };
}

/** The type and documentation of the name at an offset. */
export function inspect(declarations: string, code: string, offset: number): string | undefined {
  project.includeDocumentation();
  const info = converter.inspect(declarations, code, offset) as TypeScript.QuickInfo | undefined;
  return info && printQuickInfo(info);
}

/** The indentation of the line that would continue an unfinished cell. */
export function nextIndent(code: string): string {
  return isCompleteCode(code).indent ?? "";
}
