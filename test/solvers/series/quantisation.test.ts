import { expect, test } from "vitest";
import {
  oscillatorBasis,
  perturbation,
  polynomial,
  polynomialHamiltonian,
  solveSeries,
  weylQuantise,
} from "../../../src/index.js";
import { RealMatrix } from "../../../src/linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../../src/linalg/dense/symmetric-eigen.js";
import { expectClose } from "../../support/close.js";
import { expectSame } from "../../symbolic/formulas.js";

const quantised = (hamiltonian, options) =>
  polynomialHamiltonian({ hamiltonian }).normalForm(options).quantise();

test("Weyl's rule on powers of the action, on q, on p and on q p", () => {
  const action = "((p^2 + q^2)/2)";
  expectSame(weylQuantise(`${action}^2`).diagonal, "(k + 1/2)^2 + 1/4");
  expectSame(weylQuantise(`${action}^3`).diagonal, "(k + 1/2)^3 + 5*(k + 1/2)/4");
  expectClose(weylQuantise(`${action}^4`).element([2], [2]), 61.5, 0);
  expectClose(weylQuantise("q").element([2], [3]), Math.sqrt(1.5), 1e-15);
  expectClose(weylQuantise("p").element([3], [2]), { re: 0, im: Math.sqrt(1.5) }, 1e-15);
  expectClose(weylQuantise("q*p").element([2], [0]), { re: 0, im: Math.SQRT1_2 }, 1e-15);
});

test("the quantum normal form is Rayleigh-Schrödinger theory", () => {
  const operator = quantised("(p^2 + w^2*q^2)/2 + g*q^3 + g^2*b*q^4", { degree: 8, quantum: true });
  const direct = perturbation({
    basis: oscillatorBasis("w"),
    potential: "g*x^3 + g^2*b*x^4",
    parameter: "g",
  });
  expectSame(
    operator.series({ state: ["n"], parameter: "g" }).energy.toFormula(),
    direct.series({ order: 6 }).energy("n").toFormula(),
  );
});

// Two-dimensional hydrogen near a distant charge, in Levi-Civita variables (Vinitsky and others, Eqs. 14 to 21).
const NEAR_CHARGE = polynomial(
  "(p1^2 + p2^2 + u)/2 + Zb*u*w/(2*kappa^3*R^2) - Zb*u*(3*w^2 - u^2)/(8*kappa^4*R^3) + Zb*u*(5*w^3 - 3*w*u^2)/(16*kappa^5*R^4)",
).substitute({ u: "q1^2 + q2^2", w: "q1^2 - q2^2" });

test.each([
  [false, 85],
  [true, 67],
])("hydrogen near a charge (quantum: %s) has Eq. (21) with the constant %i", (quantum, constant) => {
  const { energy } = quantised(NEAR_CHARGE, { degree: 8, quantum }).series({
    state: ["n + d - 1/2", "n - d - 1/2"],
    parameter: "1/R",
    order: 4,
  });
  const E = solveSeries(energy.sub("2*Za/kappa"), { unknown: "kappa", start: "Za/n" }).pow(2).div(-2);
  expectSame(
    E.toFormula(),
    `-Za^2/(2*n^2) + 3*n*d*Zb/(2*Za*R^2) + n^2*Zb*(n^2 - 6*d^2 - 1)/(2*Za^2*R^3)
     - n^3*d*Zb*(156*n^2 - 436*d^2 - 227)/(64*Za^3*R^4) - n^4*Zb^2*(68*n^2 - 12*d^2 + ${constant})/(64*Za^4*R^4)`,
  );
});

test("its action on a state, and its shell series against its shell matrix", () => {
  const operator = quantised(NEAR_CHARGE, { degree: 8 });
  const inverseR = (formula, order) => formula.toPolynomial().mul("R^6").coefficients("R")[6 - order];
  expectSame(inverseR(operator.diagonal, 2), "3/4*Zb*(k1 + k2 + 1)*(k1 - k2)/kappa^3");
  expectSame(inverseR(operator.coefficient([-2, 2]), 3), "3/8*Zb*(k1 + k2 + 1)/kappa^4");
  const values = { Zb: 1, kappa: 1, R: 1000 };
  const levels = operator.levels({ shell: [4, 0], values });
  const { energy, component } = operator.series({ state: ["k1", "k2"], parameter: "1/R" });
  const point = { ...values, k1: 3, k2: 1 };
  expectClose(energy.evaluate(point), levels.energies[3], 1e-14);
  const ratio = levels.vectors.get(3, 3).div(levels.vectors.get(1, 3));
  expectClose(component([-2, 2]).evaluate(point), ratio, 1e-10);
  expect(() => operator.series({ state: [0, 0], parameter: "1/R", order: 6 })).toThrow(/raise its degree/);
});

/** The levels of two oscillators with the coupling a q1² q2 + b q2³, in a product basis. */
function diagonalised(frequency, a, b, size = 14) {
  const x = RealMatrix.fromFunction(size + 2, size + 2, (i, j) =>
    Math.abs(i - j) === 1 ? Math.sqrt(Math.max(i, j) / 2) : 0,
  );
  const square = x.mul(x);
  const cube = square.mul(x);
  const entry = (row, column) => {
    const [[i, k], [j, l]] = [row, column].map((index) => [Math.floor(index / size), index % size]);
    const diagonal = row === column ? i + 0.5 + frequency * (k + 0.5) : 0;
    return diagonal + a * square.get(i, j) * x.get(k, l) + (i === j ? b * cube.get(k, l) : 0);
  };
  return symmetricEigen(RealMatrix.fromFunction(size ** 2, size ** 2, entry), { vectors: false }).values;
}

const HENON_HEILES = polynomial("(p1^2 + p2^2 + q1^2 + q2^2)/2 + a*(q1^2*q2 - q2^3/3)");

test.each([
  ["Hénon-Heiles", HENON_HEILES, [3, 0], diagonalised(1, 0.02, -0.02 / 3).slice(6, 10)],
  ["Fermi", "(p1^2 + q1^2)/2 + p2^2 + q2^2 + a*q1^2*q2", [0, 2], diagonalised(2, 0.02, 0).slice(6, 9)],
])("a shell of the %s resonance has the levels of the full problem", (_, hamiltonian, shell, exact) => {
  const { energies, errors } = quantised(hamiltonian, { degree: 8, quantum: true }).levels({
    shell,
    values: { a: 0.02 },
  });
  expectClose(energies, exact, errors[0]);
  expect(errors[0]).toBeLessThan(1e-7);
});

test("Hénon-Heiles has a shell series in circular modes, and says so in others", () => {
  expect(() => quantised(HENON_HEILES, { degree: 4 }).series({ state: [2, 0], parameter: "a" })).toThrow(
    /circular/,
  );
  const circular = HENON_HEILES.substitute({
    q1: "(q1 + q2)/sqrt(2)",
    p1: "(p1 + p2)/sqrt(2)",
    q2: "(p2 - p1)/sqrt(2)",
    p2: "(q1 - q2)/sqrt(2)",
  });
  const { energy } = quantised(circular, { degree: 6, quantum: true }).series({ state: [1, 1] });
  expectClose(energy.evaluate({ a: 0.02 }), diagonalised(1, 0.02, -0.02 / 3)[3], 1e-8);
});
