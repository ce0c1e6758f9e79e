/** Series as plain text and as LaTeX. */
import { parameterPower, type SmallParameter } from "./small-parameter.js";

/** Whether a formula is a sum at its outermost level. */
function isSum(formula: string): boolean {
  let depth = 0;
  for (let i = 0; i < formula.length; i++) {
    if ("({".includes(formula[i])) depth++;
    else if (")}".includes(formula[i])) depth--;
    else if (depth === 0 && formula[i] === " " && "+-".includes(formula[i + 1])) return true;
  }
  return false;
}

function bracket(inside: string, isLatex: boolean): string {
  return isLatex ? `\\left(${inside}\\right)` : `(${inside})`;
}

/** The sum of products, each a written coefficient and a written monomial. */
export function joinProducts(products: readonly (readonly string[])[], isLatex: boolean): string {
  const terms = products.flatMap(([coefficient, power]) => {
    if (coefficient === "0") return [];
    const factor = isSum(coefficient) ? bracket(coefficient, isLatex) : coefficient;
    if (power === "1") return [factor];
    return [/^-?1$/.test(factor) ? factor.replace("1", power) : factor + (isLatex ? " \\, " : "*") + power];
  });
  return terms
    .map((term, i) => (i === 0 ? term : term[0] === "-" ? ` - ${term.slice(1)}` : ` + ${term}`))
    .join("");
}

/** Such as "1 - 1/2*x^2 + O(x^4)", from the written coefficients of the orders from `lowest` on. */
export function formatSeries(
  parameter: SmallParameter,
  lowest: number,
  coefficients: readonly string[],
  radicand: string,
  isLatex: boolean,
): string {
  const power = (i: number): string => parameterPower(parameter, lowest + i, isLatex);
  const products = coefficients.map((coefficient, i) => [coefficient, power(i)]);
  const sum = joinProducts([...products, ["1", `O(${power(coefficients.length)})`]], isLatex);
  if (radicand === "1") return sum;
  return (isLatex ? `\\sqrt{${radicand}} \\, ` : `sqrt(${radicand})*`) + bracket(sum, isLatex);
}
