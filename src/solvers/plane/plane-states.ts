import { brief, KantorError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { checkOptions } from "../../core/options.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { Result } from "../../display/result.js";
import { type Table, table } from "../../display/table.js";
import type { PlaneSystem } from "../../fem/plane/assembler.js";
import { peakValues } from "../../fem/plane/evaluation.js";
import type { PlaneMesh } from "../../fem/plane/mesh/mesh.js";
import { functionTolerance } from "../accuracy.js";
import { type BoundStateOptions, meshErrors, readStateRequest, type StateRequest } from "../state-request.js";
import { working } from "../working.js";
import { solveStates, type StateSolution, wantedRange } from "./adaptive-states.js";
import type { PlaneState } from "./discrete-states.js";
import { type PlaneModel, withAutomaticMesh } from "./model.js";
import { bareMesh, fieldPanel, meshPanel } from "./pictures.js";
import { type PlaneFunction, planeFunction } from "./plane-function.js";
import { classify, type Group, readSymmetry, type Symmetry } from "./symmetry.js";

/** Which bound states are wanted. */
export interface PlaneStateOptions extends BoundStateOptions {
  /** Labels the states by this symmetry, and gives each member of a multiplet a definite one. */
  readonly symmetry?: Symmetry;
}

/** With a symmetry, so many more states are found, since only a whole multiplet can be sorted by it. */
const PARTNERS = 3;

/** On a given mesh, states are combined only if their energies agree to this. */
const EXACTLY_DEGENERATE = 1e-10;

/** The gallery shows the mesh and at most this many states, each on a grid of so many points a side. */
const MOST_DRAWN = 11;
const GALLERY_SAMPLES = 61;

/** A level below this share of the largest is zero but for rounding, as the lowest between Neumann walls is. */
const ROUNDING = 1e-11;

/** The wanted states of a solution, with the sign and the symmetry of their functions settled. */
interface Selection {
  readonly system: PlaneSystem;
  readonly states: PlaneState[];
  readonly labels?: string[];
}

/** The bound states of a problem in the plane. */
export class PlaneStates extends Result {
  /** Ascending, with a multiple level repeated. */
  readonly energies: number[];
  /** For each state, how many lie below it. */
  readonly indices: number[];
  /** With `symmetry`, the label of each state, such as "even" or "A1". */
  readonly labels?: string[];
  /** The size of the algebraic problem that was solved. */
  readonly unknowns: number;
  readonly warnings: string[];
  readonly #selection: Selection;
  readonly #errors: () => number[];
  readonly #functions: () => PlaneFunction[];

  constructor(model: PlaneModel, options: PlaneStateOptions) {
    super();
    checkOptions("boundStates", options, ["count", "near", "symmetry"]);
    if (model.conditions.some(({ value, flux }) => value ?? flux)) {
      throw new KantorError("boundStates needs a boundary without value and flux, which serve only solve");
    }
    const { count, near } = readStateRequest(options);
    const group = options.symmetry === undefined ? undefined : readSymmetry(options.symmetry);
    const request = { count: count + (group ? PARTNERS : 0), near };
    const solution = working("bound states", (beat) => solveStates(model, request, beat));
    const [from, to] = wantedRange(solution.states, { count, near });
    const selection = select(solution, group, from, to);

    this.#selection = selection;
    this.energies = selection.states.map(({ energy }) => energy);
    this.indices = selection.states.map(({ index }) => index);
    this.labels = selection.labels;
    this.unknowns = solution.system.space.size;
    this.warnings = [...model.domain.warnings, ...solution.warnings];
    if (to - from < count) {
      this.warnings.push(
        `The mesh has only ${this.unknowns} unknowns, so ${to - from} of ${count} states were found. Refine it.`,
      );
    }
    if (this.labels?.includes("?")) {
      this.warnings.push(
        `The states labelled "?" have no definite symmetry ${group?.name}. Check that the problem has it, about the centre and axes used.`,
      );
    }
    const automatic = (wanted: StateRequest): StateSolution =>
      working("error estimates", (beat) => solveStates(withAutomaticMesh(model), wanted, beat));
    this.#errors = lazy(
      () => solution.errors?.slice(from, to) ?? meshErrors(selection.states, { count, near }, automatic),
    );
    this.#functions = lazy(() => {
      if (model.given) return functionsOf(selection);
      const finerModel = withAutomaticMesh(model, functionTolerance(model.tolerance));
      const refining = { start: solution.graded, isForFunctions: true };
      const finer = working("wave functions", (beat) => solveStates(finerModel, request, beat, refining));
      // Where two states are equally near, the finer mesh may choose the other.
      const isSame = finer.states[0].index === solution.states[0].index;
      const chosen = isSame ? select({ ...finer, errors: solution.errors }, group, from, to) : selection;
      return functionsOf(chosen);
    });
  }

  /** Absolute errors of the energies. On a given mesh they are found when first read, by solving to a tolerance. */
  get errors(): number[] {
    return this.#errors();
  }

  /**
   * The wave functions, with ∫ w u² = 1 and the value of largest size positive. With a tolerance, the mesh is refined
   * for them when they are first read.
   */
  get functions(): PlaneFunction[] {
    return this.#functions();
  }

  /** The mesh on which the energies were found. */
  get mesh(): PlaneMesh {
    return bareMesh(this.#selection.system.space.mesh);
  }

  table(): Table {
    const columns = {
      state: this.indices,
      ...(this.labels && { symmetry: this.labels }),
      energy: this.energies,
    };
    return table(columns, { errors: { energy: this.errors } });
  }

  /** The mesh, and a gallery of the first states: red is positive, blue negative. */
  plot(): Plot {
    const { system, states, labels } = this.#selection;
    const { mesh } = system.space;
    const noise = ROUNDING * Math.max(...this.energies.map(Math.abs));
    const modes = functionsOf({ system, states: states.slice(0, MOST_DRAWN) }).map((f, k) => {
      const panel = fieldPanel(mesh, f, { samples: GALLERY_SAMPLES });
      const energy = Math.abs(this.energies[k]) < noise ? 0 : this.energies[k];
      const title = `${this.indices[k]}${labels ? ` (${labels[k]})` : ""}: E = ${brief(energy)}`;
      return { ...panel, title, legend: false, heatmap: { ...panel.heatmap, scale: "diverging" as const } };
    });
    return plot({ panels: [meshPanel(mesh), ...modes], columns: 3 });
  }
}

function select(
  { system, states, errors }: StateSolution,
  group: Group | undefined,
  from: number,
  to: number,
): Selection {
  if (!group) return { system, states: states.slice(from, to) };
  const widths =
    errors ?? states.map(({ energy, rounding }) => rounding + EXACTLY_DEGENERATE * Math.abs(energy));
  const sorted = classify(system, group, states, widths);
  return { system, states: sorted.states.slice(from, to), labels: sorted.labels.slice(from, to) };
}

function functionsOf({ system: { space }, states }: Selection): PlaneFunction[] {
  const vectors = states.map(({ vector }) => vector);
  const peaks = peakValues(space, vectors);
  return vectors.map((vector, k) =>
    planeFunction(space, [peaks[k] < 0 ? vector.map((entry) => -entry) : vector]),
  );
}
