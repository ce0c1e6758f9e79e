/** Bounds the size of a formula from its tree alone, so that a huge one is refused before any of it is expanded. */
import { type Formula, slip } from "./syntax.js";

// Within these limits a formula is expanded in about a second at most (measured).
const HIGHEST_DEGREE = 1000;
const MOST_TERMS = 20_000;
const MOST_DIGITS = 5000;
const MOST_VARIABLES = 200;
const MOST_PRODUCTS = 500_000;

/** Upper bounds for an expanded fraction. A variable and its reciprocal count as two. */
interface Size {
  readonly above: number;
  readonly below: number;
  readonly degree: number;
  readonly digits: number;
  readonly variables: ReadonlySet<string>;
}

const UNIT: Size = { above: 1, below: 1, degree: 0, digits: 0, variables: new Set() };

/** The number of monomials up to a degree. */
function monomialCount(variables: number, degree: number): number {
  let count = 1;
  for (let k = 1; k <= variables; k++) count *= (degree + k) / k;
  return Math.round(count);
}

/** Throws if the expansion of a formula could pass one of the limits. */
export function checkFormulaSize(text: string, formula: Formula): void {
  let products = 0;

  const checked = (size: Size, at: number): Size => {
    const excess = [
      size.degree > HIGHEST_DEGREE && `degree ${HIGHEST_DEGREE}`,
      Math.max(size.above, size.below) > MOST_TERMS && `${MOST_TERMS} terms`,
      size.digits > MOST_DIGITS && `${MOST_DIGITS} digits in a number`,
      size.variables.size > MOST_VARIABLES && `${MOST_VARIABLES} variables`,
      products > MOST_PRODUCTS && `${MOST_PRODUCTS} products of terms`,
    ].find(Boolean);
    if (!excess) return size;
    throw slip(
      text,
      at,
      `expanding this would pass the limit of ${excess}; make it smaller, or use a truncated series`,
    );
  };

  const joined = (a: Size, b: Size, isSum: boolean): Size => {
    const variables = new Set([...a.variables, ...b.variables]);
    const isPlainSum = isSum && a.below * b.below === 1;
    const degree = isPlainSum ? Math.max(a.degree, b.degree) : a.degree + b.degree;
    const digits = isPlainSum ? Math.max(a.digits, b.digits) : a.digits + b.digits;
    const above = isSum ? a.above * b.below + b.above * a.below : a.above * b.above;
    if (!isPlainSum) products += above + a.below * b.below - 1;
    const most = monomialCount(variables.size, degree);
    return {
      above: Math.min(above, most),
      below: Math.min(a.below * b.below, most),
      degree,
      digits,
      variables,
    };
  };

  const raised = (base: Size, exponent: number, at: number): Size => {
    if (exponent <= 1) return exponent === 0 ? UNIT : base;
    const half = raised(base, Math.floor(exponent / 2), at);
    const even = joined(half, half, false);
    const size = exponent % 2 === 0 ? even : joined(even, base, false);
    const above = Math.min(size.above, monomialCount(base.above - 1, exponent));
    return checked({ ...size, above }, at);
  };

  const sizeOf = (part: Formula): Size => {
    switch (part.kind) {
      case "number": {
        const [mantissa, exponent = "0"] = part.text.split(/e/i);
        return checked({ ...UNIT, digits: mantissa.length + Math.abs(Number(exponent)) }, part.at);
      }
      case "name":
        return { ...UNIT, degree: 1, variables: new Set([part.text]) };
      case "negative":
        return sizeOf(part.of);
      case "root":
        return joined(sizeOf(part.of), { ...UNIT, degree: 1, variables: new Set([`√${part.at}`]) }, false);
      case "power": {
        const base = sizeOf(part.of);
        const exponent = Math.abs(part.exponent);
        if (exponent > HIGHEST_DEGREE) checked({ ...UNIT, degree: exponent }, part.at);
        const size = raised(base, exponent, part.at);
        if (part.exponent >= 0) return size;
        const variables = new Set([...size.variables].map((name) => (size.above === 1 ? `1/${name}` : name)));
        return { ...size, above: size.below, below: size.above, variables };
      }
      default: {
        const sizes = part.parts.map(sizeOf);
        return sizes.reduce((a, b, i) => checked(joined(a, b, part.kind === "sum"), part.parts[i].at));
      }
    }
  };
  sizeOf(formula);
}
