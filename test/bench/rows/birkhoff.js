import { polynomialHamiltonian } from "../../../dist/src/index.js";
import { measure } from "../measure.js";

function normalForm(method) {
  const quartic = polynomialHamiltonian({ hamiltonian: "(p^2 + q^2)/2 + a*q^4" });
  return quartic.normalForm({ degree: 40, method }).inActions.toFormula();
}

function run() {
  const { value, ...figures } = measure(() => normalForm("deprit-hori"));
  const difference = value.sub(normalForm("birkhoff-gustavson"));
  return { ...figures, error: Math.abs(difference.evaluate({ a: 1, I: 1 })) };
}

export const cases = [{ problem: "quartic normal form to degree 40", goal: 0, run }];
