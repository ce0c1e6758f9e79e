import { readFileSync } from "node:fs";
import { ENTRY_POINTS } from "../library.js";
import { parse, ts, type TypeScript } from "../typescript.js";
import { LIBRARY_TYPINGS, specifierFromLibrary } from "./project.js";

/** Where a global comes from: `import { exported } from specifier`. */
export interface Origin {
  exported: string;
  specifier: string;
}

/**
 * Every name that the library exports, types included, with the file that declares it. Importing a name from
 * there, and not from the index, spares the checker the typings of all other solvers.
 */
export function libraryNames(): Map<string, Origin> {
  const origins = new Map<string, Origin>();
  for (const statement of parse(readFileSync(LIBRARY_TYPINGS, "utf8"), "index.d.ts").statements) {
    if (!ts.isExportDeclaration(statement) || !statement.exportClause) continue;
    const { exportClause, moduleSpecifier } = statement;
    const source = moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : undefined;
    if (source === undefined || ts.isNamespaceExport(exportClause)) {
      for (const { name } of ts.isNamespaceExport(exportClause) ? [exportClause] : exportClause.elements) {
        origins.set(name.text, { exported: name.text, specifier: specifierFromLibrary("./index.js") });
      }
      continue;
    }
    const specifier = specifierFromLibrary(source);
    for (const { name, propertyName = name } of exportClause.elements) {
      origins.set(name.text, { exported: propertyName.text, specifier });
    }
  }
  return origins;
}

/** The entry point that exports a name, such as "kantor/models", if one does. */
export function entryPointOf(name: string): string | undefined {
  const exportsName = (statement: TypeScript.Statement): boolean => {
    const clause = ts.isExportDeclaration(statement) ? statement.exportClause : undefined;
    return (
      clause !== undefined &&
      ts.isNamedExports(clause) &&
      clause.elements.some((each) => each.name.text === name)
    );
  };
  return [...ENTRY_POINTS].find(([, { typings }]) =>
    parse(readFileSync(typings, "utf8"), "index.d.ts").statements.some(exportsName),
  )?.[0];
}
