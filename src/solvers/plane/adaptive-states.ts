/** Eigenstates to a tolerance: solve, estimate the errors cell by cell, refine, and solve again. */
import { brief, KantorError } from "../../core/errors.js";
import { checkMemory } from "../../core/memory.js";
import { Assessment } from "../../fem/plane/adaptive/assessment.js";
import { singularCorners } from "../../fem/plane/adaptive/corners.js";
import type { GradedMesh } from "../../fem/plane/adaptive/graded-mesh.js";
import { tailsOf } from "../../fem/plane/adaptive/indicators.js";
import { type Level, levelOf } from "../../fem/plane/adaptive/level.js";
import { QUADRATURE_MARGIN, quadratureChanges } from "../../fem/plane/adaptive/quadrature-change.js";
import { energyScales, firstMesh, resolveWaves, unseenFeatures } from "../../fem/plane/adaptive/survey.js";
import type { PlaneSystem } from "../../fem/plane/assembler.js";
import { nearestRange } from "../../linalg/pencil/gaps.js";
import { SLICE } from "../../linalg/pencil/lanczos.js";
import type { StateRequest } from "../state-request.js";
import { discreteStates, type PlaneState } from "./discrete-states.js";
import { Budget, meshForEnergy, missWarning } from "./limits.js";
import { givenSystem, type PlaneModel } from "./model.js";

/** States on one discretisation. An automatic one has errors, and the mesh from which to refine further. */
export interface StateSolution {
  readonly system: PlaneSystem;
  readonly states: PlaneState[];
  readonly warnings: string[];
  readonly errors?: number[];
  readonly graded?: GradedMesh;
}

/** How to refine, where that differs from a first solution. */
export interface Refining {
  /** The mesh to start from. */
  readonly start?: GradedMesh;
  /** Refines until the estimates meet the tolerance, even below the rounding of the energies, as functions need. */
  readonly isForFunctions?: boolean;
}

/** States beyond those wanted are followed too, since refinement may bring one of them down among the wanted. */
const GUARDS = 2;

/** A guard need only be placed to this part of its distance from the wanted states. */
const GUARD_SHARE = 0.1;

/** The first mesh has about twenty unknowns for each state. */
const CELLS_PER_STATE = 0.7;

/** Functions are refined only within this part of the usual budget. */
const FUNCTION_BUDGET = 0.4;

/** The residual of the eigensolver is this part of the tolerance, within the range in which it is reliable. */
const RESIDUAL_SHARE = 1e-2;
const RESIDUAL_RANGE = [1e-13, 1e-9];

/** The relative rounding of a block that is a sum over a few hundred points. */
const BLOCK_ROUNDING = 30 * Number.EPSILON;

/** About what each state needs at the usual tolerance (measured with 200), and how often its vector is held at once. */
const UNKNOWNS_PER_STATE = 75;
const VECTOR_COPIES = 2;

const UNRESOLVED =
  "The potential could not be resolved everywhere, so states may be missing and the errors understated. " +
  "If it falls like -1/r² or faster at a point, there is no lowest state.";

/** The positions of the wanted states among those found. */
export function wantedRange(states: readonly PlaneState[], { count, near }: StateRequest): [number, number] {
  return nearestRange(
    states.map(({ energy }) => energy),
    count,
    near,
  );
}

/** What is known of the states of one level. */
interface Verdict {
  readonly assessment: Assessment;
  readonly errors: number[];
  readonly allowed: number[];
  /** The largest ratio of an error that refinement can remove to what it may be. */
  readonly excess: number;
}

function judge(
  { equation, tolerance }: PlaneModel,
  level: Level,
  states: readonly PlaneState[],
  [from, to]: [number, number],
  boxSpacing: number,
  isForFunctions: boolean,
): Verdict {
  const assessment = new Assessment(level.graded, singularCorners(equation, level.graded.mesh));
  const spread = (states[states.length - 1].energy - states[0].energy) / (states.length - 1);
  const allowed = states.map(({ energy }) => tolerance * Math.max(Math.abs(energy), spread, boxSpacing));
  const changes = quadratureChanges(level, states);
  let excess = 0;
  const errors = tailsOf(level, states).map((tails, k) => {
    const state = states[k];
    const distance = Math.max(state.energy - states[to - 1].energy, states[from].energy - state.energy);
    const reachable = isForFunctions ? allowed[k] : Math.max(allowed[k] - state.rounding, state.rounding);
    const target = Math.max(reachable, GUARD_SHARE * distance);
    const quadrature = (cell: number): number => {
      const change = Math.abs(changes[k][cell]);
      if (change === 0) return 0;
      // A change within the rounding of the block is one that no refinement removes.
      const { unknowns } = level.system.space.cells[cell];
      const block = level.system.matrix.block(cell);
      let terms = 0;
      for (let i = 0; i < unknowns.length; i++) {
        const isFree = unknowns[i] >= 0 && unknowns[i] < state.vector.length;
        if (isFree) terms += Math.abs(block[i * (unknowns.length + 1)]) * state.vector[unknowns[i]] ** 2;
      }
      return QUADRATURE_MARGIN * Math.max(0, change - BLOCK_ROUNDING * terms);
    };
    const error = assessment.add(tails, quadrature, target);
    excess = Math.max(excess, error / target);
    return error + state.rounding;
  });
  // The true state of a given number may be one that lies higher on this mesh.
  for (let k = states.length - 2; k >= 0; k--) {
    errors[k] = Math.max(errors[k], errors[k + 1] - (states[k + 1].energy - states[k].energy));
  }
  return { assessment, errors, allowed, excess };
}

/** The states of a model, on its given mesh or to its tolerance. */
export function solveStates(
  model: PlaneModel,
  request: StateRequest,
  beat: () => void,
  refining: Refining = {},
): StateSolution {
  if (!model.given) return adaptiveStates(model, request, beat, refining);
  const system = givenSystem(model, model.given, beat);
  const { spacing, floor } = energyScales(model.equation, model.mesh);
  const states = discreteStates(system, request, {
    guess: request.near ?? floor - spacing,
    spacing,
    onProgress: beat,
  });
  return { system, states, warnings: [] };
}

/** A state this many level spacings of the box below the first values of V is a ten-millionth of the box across. */
const COLLAPSED = 1e13;

function checkBoundedBelow(lowest: number, floor: number, boxSpacing: number): void {
  if (floor - lowest <= COLLAPSED * boxSpacing + Math.abs(floor)) return;
  throw new KantorError(
    `there seems to be no lowest state: the energy falls to ${brief(lowest, 2)} as the mesh is refined, as it does if the ` +
      "potential goes like -1/r² at a point; soften the potential there, or cut a hole around the point",
  );
}

/** The first mesh, fine enough for waves of the energy asked for. */
function startingMesh({ equation, mesh, hints }: PlaneModel, { count, near }: StateRequest): GradedMesh {
  const doubles = VECTOR_COPIES * UNKNOWNS_PER_STATE * count * count;
  checkMemory(`finding ${count} states`, doubles, "ask for fewer, or use near");
  const first = firstMesh(equation, mesh, CELLS_PER_STATE * (count + GUARDS), hints);
  return near === undefined ? first : meshForEnergy(equation, first, "near", near);
}

function adaptiveStates(
  model: PlaneModel,
  request: StateRequest,
  beat: () => void,
  refining: Refining,
): StateSolution {
  const { equation, tolerance } = model;
  const { isForFunctions = false } = refining;
  let graded = refining.start ?? startingMesh(model, request);
  const budget = new Budget(graded, isForFunctions ? FUNCTION_BUDGET : 1);
  const { spacing: boxSpacing, floor } = energyScales(equation, graded.mesh);
  const guarded = { ...request, count: request.count + (request.near === undefined ? 1 : 2) * GUARDS };
  const residual = Math.min(RESIDUAL_RANGE[1], Math.max(RESIDUAL_RANGE[0], RESIDUAL_SHARE * tolerance));
  let hints = { guess: request.near ?? floor, spacing: boxSpacing };

  for (;;) {
    const level = levelOf(equation, graded, beat);
    const states = discreteStates(level.system, guarded, { ...hints, tolerance: residual, onProgress: beat });
    checkBoundedBelow(states[0].energy, floor, boxSpacing);
    const [from, to] = wantedRange(states, request);
    const { assessment, errors, allowed, excess } = judge(
      model,
      level,
      states,
      [from, to],
      boxSpacing,
      isForFunctions,
    );
    const top = states[to - 1].energy;
    // Where a state could hide, the mesh is refined whatever the states in hand ask for.
    const unseen = unseenFeatures(level, top);
    const resolved = resolveWaves(equation, graded, top);
    const isResolved = unseen.length === 0 && resolved === undefined;
    assessment.suspect(unseen);
    const next = resolved ?? (excess > 1 || !isResolved ? budget.nearest(assessment, excess) : undefined);
    if (next && !next.equals(graded) && budget.allows(next)) {
      graded = next;
      // A shift among the lowest states reaches them all in the fewest steps.
      const last = Math.min(SLICE, states.length) - 1;
      const spacing = Math.max((states[last].energy - states[0].energy) / last, boxSpacing);
      hints = {
        guess: request.near ?? states[0].energy + 0.47 * (states[last].energy - states[0].energy),
        spacing,
      };
      continue;
    }

    const wanted = errors.slice(from, to);
    const missed = wanted.filter((error, k) => !(error <= allowed[from + k]));
    const subject = wanted.length === 1 ? "the energy" : `${missed.length} of ${wanted.length} energies`;
    const warnings = missed.length > 0 ? [missWarning(subject, Math.max(...missed), tolerance)] : [];
    if (!isResolved) warnings.push(UNRESOLVED);
    return { system: level.system, states: states.slice(from, to), errors: wanted, warnings, graded };
  }
}
