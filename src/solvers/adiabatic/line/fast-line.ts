/** A problem on a line as the fast problem. */
import { KantorError } from "../../../core/errors.js";
import { lazy } from "../../../core/lazy.js";
import { Assembler } from "../../../fem/line/assembler.js";
import { CellRules } from "../../../fem/line/cell-rules.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import { SIDE_NAMES, SIDES } from "../../../fem/line/equation.js";
import { LineSpace } from "../../../fem/line/space.js";
import { LineSystem } from "../../../fem/line/system.js";
import { functionTolerance } from "../../accuracy.js";
import { withTailsWrittenOut } from "../../line/bound/extension.js";
import { BoundStateSearch } from "../../line/bound/solve.js";
import { type LineModel, withAutomaticMesh } from "../../line/model.js";
import type { RealValue } from "../../line/options.js";
import type { WaveFunction } from "../../line/wave-function.js";
import { working } from "../../working.js";
import type { FastProblem, FastSystem } from "../fast-problem.js";
import { hintsOf, lineSystem } from "./line-system.js";

type Wave = WaveFunction<RealValue>;

/** From level to level the mesh is planned for an error this much smaller, and every degree rises by two. */
const LEVEL_GAIN = 1e-3;
const DEGREE_STEP = 2;

/** The fast problem of a model on a line. */
export function fastLine(original: LineModel): FastProblem<Wave> {
  const model = original.mesh ? original : withTailsWrittenOut(original);
  for (const side of SIDES.filter((end) => model.equation.ends[end].kind === "open")) {
    throw new KantorError(
      `the ${SIDE_NAMES[side]} end of the fast problem depends on the energy, so its states are not orthogonal; ` +
        "close that end, or make the domain infinite",
    );
  }
  const automatic = (): FastProblem<Wave> => fastLine(withAutomaticMesh(original));
  const { mesh, equation } = model;
  if (!mesh) return { tolerance: model.tolerance, discretise: refining(model), automatic };

  const given = lazy(() => mesh.discretise(equation));
  return {
    discretise: (count) => lineSystem(model, given(), hintsOf(given().system, count), []),
    automatic,
  };
}

function refining(model: LineModel): (count: number, level: number) => FastSystem<Wave> {
  let search: BoundStateSearch | undefined;
  return (count, level) => {
    const current = level > 0 && search ? search : new BoundStateSearch(model, { count });
    search = current;
    const tolerance = Math.max(model.tolerance * LEVEL_GAIN ** (level + 0.5), functionTolerance(1e-13));
    const { discretisation, states, warnings } = working("fast states", (beat) =>
      current.solve(tolerance, beat),
    );
    if (states.length < count) {
      throw new KantorError(
        `the fast problem has only ${states.length} of the ${count} bound states asked for; ` +
          "ask for fewer, or give it a finite domain, whose box states stand for the continuum",
      );
    }
    const spacing = count > 1 ? (states[count - 1].energy - states[0].energy) / (count - 1) : 0;
    const step = spacing || states[0].confinement;
    const hints = { guess: states[Math.min(count >> 1, 10)].energy - step / 3, spacing: step };
    return lineSystem(model, raised(model, discretisation, DEGREE_STEP * level), hints, warnings);
  };
}

/** The same mesh with every degree higher. A mesh that suits the states need not suit their derivatives. */
function raised({ equation }: LineModel, discretisation: Discretisation, extra: number): Discretisation {
  if (extra === 0) return discretisation;
  const { space, assembler, pointTerms } = discretisation.system;
  const mesh = { ...space.mesh, degrees: space.mesh.degrees.map((degree) => degree + extra) };
  const rules = new CellRules(
    assembler.rules.cells.map((pieces) =>
      pieces.map((piece) => ({ ...piece, pointCount: piece.pointCount + extra })),
    ),
  );
  const richer = new Assembler(new LineSpace(mesh, space.channels, space.constraints), rules);
  return {
    ...discretisation,
    system: new LineSystem(richer, rules.sampleSmooth(equation.coefficients), pointTerms),
  };
}
