/**
 * Square roots among the coefficients of a polynomial. The root of a prime is carried as a variable named "√2",
 * and the imaginary unit as "√-1". Their squares are multiplied out, so the form of a polynomial stays unique.
 */
import { Rational } from "./rational.js";
import type { TermSum } from "./terms.js";

/** The variable that stands for i. */
export const IMAGINARY_UNIT = "√-1";

/** Trial division ends here, after a few milliseconds. What is left then counts as a prime, unless it is a square. */
const LARGEST_TRIAL_DIVISOR = 20_000n;

/** Whether a variable stands for a square root. */
export function isSurd(name: string): boolean {
  return name[0] === "√";
}

/** The number under the root. */
export function radicandOf(name: string): bigint {
  return BigInt(name.slice(1));
}

/** The same sum, with every root to the power 0 or 1. */
export function reduceSurds(sum: TermSum): TermSum {
  let { terms, denominator } = sum;
  sum.variables.forEach((name, i) => {
    if (!isSurd(name) || terms.every(({ powers }) => powers[i] === 0 || powers[i] === 1)) return;
    const radicand = radicandOf(name);
    const lowest = terms.reduce((least, { powers }) => Math.min(least, powers[i] >> 1), 0);
    // An even power keeps the denominator positive.
    const raised = 2 * Math.ceil(-lowest / 2);
    denominator *= radicand ** BigInt(raised);
    terms = terms.map(({ powers, numerator }) => ({
      powers: powers.with(i, powers[i] & 1),
      numerator: numerator * radicand ** BigInt((powers[i] >> 1) + raised),
    }));
  });
  return { variables: sum.variables, terms, denominator };
}

/** The largest whole number whose square is at most `value`, by Newton's method from above. */
function wholeRoot(value: bigint): bigint {
  let root = 1n << BigInt(2 * value.toString(16).length);
  while (root * root > value) root = (root + value / root) / 2n;
  return root;
}

/** √value as a rational multiple of a product of roots. */
export function splitRoot(value: Rational): { coefficient: Rational; surds: string[] } {
  if (value.isZero()) return { coefficient: value, surds: [] };
  const surds = value.sign() < 0 ? [IMAGINARY_UNIT] : [];
  let rest = value.abs().numerator * value.denominator;
  let outside = 1n;
  for (let prime = 2n; prime <= LARGEST_TRIAL_DIVISOR && prime * prime <= rest; prime++) {
    for (; rest % (prime * prime) === 0n; rest /= prime * prime) outside *= prime;
    if (rest % prime !== 0n) continue;
    rest /= prime;
    surds.push(`√${prime}`);
  }
  const root = wholeRoot(rest);
  if (root * root === rest) outside *= root;
  else surds.push(`√${rest}`);
  return { coefficient: Rational.of(outside, value.denominator), surds };
}
