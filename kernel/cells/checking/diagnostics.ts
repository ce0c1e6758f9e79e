import { relative } from "node:path";
import { ts, type TypeScript, walk } from "../typescript.js";
import { explain } from "./explanations.js";
import { isLocal } from "./project.js";
import { findTraps } from "./traps.js";

/** TypeScript numbers its complaints about an implicit `any` from 7005 to 7057. */
const isAboutImplicitAny = (code: number) => code >= 7005 && code <= 7057;

function errorsIn(program: TypeScript.Program, file: TypeScript.SourceFile): TypeScript.Diagnostic[] {
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
    .filter(({ code }) => !isAboutImplicitAny(code))
    .map((error) => ({ ...error, messageText: explain(program.getTypeChecker(), file, error) }));
}

/** The codes of "these types have no overlap", in a comparison and in a `case`. */
const NO_OVERLAP = [2367, 2678];

/**
 * Where a cell compares a constant of an earlier cell with another value of its kind. After `const order = 4`
 * TypeScript refuses `order === 2`, but in a notebook that constant is a parameter which may be set again.
 */
function parameterComparisons(checker: TypeScript.TypeChecker, cell: TypeScript.SourceFile): Set<number> {
  const kindOf = (node: TypeScript.Node) => checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(node));
  const isParameter = (node: TypeScript.Node) => {
    const declaration = checker.getSymbolAtLocation(node)?.valueDeclaration;
    if (!declaration || !ts.isVariableDeclaration(declaration)) return false;
    // In typings, only a constant with a literal value has an initialiser.
    return declaration.getSourceFile().isDeclarationFile && declaration.initializer !== undefined;
  };
  const starts = new Set<number>();
  const note = (place: TypeScript.Node, left: TypeScript.Node, right: TypeScript.Node) => {
    if ([left, right].some(isParameter) && kindOf(left) === kindOf(right)) starts.add(place.getStart());
  };
  walk(cell, (node) => {
    if (ts.isBinaryExpression(node)) note(node, node.left, node.right);
    if (ts.isCaseClause(node)) note(node.expression, node.parent.parent.expression, node.expression);
  });
  return starts;
}

function errorsInCell(program: TypeScript.Program, cell: TypeScript.SourceFile): TypeScript.Diagnostic[] {
  const errors = errorsIn(program, cell);
  if (errors.length === 0) return errors;
  const allowed = parameterComparisons(program.getTypeChecker(), cell);
  return errors.filter(({ code, start = -1 }) => !(NO_OVERLAP.includes(code) && allowed.has(start)));
}

/** The user's TypeScript files that a file imports, each with the specifier that names it. */
function localImportsOf(program: TypeScript.Program, file: TypeScript.SourceFile) {
  return file.statements.flatMap((statement) => {
    const namesModule = ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
    const specifier = namesModule ? statement.moduleSpecifier : undefined;
    const target = specifier && program.getTypeChecker().getSymbolAtLocation(specifier)?.valueDeclaration;
    if (!specifier || !target || !ts.isSourceFile(target)) return [];
    return isLocal(target.fileName) && /\.m?ts$/.test(target.fileName) ? [{ specifier, target }] : [];
  });
}

/** The errors of a cell, and those of the user's files that it imports, which are placed at the import. */
export function diagnose(program: TypeScript.Program, cell: TypeScript.SourceFile): TypeScript.Diagnostic[] {
  const errors = [...findTraps(program.getTypeChecker(), cell), ...errorsInCell(program, cell)];
  const seen = new Set<TypeScript.SourceFile>();

  function visit(file: TypeScript.SourceFile, specifier: TypeScript.Node): void {
    if (seen.has(file)) return;
    seen.add(file);
    for (const error of errorsIn(program, file)) {
      const { line } = file.getLineAndCharacterOfPosition(error.start ?? 0);
      const messageText = `${relative(".", file.fileName)}, line ${line + 1}: ${error.messageText}`;
      errors.push({
        ...error,
        file: cell,
        start: specifier.getStart(),
        length: specifier.getWidth(),
        messageText,
      });
    }
    for (const { target } of localImportsOf(program, file)) visit(target, specifier);
  }

  for (const { specifier, target } of localImportsOf(program, cell)) visit(target, specifier);
  return errors;
}
