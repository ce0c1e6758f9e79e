import { type Anchor, BOX_PREFIX, type CompiledCell, SERVICES } from "../cell.js";
import { localsOf, parse, ts, type TypeScript } from "../typescript.js";
import type { Prepared } from "./prepare.js";
import { Rewriter } from "./rewrite.js";

const OPTIONS: TypeScript.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  // An import that this cell does not use may be meant for a later one.
  verbatimModuleSyntax: true,
  newLine: ts.NewLineKind.LineFeed,
  sourceMap: true,
};

function boundNames(file: TypeScript.SourceFile): string[] {
  ts.bindSourceFile(file, OPTIONS);
  return Array.from(localsOf(file)?.values() ?? [], (symbol) => symbol.name);
}

/** The names of `declare const` and `declare function`, by which a cell refers ahead to a later one. */
function ambientNames(file: TypeScript.SourceFile): string[] {
  const declarations = file.statements.flatMap<TypeScript.NamedDeclaration>((statement) => {
    if (ts.isVariableStatement(statement)) return statement.declarationList.declarations;
    return ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement) ? [statement] : [];
  });
  return declarations
    .filter((declaration) => ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient)
    .flatMap(({ name }) => (name ? [name.getText()] : []));
}

function anchorsOf(sourceMap: string, javascript: TypeScript.SourceFile, prepared: Prepared): Anchor[] {
  const generatedLines = javascript.getLineStarts();
  const sourceLines = prepared.file.getLineStarts();
  const anchors: Anchor[] = [];
  for (const mapping of ts.decodeMappings((JSON.parse(sourceMap) as { mappings: string }).mappings)) {
    const { generatedLine, generatedCharacter, sourceLine = Infinity, sourceCharacter = 0 } = mapping;
    if (sourceLine >= sourceLines.length) continue;
    const source = prepared.sourceOffset(sourceLines[sourceLine] + sourceCharacter);
    anchors.push([generatedLines[generatedLine] + generatedCharacter, source]);
  }
  return anchors;
}

/** The script of a cell, given the variables of earlier cells. `introduced` lists those that it adds. */
export function generate(
  prepared: Prepared,
  earlier: ReadonlySet<string>,
): Omit<CompiledCell, "name" | "source"> & { introduced: string[] } {
  const { file } = prepared;
  const transpiled = ts.transpileModule(`${file.text}\nexport {};`, { compilerOptions: OPTIONS });
  const javascript = parse(transpiled.outputText.replace(/\/\/# sourceMappingURL=.*\s*$/, ""));
  const declared = boundNames(javascript);
  const introduced = new Set([...declared, ...ambientNames(file)]);

  const last = file.statements.findLast((statement) => !ts.isEmptyStatement(statement));
  const containers = file.statements.flatMap((statement) =>
    ts.isEnumDeclaration(statement) || ts.isModuleDeclaration(statement) ? [statement.name.text] : [],
  );
  const { edits, variables, hoisted } = new Rewriter(javascript, {
    isShared: (name) => introduced.has(name) || earlier.has(name),
    containers: new Set(containers),
    hasResult: last !== undefined && ts.isExpressionStatement(last),
  });

  const parameters = [SERVICES, ...Array.from(variables, (name) => BOX_PREFIX + name)];
  const head = `(async function (${parameters.join(", ")}) { "use strict"; ${hoisted.join(" ")}\n`;
  const anchors = anchorsOf(transpiled.sourceMapText as string, javascript, prepared);
  const moved = edits.forward(anchors.map(([generated]) => generated));
  return {
    script: `${head}${edits.apply()}\n})`,
    variables: [...variables],
    declared,
    introduced: [...introduced],
    anchors: anchors.map(([, source], index) => [head.length + moved[index], source]),
  };
}
