import { expect, test } from "vitest";
import {
  anharmonicOscillator,
  laguerreBasis,
  legendreBasis,
  oscillatorBasis,
  perturbation,
  schrodinger,
} from "../../../src/index.js";
import { expectClose } from "../../support/close.js";
import { expectSame } from "../../symbolic/formulas.js";

const oscillator = (potential, more = {}) =>
  perturbation({ basis: oscillatorBasis(), potential, parameter: "g", ...more });

test("the quartic oscillator has Bender and Wu's coefficients, in all three arithmetics", () => {
  const known = ["1/2", "3/4", "-21/8", "333/16", "-30885/128", "916731/256", "-65518401/1024"];
  const energy = (arithmetic) => oscillator("g*x^4").series({ order: 6, arithmetic }).energy(0);
  expect(energy("symbolic").coefficients.map(String)).toEqual(known);
  expect(energy("rational").coefficients.map(String)).toEqual(known);
  expectClose(energy("floating").terms({ g: 0.1 }), energy("rational").terms({ g: 0.1 }), 1e-15);
  const general = oscillator("g*x^4").series({ order: 6 }).energy("n");
  expect(general.substitute({ n: 0 }).coefficients.map(String)).toEqual(known);
});

test("a changed frequency gives the closed forms of E, Q and H", () => {
  // With ω² = 1 + 2g, ∂|n⟩ = (ω'/4ω)(a² - a⁺²)|n⟩.
  const series = oscillator("g*x^2").series({ order: 5 });
  const values = { n: 3, g: 1e-3 };
  const rate = 1 / (4 * 1.002);
  expectClose(series.energy("n").evaluate(values), 3.5 * Math.sqrt(1.002), 1e-15);
  expectClose(series.Q("n", "n + 2").evaluate(values), -rate * Math.sqrt(20), 1e-15);
  expectClose(series.Q("n", "n - 2").evaluate(values), rate * Math.sqrt(6), 1e-15);
  expectClose(series.H("n", "n").evaluate(values), 26 * rate ** 2, 2e-15);
  expect(series.Q(2, 2).toFormula().isZero()).toBe(true);
});

test("a shifted oscillator is a coherent state", () => {
  const series = oscillator("g*x").series({ order: 12 });
  expectSame(series.energy("n").toFormula(), "n + 1/2 - g^2/2");
  const alpha = -0.1 / Math.SQRT2;
  expectClose(
    series.component(0, 3).evaluate({ g: 0.1 }),
    (Math.exp(-(alpha ** 2) / 2) * alpha ** 3) / Math.sqrt(6),
    1e-17,
  );
});

test("the kinetic energy can be perturbed", () => {
  expectSame(
    oscillator("-g*d^2").series({ order: 4 }).energy("n").toFormula(),
    oscillator("g*x^2").series({ order: 4 }).energy("n").toFormula(),
  );
});

test("the rigid rotor has its Stark shift for symbolic l and m", () => {
  const rotor = perturbation({ basis: legendreBasis("m"), potential: "F*x", parameter: "F" }).series({
    order: 2,
  });
  expectSame(rotor.energy("l - m").coefficient(2), "(l*(l + 1) - 3*m^2)/(2*l*(l + 1)*(2*l - 1)*(2*l + 3))");
  expectSame(rotor.energy(0).coefficient(2).substitute({ m: 0 }), "-1/6");
});

test("a radial oscillator stays one", () => {
  const series = perturbation({ basis: laguerreBasis("a"), potential: "g*x", parameter: "g" }).series({
    order: 3,
  });
  expectSame(series.energy("n").toFormula(), "n + (2*n + a + 1)*(g - g^2 + 2*g^3)");
});

test("rates give the same couplings as the parameter itself", () => {
  const direct = oscillator("g*x^4").series({ order: 3 });
  const counted = oscillator("g*s*x^4", { rates: { s: 1 } }).series({
    order: 4,
    arithmetic: "floating",
    values: { s: 0.01 },
  });
  expectClose(counted.Q(0, 2).evaluate({ g: 1 }), direct.Q(0, 2).evaluate({ g: 0.01 }), 1e-14);
});

test.each([
  [5e-4, 0],
  [2e-4, 2],
  [1e-2, 0],
])(
  "the sextic oscillator at g = %f, level %i, agrees with schrodinger within the smallest term",
  (g, level) => {
    const { value, error } = oscillator("g*x^6")
      .series({ order: 30, arithmetic: "rational" })
      .energy(level)
      .sum({ g });
    const well = schrodinger({
      potential: (x) => x ** 2 / 2 + g * x ** 6,
      stiffness: 0.5,
      domain: [-10, 10],
      tolerance: 1e-12,
    });
    expectClose(value, well.boundStates({ count: level + 1 }).energies[level], error + 1e-11);
    expect(error).toBeLessThan(g < 2e-3 ? 1e-8 : 5e-3);
  },
);

test("the anharmonic levels are Eq. (47) of Gusev and others", () => {
  const levels = anharmonicOscillator({ potential: "U0 + w^2*z^2 + U4*z^4 + U6*z^6", variable: "z" }).series({
    order: 2,
  });
  const energy = levels.energy("v");
  expectSame(energy.coefficient(0), "U0 + w*(2*v + 1)");
  expectSame(energy.coefficient(1), "3*U4*(2*v^2 + 2*v + 1)/(4*w^2)");
  expectSame(
    energy.coefficient(2),
    "-(2*v + 1)*(17*v^2 + 17*v + 21)*U4^2/(16*w^5) + 5*(2*v + 1)*(2*v^2 + 2*v + 3)*U6/(8*w^3)",
  );
});

test("the Taylor series of a Morse potential gives its two terms and no more", () => {
  const potential = "9*(x^2 - x^3 + 7/12*x^4 - x^5/4 + 31/360*x^6)";
  const energy = anharmonicOscillator({ potential, stiffness: 0.5 }).series({ order: 2 }).energy("v");
  expectSame(energy.toFormula(), "sqrt(18)*(v + 1/2) - epsilon*(v + 1/2)^2/2");
  const numbers = anharmonicOscillator({
    potential: [0, 0, 9, -9, 5.25, -2.25, 0.775],
    stiffness: 0.5,
  }).series({ order: 2 });
  expectClose(numbers.energy(1).evaluate(), energy.evaluate({ v: 1 }), 1e-13);
});

test("problems and results show themselves", async () => {
  const problem = oscillator("g*x^4");
  expect(String(problem)).toContain("V = g*x^4");
  const bundle = await problem.series({ order: 3 })[Symbol.for("Jupyter.display")]();
  expect(bundle["text/plain"]).toContain("333/16");
  expect(bundle["text/html"]).not.toContain("kantor-warning");
});

test("bad input names the option and a remedy", () => {
  expect(() => oscillator("g*x^4 +")).toThrow(/^potential, at character 8/);
  expect(() => oscillator("x^4")).toThrow(/must vanish as the parameter does/);
  expect(() => oscillator("g*x*d")).toThrow(/order of x and d matters/);
  expect(() => oscillator("g/(1 + x)")).toThrow(/powerSeries/);
  expect(() => oscillator("g*x", { parameter: "g^2" })).toThrow(/name or its reciprocal/);
  expect(() => oscillator("g*a*x").series({ order: 2, arithmetic: "floating" })).toThrow("values: { a:");
  expect(() => oscillator("g*x").series({ oder: 2 })).toThrow(/did you mean "order"/);
  expect(() => oscillator("g*x").series({ order: 2 }).Q("n", "k")).toThrow(/whole number/);
  expect(() => oscillator("g*x").series({ order: 2 }).energy(-1)).toThrow(/at least 0/);
  const flat = { energy: 1, link: 1, operators: { x: { up: 1, down: 1 } } };
  expect(() => oscillator("g*x", { basis: flat }).series({ order: 1 }).energy(0)).toThrow(/equal energy/);
  expect(() => anharmonicOscillator({ potential: "x^4 - x^2" })).toThrow(/quadratic minimum/);
  expect(() => anharmonicOscillator({ potential: "k*x^2" })).toThrow(/such as w\^2/);
});
