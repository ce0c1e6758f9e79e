import { checkMemory } from "../../../core/memory.js";
import { AdaptiveMesh } from "../../../fem/line/adaptive/adaptive-mesh.js";
import { converge } from "../../../fem/line/adaptive/converge.js";
import type { Candidate } from "../../../fem/line/adaptive/indicators.js";
import { Survey } from "../../../fem/line/adaptive/survey.js";
import type { Discretisation, GivenMesh } from "../../../fem/line/discretisation.js";
import type { SpectrumHints } from "../../../linalg/pencil/spectrum.js";
import { shortageWarning, type StateRequest } from "../../state-request.js";
import { missWarnings } from "../accuracy.js";
import type { Exterior } from "../exterior/exterior.js";
import { finiteExteriors } from "../exterior/finite-end.js";
import { endWarnings, type LineModel } from "../model.js";
import { type DiscreteState, discreteStates } from "./discrete-states.js";
import { withTailsWrittenOut } from "./extension.js";
import { hintsFor, landscapeOf } from "./spectrum-hints.js";

/** Bound states with the discretisation that they live on. */
export interface BoundSolution {
  readonly discretisation: Discretisation;
  readonly domain: readonly [number, number];
  readonly exteriors: readonly Exterior[];
  readonly states: readonly DiscreteState[];
  /** Where the continuous spectrum begins; Infinity if there is none. */
  readonly threshold: number;
  /** Absent on a given mesh. */
  readonly errors?: number[];
  readonly warnings: string[];
}

/** The part of the tolerance that the mesh may use up; rounding has the rest. */
const MESH_SHARE = 0.5;

/** The eigensolver's residual is this part of the tolerance: in a cluster it limits the energies to first order. */
const RESIDUAL_SHARE = 1e-2;

/** Where the semiclassical count runs out below a threshold, the first mesh reaches this many core energies below it. */
const FIRST_BINDING = 0.05;

/** No mesh resolves a half wave with fewer unknowns. */
const UNKNOWNS_PER_STATE = 2;

/** Just below a threshold: any closer, and rounding would decide whether a level is bound. */
export function justBelow(threshold: number, energyUnit: number): number {
  return threshold === Infinity
    ? Infinity
    : threshold - 64 * Number.EPSILON * Math.abs(threshold) - 1e-24 * energyUnit;
}

/**
 * The errors of levels that may change places. A level is an upper bound, and a higher one may truly lie below it by that
 * one's error. For the first state that was not computed, that error is taken as the goal that the mesh is planned for.
 */
function withCrossings(
  states: readonly DiscreteState[],
  errors: readonly number[],
  candidates: readonly Candidate[],
): number[] {
  const last = states.length - 1;
  if (last < 0) return [];
  let lowest = states[last].energy + states[last].clearance - candidates[last].goal;
  const crossed = [...errors];
  for (let i = last; i >= 0; i--) {
    crossed[i] = Math.max(errors[i], states[i].energy - lowest);
    lowest = Math.min(lowest, states[i].energy - errors[i]);
  }
  return crossed;
}

/** The states of a given mesh. */
function solveOnMesh(
  model: LineModel,
  mesh: GivenMesh,
  request: StateRequest,
  onProgress: () => void,
): BoundSolution {
  const { equation } = model;
  const discretisation = mesh.discretise(equation, [], onProgress);
  const exteriors = finiteExteriors(model);
  const limits = equation.domain.every(Number.isFinite) ? [] : new Survey(equation).thresholds;
  const threshold = Math.min(
    ...limits,
    ...exteriors.flatMap(({ thresholds }) => thresholds.map(({ re }) => re)),
  );
  const ceiling = justBelow(Math.min(threshold, ...exteriors.map((exterior) => exterior.ceiling)), 0);
  const hints = { ...hintsFor(landscapeOf(discretisation.system), request, ceiling), onProgress };
  const { states } = discreteStates(discretisation, exteriors, request, hints, ceiling);

  const isShort = states.length < request.count;
  const isMeshAtFault =
    limits.length > 0 ||
    states.length === discretisation.system.space.size ||
    ceiling < justBelow(threshold, 0);
  const meshWarning = `This mesh holds only ${states.length} of the ${request.count} bound states asked for. If more exist, refine or lengthen it, or leave it to the solver.`;
  const shortage =
    isShort && isMeshAtFault ? [meshWarning] : shortageWarning(states.length, request, threshold);
  return {
    discretisation,
    domain: equation.domain,
    exteriors,
    states,
    threshold,
    warnings: [...exteriors.flatMap(({ warnings }) => warnings), ...shortage],
  };
}

/** Finds states on a mesh that it refines, and can go on to refine further. */
export class BoundStateSearch {
  private readonly survey: Survey;
  private readonly mesh: AdaptiveMesh;
  private readonly exteriors: Exterior[];
  /** Where the functions are defined: with tails written out, and beyond any infinite wall. */
  private readonly domain: readonly [number, number];
  private readonly threshold: number;
  private readonly ceiling: number;
  private readonly fixedWarnings: string[];
  private readonly hints: SpectrumHints;
  /** The number of states that the mesh is planned for. */
  private planned: number;
  private latest: readonly DiscreteState[] = [];

  constructor(
    private readonly model: LineModel,
    private readonly request: StateRequest,
  ) {
    const extended = withTailsWrittenOut(model);
    this.exteriors = finiteExteriors(extended);
    this.domain = extended.equation.domain;
    this.survey = new Survey(extended.equation);
    this.mesh = new AdaptiveMesh(this.survey, model.tolerance);
    this.threshold = Math.min(...this.survey.thresholds);
    this.ceiling = justBelow(this.threshold, this.survey.core.energy);
    this.hints = hintsFor(this.survey.landscape, request, this.ceiling);
    const below =
      request.near === undefined ? 0 : this.survey.landscape.countBelow(Math.min(request.near, this.ceiling));
    this.planned = below + request.count + 0.5;
    this.fixedWarnings = [
      ...endWarnings(this.survey.ends),
      ...finiteExteriors(model).flatMap(({ warnings }) => warnings),
    ];
  }

  /** The states with a relative error of `tolerance` in the energy form. */
  solve(tolerance: number, onProgress: () => void): BoundSolution {
    const { mesh } = this;
    this.checkStatesFit();
    mesh.tolerance = tolerance;
    mesh.cover(this.firstEnergy());
    const { solution, discretisation, errors } = converge(mesh, {
      solve: (current) => this.solveOnce(current, tolerance, onProgress),
      changes: (before, after) =>
        after.states.map(({ energy, rounding }, i) =>
          Math.max(0, Math.abs(energy - before.states[i].energy) - rounding),
        ),
      onPoint: onProgress,
    });

    const totals = withCrossings(solution.states, errors, solution.candidates).map(
      (error, i) => error + solution.states[i].rounding,
    );
    const states = solution.states.filter(({ energy }, i) => this.threshold - energy > totals[i]);
    const allowed = states.map(
      ({ confinement, magnitude }) => this.model.tolerance * Math.max(confinement, magnitude / 2),
    );
    const warnings = [
      ...this.fixedWarnings,
      ...shortageWarning(states.length, this.request, this.threshold),
      ...missWarnings("the energy", totals.slice(0, states.length), allowed, this.model.tolerance),
    ];
    return {
      discretisation,
      domain: this.domain,
      exteriors: this.exteriors,
      states,
      threshold: this.threshold,
      errors: totals.slice(0, states.length),
      warnings,
    };
  }

  /** Refuses before any mesh is made. Below a threshold there may be far fewer states than were asked for. */
  private checkStatesFit(): void {
    const existing = this.ceiling < Infinity ? this.survey.landscape.countBelow(this.ceiling) : Infinity;
    const [count, highest] = [this.request.count, this.planned].map((wanted) => Math.min(wanted, existing));
    checkMemory(
      `finding ${this.request.count} states by finite elements`,
      count * highest * UNKNOWNS_PER_STATE,
      "ask for fewer states, or take them in groups with near",
    );
  }

  /** The mesh that reaches the threshold itself is long, and is needed only if states turn out to be missing. */
  private firstEnergy(): number {
    const { landscape, core } = this.survey;
    const energies = [0, 0.7].map((fewer) => landscape.energyFor(this.planned - fewer, this.ceiling));
    return energies.find((energy) => energy < this.ceiling) ?? this.ceiling - FIRST_BINDING * core.energy;
  }

  private solveOnce(
    discretisation: Discretisation,
    tolerance: number,
    onProgress: () => void,
  ): { states: DiscreteState[]; candidates: Candidate[] } | undefined {
    const { request, ceiling, mesh, survey } = this;
    const hints = {
      ...this.hints,
      tolerance: Math.min(1e-9, Math.max(1e-13, RESIDUAL_SHARE * tolerance)),
      onProgress,
    };
    const middle = this.latest[Math.min(this.latest.length >> 1, 10)];
    const guess = request.near === undefined && middle ? middle.energy - hints.spacing / 3 : hints.guess;
    const { states, available } = discreteStates(
      discretisation,
      this.exteriors,
      request,
      { ...hints, guess },
      ceiling,
    );
    this.latest = states;

    // States above the planned energy may be poorly resolved, or be missing. Their energies are upper bounds.
    const top = states.at(-1);
    const isShort =
      states.length < request.count
        ? available < request.count
        : request.near !== undefined && top?.index === available - 1;
    const needed = isShort || !top ? ceiling : top.energy;
    while (needed > mesh.energy && (needed < Infinity || available < request.count)) {
      this.planned = 1.5 * this.planned + 1;
      if (mesh.cover(Math.min(needed, survey.landscape.energyFor(this.planned, ceiling)))) return undefined;
    }

    const candidates = states.map(({ energy, vector, confinement, rounding }) => {
      const goal = MESH_SHARE * tolerance * Math.max(Math.abs(energy), confinement);
      // Refining for the functions' sake goes on below the rounding of the energy.
      return { energy, vector, goal: tolerance < this.model.tolerance ? goal : Math.max(goal, rounding / 4) };
    });
    return { states, candidates };
  }
}

/** Solves once, and gives a way to solve again to a tighter tolerance in the energy form. On a given mesh the two are the same. */
export function solveBoundStates(
  model: LineModel,
  request: StateRequest,
  onProgress: () => void,
): { solution: BoundSolution; refined: (tolerance: number, onProgress: () => void) => BoundSolution } {
  if (model.mesh) {
    const solution = solveOnMesh(model, model.mesh, request, onProgress);
    return { solution, refined: () => solution };
  }
  const search = new BoundStateSearch(model, request);
  return {
    solution: search.solve(model.tolerance, onProgress),
    refined: (tolerance, report) => search.solve(tolerance, report),
  };
}
