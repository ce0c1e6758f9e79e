import { Complex } from "../../../core/complex.js";
import { brief, KantorError } from "../../../core/errors.js";
import { AdaptiveMesh } from "../../../fem/line/adaptive/adaptive-mesh.js";
import { Survey } from "../../../fem/line/adaptive/survey.js";
import { functionTolerance } from "../../accuracy.js";
import { openTerms } from "../exterior/exterior.js";
import { finiteExteriors } from "../exterior/finite-end.js";
import type { LineModel } from "../model.js";
import { withSpectrum } from "./discrete-states.js";
import { withTailsWrittenOut } from "./extension.js";
import { justBelow } from "./solve.js";

/** The number of levels below an energy, by inertia. An automatic mesh is planned far finer than any level needs. */
export function countBelow(original: LineModel, energy: number): number {
  const model = original.mesh ? original : withTailsWrittenOut(original);
  const exteriors = finiteExteriors(model);
  const survey = model.mesh ? undefined : new Survey(model.equation);
  const threshold = Math.min(...(survey?.thresholds ?? []), ...exteriors.map(({ ceiling }) => ceiling));
  if (energy > threshold) {
    throw new KantorError(
      `countBelow counts bound states, but ${energy} lies in the continuum, which begins at ${brief(threshold)}`,
    );
  }
  const level = Math.min(energy, justBelow(threshold, survey?.core.energy ?? 0));

  const mesh = survey && new AdaptiveMesh(survey, functionTolerance(model.tolerance));
  mesh?.cover(level);
  const discretisation =
    mesh?.discretise() ?? (model.mesh as NonNullable<LineModel["mesh"]>).discretise(model.equation);
  const terms = openTerms(discretisation, exteriors, new Complex(level), -Infinity);
  if (!terms) {
    throw new KantorError(
      `an end has no decaying solution at ${energy}, so there is nothing to count; lower the energy`,
    );
  }
  return withSpectrum(discretisation, terms, { guess: level, spacing: 1 }, (spectrum) =>
    spectrum.countBelow(level),
  );
}
