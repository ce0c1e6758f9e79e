import { polynomialHamiltonian } from "../../../dist/src/index.js";
import { measure } from "../measure.js";

export function run() {
  const quartic = polynomialHamiltonian({ hamiltonian: "(p^2 + q^2)/2 + a*q^4" });
  const methods = ["deprit-hori", "birkhoff-gustavson"];
  const runs = methods.map((method) => measure(() => quartic.normalForm({ degree: 40, method })));
  const [first, second] = runs.map(({ value }) => value.inActions.toFormula());
  const error = Math.abs(first.sub(second).evaluateNumber({ a: 1, I: 1 }));
  return runs.map(({ cold, warm }, i) => ({
    problem: `quartic oscillator to degree 40, ${methods[i]}`,
    cold,
    warm,
    error,
  }));
}
