// The formulas are those of Vinitsky and others, Programming and Computer Software 33 (2007) 105, with Q^(3) corrected.
import { expect, test } from "vitest";
import { magneticHydrogenSeries, switchToSeries } from "../../../../src/models/index.js";
import { expectClose } from "../../../support/close.js";
import { expectSame } from "../../../symbolic/formulas.js";
import { spheroidal } from "./numerical-channels.js";

const links = (count) =>
  Array.from({ length: count }, (_, t) => `(n + ${t + 1})*(n + mu + ${t + 1})`).join("*") || 1;
const general = magneticHydrogenSeries().largeR({ order: 4 });

test("the energies at large r, for any n, m and field", () => {
  const energy = general.energy("n").shift(2);
  expectSame(energy.coefficient(0), "gamma*(2*n + m + mu + 1)");
  expectSame(energy.coefficient(2), "-(2*n^2 + 2*n*mu + 2*n + mu + 1)");
  expectSame(
    energy.coefficient(4),
    "-(4*n^3 + 6*n^2 + 4*n + 1 + 2*mu + mu^2 + 6*n^2*mu + 2*n*mu^2 + 6*n*mu)/(2*gamma)",
  );
});

test.each([
  ["Q", 0, "0"],
  ["Q", 1, "1/r + (2*n + mu + 2)/(2*gamma*r^3)"],
  ["Q", 2, "1/(2*gamma*r^3)"],
  [
    "H",
    0,
    "(2*n^2 + 2*n + 2*mu*n + mu + 1)/r^2 + (2*n + mu + 1)*(2*n^2 + 2*n + 2*mu*n + mu + 2)/(gamma*r^4)",
  ],
  ["H", 1, "(n^2 + 2*n + mu*n + mu + 2)/(gamma*r^4)"],
  ["H", 2, "-1/r^2 - (2*n + mu + 3)/(gamma*r^4)"],
  ["H", 3, "-1/(gamma*r^4)"],
])("%s(n, n + %i) at large r", (name, distance, formula) => {
  const series = general[name]("n", `n + ${distance}`);
  expectSame(series.toFormula(), formula);
  expectSame(series.radicand, links(distance));
  expectSame(general[name](`n + ${distance}`, "n").toFormula(), `${name === "Q" ? -1 : 1}*(${formula})`);
});

test("further terms for m = 0", () => {
  const atom = magneticHydrogenSeries({ field: 1, m: 0 });
  const large = atom.largeR({ order: 12 });
  expectSame(
    large.energy(0).toFormula(),
    "r^2 - 1 - 1/(2*r^2) - r^-4 - 23/8*r^-6 - 41/4*r^-8 - 681/16*r^-10",
  );
  expectSame(large.Q(0, 1).toFormula(), "1/r + r^-3 + 3*r^-5 + 10*r^-7 + 25*r^-9 - 79.5*r^-11");
  expectSame(large.H(0, 0).toFormula(), "r^-2 + 2*r^-4 + 8*r^-6 + 38*r^-8 + 200.25*r^-10 + 1142*r^-12");
  expectClose(
    large.coefficients(3, { count: 2 }).Q,
    [
      [0, 1],
      [-1, 0],
    ],
    0,
  );
  const small = atom.smallR({ order: 20 });
  expectSame(
    small.energy(0).toFormula(),
    "r^4/6 - r^8/1080 - r^12/136080 + 13*r^16/244944000 + 23*r^20/9699782400",
  );
  expectSame(small.Q(0, 1).coefficient(3), "sqrt(5)/45");
  expectSame(small.H(0, 0).truncate(6).toFormula(), "r^6/405");
});

test("the series at small r is symbolic in the channel and in m", () => {
  const symbolic = magneticHydrogenSeries({ parity: "odd" }).smallR({ order: 8 });
  const particular = magneticHydrogenSeries({ field: 2, m: -3, parity: "odd" }).smallR({ order: 8 });
  const values = { j: 1, gamma: 2, m: -3, mu: 3 };
  expectSame(symbolic.energy("j").substitute(values).toFormula(), particular.energy(1).toFormula());
  expectSame(symbolic.Q("j", "j + 1").substitute(values).toFormula(), particular.Q(1, 2).toFormula());
});

test("derivatives of the numerical eigenpairs have the values of an independent computation", () => {
  const pairs = spheroidal({ field: 1, m: 0 }, 30).at(3, { count: 2, order: 4 });
  expectClose(
    [0, 2, 4].map((k) => pairs.derivative(k).energies[1]),
    [19.2658013101388, 15.101416642526, -69.0664119354214],
    1e-9,
  );
  const { Q, H } = pairs.derivative(1);
  expectClose([Q.get(0, 1), H.get(1, 1)], [-0.382486991416244, 0.724838895824264], 1e-10);
});

test.each([
  [{ field: 1, m: 0 }, 1, 12],
  [{ field: 0.1, m: -2, parity: "odd" }, 3, 45],
  [{ field: 7, m: 3 }, 0.4, 6],
])("%j: both series agree with diagonalisation", (atom, near, far) => {
  const series = magneticHydrogenSeries(atom);
  for (const [expansion, r] of [
    [series.smallR({ order: 32 }), near],
    [series.largeR({ order: 24 }), far],
  ]) {
    const sums = expansion.at(r, { count: 3 });
    const numbers = spheroidal(atom).at(r, { count: 3, order: 1 });
    expectClose(sums.energies, numbers.energies, Math.max(...sums.errors.energies) + 1e-10);
    for (const name of ["Q", "H"]) {
      expectClose(sums[name], numbers[name], sums.errors[name].max() + 1e-12);
      expect(sums.errors[name].max()).toBeLessThan(1e-8);
    }
  }
});

test("the joined evaluator is accurate everywhere, and follows the signs of the numbers", () => {
  const atom = { field: 0.5, m: -1 };
  const family = spheroidal(atom, 90);
  const flip = (matrix) => matrix.clone().mulRowVector([1, -1, -1]).mulColumnVector([1, -1, -1]);
  const numerical = (r) => {
    const { energies, Q, H } = family.at(r, { count: 3, order: 1 });
    return { energies, Q: flip(Q), H: flip(H) };
  };
  const series = magneticHydrogenSeries(atom);
  const joined = switchToSeries({
    numerical,
    small: series.smallR({ order: 20 }),
    large: series.largeR({ order: 20 }),
  });
  expect(joined.warnings).toEqual([]);
  expect(joined.innerRadius).toBeGreaterThan(0.5);
  expect(joined.outerRadius).toBeLessThan(30);
  for (const r of [0.2, joined.innerRadius, 5, joined.outerRadius, 35]) {
    expectClose(joined.at(r).energies, numerical(r).energies, 1e-10 * joined.at(r).energies[2]);
    expectClose(joined.at(r).Q, numerical(r).Q, 5e-10 / r);
  }
  expectClose(1e6 * joined.at(1e6).Q.get(0, 1), -Math.SQRT2, 1e-10);

  const wrong = switchToSeries({
    numerical,
    small: magneticHydrogenSeries({ field: 0.5, m: 0 }).smallR({ order: 8 }),
  });
  expect(wrong.warnings[0]).toMatch(/never meets the tolerance/);
  expect(wrong.innerRadius).toBe(0);
});

test("bad input names the option", () => {
  expect(() => magneticHydrogenSeries({ m: 0.5 })).toThrow(/m must be a whole number/);
  expect(() => magneticHydrogenSeries({ field: 0 })).toThrow(/field must be a positive/);
  expect(() => magneticHydrogenSeries({ m: 0 }).largeR({ order: 4 }).at(9, { count: 1 })).toThrow(
    /give field/,
  );
  expect(() => switchToSeries({ numerical: () => ({}) })).toThrow(/small or large/);
});
