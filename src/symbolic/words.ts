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

  /** [this, other], without the words heavier than `greatest`. The weight of a product must be the sum of its factors'. */
  commutator(other: WordSum, weightOf: (word: string) => number = () => 0, greatest = 0): WordSum {
    if (this.isZero() || other.isZero()) return WordSum.ZERO;
    const rights = [...other.terms]
      .map(([word, coefficient]) => ({ word, coefficient, weight: weightOf(word) }))
      .sort((a, b) => a.weight - b.weight);
    const terms: [string, Rational][] = [];
    for (const [left, first] of this.terms) {
      const room = greatest - weightOf(left);
      for (const { word, coefficient, weight } of rights) {
        if (weight > room) break;
        const product = first.mul(coefficient);
        terms.push([left + word, product], [word + left, product.neg()]);
      }
    }
    return WordSum.gather(terms);
  }
}
