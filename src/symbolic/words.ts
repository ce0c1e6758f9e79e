import { Rational, type RationalLike } from "./rational.js";

/**
 * An exact sum of products of operators that do not commute. A word is a string with one letter for each factor, so
 * "011" is X₀X₁X₁. Sums are immutable and hold no zero terms.
 */
export class WordSum {
  static readonly ZERO = new WordSum(new Map());

  private constructor(readonly terms: ReadonlyMap<string, Rational>) {}

  /** One word, times a coefficient. */
  static of(word: string, coefficient: RationalLike = 1): WordSum {
    return WordSum.gather([[word, Rational.from(coefficient)]]);
  }

  /** The sum of any number of sums. */
  static sum(parts: readonly WordSum[]): WordSum {
    return WordSum.gather(parts.flatMap(({ terms }) => [...terms]));
  }

  private static gather(terms: Iterable<readonly [string, Rational]>): WordSum {
    const gathered = new Map<string, Rational>();
    for (const [word, coefficient] of terms) {
      const total = gathered.get(word)?.add(coefficient) ?? coefficient;
      if (total.isZero()) gathered.delete(word);
      else gathered.set(word, total);
    }
    return new WordSum(gathered);
  }

  coefficient(word: string): Rational {
    return this.terms.get(word) ?? Rational.from(0);
  }

  isZero(): boolean {
    return this.terms.size === 0;
  }

  equals(other: WordSum): boolean {
    return this.sub(other).isZero();
  }

  add(other: WordSum): WordSum {
    return WordSum.sum([this, other]);
  }

  sub(other: WordSum): WordSum {
    return this.add(other.scale(-1));
  }

  scale(factor: RationalLike): WordSum {
    const exact = Rational.from(factor);
    return WordSum.gather([...this.terms].map(([word, coefficient]) => [word, coefficient.mul(exact)]));
  }

  /** The terms whose words pass a test. */
  filter(keeps: (word: string) => boolean): WordSum {
    return new WordSum(new Map([...this.terms].filter(([word]) => keeps(word))));
  }

  /** [this, other]. `keeps` truncates it, and must not depend on the order of a word's letters. */
  commutator(other: WordSum, keeps: (word: string) => boolean = () => true): WordSum {
    const terms: [string, Rational][] = [];
    for (const [left, first] of this.terms) {
      for (const [right, second] of other.terms) {
        if (!keeps(left + right)) continue;
        const product = first.mul(second);
        terms.push([left + right, product], [right + left, product.neg()]);
      }
    }
    return WordSum.gather(terms);
  }
}
