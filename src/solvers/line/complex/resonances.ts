import { Complex, type ComplexLike } from "../../../core/complex.js";
import { brief, KantorError } from "../../../core/errors.js";
import { checkOptions, checkPositive, checkFromTo } from "../../../core/options.js";
import { measure } from "../../../fem/line/measure.js";
import { functionTolerance } from "../../accuracy.js";
import { readStarts } from "../../complex-energies.js";
import { working } from "../../working.js";
import { levelGoal, missWarnings } from "../accuracy.js";
import { type LineModel, withAutomaticMesh } from "../model.js";
import type { RealValue } from "../options.js";
import { OpenProblem } from "../scattering/open-problem.js";
import { type ComplexLevel, ComplexLevels } from "./complex-levels.js";
import { isPole, poleNear } from "./newton.js";
import { roughPoles } from "./pole-search.js";

/** Which resonances are wanted: give `near`, or `from` and `to`. */
export interface ResonanceOptions {
  /** A start for each resonance, real or complex. */
  readonly near?: ComplexLike | readonly ComplexLike[];
  /** Searches from this Re E. Resonances that are narrower than their spacing are all found; broad ones may not be. */
  readonly from?: number;
  /** The Re E at which that search ends. */
  readonly to?: number;
  /** In a search, the largest full width that is of interest; by default the length of the range. */
  readonly widest?: number;
}

/** A pole from a search whose error is this part of its width or more moves with the end of the mesh, and is not real. */
const UNSTABLE = 1e-2;

/** The pole that Newton's iteration reaches from a start, to a tolerance in the energy form. */
function poleFrom(
  model: LineModel,
  start: Complex,
  tolerance: number,
  beat: () => void,
): { level: ComplexLevel; scale: number; warnings: string[] } {
  const problem = new OpenProblem(model, start.re + Math.abs(start.im), beat);
  problem.prepare([start.re, start.re + Math.abs(start.im)], tolerance);
  let latest = start;
  const { solution, discretisation, errors } = problem.solve({
    solve(current) {
      const state = poleNear(current, problem.exteriors, latest);
      beat();
      if (!isPole(state)) return { state, scale: 0, candidates: [] };
      const { energy, vector, rounding } = state;
      latest = energy;
      if (problem.cover(energy.re + Math.abs(energy.im))) return undefined;
      const parts = measure(current.system, vector.subarray(0, current.system.space.size));
      const scale = Math.max(energy.abs(), parts.confinement / parts.mass);
      const goal = levelGoal(model, tolerance, scale, rounding);
      return { state, scale, candidates: [{ vector, energy: energy.abs(), goal }] };
    },
    changes: (before, after) =>
      after.candidates.map(() =>
        Math.max(
          0,
          after.state.energy.sub(before.state.energy).abs() -
            after.state.rounding -
            (tolerance < model.tolerance ? model.tolerance * after.scale : 0),
        ),
      ),
    onPoint: beat,
  });
  const { state, scale } = solution;
  if (!isPole(state)) {
    return {
      level: { ...state, energy: new Complex(NaN, NaN), discretisation, error: Infinity },
      scale,
      warnings: problem.warnings,
    };
  }
  return {
    level: { ...state, discretisation, error: model.mesh ? undefined : errors[0] + state.rounding },
    scale,
    warnings: problem.warnings,
  };
}

function startsOf(model: LineModel, options: ResonanceOptions, beat: () => void): Complex[] {
  const { near, widest } = options;
  if ((near === undefined) === (options.from === undefined && options.to === undefined)) {
    throw new KantorError(
      "resonances needs either near, a list of starting energies, or from and to, a range to search",
    );
  }
  if (near !== undefined) {
    if (widest !== undefined) {
      throw new KantorError(
        "widest applies to a search; give from and to in place of near, or leave widest out",
      );
    }
    return readStarts(near);
  }
  const [from, to] = checkFromTo(options);
  const width = checkPositive("widest", widest ?? to - from);
  const problem = new OpenProblem(model, to, beat);
  problem.prepare([(from + to) / 2, to]);
  const lowest = Math.min(...problem.thresholds);
  return roughPoles(problem, Math.max(from, Math.min(lowest, to)), to, { onProgress: beat }).filter(
    ({ re, im }) => re > lowest && -2 * im <= width,
  );
}

/** The poles of S that `options` asks for. */
export function findResonances<Value extends RealValue>(
  model: LineModel,
  options: ResonanceOptions,
): ComplexLevels<Value> {
  checkOptions("resonances", options, ["near", "from", "to", "widest"]);
  const isSearch = options.near === undefined;
  const found = working("resonances", (beat) =>
    startsOf(model, options, beat)
      .map((start) => ({ start, ...poleFrom(model, start, model.tolerance, beat) }))
      .filter(
        ({ start, level: { energy, error = 0 }, scale }) =>
          !isSearch || error + energy.sub(start).abs() < UNSTABLE * Math.abs(start.im) + 1e-6 * scale,
      ),
  );
  const levels = found.map(({ level }) => level);
  const poles = found.filter(({ level }) => isPole(level));
  const named = (start: Complex): string =>
    start.im === 0
      ? brief(start.re)
      : `${brief(start.re)} ${start.im < 0 ? "-" : "+"} ${brief(Math.abs(start.im))}i`;
  const repeats = poles.filter(({ level }, i) =>
    poles
      .slice(0, i)
      .some(
        (other) => other.level.energy.sub(level.energy).abs() <= 10 * ((level.error ?? 0) + level.rounding),
      ),
  );
  const warnings = [
    ...new Set(found.flatMap((pole) => pole.warnings)),
    ...found
      .filter(({ level }) => !isPole(level))
      .map(
        ({ start }) =>
          `Newton's iteration reached no pole from ${named(start)}, so that energy is NaN. Start nearer, or search with from and to.`,
      ),
    ...repeats.map(({ start }) => `The start ${named(start)} led to the same pole as an earlier one.`),
    ...(isSearch && found.length === 0
      ? ["No resonance was found in that range. A broad one may need a complex start in near."]
      : []),
    ...(model.mesh
      ? []
      : missWarnings(
          "the resonance energy",
          poles.map(({ level }) => level.error ?? 0),
          poles.map(({ scale }) => model.tolerance * scale),
          model.tolerance,
        )),
  ];
  const again = (other: LineModel, tolerance: number, label: string): ComplexLevel[] =>
    working(label, (beat) =>
      levels.map((level) => (isPole(level) ? poleFrom(other, level.energy, tolerance, beat).level : level)),
    );
  const automatic = withAutomaticMesh(model);
  return new ComplexLevels(levels, warnings, {
    automatic: () =>
      again(automatic, automatic.tolerance, "error estimates").map((level) =>
        isPole(level) ? level : { ...level, energy: new Complex(Infinity) },
      ),
    refined: () => (model.mesh ? levels : again(model, functionTolerance(model.tolerance), "wave functions")),
  });
}
