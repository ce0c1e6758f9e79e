import fc from "fast-check";
import { expect, test } from "vitest";
import { grid, hermite, lagrange, schrodinger } from "../../../src/index.js";

test("unknowns run by node, derivative and channel, and a Dirichlet end removes only values", () => {
  const unknowns = hermite([2, 2]).numbering({ elements: 1, channels: 2, left: "dirichlet" });
  expect(unknowns.map(({ node, derivative, channel }) => `${node}${derivative}${channel}`).join(" ")).toBe(
    "000 001 010 011 100 101 110 111",
  );
  expect(unknowns.map(({ unknown }) => unknown)).toEqual([null, null, 0, 1, 2, 3, 4, 5]);
});

test("each polynomial of each element is one piece of one function, and the solver has as many unknowns", () => {
  const multiplicity = fc.integer({ min: 1, max: 3 });
  const property = fc.property(
    multiplicity,
    fc.array(multiplicity, { maxLength: 2 }),
    fc.integer({ min: 2, max: 5 }),
    (end, inner, elements) => {
      const element = hermite([end, ...inner, end]);
      const { polynomials } = element;
      const unknowns = element.numbering({ elements, right: "dirichlet" });
      const pieces = unknowns.flatMap(({ derivative, pieces }) =>
        pieces.map((piece) => ({ ...piece, derivative })),
      );
      expect(new Set(pieces.map((piece) => `${piece.element} ${piece.polynomial}`)).size).toBe(pieces.length);
      expect(pieces).toHaveLength(elements * polynomials.length);
      for (const { node, derivative, polynomial } of pieces) {
        expect(polynomials[polynomial]).toMatchObject({ node, derivative });
      }
      const solved = schrodinger({ mesh: grid([0, elements, 1]), element, left: "neumann" }).boundStates();
      expect(unknowns.filter(({ unknown }) => unknown !== null)).toHaveLength(solved.unknowns);
    },
  );
  fc.assert(property, { numRuns: 20 });
});

test("bad input is named", () => {
  expect(() => lagrange(2).numbering({ elements: 0 })).toThrow(/elements must be a whole number/);
  expect(() => lagrange(2).numbering({ elements: 2, left: "open" })).toThrow(/left must be one of/);
});
