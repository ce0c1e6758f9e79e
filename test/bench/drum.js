import { elliptic } from "../../dist/src/solvers/plane/elliptic.js";
import { measure } from "./measure.js";

/** The row for the lowest states of a drum at a tolerance of 1e-9. Meshing the domain is part of the time. */
export function drumRow(problem, makeDomain, exact) {
  const { cold, warm, value } = measure(() =>
    elliptic({ domain: makeDomain(), tolerance: 1e-9 }).boundStates({ count: exact.length }),
  );
  const error = Math.max(...exact.map((energy, k) => Math.abs(value.energies[k] / energy - 1)));
  return { problem, cold, warm, error };
}
