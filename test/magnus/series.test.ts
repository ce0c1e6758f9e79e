import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { complex, rational } from "../../src/index.js";
import { gaugeSeries, magnusSeries, padeFactors } from "../../src/magnus/index.js";
import { expandBrackets, toBrackets } from "../../src/symbolic/commutators.js";
import { WordSum } from "../../src/symbolic/words.js";
import { expectClose } from "../support/close.js";

describe("commutator words", () => {
  const [a, b, c] = ["0", "1", "2"].map((letter) => WordSum.of(letter));

  it("obey Jacobi's identity", () => {
    const cycle = [
      [a, b, c],
      [b, c, a],
      [c, a, b],
    ].map(([x, y, z]) => x.commutator(y.commutator(z)));
    expect(WordSum.sum(cycle).isZero()).toBe(true);
  });

  it("turn any sum of commutators back into brackets", () => {
    const term = fc.tuple(fc.stringMatching(/^[012]{1,5}$/), fc.integer({ min: -5, max: 5 }));
    fc.assert(
      fc.property(fc.array(term, { maxLength: 4 }), (terms) => {
        const products = expandBrackets(WordSum.sum(terms.map(([word, size]) => WordSum.of(word, size))));
        expect(expandBrackets(toBrackets(products)).equals(products)).toBe(true);
      }),
      { numRuns: 30 },
    );
  });

  it("refuse a product that is no commutator", () => {
    expect(() => toBrackets(WordSum.of("01"))).toThrow(/not a sum of commutators/);
  });
});

describe("the Magnus series", () => {
  it.each([2, 4, 6, 8, 10])("is the same by both routes at order %i", (order) => {
    expect(magnusSeries(order, { route: "integrals" }).equals(magnusSeries(order))).toBe(true);
  });

  it("has even powers only, and the known numbers of words", () => {
    expect(magnusSeries(10).terms.every(({ power }) => power % 2 === 0)).toBe(true);
    expect([2, 4, 6, 8, 10].map((order) => magnusSeries(order).words.length)).toEqual([1, 4, 19, 82, 319]);
    expect(magnusSeries(8).coefficient("0012").equals(rational(-23, 120960))).toBe(true);
  });

  it("is written as commutators", () => {
    expect(String(magnusSeries(4))).toBe("A = H + τ^2/24 H2 + iτ^2/12 [H, H1]");
    expect(magnusSeries(4).toLatex()).toContain(String.raw`\frac{i\tau^{2}}{12}[H, H_{1}]`);
    expect(String(gaugeSeries(6).gauge)).toBe("S = τ^2/12 H1 + τ^4/480 H3 + τ^4/720 [H, [H, H1]]");
  });

  it("is real in the new gauge but for [H1, H2]", () => {
    const imaginary = gaugeSeries(6).hamiltonian.terms.filter(({ bracket }) => bracket.length % 2 === 0);
    expect(imaginary.map(({ bracket, coefficient }) => `${bracket} ${coefficient}`)).toEqual(["12 1/720"]);
  });

  it("refuses an odd order", () => {
    expect(() => magnusSeries(5)).toThrow(/order must be one of 2, 4/);
  });
});

describe("Padé factors", () => {
  it("are known in closed form for two stages", () => {
    expectClose(padeFactors(2), [complex(-(3 ** -0.5), -1), complex(3 ** -0.5, -1)], 3e-16);
  });

  it.each([7, 12, 25, 40])("give the exponential with %i stages", (stages) => {
    const x = stages / 8;
    const product = padeFactors(stages)
      .map((alpha) => alpha.mul(x / (2 * stages)).add(1))
      .reduce((all, factor) => all.mul(factor).div(factor.conj()), complex(1));
    expectClose(product, complex(0, -x).exp(), 2e-14);
  });
});
