/** Commutators nested to the right, named by their letters: the bracket "abc" is [a, [b, c]]. */
import { KantorError } from "../core/errors.js";
import { WordSum } from "./words.js";

/** Writes out a sum of brackets as a sum of products. */
export function expandBrackets(brackets: WordSum): WordSum {
  const expand = (bracket: string): WordSum =>
    bracket.length === 1 ? WordSum.of(bracket) : WordSum.of(bracket[0]).commutator(expand(bracket.slice(1)));
  return WordSum.sum([...brackets.terms].map(([bracket, coefficient]) => expand(bracket).scale(coefficient)));
}

/** The distinct orders of some ascending letters, in dictionary order. */
function arrangements(letters: string): string[] {
  if (letters.length <= 1) return [letters];
  return [...new Set(letters)].flatMap((first) =>
    arrangements(letters.replace(first, "")).map((rest) => first + rest),
  );
}

/** A sum of products, with the sum of brackets that has been added to make it. */
interface Row {
  readonly products: WordSum;
  readonly brackets: WordSum;
}

/** Gaussian elimination: clears from a row the first word of each earlier one. */
function eliminate(row: Row, pivots: readonly Row[]): Row {
  return pivots.reduce((rest, pivot) => {
    const [[word, size]] = pivot.products.terms;
    const factor = rest.products.coefficient(word).div(size);
    if (factor.isZero()) return rest;
    return {
      products: rest.products.sub(pivot.products.scale(factor)),
      brackets: rest.brackets.sub(pivot.brackets.scale(factor)),
    };
  }, row);
}

/**
 * A sum of products as a sum of brackets. Jacobi's identity allows many answers; this one uses the first independent
 * brackets in dictionary order whose last two letters ascend.
 */
export function toBrackets(products: WordSum): WordSum {
  const lettersOf = (word: string): string => [...word].sort().join("");
  const parts = [...new Set([...products.terms.keys()].map(lettersOf))].map((letters) => {
    const pivots: Row[] = [];
    for (const bracket of arrangements(letters)) {
      if (bracket.length > 1 && bracket[bracket.length - 2] >= bracket[bracket.length - 1]) continue;
      const brackets = WordSum.of(bracket);
      const row = eliminate({ products: expandBrackets(brackets), brackets }, pivots);
      if (!row.products.isZero()) pivots.push(row);
    }
    const part = products.filter((word) => lettersOf(word) === letters);
    const rest = eliminate({ products: part, brackets: WordSum.ZERO }, pivots);
    if (!rest.products.isZero()) {
      throw new KantorError(`the products of the letters ${letters} are not a sum of commutators`);
    }
    return rest.brackets.scale(-1);
  });
  return WordSum.sum(parts);
}
