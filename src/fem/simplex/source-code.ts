/** Polynomials as a subroutine in another language. */
import { checkChoice, checkOptions } from "../../core/options.js";
import type { Polynomial } from "../../symbolic/polynomial.js";
import type { Rational } from "../../symbolic/rational.js";

const LANGUAGES = ["typescript", "javascript", "python", "c", "fortran"] as const;

/** How an element is written as source code. */
export interface SourceOptions {
  /** By default "typescript". */
  readonly language?: (typeof LANGUAGES)[number];
}

/** How one language spells a routine `basis` that fills the array `phi`. */
interface Dialect {
  readonly comment: string;
  number(digits: string): string;
  head(variables: readonly string[], count: number): string[];
  entry(index: number): string;
  readonly ending: string;
  readonly foot: readonly string[];
}

function scriptDialect(isTyped: boolean): Dialect {
  const type = isTyped ? ": number" : "";
  return {
    comment: "//",
    number: (digits) => digits,
    head: (variables, count) => [
      `function basis(${variables.map((name) => name + type).join(", ")})${type && `${type}[]`} {`,
      `  const phi = new Array(${count}).fill(0);`,
    ],
    entry: (index) => `phi[${index}]`,
    ending: ";",
    foot: ["  return phi;", "}"],
  };
}

const DIALECTS: Record<(typeof LANGUAGES)[number], Dialect> = {
  typescript: scriptDialect(true),
  javascript: scriptDialect(false),
  python: {
    comment: "#",
    number: (digits) => digits,
    head: (variables, count) => [`def basis(${variables.join(", ")}):`, `  phi = [0.0] * ${count}`],
    entry: (index) => `phi[${index}]`,
    ending: "",
    foot: ["  return phi"],
  },
  c: {
    comment: "//",
    number: (digits) => `${digits}.0`,
    head: (variables, count) => [
      `void basis(${variables.map((name) => `double ${name}`).join(", ")}, double phi[${count}]) {`,
      `  for (int i = 0; i < ${count}; i++) phi[i] = 0.0;`,
    ],
    entry: (index) => `phi[${index}]`,
    ending: ";",
    foot: ["}"],
  },
  fortran: {
    comment: "!",
    number: (digits) => `${digits}d0`,
    head: (variables, count) => [
      `subroutine basis(${variables.join(", ")}, phi)`,
      "  implicit none",
      `  double precision, intent(in) :: ${variables.join(", ")}`,
      `  double precision, intent(out) :: phi(0:${count - 1})`,
      "  phi = 0d0",
    ],
    entry: (index) => `phi(${index})`,
    ending: "",
    foot: ["end subroutine basis"],
  },
};

/** Statements stay within the 132 columns of Fortran. */
const LINE_LENGTH = 100;

/** The terms of a polynomial with their signs, joined into lines. Coefficients are exact quotients. */
function signedLines(polynomial: Polynomial, dialect: Dialect): string[] {
  const quotient = ({ numerator, denominator }: Rational): string =>
    (denominator === 1n ? [numerator] : [numerator, denominator])
      .map((part) => dialect.number(String(part)))
      .join("/");
  const lines: string[] = [];
  for (const { coefficient, powers } of polynomial.terms()) {
    const factors = Object.entries(powers).flatMap(([name, power]) => new Array<string>(power).fill(name));
    const term = ` ${coefficient.sign() < 0 ? "-" : "+"} ${[quotient(coefficient.abs()), ...factors].join("*")}`;
    if (lines.length > 0 && lines[lines.length - 1].length + term.length <= LINE_LENGTH) {
      lines[lines.length - 1] += term;
    } else lines.push(term);
  }
  return lines;
}

/** A routine `basis` of the given variables that evaluates labelled polynomials. */
export function sourceCode(
  title: string,
  variables: readonly string[],
  functions: readonly { label: string; polynomial: Polynomial }[],
  options: SourceOptions,
): string {
  checkOptions("toSource", options, ["language"]);
  const dialect = DIALECTS[checkChoice("language", options.language ?? "typescript", LANGUAGES)];
  const body = functions.flatMap(({ label, polynomial }, index) => {
    const entry = dialect.entry(index);
    const sums = signedLines(polynomial, dialect).map(
      (line) => `  ${entry} = ${entry}${line}${dialect.ending}`,
    );
    return [`  ${dialect.comment} ${label}`, ...sums];
  });
  return [
    `${dialect.comment} ${title}`,
    ...dialect.head(variables, functions.length),
    ...body,
    ...dialect.foot,
    "",
  ].join("\n");
}
