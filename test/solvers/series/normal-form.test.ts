import { describe, expect, test } from "vitest";
import { polynomial, polynomialHamiltonian } from "../../../src/index.js";
import { Polynomial } from "../../../src/symbolic/index.js";
import { expectClose } from "../../support/close.js";
import { expectSame } from "../../symbolic/formulas.js";

const HENON_HEILES = "(p1^2 + p2^2 + q1^2 + q2^2)/2 + q1^2*q2 - q2^3/3";
const oscillators = (...frequencies) =>
  frequencies.map((w, i) => `${w}*(p${i + 1}^2 + q${i + 1}^2)/2`).join(" + ");
const g = (u, v) => `(-(8*${u}^2 - 3*${v}^2)/(4*${v}*(4*${u}^2 - ${v}^2)))`;
const h = (u, v) => `(-2*${u}/(4*${u}^2 - ${v}^2))`;

const VARIABLES = ["q1", "q2", "p1", "p2"];
const bracket = (a, b) =>
  Polynomial.sum(
    [1, 2].map((i) =>
      a
        .derivative(`q${i}`)
        .mul(b.derivative(`p${i}`))
        .sub(a.derivative(`p${i}`).mul(b.derivative(`q${i}`))),
    ),
  );
const asPolynomials = (values) =>
  Object.fromEntries(VARIABLES.map((name) => [name, values[name].toPolynomial()]));

describe.each(["deprit-hori", "birkhoff-gustavson"])("%s", (method) => {
  const normalise = (hamiltonian, degree) => {
    const problem = polynomialHamiltonian({ hamiltonian });
    const form = problem.normalForm({ degree, method });
    return { form, counts: [problem.hamiltonian.size, form.hamiltonian.size, form.generator.size] };
  };

  test("the quartic oscillator to degree 40", () => {
    const { form, counts } = normalise("(p^2 + q^2)/2 + a*q^4", 40);
    expect(counts).toEqual([3, 230, 209]);
    const known = ["1", "3/2*a", "-17/4*a^2", "375/16*a^3", "-10689/64*a^4", "87549/64*a^5"];
    known.forEach((coefficient, k) => expectSame(form.inActions.coefficient({ I: k + 1 }), coefficient));
    expectClose(form.inActions.coefficient({ I: 20 }).evaluate({ a: 1 }), 4.048941577322937e17, 100);
  });

  test("symbolic frequencies, in two and three degrees of freedom", () => {
    const two = normalise(`${oscillators("w1", "w2")} + a*q1^2*q2`, 4);
    expect(two.counts).toEqual([5, 11, 9]);
    expectSame(
      two.form.inActions.homogeneousPart(2).toFormula(),
      `a^2*(${g("w1", "w2")}*I1^2 + ${h("w1", "w2")}*I1*I2)`,
    );
    const three = normalise(`${oscillators("w1", "w2", "w3")} + a*q1*q3^2 + b*q2*q3^2`, 4);
    expect(three.counts).toEqual([8, 17, 22]);
    expectSame(three.form.inActions.coefficient({ I3: 2 }), `${g("w3", "w1")}*a^2 + ${g("w3", "w2")}*b^2`);
    expectSame(three.form.inActions.coefficient({ I2: 1, I3: 1 }), `${h("w3", "w2")}*b^2`);
    expect(three.form.integrals().map(({ inActions }) => String(inActions))).toEqual(["I1", "I2", "I3"]);
  });

  test("irrational frequencies are exact", () => {
    const { form } = normalise(`${oscillators(1, "sqrt(2)")} + q1^2*q2`, 4);
    expectSame(form.inActions.coefficient({ I1: 2 }), "-sqrt(2)/8");
  });

  test("four resonant oscillators", () => {
    const [A, B] = ["(q1^2 + q4^2)", "(q2^2 + q3^2)"];
    const fields = `- 4*F/w^3*(${A} + ${B})*(${A} - ${B}) - 4*gamma/w^4*(${A} + ${B})*${A}*${B}`;
    expect(normalise(`${oscillators(1, 1, 1, 1)} ${fields}`, 6).counts).toEqual([26, 198, 164]);
  });

  test("Hénon-Heiles has the known quartic term, in the energy and the angular momentum", () => {
    const { form } = normalise(HENON_HEILES, 4);
    const energy = "((p1^2 + p2^2 + q1^2 + q2^2)/2)";
    expectSame(form.hamiltonian.toFormula(), `${energy} - 5/12*${energy}^2 + 7/12*(q1*p2 - q2*p1)^2`);
    expect(form.resonances).toEqual([[1, -1]]);
    expect(form.integrals().map(({ inActions }) => String(inActions))).toEqual(["I1 + I2"]);
  });

  test.each([
    HENON_HEILES,
    `${oscillators(1, 2)} + q1^2*q2 + p1*q2^2/3 + q1*p1^3`,
    "p1^2/2 + q1^2 + p2^2 + 3*q2^2 + q1*q2*p2 + 5",
    `${oscillators(1, -2)} + q1^2*q2`,
  ])("the transformation of %s is canonical and gives Γ and the integrals", (text) => {
    const { form } = normalise(text, 6);
    const H = polynomial(text);
    const normal = form.hamiltonian.toPolynomial();
    const through = (maxDegree) => ({ maxDegree, variables: VARIABLES });
    const old = asPolynomials(form.transformation());
    expectSame(bracket(H.homogeneousPart(2), normal), 0);
    expectSame(H.substitute(old, through(6)), normal);
    expectSame(bracket(old.q1, old.p1).truncate(through(4)), 1);
    expectSame(bracket(old.q1, old.p2).truncate(through(4)), 0);
    expectSame(old.q2.substitute(asPolynomials(form.inverseTransformation()), through(5)), "q2");
    expect(form.integrals().length).toBe(2 - form.resonances.length);
    for (const { original } of form.integrals()) {
      expectSame(bracket(original.toPolynomial(), H).truncate(through(6)), 0);
    }
  });
});

test("without a resonance both methods give one normal form", () => {
  const problem = polynomialHamiltonian({ hamiltonian: "(px^2 + w^2*x^2 + py^2 + y^2)/2 + px*y^2" });
  const [first, second] = ["deprit-hori", "birkhoff-gustavson"].map((method) =>
    problem.normalForm({ degree: 6, method }),
  );
  expectSame(first.inActions.toFormula(), second.inActions.toFormula());
  expect(first.inActions.size).toBe(7);
});

test("a near resonance is reported", () => {
  const form = polynomialHamiltonian({ hamiltonian: `${oscillators(1, 2.00001)} + q1^2*q2` }).normalForm({
    degree: 4,
  });
  expect(form.warnings[0]).toMatch(/nearly resonant/);
});

test.each([
  ["(p^2 + q^2)/2 + q", /linear terms/],
  ["p^2/2 + q^4", /must be an oscillator/],
  ["p^2 - q^2", /must be an oscillator/],
  [`${oscillators(1, 1)} + q1*q2`, /normal modes/],
  ["u^2 + v^2", /variables:/],
  ["p^2 + q^2 + 1/q", /negative power/],
  ["p^2 + q^2 + a q^4", /^hamiltonian, at character 15/],
])("%s is refused", (hamiltonian, message) => {
  expect(() => polynomialHamiltonian({ hamiltonian })).toThrow(message);
});
