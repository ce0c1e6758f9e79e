/** Where a table ends, the solver puts a wall that the user never asked for. This finds the states that feel it. */
import { brief } from "../../../core/errors.js";
import { SIDES } from "../../../fem/line/equation.js";
import { type LineModel, tableDomain } from "../model.js";
import type { BoundSolution } from "./solve.js";

/** Few tables are better than this share of a state's depth, so a smaller shift is not worth a warning. */
const NOTICEABLE = 1e-6;

/**
 * A warning for each end of a tabulated potential that shifts a level, or holds one that would be free. Where a state
 * decays as exp(-κx), a wall raises it by about p y'²/2κ. Without a `solution`, only the free ones are found.
 */
export function tableEndWarnings(
  { equation: { coefficients, domain, ends } }: LineModel,
  { energies, indices }: { readonly energies: readonly number[]; readonly indices: readonly number[] },
  solution?: BoundSolution,
): string[] {
  const range = tableDomain(coefficients.sources.potential);
  return SIDES.flatMap((side) => {
    const end = domain[side];
    const isOrigin = end === 0 && side === 0;
    if (range?.[side] !== end || !Number.isFinite(end) || isOrigin || ends[side].kind !== "principal") {
      return [];
    }
    const { potential, stiffness, weight } = coefficients.probe([end]);
    const space = solution?.discretisation.system.space;
    const reachesEnd = space?.mesh.nodes[side * space.cellCount] === end;
    const first = energies.findIndex((energy, i) => {
      const depth = potential.re[0] - energy;
      if (depth <= 0) return true;
      if (!solution || !space || !reachesEnd) return false;
      const [slope] = space.evaluate(solution.states[i].vector, end, true);
      const kappa = Math.sqrt((depth * weight[0]) / stiffness[0]);
      return (stiffness[0] * slope ** 2) / (2 * kappa) > NOTICEABLE * depth;
    });
    if (first < 0) return [];
    return (
      `From state ${indices[first]} up, levels depend on the wall at the table's end, ${brief(end)}; those above ` +
      `${brief(potential.re[0])} are bound by it alone. Give tabulated a ${side === 0 ? "core" : "tail"}, ` +
      `or if the wall is meant, say ${side === 0 ? "left" : "right"}: "dirichlet".`
    );
  });
}
