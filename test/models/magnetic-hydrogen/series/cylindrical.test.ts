// The formulas are those of Chuluunbaatar and others (CASC 2007) and Gusev and others (CASC 2012), with Q = -⟨i|∂j⟩.
import { expect, test } from "vitest";
import { anharmonicOscillator, Matrix, polynomial } from "../../../../src/index.js";
import { magneticHydrogenSeries, switchToSeries } from "../../../../src/models/index.js";
import { expectClose } from "../../../support/close.js";
import { expectSame } from "../../../symbolic/formulas.js";
import { cylindrical } from "./numerical-channels.js";

const largeZ = magneticHydrogenSeries().largeZ({ order: 10 });
const highM = magneticHydrogenSeries().highM({ order: 2 });
const RYDBERG = { field: 2.553191e-5, m: -200, charge: 1 };

test("the energies at large z", () => {
  expectSame(
    largeZ.energy("n").truncate(6).toFormula(),
    `gamma*(2*n + m + mu + 1) - 2*Z/z + 2*Z*(2*n + mu + 1)/(gamma*z^3)
     - 3*Z*(6*n^2 + 6*n*mu + 6*n + mu^2 + 3*mu + 2)/(gamma^2*z^5) - 2*Z^2*(2*n + mu + 1)/(gamma^3*z^6)`,
  );
});

test.each([
  ["Q", 1, 7, "-3*Z/(gamma^2*z^4) + 15*Z*(2*n + mu + 2)/(gamma^3*z^6) + 12*Z^2/(gamma^4*z^7)"],
  ["Q", 2, 7, "-15*Z/(4*gamma^3*z^6)"],
  [
    "H",
    0,
    10,
    "9*Z^2*(2*n^2 + 2*n*mu + 2*n + mu + 1)/(gamma^4*z^8) - 90*Z^2*(2*n + mu + 1)*(2*n^2 + 2*n*mu + 2*n + mu + 2)/(gamma^5*z^10)",
  ],
  ["H", 1, 10, "45*Z^2*(n^2 + n*mu + 2*n + mu + 2)/(2*gamma^5*z^10)"],
  ["H", 2, 10, "-9*Z^2/(gamma^4*z^8) + 90*Z^2*(2*n + mu + 3)/(gamma^5*z^10)"],
  ["H", 3, 10, "-45*Z^2/(2*gamma^5*z^10)"],
])("%s(n, n + %i) through z^-%i", (name, distance, order, formula) => {
  expectSame(largeZ[name]("n", `n + ${distance}`).truncate(order).toFormula(), formula);
});

test("the series at high m", () => {
  const inCW = (text) => polynomial(text).substitute({ c: "Z/(gamma*R)", w: "1/(gamma*R^2)" });
  const energy = highM.energy("n").div("2*gamma");
  expectSame(energy.coefficient(1), inCW("-c + c*w*(2*n + mu + 1 - x0)"));
  expectSame(
    energy.coefficient(2),
    inCW(
      "-c^2*w^2*(2*n + mu + 1) - 3/2*c*w^2*(6*n^2 + 6*n*mu + 6*n + mu^2 + 3*mu + 2 - 2*x0*(2*n + mu + 1) + x0^2)",
    ),
  );
  expectSame(highM.component("n", "n").coefficient(2), inCW("-c^2*w^2*(2*n^2 + 2*n*mu + 2*n + mu + 1)/2"));
  const total = (series) => series.toFormula().substitute({ epsilon: 1 });
  expectSame(highM.Q("n", "n - 1").radicand, "n*(n + mu)");
  expectSame(
    total(highM.Q("n", "n - 1")),
    "3*Z*z/(gamma^2*R^5) - 15*Z*z*(2*n + mu - x0)/(gamma^3*R^7) - 12*Z^2*z/(gamma^4*R^8)",
  );
  expectSame(total(highM.Q("n", "n - 2")), "15*Z*z/(4*gamma^3*R^7)");
  expectSame(total(highM.H("n", "n")), "9*Z^2*z^2*(2*n^2 + 2*n*mu + 2*n + mu + 1)/(gamma^4*R^10)");
  expectSame(total(highM.H("n", "n - 2")), "-9*Z^2*z^2/(gamma^4*R^10)");
});

test("about the radius 0 it is the series in 1/z", () => {
  const atZero = magneticHydrogenSeries().highM({ order: 2, radius: 0 }).energy("n").toFormula();
  expectSame(atZero.substitute({ epsilon: 1, R: "z" }), largeZ.energy("n").truncate(6).toFormula());
});

test.each([
  ["n", "n", "2*(n + mu)/gamma", "1 - epsilon*Z/(gamma^2*R^3)"],
  ["n - 1", "n", "2*n/gamma", "-1 + epsilon*Z/(gamma^2*R^3)"],
  ["n", "n - 1", "2*(n + mu)*n*(n + mu - 1)/gamma", "0"],
])("the dipole P(%s, %s) to first order", (i, j, radicand, formula) => {
  const dipole = highM.dipole(i, j).truncate(1);
  expectSame(dipole.radicand, radicand);
  expectSame(dipole.toFormula(), formula);
});

test("numbers at m = -200", () => {
  const atom = magneticHydrogenSeries(RYDBERG);
  const sixth = atom.highM({ order: 6 });
  const terms = [1, 2, 6].map((order) => sixth.energy(0).term(order, sixth.point(0)));
  expectClose(terms, [-5.040278764556e-4, -7.238145028609e-6, -1.021651861804e-7], 1e-15);
  const { Q, H } = atom.highM({ order: 2 }).at(2000, { count: 3 });
  expectClose(Q.get(1, 0), 6.920983878025e-5, 1e-14);
  expectClose(H.get(2, 0), -8.205477829355e-9, 1e-17);
});

test.each([
  [0, 1, false, -4.73328711152e-4, -4.735309132611e-4],
  [2, 0, true, -3.782957777479e-4, -3.783383646713e-4],
])(
  "the harmonic and anharmonic levels of channel %i with %i nodes",
  (channel, nodes, withH, harmonic, anharmonic) => {
    const potential = magneticHydrogenSeries(RYDBERG)
      .highM({ order: 6, radius: 3926.0996 })
      .taylor(channel, { degree: 10, withH });
    const energy = anharmonicOscillator({ potential }).series({ order: 4 }).energy(nodes);
    expectClose([energy.coefficient(0), energy.evaluate()], [harmonic, anharmonic], 1e-12);
  },
);

test.each([
  [{ field: 10, m: -1, charge: 1 }, 10],
  [{ field: 0.5, m: 2, charge: 3 }, -45],
  [{ field: 2, m: 0, charge: -2 }, 25],
])("%j: the series in 1/z agrees with diagonalisation at %f", (atom, z) => {
  const sums = magneticHydrogenSeries(atom).largeZ({ order: 18 }).at(z, { count: 3 });
  const numbers = cylindrical(atom, z, 3);
  expectClose(sums.energies, numbers.energies, Math.max(...sums.errors.energies) + 1e-12);
  for (const name of ["Q", "H"]) {
    expectClose(sums[name], numbers[name], sums.errors[name].max() + 1e-17);
    expect(sums.errors[name].max()).toBeLessThan(1e-4 * numbers[name].clone().abs().max());
  }
});

test.each([
  [RYDBERG, 4000],
  [{ field: 1e-3, m: 60, charge: 2 }, 500],
])("%j: the series at high m, with its dipoles, agrees with diagonalisation at %f", (atom, z) => {
  const series = magneticHydrogenSeries(atom).highM({ order: 14 });
  const sums = series.at(z, { count: 3 });
  const numbers = cylindrical(atom, z, 3);
  expectClose(sums.energies, numbers.energies, Math.max(...sums.errors.energies));
  for (const name of ["Q", "H"]) {
    expectClose(sums[name], numbers[name], sums.errors[name].max());
    expect(sums.errors[name].max()).toBeLessThan(1e-4 * sums[name].max());
  }
  const mu = Math.abs(atom.m);
  const rho = Matrix.zeros(50, 50);
  for (let n = 0; n < 49; n++) rho.set(n, n, Math.sqrt(n + mu)).set(n, n + 1, -Math.sqrt(n + 1));
  const lower = cylindrical({ ...atom, m: mu - 1 }, z, 3).vectors;
  const exact = numbers.vectors
    .transpose()
    .mmul(rho)
    .mmul(lower)
    .mul(Math.sqrt(2 / atom.field));
  expectClose(series.dipoleAt(z, { count: 3 }), exact, 1e-7 * exact.max());
});

test("the joined evaluator serves both signs of z", () => {
  const atom = { field: 5, m: -1, charge: 2 };
  const numerical = (z) => cylindrical(atom, z, 4);
  const joined = switchToSeries({ numerical, large: magneticHydrogenSeries(atom).largeZ({ order: 16 }) });
  expect(joined.outerRadius).toBeLessThan(25);
  expectClose(joined.at(-joined.outerRadius).Q, numerical(-joined.outerRadius).Q, 1e-10);
});
