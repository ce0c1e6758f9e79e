import type { Matrix } from "ml-matrix";
import { KantorError } from "../../../core/errors.js";
import { AdaptiveMesh } from "../../../fem/line/adaptive/adaptive-mesh.js";
import { converge } from "../../../fem/line/adaptive/converge.js";
import { Survey } from "../../../fem/line/adaptive/survey.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import type { LineEquation } from "../../../fem/line/equation.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import { withWorkspace } from "../../../linalg/workspace.js";
import { withTailsWrittenOut } from "../bound/extension.js";
import type { LineModel } from "../model.js";
import { solveInterior } from "./interior.js";

/** G at the right end: the Schur complement of A - E B on the last node. */
export function robinMatrixAt(original: LineModel, energy: number): Matrix {
  const { domain, ends } = original.equation;
  if (
    !Number.isFinite(domain[1]) ||
    ends[0].kind === "periodic" ||
    (original.mesh && ends[0].kind === "open")
  ) {
    throw new KantorError("robinMatrix needs a finite right end, and a left end that is closed");
  }
  const model = withTailsWrittenOut({ ...original, beyond: [original.beyond[0], undefined] });
  const equation: LineEquation = { ...model.equation, ends: [model.equation.ends[0], { kind: "open" }] };
  const solve = (discretisation: Discretisation) => {
    const { matrix, space } = discretisation.system;
    if (matrix.isComplex) throw new KantorError("robinMatrix needs real coefficients, but these are complex");
    const { interior, vectors } = withWorkspace(() => {
      const solved = solveInterior(discretisation, [1], energy);
      const judged = model.mesh ? [] : solved.combine(ComplexMatrix.identity(space.channels));
      return { interior: solved.interior, vectors: judged };
    });
    const goal = model.tolerance * Math.max(interior.values.maxAbs(), 1 / interior.impedances[0]);
    return { interior, candidates: vectors.map((vector) => ({ vector, energy, goal })) };
  };

  const adaptively = (): ReturnType<typeof solve> => {
    const mesh = new AdaptiveMesh(new Survey(equation, energy), model.tolerance);
    mesh.cover(energy);
    return converge(mesh, {
      solve,
      changes: (before, after) =>
        after.candidates.map(() => after.interior.values.sub(before.interior.values).maxAbs()),
    }).solution;
  };
  const { values, fluxes } = (model.mesh ? solve(model.mesh.discretise(equation)) : adaptively()).interior;
  return fluxes.mul(values.inverse()).real();
}
