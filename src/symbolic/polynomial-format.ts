/** Polynomials as plain text and as LaTeX. */
import type { Rational } from "./rational.js";

/** coefficient · Π name^powers[name]. Variables that do not occur are left out. */
export interface Term {
  readonly coefficient: Rational;
  readonly powers: Readonly<Record<string, number>>;
}

const GREEK = new Set(
  `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi
  omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega hbar ell`.split(/\s+/),
);

function joinTerms(terms: readonly Term[], unsigned: (term: Term) => string): string {
  const parts = terms.map((term, i) => {
    const isNegative = term.coefficient.sign() < 0;
    if (i === 0) return (isNegative ? "-" : "") + unsigned(term);
    return (isNegative ? " - " : " + ") + unsigned(term);
  });
  return parts.join("") || "0";
}

/** Such as "1 - 3/2*x^2*y". */
export function termsToText(terms: readonly Term[]): string {
  return joinTerms(terms, ({ coefficient, powers }) => {
    const factors = Object.entries(powers).map(([name, power]) => (power === 1 ? name : `${name}^${power}`));
    if (factors.length === 0 || !coefficient.abs().equals(1n)) factors.unshift(coefficient.abs().toString());
    return factors.join("*");
  });
}

/** Such as "1 - \frac{3}{2} x^{2} y". */
export function termsToLatex(terms: readonly Term[]): string {
  return joinTerms(terms, ({ coefficient, powers }) => {
    const factors = Object.entries(powers).map(
      ([name, power]) => nameToLatex(name) + (power === 1 ? "" : `^{${power}}`),
    );
    if (factors.length === 0 || !coefficient.abs().equals(1n)) factors.unshift(coefficient.abs().toLatex());
    return factors.join(" ");
  });
}

/** Greek names become letters; final digits, and whatever follows an underscore, become a subscript. */
function nameToLatex(name: string): string {
  const [stem, ...subscripts] = name.replace(/^(\p{L}+)(\d+)$/u, "$1_$2").split("_");
  const word = (text: string): string => {
    if (GREEK.has(text)) return `\\${text}`;
    return text.length <= 1 || /^\d+$/.test(text) ? text : `\\mathrm{${text}}`;
  };
  return word(stem) + (subscripts.length === 0 ? "" : `_{${subscripts.map(word).join(",")}}`);
}
