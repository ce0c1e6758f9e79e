import { brief } from "../../../core/errors.js";
import { CondensedSystem } from "../../../fem/line/condensed.js";
import type { LineSystem } from "../../../fem/line/system.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import { shiftedScales } from "../../../linalg/banded/band-pencil.js";
import type { LineModel } from "../model.js";
import { matchAt, type SolvedMatch } from "./matching.js";
import { OpenProblem } from "./open-problem.js";

/** The solutions at one energy, with the error of the entries of S; undefined on a given mesh. */
export interface ScatteringSolution extends SolvedMatch {
  readonly discretisation: Discretisation;
  readonly error?: number;
}

/** What a solver is to deliver besides S. */
export interface ScatteringDemands {
  /** In the energy form; by default that of the model. */
  readonly tolerance?: number;
  /** Whether the solutions inside the mesh are wanted. An automatic mesh has them anyway. */
  readonly withVectors?: boolean;
}

const MESH_SHARE = 0.5;

/** Condensing the cells pays from about this many energies and channels. */
const LEAST_ENERGIES = 32;
const LEAST_CHANNELS = 3;

/** A phase is wrong by a few roundings of itself, and so are the special functions. */
const PHASE_ROUNDINGS = 16;

/** What rounding the entries of A - E B, and the phases of the waves, can do to S. */
function roundingOf({ system }: Discretisation, { match: { energy, waves }, vectors }: SolvedMatch): number {
  const scales = shiftedScales(system.matrix, system.mass, Math.abs(energy));
  const effects = vectors.map((vector) => {
    let sum = 0;
    for (let i = 0; i < scales.length; i++) {
      sum += scales[i] * (vector[i] ** 2 + vector[scales.length + i] ** 2);
    }
    return sum;
  });
  const phases = waves.reduce((sum, { phase }) => sum + Math.abs(phase ?? 0), 1);
  return Number.EPSILON * (Math.max(0, ...effects) + PHASE_ROUNDINGS * phases);
}

/**
 * S at any number of energies on one mesh, which is assembled again only when an energy needs it refined.
 *
 * By Kohn's principle, an error e in two solutions of unit flux changes their entry of S by e₁ᵀ(A - E B)e₂/2i.
 * So the estimates that serve for energies serve for S.
 */
export class ScatteringSolver {
  readonly problem: OpenProblem;
  /** The largest change that a second, finer solution showed at the energies that were checked. */
  private checkedChange = 0;
  private readonly count: number;
  private condensed?: { system: LineSystem; uses: number; modes?: CondensedSystem };
  private readonly checked = new Map<number, ScatteringSolution>();
  private readonly tolerance: number;
  private readonly withVectors: boolean;

  constructor(
    readonly model: LineModel,
    energies: readonly number[],
    private readonly onProgress: () => void,
    { tolerance = model.tolerance, withVectors = false }: ScatteringDemands = {},
  ) {
    this.tolerance = tolerance;
    this.withVectors = withVectors || !model.mesh;
    this.count = energies.length;
    const sorted = energies.toSorted((a, b) => a - b);
    const highest = sorted[sorted.length - 1];
    this.problem = new OpenProblem(model, highest, onProgress);
    this.problem.prepare(energies, tolerance);
    if (model.mesh) return;
    // The mesh is most strained at the highest energy, and a tail just above a threshold.
    const slowest = [-Infinity, ...this.problem.thresholds].flatMap(
      (threshold) => sorted.find((energy) => energy > threshold) ?? [],
    );
    for (const energy of new Set([highest, ...slowest])) this.checked.set(energy, this.solve(energy, false));
  }

  at(energy: number): ScatteringSolution {
    return this.checked.get(energy) ?? this.solve(energy, true);
  }

  /** The condensed form of a mesh, once enough energies are to be solved on it. */
  private modesOf({ system }: Discretisation): CondensedSystem | undefined {
    if (this.condensed?.system !== system) this.condensed = { system, uses: 0 };
    const { condensed } = this;
    // An automatic mesh may yet change, so it first has to last.
    const isSettled = this.model.mesh !== undefined || condensed.uses++ > LEAST_ENERGIES / 4;
    const pays =
      this.count >= LEAST_ENERGIES && system.space.channels >= LEAST_CHANNELS && !system.matrix.isComplex;
    if (pays && isSettled) condensed.modes ??= new CondensedSystem(system, this.onProgress);
    return condensed.modes;
  }

  private solve(energy: number, isChecked: boolean): ScatteringSolution {
    const { solution, discretisation, errors, changes } = this.problem.solve({
      solve: (current) => {
        const solved = matchAt(current, this.problem.exteriors, energy, {
          withVectors: this.withVectors,
          condensed: isChecked ? this.modesOf(current) : undefined,
        });
        // The error of a given mesh is found by solving again.
        if (this.model.mesh) return { ...solved, rounding: 0, candidates: [] };
        const rounding = roundingOf(current, solved);
        const goal =
          this.tolerance < this.model.tolerance
            ? this.tolerance
            : Math.max(MESH_SHARE * this.tolerance, rounding / 4);
        return {
          ...solved,
          rounding,
          candidates: solved.vectors.map((vector) => ({ vector, energy, goal })),
        };
      },
      changes: (before, after) => {
        const change = after.match.outgoing.sub(before.match.outgoing).maxAbs();
        const allowance = after.rounding + (this.tolerance < this.model.tolerance ? this.model.tolerance : 0);
        return after.candidates.map(() => Math.max(0, change - allowance));
      },
      isChecked,
      onPoint: this.onProgress,
    });
    const { match, vectors, rounding } = solution;
    const error = Math.max(0, ...errors) + rounding + (isChecked ? this.checkedChange : 0);
    this.checkedChange = Math.max(this.checkedChange, ...changes);
    return { match, vectors, discretisation, error: this.model.mesh ? undefined : error };
  }
}

/** Asymptotic solutions whose Wronskian is further than this from 1 have not reached their range. */
export function wronskianWarning(departure: number, tolerance: number): string[] {
  if (departure <= Math.max(tolerance, 1e-8)) return [];
  return [
    `The Wronskian of the asymptotic solutions is off by ${brief(departure, 2)}, and S may be as wrong; errors covers only the mesh. ` +
      "Move the open end outwards, add terms to the solutions, or check that they have unit flux.",
  ];
}
