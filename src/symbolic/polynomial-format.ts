/** Polynomials as plain text and as LaTeX. */
import type { Rational } from "./rational.js";
import { IMAGINARY_UNIT, isSurd, radicandOf } from "./surds.js";

/** coefficient · Π name^powers[name]. Variables that do not occur are left out. */
export interface Term {
  readonly coefficient: Rational;
  readonly powers: Readonly<Record<string, number>>;
}

type Factor = [name: string, power: number];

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

/** The variables above and below the line, with positive powers, and the product of the real roots. */
function factorsOf(powers: Term["powers"]): { above: Factor[]; below: Factor[]; radicand: bigint } {
  const variables = Object.entries(powers).filter(([name]) => !isSurd(name));
  const roots = Object.keys(powers).filter((name) => isSurd(name) && name !== IMAGINARY_UNIT);
  return {
    above: variables.filter(([, power]) => power > 0),
    below: variables.filter(([, power]) => power < 0).map(([name, power]) => [name, -power]),
    radicand: roots.reduce((product, name) => product * radicandOf(name), 1n),
  };
}

/** Such as "1 - 3/2*x^2*y/z", which reads back as the same polynomial. */
export function termsToText(terms: readonly Term[]): string {
  const written = ([name, power]: Factor): string => (power === 1 ? name : `${name}^${power}`);
  return joinTerms(terms, ({ coefficient, powers }) => {
    const { above, below, radicand } = factorsOf(powers);
    const factors = above.map(written);
    if (IMAGINARY_UNIT in powers) factors.unshift("sqrt(-1)");
    if (radicand !== 1n) factors.unshift(`sqrt(${radicand})`);
    if (factors.length === 0 || !coefficient.abs().equals(1n)) factors.unshift(coefficient.abs().toString());
    return [factors.join("*"), ...below.map(written)].join("/");
  });
}

/** Such as "1 - \frac{3}{2} x^{2} y". */
export function termsToLatex(terms: readonly Term[]): string {
  const written = ([name, power]: Factor): string => nameToLatex(name) + (power === 1 ? "" : `^{${power}}`);
  const scaled = (number: string, factors: string[]): string =>
    (number === "1" && factors.length > 0 ? factors : [number, ...factors]).join(" ");
  return joinTerms(terms, ({ coefficient, powers }) => {
    const { above, below, radicand } = factorsOf(powers);
    const factors = above.map(written);
    if (IMAGINARY_UNIT in powers) factors.unshift("\\mathrm{i}");
    if (radicand !== 1n) factors.unshift(`\\sqrt{${radicand}}`);
    const size = coefficient.abs();
    if (below.length === 0) return scaled(size.toLatex(), factors);
    return `\\frac{${scaled(`${size.numerator}`, factors)}}{${scaled(`${size.denominator}`, below.map(written))}}`;
  });
}

/** Greek names become letters; final digits, the axis of px, and whatever follows an underscore become a subscript. */
export function nameToLatex(name: string): string {
  const [stem, ...subscripts] = name
    .replace(/^(\p{L}+)(\d+)$/u, "$1_$2")
    .replace(/^p([xyz])(?=_|$)/, "p_$1")
    .split("_");
  const word = (text: string): string => {
    if (GREEK.has(text)) return `\\${text}`;
    return text.length <= 1 || /^\d+$/.test(text) ? text : `\\mathrm{${text}}`;
  };
  return word(stem) + (subscripts.length === 0 ? "" : `_{${subscripts.map(word).join(",")}}`);
}
