import { localsOf, ts, type TypeScript } from "../typescript.js";

type ForcedEmit = (...parameters: [...Parameters<TypeScript.Program["emit"]>, force: boolean]) => unknown;

/** A `var` in a block or a loop belongs to the top level, but the emitter does not look there. */
function nestedVariables(checker: TypeScript.TypeChecker, cell: TypeScript.SourceFile): string[] {
  const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseFullyQualifiedType;
  return Array.from(localsOf(cell)?.values() ?? []).flatMap((symbol) => {
    const declaration = symbol.valueDeclaration;
    if (!declaration || !(symbol.flags & ts.SymbolFlags.FunctionScopedVariable)) return [];
    const list = ts.findAncestor(declaration, ts.isVariableDeclarationList);
    if (list && ts.isVariableStatement(list.parent) && list.parent.parent === cell) return [];
    const type = checker.getTypeOfSymbolAtLocation(symbol, declaration);
    return [`declare var ${symbol.name}: ${checker.typeToString(type, cell, flags)};`];
  });
}

/** The typings of what a cell declares. */
export function emitDeclarations(program: TypeScript.Program, cell: TypeScript.SourceFile): string {
  let typings = "";
  const write = (_fileName: string, text: string) => (typings = text);
  // Forced, because a type that cannot be written in full, such as that of a class expression with private
  // members, is no reason to refuse a cell.
  (program.emit as ForcedEmit)(cell, write, undefined, true, undefined, true);
  return [typings, ...nestedVariables(program.getTypeChecker(), cell)].join("\n");
}
