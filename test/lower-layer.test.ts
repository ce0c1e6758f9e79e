// The subpaths as a user imports them: by name, from the built package.
import fc from "fast-check";
import { blendedKernel, nodalBasis } from "kantor/blending";
import { grid, hermite, lagrange, lineForms, planeForms, rectangle, rectangles } from "kantor/fem";
import { bandMatrix, generalisedSymmetricEigen, RealMatrix, symmetricEigen } from "kantor/linalg";
import { magnusSeries } from "kantor/magnus";
import { applyRule, compositeRule, gaussLegendre, interpolatingSpline } from "kantor/numerics";
import { expandBrackets, WordSum } from "kantor/symbolic";
import { describe, expect, it } from "vitest";
import { sharedKernel } from "./kernel/server/session.js";

const { PI, sin, cos } = Math;
const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe("forms on a line", () => {
  it.each([lagrange(6), hermite([2, 1, 1, 1, 2])])("give the oscillator's levels with $name", (element) => {
    const forms = lineForms({ mesh: grid("-8(40)8"), element, quadrature: 9 });
    const hamiltonian = forms.stiffness().add(forms.mass((x) => x * x));
    const { values, vectors } = hamiltonian.eigenpairs({ mass: forms.mass(), count: 3 });
    expect(values).toEqual(closeTo([1, 3, 5], 9));
    expect(Math.abs(forms.functionOf(vectors[0])(0.3))).toBeCloseTo(PI ** -0.25 * Math.exp(-0.045), 7);
    expect(hamiltonian.eigenpairs({ mass: forms.mass(), count: 2, near: 10 }).values).toEqual(
      closeTo([9, 11], 8),
    );
  });

  it.each([lagrange(5), hermite([3, 3])])(
    "solve an indefinite problem with a free end, with $name",
    (element) => {
      // -u'' - 10 u = (π²/4 - 10) sin(πx/2)
      const forms = lineForms({ mesh: [0, 0.1, 0.25, 0.4, 0.6, 0.8, 1], element, right: "neumann" });
      const load = forms.load((x) => (PI ** 2 / 4 - 10) * sin((PI * x) / 2));
      const u = forms.functionOf(forms.stiffness().add(forms.mass(), -10).solve(load));
      expect([u(0.5), u(1), u(2)]).toEqual(closeTo([Math.SQRT1_2, 1, 0], 6));
    },
  );

  it("refuse what cannot be solved", () => {
    const forms = lineForms({ mesh: grid("0(7)1"), element: lagrange(2), left: "neumann", right: "neumann" });
    const other = lineForms({ mesh: grid("0(5)1"), element: lagrange(2) });
    expect(() => forms.stiffness().solve(forms.load(1))).toThrow(/singular/);
    expect(() => forms.stiffness().add(other.mass())).toThrow(/other must be a matrix of the same space/);
    expect(() => forms.mass().solve([1])).toThrow(/rightSide must have 15 entries/);
    expect(() => forms.mass(() => NaN)).toThrow(/coefficient\(0\.\d+\)/);
    expect(() => lineForms({ mesh: [1, 0], element: lagrange(2) })).toThrow(/ascending/);
  });
});

describe("forms in the plane", () => {
  it("find a multiple level of the square", () => {
    const forms = planeForms({ mesh: rectangle([0, PI], [0, PI]).refined(3), element: lagrange(6) });
    const { values } = forms.stiffness().eigenpairs({ mass: forms.mass(), count: 4 });
    expect(values).toEqual(closeTo([2, 5, 5, 8], 4));
  });

  it("solve an anisotropic problem with free sides", () => {
    // -2 u_xx - 3 u_yy + x u = (5 + x) u for u = sin x cos y
    const mesh = rectangles(grid([0, 6, PI]), grid([0, 6, PI]));
    const forms = planeForms({ mesh, element: hermite([3, 3]), dirichlet: ["left", "right"] });
    const matrix = forms
      .stiffness([
        [2, 0],
        [0, 3],
      ])
      .add(forms.mass((x) => x));
    const u = forms.functionOf(matrix.solve(forms.load((x, y) => (5 + x) * sin(x) * cos(y))));
    expect([u(1, 0), u(2, 1), u(-1, 1)]).toEqual(closeTo([sin(1), sin(2) * cos(1), 0], 5));
    expect(() => planeForms({ mesh, element: lagrange(1), dirichlet: ["lft"] })).toThrow(/left/);
  });
});

it("band matrices agree with dense ones", () => {
  const entries = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 48, maxLength: 48 });
  const property = fc.property(
    entries,
    fc.integer({ min: 1, max: 12 }),
    fc.nat(3),
    (numbers, size, bandwidth) => {
      const entry = (i, j) =>
        Math.abs(i - j) > bandwidth ? 0 : numbers[4 * Math.min(i, j) + Math.abs(i - j)];
      const band = bandMatrix(size, bandwidth, entry);
      const values = [...symmetricEigen(RealMatrix.fromFunction(size, size, entry)).values];
      expect(band.eigenpairs({ count: size }).values).toEqual(closeTo(values, 8));
      if (values.some((value) => Math.abs(value) < 1e-3)) return;
      const right = numbers.slice(-size);
      expect([...band.apply(band.solve(right))]).toEqual(closeTo(right, 8));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it("quadrature and dense algebra make a Ritz method", () => {
  // -u'' = E u on [0, 1], in the basis x^k (1 - x)
  const rule = compositeRule(gaussLegendre(8), [0, 0.5, 1]);
  const form = (f) =>
    RealMatrix.fromFunction(7, 7, (i, j) => applyRule(rule, (x) => f(i + 1, x) * f(j + 1, x)));
  const stiffness = form((k, x) => k * x ** (k - 1) - (k + 1) * x ** k);
  const mass = form((k, x) => x ** k * (1 - x));
  expect(generalisedSymmetricEigen(stiffness, mass).values[0]).toBeCloseTo(PI ** 2, 7);
});

it("the wrong kind of input is refused with a remedy", () => {
  expect(() => symmetricEigen([[1]])).toThrow("RealMatrix.from");
  expect(() => symmetricEigen(RealMatrix.identity(2).toMatrix())).toThrow("RealMatrix.from");
  expect(() => gaussLegendre(2.5)).toThrow("count must be a whole number");
  expect(() => interpolatingSpline([0, 2, 1], [1, 2, 3], 1)).toThrow("x[2] = 1 follows 2");
  expect(() => interpolatingSpline([0, 1], [1], 1)).toThrow("each of the 2 points");
  expect(() => interpolatingSpline([0, 1], [1, 2], 3)).toThrow("degree must be a whole number from 1 to 1");
});

it("a blended kernel is exact where one argument is a node", () => {
  const kernel = ([s], [t]) => Math.exp(s * t);
  const { left, coefficients, right } = blendedKernel(kernel, [nodalBasis({ order: 2, intervals: 2 })]);
  const terms = coefficients.apply(right([0.37]));
  expect(left([0.5]).reduce((sum, value, i) => sum + value * terms[i], 0)).toBeCloseTo(
    kernel([0.5], [0.37]),
    14,
  );
});

it("the exact algebra stands alone", () => {
  expect(expandBrackets(WordSum.of("01")).equals(WordSum.of("01").sub(WordSum.of("10")))).toBe(true);
  expect(String(magnusSeries(6).coefficient("011"))).toBe("1/240");
});

describe("in cells", () => {
  const { run, valueOf } = sharedKernel();

  it("the subpaths have types, and share the library behind the globals", async () => {
    await valueOf(
      'import * as fem from "kantor/fem"',
      "const forms = fem.lineForms({ mesh: [0, 1], element: lagrange(2) })",
    );
    expect(await valueOf("forms.functionOf(forms.stiffness().solve(forms.load(2)))(0.5).toFixed(9)")).toBe(
      "'0.250000000'",
    );
    expect((await run('forms.load("2")')).error.ename).toBe("TypeScriptError");
    expect(await valueOf('fem.grid === grid && require("kantor/fem").grid === grid')).toBe("true");
  });
});
