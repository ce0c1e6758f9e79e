import { it } from "vitest";
import { derivativeOf, integralOf, legendreSeries, sumOf } from "../../src/numerics/legendre-series.js";
import { gaussLegendre } from "../../src/numerics/quadrature.js";
import { expectClose } from "../support/close.js";

it("a series has the value, the derivative and the integral of its function", () => {
  const series = legendreSeries(gaussLegendre(14).points.map(Math.exp));
  const sums = [series, derivativeOf(series), integralOf(series)].map((each) => sumOf(each, 0.3));
  expectClose(sums, [Math.exp(0.3), Math.exp(0.3), Math.expm1(0.3)], 1e-12);
});

it("a constant is exact", () => expectClose(legendreSeries([0.1, 0.1, 0.1]), [0.1, 0, 0], 0));
