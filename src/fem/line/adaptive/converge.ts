import { KantorError } from "../../../core/errors.js";
import type { Discretisation } from "../discretisation.js";
import type { AdaptiveMesh } from "./adaptive-mesh.js";
import { assess } from "./assessment.js";
import type { Candidate } from "./indicators.js";

/** What to solve on each mesh, and how to judge it. */
export interface Job<Solution extends { readonly candidates: readonly Candidate[] }> {
  /** Gives undefined after changing the mesh itself, to be called again. */
  solve(discretisation: Discretisation): Solution | undefined;
  /** How much the answer of each candidate changed between two meshes. */
  changes(before: Solution, after: Solution): number[];
  /** A refinement of its own that must be seen to change nothing, such as moving an open end outwards. */
  enrich?(): void;
  /** Skips the second solution, because the mesh has passed that check for a like problem. */
  readonly isChecked?: boolean;
  readonly onPoint?: () => void;
}

export interface Converged<Solution> {
  readonly solution: Solution;
  readonly discretisation: Discretisation;
  /** For each candidate, rounding aside. Where the goal could not be met, these say by how much. */
  readonly errors: number[];
  /** The part of those that the second solution showed; empty if there was none. */
  readonly changes: number[];
}

const MOST_ROUNDS = 80;
const MOST_SOLUTIONS = 200;
const MOST_CHECKS = 8;

/** Refinement stops when this many rounds have not halved the error. */
const PATIENCE = 6;

/**
 * Solves, estimates and refines until every goal is met. Every adaptive calculation on a line runs this loop.
 *
 * Where the solution is analytic in each cell, the estimates are upper bounds and one solution can be enough. Next to
 * a singular point they are less sure, so the whole mesh is refined until the answers agree, and their change is added.
 */
export function converge<Solution extends { readonly candidates: readonly Candidate[] }>(
  mesh: AdaptiveMesh,
  job: Job<Solution>,
): Converged<Solution> {
  let previous: Solution | undefined;
  let best = Infinity;
  let idleRounds = 0;
  let checks = 0;
  for (let round = 0; ; round++) {
    const discretisation = mesh.discretise(job.onPoint);
    const solution = job.solve(discretisation);
    if (!solution && round < MOST_SOLUTIONS) continue;
    if (!solution) {
      throw new KantorError(
        `the mesh did not settle in ${MOST_SOLUTIONS} rounds; give a finite domain, or a mesh`,
      );
    }
    const { candidates } = solution;
    const { errors, floors, shortfall } = assess(mesh, discretisation, candidates);
    const excess = Math.max(0, ...errors.map((error, i) => error / Math.max(candidates[i].goal, floors[i])));
    idleRounds = excess < best / 2 || excess <= 1 ? 0 : idleRounds + 1;
    best = excess <= 1 ? Infinity : Math.min(best, excess);
    if (excess > 1 && idleRounds < PATIENCE && round < MOST_ROUNDS && mesh.refine(shortfall)) continue;

    const result = (changes: number[]): Converged<Solution> => ({
      solution,
      discretisation,
      changes,
      errors: errors.map((error, i) => error + floors[i] + (changes[i] ?? 0)),
    });
    if (job.isChecked || (!mesh.hasSingularParts && !job.enrich)) return result([]);
    if (previous?.candidates.length === candidates.length) {
      const changes = job.changes(previous, solution);
      const agrees = changes.every((change, i) => change <= Math.max(candidates[i].goal, floors[i]));
      if (agrees || excess > 1 || checks >= MOST_CHECKS) return result(changes);
    } else if (checks >= MOST_CHECKS) {
      return result([]);
    }
    previous = solution;
    checks++;
    mesh.enrich();
    job.enrich?.();
  }
}
