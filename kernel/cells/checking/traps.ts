// Code that TypeScript accepts, and that gives a wrong number without a word to anyone who means mathematics by it.
import { ts, type TypeScript, walk } from "../typescript.js";

const { SyntaxKind } = ts;

const BIT_OPERATORS = [
  SyntaxKind.AmpersandToken,
  SyntaxKind.BarToken,
  SyntaxKind.LessThanLessThanToken,
  SyntaxKind.GreaterThanGreaterThanToken,
  SyntaxKind.GreaterThanGreaterThanGreaterThanToken,
  SyntaxKind.AmpersandEqualsToken,
  SyntaxKind.BarEqualsToken,
  SyntaxKind.CaretEqualsToken,
  SyntaxKind.LessThanLessThanEqualsToken,
  SyntaxKind.GreaterThanGreaterThanEqualsToken,
  SyntaxKind.GreaterThanGreaterThanGreaterThanEqualsToken,
];

const NOT_A_POWER =
  "^ is not a power: write x ** 2. If you do mean the exclusive or of bits, write (a ^ b) | 0.";

/** Whether a statement shows that its writer is thinking of bits, as in a hash or a random generator. */
function worksOnBits(statement: TypeScript.Node): boolean {
  let isFound = false;
  walk(statement, (node) => {
    isFound ||= BIT_OPERATORS.includes(node.kind) || ts.isBigIntLiteral(node);
    isFound ||= ts.isNumericLiteral(node) && /^0[xb]/i.test(node.getText());
  });
  return isFound;
}

function isMistakenPower(node: TypeScript.Node): node is TypeScript.BinaryExpression {
  // Nobody raises to the power 1, while i ^ 1 is the usual way to a partner's index.
  return (
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind === SyntaxKind.CaretToken &&
    node.right.getText() !== "1"
  );
}

function isNegativeIndex(
  checker: TypeScript.TypeChecker,
  node: TypeScript.Node,
): node is TypeScript.ElementAccessExpression {
  if (!ts.isElementAccessExpression(node) || !/^-\s*[1-9]\d*$/.test(node.argumentExpression.getText())) {
    return false;
  }
  return checker.getTypeAtLocation(node.expression).getProperty("at") !== undefined;
}

/** The uses of ^ for a power, and of a negative index for the end of a list. */
export function findTraps(
  checker: TypeScript.TypeChecker,
  cell: TypeScript.SourceFile,
): TypeScript.Diagnostic[] {
  const traps: TypeScript.Diagnostic[] = [];
  const note = (node: TypeScript.Node, messageText: string) => {
    const start = node.getStart();
    const lineBefore = cell.text.slice(0, start).split("\n").at(-2) ?? "";
    if (/^\s*\/\/\s*@ts-ignore\b/.test(lineBefore)) return;
    const category = ts.DiagnosticCategory.Error;
    traps.push({ file: cell, start, length: node.getWidth(), messageText, category, code: 0 });
  };
  for (const statement of cell.statements) {
    const mayMeanPowers = statement.getText().includes("^") && !worksOnBits(statement);
    walk(statement, (node) => {
      if (mayMeanPowers && isMistakenPower(node)) note(node.operatorToken, NOT_A_POWER);
      if (isNegativeIndex(checker, node)) {
        const index = node.argumentExpression;
        note(index, `A negative index finds nothing. Count from the end with .at(${index.getText()}).`);
      }
    });
  }
  return traps;
}
