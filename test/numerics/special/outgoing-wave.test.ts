import { expect, test } from "vitest";
import { complex } from "../../../src/core/complex.js";
import { outgoingLogDerivative } from "../../../src/numerics/special/outgoing-wave.js";
import { expectClose } from "../../support/close.js";
import narrow from "./narrow-resonances.json";
import broad from "./outgoing-waves.json";

test.each(broad.rows)(
  "l = %d, eta = (%d, %d), rho = (%d, %d) agrees with mpmath",
  (l, a, b, x, y, re, im) => {
    expectClose(
      outgoingLogDerivative(l, complex(a, b), complex(x, y)),
      { re, im },
      1e-13 * Math.hypot(re, im),
    );
  },
);

test.each(narrow.rows)("l = %d, eta = (%d, %d), rho = (%d, %d) keeps its flux", (l, a, b, x, y, re, im) => {
  const value = outgoingLogDerivative(l, complex(a, b), complex(x, y));
  expectClose([value.re / re, value.im / im], [1, 1], 1e-13);
});

test("at a level of hydrogen the decaying wave is the bound state", () => {
  // The 2s state is u = r (1 - r/2) exp(-r/2), with κ = 1/2 and c = -1.
  for (const r of [0.5, 3, 60]) {
    const slope = outgoingLogDerivative(0, complex(0, 2), complex(0, r / 2)).mul(complex(0, 0.5));
    expectClose(slope.re, 1 / r + 1 / (r - 2) - 0.5, 1e-13);
    expect(Math.abs(slope.im)).toBe(0);
  }
});

test("the p wave has its closed form all round the allowed sector", () => {
  for (const rho of [complex(0, -30), complex(0.1, -2), complex(5), complex(-1, 0.5)]) {
    // H⁺ = (1/ρ - i) exp(iρ)
    const exact = complex(0, 1).sub(complex(1).div(rho.mul(rho.mul(complex(0, -1)).add(1))));
    expectClose(outgoingLogDerivative(1, 0, rho), exact, 1e-13);
  }
});

test("the origin and the wrong sheet are refused", () => {
  expect(() => outgoingLogDerivative(0, 0, 0)).toThrow(/nonzero/);
  expect(() => outgoingLogDerivative(0, 0, complex(-1, -1))).toThrow(/Re k/);
});
