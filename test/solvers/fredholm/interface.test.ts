import { describe, expect, test } from "vitest";
import { blending, collocation, fredholm, fredholm2d, galerkin, KantorError } from "../../../src/index.js";
import { green } from "./support.js";

const one = () => 1;
const line = (options) => fredholm({ kernel: green, domain: [0, 1], ...options });
const plane = (options) =>
  fredholm2d({
    kernel: (s, t, s2, t2) => s * t * s2 * t2,
    domain: [
      [0, 1],
      [0, 1],
    ],
    ...options,
  });
const method = blending({ order: 2, intervals: 4 });
const sinc = (s, t) => Math.sin(s - t) / (s - t);

test.each([
  [() => line({ kernal: one }), /did you mean "kernel"/],
  [() => line({ kernel: 3 }), /kernel must be a function/],
  [() => line({ domain: [1, 0] }), /write \[0, 1\]/],
  [() => line({ breakpoints: [2] }), /breakpoints must lie in the domain/],
  [() => line({ tolerance: 8 }), /must be below 1/],
  [() => line({ method: "galerkin" }), /method must come from/],
  [() => line({ method, tolerance: 1e-6 }), /leave out one of them/],
  [() => line({ method: galerkin({ nodes: [4, 5] }) }), /use fredholm2d/],
  [() => collocation({ nodes: 1 }), /nodes must be a whole number of at least 2/],
  [() => blending({ order: 3, intervals: 5 }), /multiple of order - 1/],
  [() => plane({ domain: [0, 1] }), /a list for s and one for t/],
  [() => line({}).solve(1), /source g must be a function/],
  [() => line({}).solve(() => NaN), /g\(.*\) is NaN/],
  [() => line({}).solve(one).solution(2), /s must be a number in the domain \[0, 1\], but is 2/],
  [() => line({}).resolvent(), /give method: blending/],
  [() => line({ method }).eigenvalues({ count: 11 }), /count must be at most 10/],
  [() => line({ kernel: (s, t) => Math.sqrt(s - t) }).solve(one), /kernel\(.*\) is NaN/],
  [
    () => line({ kernel: (_, t) => Math.sqrt(30 - t) * Math.exp(-t), domain: [0, Infinity] }).solve(one),
    /is NaN/,
  ],
  [() => line({ kernel: () => ({ re: 0, im: 1 }) }).eigenvalues(), /complex equations/],
  [() => line({ kernel: sinc, method }).eigenvalues(), /its limit on the diagonal/],
  [() => plane({ kernel: () => NaN }).eigenvalues(), /is NaN/],
  [() => line({ kernel: one }).solve(() => 0), /singular/],
  [() => line({ kernel: (s, t) => 400 * Math.PI ** 2 * green(s, t) }).solve(one), /singular/],
  [() => plane({ kernel: one }).solve(one), /singular/],
])("bad input %# gets a clear error", (call, message) => {
  expect(call).toThrow(KantorError);
  expect(call).toThrow(message);
});

describe("display", () => {
  test("results print their numbers with errors", () => {
    expect(String(line({}).solve(one))).toMatch(/1\.1338/);
    expect(String(line({ method }).eigenvalues())).toMatch(/blending of order 2, 4 intervals; 10 unknowns/);
  });

  test.each([
    ["a kernel that is 0/0 on the diagonal", () => line({ kernel: sinc }), "K(s, t)"],
    ["a solution", () => line({}).solve(one), "f(s)"],
    [
      "complex eigenvalues",
      () => line({ kernel: (s, t) => Math.sign(s - t) }).eigenvalues({ count: 2 }),
      "Im λ",
    ],
    ["a resolvent", () => line({ method }).resolvent(), "R(s, t)"],
    ["a kernel in the plane", () => plane({}), "t₂"],
    ["a solution in the plane", () => plane({}).solve(one), "f(s, t)"],
    ["eigenvalues in the plane", () => plane({}).eigenvalues(), "f0"],
  ])("%s is drawn", async (_, make, label) => {
    expect(await make().plot().toSVG()).toContain(label);
  });
});
