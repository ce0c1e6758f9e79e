import { brief, KantorError } from "../../../core/errors.js";
import { checkInteger, checkOptions } from "../../../core/options.js";
import { AdaptiveMesh } from "../../../fem/line/adaptive/adaptive-mesh.js";
import { converge } from "../../../fem/line/adaptive/converge.js";
import { Survey } from "../../../fem/line/adaptive/survey.js";
import { measure } from "../../../fem/line/measure.js";
import { functionTolerance } from "../../accuracy.js";
import { working } from "../../working.js";
import { levelGoal, missWarnings } from "../accuracy.js";
import { endWarnings, type LineModel, withAutomaticMesh } from "../model.js";
import type { RealValue } from "../options.js";
import { type ComplexLevel, ComplexLevels } from "./complex-levels.js";
import { lowestStates, type Search } from "./lowest-states.js";

/** How many eigenvalues are wanted. */
export interface EigenvalueOptions {
  /** Those with the lowest real parts; by default 1. */
  readonly count?: number;
}

/** Under a threshold, the first mesh reaches states that are bound by this part of the problem's own energy. */
const SHALLOWEST = 1e-4;

function solve(
  model: LineModel,
  count: number,
  tolerance: number,
  beat: () => void,
): { levels: ComplexLevel[]; warnings: string[] } {
  const { equation, mesh: givenMesh } = model;
  if (equation.ends.some(({ kind }) => kind === "open")) {
    throw new KantorError("eigenvalues needs closed ends; with an open end use resonances({ near })");
  }
  if (givenMesh) {
    const discretisation = givenMesh.discretise(equation, [], beat);
    const levels = lowestStates(discretisation, count, Infinity, model.tolerance, beat).states.map(
      (state) => ({
        ...state,
        discretisation,
      }),
    );
    return {
      levels,
      warnings:
        levels.length < count
          ? [`This mesh holds only ${levels.length} of the ${count} eigenvalues asked for; refine it.`]
          : [],
    };
  }

  const survey = new Survey(equation);
  const threshold = Math.min(...survey.thresholds);
  const ceiling = threshold - SHALLOWEST * survey.core.energy;
  // A state with a large imaginary energy can live where a real wave would have died out, so no finite end is cut.
  const mesh = new AdaptiveMesh(
    survey,
    tolerance,
    survey.equation.domain.filter(
      (end, side) => Number.isFinite(end) && survey.ends[side].kind !== "decaying",
    ),
  );
  mesh.cover(survey.landscape.energyFor(count + 1, ceiling));
  let known: Search | undefined;
  const { solution, discretisation, errors } = converge(mesh, {
    solve(current) {
      const search = lowestStates(current, count, ceiling, model.tolerance, beat, known);
      const { states } = search;
      if (mesh.cover(Math.max(...states.map(({ energy }) => energy.re)))) return undefined;
      // Only a mesh that reaches the ceiling has seen every state.
      known = ceiling < Infinity && mesh.energy >= ceiling ? search : undefined;
      const scales = states.map(({ energy, vector }) => {
        const parts = measure(current.system, vector.subarray(0, current.system.space.size));
        return Math.max(energy.abs(), parts.confinement / parts.mass || 0);
      });
      const candidates = states.map(({ energy, vector, rounding }, i) => ({
        vector,
        energy: energy.abs(),
        goal: levelGoal(model, tolerance, scales[i], rounding),
      }));
      return { states, scales, candidates };
    },
    changes: (before, after) =>
      after.states.map(({ energy, rounding }, i) =>
        Math.max(0, energy.sub(before.states[i].energy).abs() - rounding),
      ),
    onPoint: beat,
  });
  const levels = solution.states.map((state, i) => ({
    ...state,
    discretisation,
    error: errors[i] + state.rounding,
  }));
  const shortage = `Only ${levels.length} of the ${count} eigenvalues asked for have a real part clearly below the threshold ${brief(threshold)}. To see others, give a finite domain.`;
  const warnings = [
    ...endWarnings(survey.ends),
    ...(levels.length < count ? [shortage] : []),
    ...missWarnings(
      "the energy",
      levels.map(({ error }) => error),
      solution.scales.map((scale) => model.tolerance * scale),
      model.tolerance,
    ),
  ];
  return { levels, warnings };
}

/** The eigenvalues of lowest real part, for a problem with closed ends. */
export function findEigenvalues<Value extends RealValue>(
  model: LineModel,
  options: EigenvalueOptions,
): ComplexLevels<Value> {
  checkOptions("eigenvalues", options, ["count"]);
  const count = checkInteger("count", options.count ?? 1);
  const run = (label: string, other: LineModel, tolerance = other.tolerance): ReturnType<typeof solve> =>
    working(label, (beat) => solve(other, count, tolerance, beat));
  const { levels, warnings } = run("eigenvalues", model);
  return new ComplexLevels(levels, warnings, {
    automatic: () => run("error estimates", withAutomaticMesh(model)).levels,
    refined: () =>
      model.mesh ? levels : run("wave functions", model, functionTolerance(model.tolerance)).levels,
  });
}
