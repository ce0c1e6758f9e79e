import type { Fault } from "../checking/tslab.js";
import { Edits } from "../edits.js";
import { parse, syntaxErrorsOf, ts, type TypeScript } from "../typescript.js";

/** A cell rewritten as a module without exports. */
export interface Prepared {
  file: TypeScript.SourceFile;
  /** Syntax errors, by offsets in the cell. */
  faults: Fault[];
  /** Turns an offset in `file` into one in the cell. */
  sourceOffset(offset: number): number;
}

const OBJECT_OPENING = ";(";

function isObjectLiteral(text: string): boolean {
  const file = parse(`(${text}\n)`);
  const [statement] = file.statements;
  if (syntaxErrorsOf(file).length > 0 || file.statements.length > 1) return false;
  if (!ts.isExpressionStatement(statement) || !ts.isParenthesizedExpression(statement.expression)) {
    return false;
  }
  const literal = statement.expression.expression;
  // The parser leaves it to the checker to refuse `{ a = 1 }` and `{ f() }`, which are blocks.
  const isStatement = (property: TypeScript.Node) =>
    (ts.isShorthandPropertyAssignment(property) && property.objectAssignmentInitializer !== undefined) ||
    (ts.isMethodDeclaration(property) && property.body === undefined);
  return ts.isObjectLiteralExpression(literal) && !literal.properties.some(isStatement);
}

/** The span of an object at the end of a cell, such as `{ a: 1, b: 2 }`, which the grammar reads as a block. */
function finalObject(file: TypeScript.SourceFile): { start: number; end: number } | undefined {
  const end = file.text.slice(0, file.endOfFileToken.pos).replace(/[\s;]+$/, "").length;
  const starts = file.statements.filter(ts.isBlock).map((block) => block.getStart());
  const start = starts.find((candidate) => isObjectLiteral(file.text.slice(candidate, end)));
  return start === undefined ? undefined : { start, end };
}

/** Every top-level name is visible to later cells, so `export` means nothing. */
function withoutExports(file: TypeScript.SourceFile): TypeScript.SourceFile {
  const edits = new Edits(file.text);
  for (const statement of file.statements) {
    if (ts.isExportDeclaration(statement)) edits.blank(statement.getStart(), statement.end);
    if (ts.isExportAssignment(statement)) edits.blank(statement.getStart(), statement.expression.pos);
    for (const modifier of (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || []) {
      const { ExportKeyword, DefaultKeyword } = ts.SyntaxKind;
      if (modifier.kind !== ExportKeyword && modifier.kind !== DefaultKeyword) continue;
      edits.blank(modifier.getStart(), modifier.end);
    }
  }
  const text = edits.apply();
  return text === file.text ? file : parse(text);
}

/** Parses a cell. */
export function prepare(source: string): Prepared {
  // A shebang is legal only at the very start of a file, and the checker puts a line before the cell.
  let file = parse(source.replace(/^#!/, "//"));
  if (syntaxErrorsOf(file).length === 0) file = withoutExports(file);

  const object = finalObject(file);
  if (object) {
    const edits = new Edits(file.text);
    edits.insert(object.start, OBJECT_OPENING);
    edits.insert(object.end, ")");
    file = withoutExports(parse(edits.apply()));
  }

  const sourceOffset = (offset: number) =>
    object && offset > object.start ? Math.max(object.start, offset - OBJECT_OPENING.length) : offset;
  const faults = syntaxErrorsOf(file).map(({ start, length, messageText }) => ({
    start: sourceOffset(start),
    length,
    message: ts.flattenDiagnosticMessageText(messageText, "\n"),
  }));
  return { file, faults, sourceOffset };
}
