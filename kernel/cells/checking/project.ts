import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { packageRoot } from "../../package-root.js";
import { ENTRY_POINTS, LIBRARY_FOLDER } from "../library.js";
import { ts, type TypeScript } from "../typescript.js";
import { NEWER_GLOBALS, withoutBufferArguments } from "./newer-types.js";

const withSlashes = (path: string) => path.replaceAll("\\", "/");

/** The typings of the library's public names. */
export const LIBRARY_TYPINGS: string = withSlashes(join(LIBRARY_FOLDER, "index.d.ts"));

const NEWER_GLOBALS_FILE = withSlashes(join(LIBRARY_FOLDER, "newer-globals.d.ts"));
const CONSOLE_FILE = withSlashes(join(LIBRARY_FOLDER, "console.d.ts"));
const NODE_TYPINGS = createRequire(import.meta.url).resolve("@types/node/package.json");

/** Starts a specifier that names a file outright, so that an inferred type can be written down anywhere. */
const FILE_SPECIFIER = "typings:";

/** Starts a specifier that is resolved as the library's index would resolve it. */
const LIBRARY_SPECIFIER = "library:";

/** What most cells use of Node, and the only part of it that is declared until its own typings are read. */
const CONSOLE = `interface Console { log(...data: any[]): void }
declare var console: Console;`;

const DOC_COMMENT = /^[ \t]*\/\*\*[^]*?\*\//gm;

/** How cells are checked. */
export const CHECKER_OPTIONS: TypeScript.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  customConditions: ["node"],
  lib: ["lib.es2023.d.ts"],
  types: ["node"],
  typeRoots: [withSlashes(dirname(dirname(NODE_TYPINGS)))],
  // This includes noImplicitAny, without which `const list = []` could hold nothing. Its errors are dropped.
  strict: true,
  noImplicitThis: false,
  strictPropertyInitialization: false,
  useUnknownInCatchVariables: false,
  allowImportingTsExtensions: true,
  allowJs: true,
  esModuleInterop: true,
  resolveJsonModule: true,
  skipLibCheck: true,
  declaration: true,
  emitDeclarationOnly: true,
  suppressOutputPathCheck: true,
  newLine: ts.NewLineKind.LineFeed,
};

const OPTIONS_WITHOUT_NODE: TypeScript.CompilerOptions = { ...CHECKER_OPTIONS, types: [] };

/** A specifier by which any file can import what the library's index imports by `specifier`. */
export function specifierFromLibrary(specifier: string): string {
  return LIBRARY_SPECIFIER + specifier;
}

function isInLibrary(fileName: string): boolean {
  return fileName.startsWith(`${dirname(LIBRARY_TYPINGS)}/`);
}

/** Whether a file is the user's, which may be edited while the kernel runs. */
export function isLocal(fileName: string): boolean {
  return !isInLibrary(fileName) && !fileName.includes("/node_modules/");
}

function read(fileName: string): string | undefined {
  if (fileName === NEWER_GLOBALS_FILE) return NEWER_GLOBALS;
  if (fileName === CONSOLE_FILE) return CONSOLE;
  const text = ts.sys.readFile(fileName);
  if (text === undefined) return undefined;
  // Without `export {}` a typings file exports its private types too, so that later cells can refer to them.
  const hidesTypes = isInLibrary(fileName) && /^export \w/m.test(text);
  return withoutBufferArguments(hidesTypes ? text.replace(/^export \{\};/m, "") : text);
}

function moduleAt(fileName: string): TypeScript.ResolvedModuleWithFailedLookupLocations {
  const extension = /(\.d)?\.\w+$/.exec(fileName)?.[0] as TypeScript.Extension;
  return { resolvedModule: { resolvedFileName: fileName, extension } };
}

/** The files that cells can see. Each is parsed once, or again when the user has edited it. */
export class Project {
  private readonly host = ts.createCompilerHost(CHECKER_OPTIONS);
  private readonly parsed = new Map<string, { file: TypeScript.SourceFile; modified?: number }>();
  private readonly resolutions = ts.createModuleResolutionCache(process.cwd(), (name) => name);
  private roots: TypeScript.SourceFile[] = [];
  private program?: TypeScript.Program;
  private hasDocumentation = false;
  private hasEverything = false;

  constructor() {
    this.host.getSourceFile = (fileName, version) =>
      this.roots.find((root) => root.fileName === fileName) ?? this.load(fileName, version);
    this.host.hasInvalidatedResolutions = isLocal;
    this.host.resolveModuleNameLiterals = (literals, importer) =>
      literals.map(({ text }) => this.resolve(text, importer));
  }

  /** The program of some files that exist only in memory. */
  programOf(roots: TypeScript.SourceFile[]): TypeScript.Program {
    this.roots = roots;
    const globals = [NEWER_GLOBALS_FILE, this.hasEverything ? LIBRARY_TYPINGS : CONSOLE_FILE];
    const options = this.hasEverything ? CHECKER_OPTIONS : OPTIONS_WITHOUT_NODE;
    const rootNames = [...globals, ...roots.map((root) => root.fileName)];
    this.program = ts.createProgram(rootNames, options, this.host, this.program);
    return this.program;
  }

  /** Adds the typings of Node and of the whole library, which are eight times the size of the language's. */
  includeEverything(): void {
    if (!this.hasEverything) this.program = undefined;
    this.hasEverything = true;
  }

  /** Installed typings are first read without their doc comments, which are most of their text. */
  includeDocumentation(): void {
    if (!this.hasDocumentation) this.parsed.clear();
    this.hasDocumentation = true;
  }

  private load(fileName: string, version: TypeScript.ScriptTarget | TypeScript.CreateSourceFileOptions) {
    const modified = isLocal(fileName) ? statSync(fileName, { throwIfNoEntry: false })?.mtimeMs : 0;
    const known = this.parsed.get(fileName);
    if (known && known.modified === modified) return known.file;

    const text = read(fileName);
    if (text === undefined) return undefined;
    const isAbridged = !this.hasDocumentation && !isLocal(fileName) && fileName.endsWith(".d.ts");
    const file = ts.createSourceFile(fileName, isAbridged ? text.replace(DOC_COMMENT, "") : text, version);
    file.moduleName = FILE_SPECIFIER + encodeURIComponent(fileName);
    this.parsed.set(fileName, { file, modified });
    return file;
  }

  private resolve(specifier: string, importer: string): TypeScript.ResolvedModuleWithFailedLookupLocations {
    const entry = ENTRY_POINTS.get(specifier);
    if (entry) return moduleAt(withSlashes(entry.typings));
    if (specifier.startsWith(LIBRARY_SPECIFIER)) {
      return this.resolve(specifier.slice(LIBRARY_SPECIFIER.length), LIBRARY_TYPINGS);
    }
    // The general search would take as long as parsing the file does.
    if (isInLibrary(importer) && specifier.startsWith(".")) {
      return moduleAt(withSlashes(join(dirname(importer), specifier.replace(/\.js$/, ".d.ts"))));
    }
    if (specifier.startsWith(FILE_SPECIFIER)) {
      return moduleAt(decodeURIComponent(specifier.slice(FILE_SPECIFIER.length)));
    }
    const from = (file: string) => {
      const cache = isLocal(file) ? undefined : this.resolutions;
      return ts.resolveModuleName(specifier, file, CHECKER_OPTIONS, this.host, cache);
    };
    const found = from(importer);
    const mayBeOurs = isLocal(importer) && !ts.isExternalModuleNameRelative(specifier);
    return found.resolvedModule || !mayBeOurs ? found : from(withSlashes(join(packageRoot, "package.json")));
  }
}
