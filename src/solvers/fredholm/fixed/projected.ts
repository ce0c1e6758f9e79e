import { Complex } from "../../../core/complex.js";
import { cubicSplines } from "../../../spline-projection/basis.js";
import {
  type SplineEquation,
  splineEquation,
  splineEquation2d,
} from "../../../spline-projection/equation.js";
import type { Definition, Formula } from "../definition.js";
import type { IntegralMethod } from "../methods.js";
import type { Discretisation } from "./discretisation.js";

/** `collocation` and `galerkin`: the equation on cubic splines, or on their products. */
export function projectedDiscretisation(
  { kernel, axes }: Definition,
  method: IntegralMethod,
): Discretisation {
  const bases = axes.map(({ from, to, scale }, k) =>
    cubicSplines({ nodes: method.countOn(k), domain: [from, to], scale }),
  );
  const { name, quadrature } = method;
  const shared = { kernel, quadrature, method: name === "galerkin" ? name : ("collocation" as const) };
  const equation: SplineEquation<Formula, Formula> =
    bases.length === 1
      ? splineEquation({ basis: bases[0], ...shared })
      : splineEquation2d({ bases: [bases[0], bases[1]], ...shared });
  return {
    unknowns: bases.reduce((product, basis) => product * basis.size, 1),
    solve: (g) => {
      const spline = equation.solve(g);
      return (s) => spline(...s);
    },
    modes: (count) =>
      equation
        .eigenpairs({ count })
        .map(({ value, re, im }) => ({ value, f: (s) => new Complex(re(...s), im(...s)) })),
  };
}
