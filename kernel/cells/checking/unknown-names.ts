// What to write for a name that Python or NumPy would know, or that must be imported.
import { ts, type TypeScript } from "../typescript.js";
import { entryPointOf } from "./library-names.js";

const NO_NUMPY = "Functions are in Math, as in Math.exp; linspace and range need no prefix.";

const EQUIVALENTS = new Map([
  ["pi", "Math.PI"],
  ["inf", "Infinity"],
  ["Inf", "Infinity"],
  ["nan", "NaN"],
  ["True", "true"],
  ["False", "false"],
  ["None", "undefined"],
  ["ln", "Math.log"],
  ["arcsin", "Math.asin"],
  ["arccos", "Math.acos"],
  ["arctan", "Math.atan"],
  ["print", "console.log(…), or display(…) for tables and plots"],
  ["len", "list.length"],
  ["sum", "list.reduce((a, b) => a + b, 0)"],
  ["arange", "range or linspace"],
  ["plt", "plot({ lines: [{ x, y }] })"],
]);

/** The remedy for a name that is not declared, if it looks like a known slip. */
export function adviceOnName(node: TypeScript.Node): string | undefined {
  const name = node.getText();
  const { parent } = node;
  const isAssigned =
    ts.isBinaryExpression(parent) &&
    parent.left === node &&
    parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  if (isAssigned) {
    return ts.isCallExpression(parent.parent)
      ? `Options go in braces, as in { ${name}: … }.`
      : `Declare a new name with const or let, as in const ${name} = ….`;
  }
  const entryPoint = entryPointOf(name);
  if (entryPoint !== undefined) return `It is not a global: write import { ${name} } from "${entryPoint}".`;
  if (["np", "numpy", "math"].includes(name)) return NO_NUMPY;
  const equivalent = Object.hasOwn(Math, name) ? `Math.${name}` : EQUIVALENTS.get(name);
  return equivalent === undefined ? undefined : `Write ${equivalent}.`;
}
