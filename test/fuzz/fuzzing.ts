/** What the fuzz tests share. `KANTOR_FUZZ=100` makes a run a hundred times longer, with another seed. */
import fc from "fast-check";
import { KantorError } from "../../src/core/errors.js";

const length = Number(process.env.KANTOR_FUZZ ?? 1);

export function fuzz(runs, arbitrary, check) {
  fc.assert(
    fc.property(arbitrary, (value) => void check(value)),
    { numRuns: runs * length, seed: 2006 + length },
  );
}

/** The result of a parser, or its complaint. Any other error is a fault of the parser. */
export function attempt(parse) {
  try {
    return { value: parse() };
  } catch (error) {
    if (!(error instanceof KantorError)) throw error;
    return { complaint: error.message };
  }
}

/** Any sequence of these pieces. */
export function soup(pieces, maxLength) {
  return fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((list) => list.join(""));
}

/** One of the texts, with a few of its words or spaces replaced by these pieces. */
export function mutated(texts, pieces) {
  const edit = fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(...pieces));
  return fc
    .tuple(fc.constantFrom(...texts), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([text, edits]) => {
      const words = text.split(/(\s+)/);
      for (const [at, piece] of edits) words[at % words.length] = piece;
      return words.join("");
    });
}
