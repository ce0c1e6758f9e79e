import { createRequire } from "node:module";
import type TypeScript from "@tslab/typescript-for-tslab";
import { type CachedModule, requireWithCache } from "./code-cache.js";

export type { TypeScript };

/** The members of TypeScript 5.0.4 that the kernel needs and its typings leave out. */
interface Internals {
  bindSourceFile(file: TypeScript.SourceFile, options: TypeScript.CompilerOptions): void;
  decodeMappings(mappings: string): Iterable<Mapping>;
}

interface Mapping {
  generatedLine: number;
  generatedCharacter: number;
  sourceLine?: number;
  sourceCharacter?: number;
}

/** Resolves modules as tslab does. */
export const requireFromTslab: NodeJS.Require = createRequire(
  createRequire(import.meta.url).resolve("tslab/package.json"),
);

/** The package that holds tslab's own build of TypeScript. */
export const COMPILER_PACKAGE = "@tslab/typescript-for-tslab";

/** The loaded module of the compiler. */
export const compilerModule: CachedModule = requireWithCache(requireFromTslab.resolve(COMPILER_PACKAGE));

/** The compiler of cells. */
export const ts = compilerModule.module.exports as typeof TypeScript & Internals;

/** Parses a text as a module, with parent links. */
export function parse(text: string, fileName = "cell.ts"): TypeScript.SourceFile {
  const setExternalModuleIndicator = (file: object) => Object.assign(file, { externalModuleIndicator: true });
  const options = { languageVersion: ts.ScriptTarget.ES2022, setExternalModuleIndicator };
  return ts.createSourceFile(fileName, text, options, true);
}

/** What the parser objected to. */
export function syntaxErrorsOf(file: TypeScript.SourceFile): TypeScript.DiagnosticWithLocation[] {
  return (file as unknown as { parseDiagnostics: TypeScript.DiagnosticWithLocation[] }).parseDiagnostics;
}

/** The names that a scope of a bound file declares, by their escaped spelling. */
export function localsOf(node: TypeScript.Node): Map<TypeScript.__String, TypeScript.Symbol> | undefined {
  return (node as { locals?: Map<TypeScript.__String, TypeScript.Symbol> }).locals;
}

/** Calls `visit` on every node below `node`, parents first. */
export function walk(node: TypeScript.Node, visit: (node: TypeScript.Node) => void): void {
  node.forEachChild((child) => {
    visit(child);
    walk(child, visit);
  });
}
