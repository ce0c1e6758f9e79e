import { parse, ts, type TypeScript, walk } from "../cells/typescript.js";

/** How a cell declares a variable. */
export interface Declaration {
  keyword: "const" | "let" | "var";
  /** The type as written after a colon or `as`, which may be "const". */
  type?: string;
  /** The initial value, if it is a literal number, string or boolean. */
  literal?: { kind: "number" | "string" | "boolean"; text: string };
}

function literalOf(node: TypeScript.Expression): Declaration["literal"] {
  const text = node.getText();
  if (ts.isNumericLiteral(ts.isPrefixUnaryExpression(node) ? node.operand : node)) {
    return { kind: "number", text: text.replace(/^\+/, "") };
  }
  if (ts.isStringLiteralLike(node)) return { kind: "string", text };
  return text === "true" || text === "false" ? { kind: "boolean", text } : undefined;
}

/** The variables that a cell declares at its top level, by name. */
export function declarationsIn(source: string): Map<string, Declaration> {
  const declarations = new Map<string, Declaration>();
  for (const { declarationList: list } of parse(source).statements.filter(ts.isVariableStatement)) {
    const keyword = list.getFirstToken()?.getText() as Declaration["keyword"];
    for (const { name, type, initializer } of list.declarations) {
      const assertion = initializer && ts.isAsExpression(initializer) ? initializer : undefined;
      const value = assertion?.expression ?? initializer;
      declarations.set(name.getText(), {
        keyword,
        type: (type ?? assertion?.type)?.getText(),
        literal: value && literalOf(value),
      });
    }
  }
  return declarations;
}

/** The names that some code tests for equality, or switches on. */
export function comparedNames(source: string): Set<string> {
  const names = new Set<string>();
  walk(parse(source), (node) => {
    if (ts.isSwitchStatement(node)) names.add(node.expression.getText());
    if (ts.isBinaryExpression(node) && /^[=!]==?$/.test(node.operatorToken.getText())) {
      names.add(node.left.getText()).add(node.right.getText());
    }
  });
  return names;
}
