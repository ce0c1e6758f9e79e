import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { complex } from "../../src/core/complex.js";
import { expectClose } from "../support/close.js";

const part = fc.integer({ min: -3000, max: 3000 }).map((n) => (n + 0.5) / 1000);
const number = fc.tuple(part, part).map(([re, im]) => complex(re, im));

describe("Complex", () => {
  it("inverts its own operations", () => {
    fc.assert(
      fc.property(number, number, (a, b) => {
        expectClose(a.mul(b).div(b), a, 1e-14);
        expectClose(a.log().exp(), a, 1e-14);
        expectClose(a.sqrt().mul(a.sqrt()), a, 1e-14);
        expectClose(a.pow(2), a.mul(a), 1e-13);
      }),
    );
  });

  it("divides huge numbers without overflow", () => {
    expectClose(complex(1e300, 1e300).div(complex(0, 1e300)), complex(1, -1), 1e-15);
  });

  it("keeps a tiny imaginary part in a root", () => {
    expect(complex(4, -1e-30).sqrt().im).toBe(-2.5e-31);
    expectClose(complex(-4).sqrt(), complex(0, 2), 0);
  });
});
