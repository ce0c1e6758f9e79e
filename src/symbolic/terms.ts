/**
 * The arithmetic under `Polynomial`. Coefficients are whole numbers over one common denominator, so a product
 * of two terms costs one multiplication and one addition, and gcds are taken only once a result is complete.
 */
import { gcd } from "./rational.js";

/** numerator · Π variable[i]^powers[i], over a list of variables and a denominator that are kept elsewhere. */
export interface IntegerTerm {
  readonly powers: readonly number[];
  readonly numerator: bigint;
}

/** Σ terms/denominator. */
export interface TermSum {
  readonly variables: readonly string[];
  readonly terms: readonly IntegerTerm[];
  readonly denominator: bigint;
}

/** The sum of the powers, each counted `weights[i]` times (by default once). */
export function degreeOf(powers: readonly number[], weights?: readonly number[]): number {
  let degree = 0;
  for (let i = 0; i < powers.length; i++) degree += powers[i] * (weights?.[i] ?? 1);
  return degree;
}

function comparePowers({ powers: left }: IntegerTerm, { powers: right }: IntegerTerm): number {
  for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) return right[i] - left[i];
  return 0;
}

/** The one form of a sum: like terms joined and sorted, no zero term, no unused variable, no common factor. */
export function normalise({ variables, terms, denominator }: TermSum): TermSum {
  const joined: IntegerTerm[] = [];
  for (const term of terms.toSorted(comparePowers)) {
    const last = joined.at(-1);
    if (last === undefined || comparePowers(last, term) !== 0) joined.push(term);
    else joined[joined.length - 1] = { powers: term.powers, numerator: last.numerator + term.numerator };
  }
  const kept = joined.filter((term) => term.numerator !== 0n);

  let common = denominator;
  for (let i = 0; i < kept.length && common !== 1n; i++) common = gcd(kept[i].numerator, common);
  const reduced =
    common === 1n ? kept : kept.map(({ powers, numerator }) => ({ powers, numerator: numerator / common }));

  const used = variables.filter((_, i) => kept.some(({ powers }) => powers[i] !== 0));
  const sum = { variables, terms: reduced, denominator: denominator / common };
  return { ...sum, variables: used, terms: termsOver(sum, used) };
}

/** The sorted names of all variables. */
function allVariables(sums: readonly TermSum[]): string[] {
  return [...new Set(sums.flatMap((sum) => sum.variables))].sort();
}

/** The terms of a sum, rewritten for a longer or a shorter list of variables. */
function termsOver(sum: TermSum, variables: readonly string[]): readonly IntegerTerm[] {
  if (variables.length === sum.variables.length) return sum.terms;
  const sources = variables.map((name) => sum.variables.indexOf(name));
  return sum.terms.map(({ powers, numerator }) => ({
    powers: sources.map((source) => (source < 0 ? 0 : powers[source])),
    numerator,
  }));
}

/** All the terms over their least common denominator, not yet normalised. */
export function addSums(sums: readonly TermSum[]): TermSum {
  const variables = allVariables(sums);
  const denominator = sums.reduce(
    (least, sum) => (least / gcd(least, sum.denominator)) * sum.denominator,
    1n,
  );
  const terms = sums.flatMap((sum) => {
    const factor = denominator / sum.denominator;
    return termsOver(sum, variables).map(({ powers, numerator }) => ({
      powers,
      numerator: numerator * factor,
    }));
  });
  return { variables, terms, denominator };
}

/** The product, not yet normalised. Terms above `maxDegree` in the counted variables are never formed. */
export function multiplySums(
  a: TermSum,
  b: TermSum,
  maxDegree: number,
  isCounted: (name: string) => boolean,
): TermSum {
  const variables = allVariables([a, b]);
  const weights = variables.map((name) => (isCounted(name) ? 1 : 0));
  const left = termsOver(a, variables);
  const right = termsOver(b, variables)
    .map((term) => ({ ...term, degree: degreeOf(term.powers, weights) }))
    .sort((first, second) => first.degree - second.degree);
  const [leftKeys, rightKeys] = additiveKeys(left, right, variables.length);

  const products = new Map<number, { powers: number[]; numerator: bigint }>();
  left.forEach(({ powers, numerator }, i) => {
    const room = maxDegree - degreeOf(powers, weights);
    for (let j = 0; j < right.length && right[j].degree <= room; j++) {
      const key = leftKeys[i] + rightKeys[j];
      const product = numerator * right[j].numerator;
      const known = products.get(key);
      if (known) known.numerator += product;
      else {
        products.set(key, {
          powers: powers.map((power, k) => power + right[j].powers[k]),
          numerator: product,
        });
      }
    }
  });
  return { variables, terms: [...products.values()], denominator: a.denominator * b.denominator };
}

/**
 * Kronecker's substitution: the powers are the digits of one number, in bases so large that no digit carries,
 * and so the key of a product is the sum of the keys.
 */
function additiveKeys(
  left: readonly IntegerTerm[],
  right: readonly IntegerTerm[],
  count: number,
): number[][] {
  const largest = (terms: readonly IntegerTerm[], i: number, sign: number): number =>
    terms.reduce((most, { powers }) => Math.max(most, sign * powers[i]), 0);
  const span = (terms: readonly IntegerTerm[], i: number): number =>
    largest(terms, i, 1) + largest(terms, i, -1);
  const bases = Array.from({ length: count }, (_, i) => span(left, i) + span(right, i) + 1);
  const fitsDouble = bases.reduce((product, base) => product * base, 1) <= Number.MAX_SAFE_INTEGER;
  const keyOf = ({ powers }: IntegerTerm): number | bigint =>
    fitsDouble
      ? powers.reduce((key, power, i) => key * bases[i] + power, 0)
      : powers.reduce((key, power, i) => key * BigInt(bases[i]) + BigInt(power), 0n);
  // Keys are only added to their own kind and looked up, for which big integers serve as numbers do.
  return [left.map(keyOf), right.map(keyOf)] as number[][];
}

/** The terms grouped by their powers of some variables, which are taken out of them. */
export function groupTerms(
  sum: TermSum,
  names: readonly string[],
): { powers: number[]; terms: IntegerTerm[] }[] {
  const places = names.map((name) => sum.variables.indexOf(name));
  const groups = new Map<string, { powers: number[]; terms: IntegerTerm[] }>();
  for (const term of sum.terms) {
    const powers = places.map((place) => (place < 0 ? 0 : term.powers[place]));
    const key = powers.join();
    const group = groups.get(key) ?? { powers, terms: [] };
    group.terms.push({ ...term, powers: term.powers.map((power, i) => (places.includes(i) ? 0 : power)) });
    groups.set(key, group);
  }
  return [...groups.values()];
}
