import { KantorError } from "../../../core/errors.js";
import { AdaptiveMesh } from "../../../fem/line/adaptive/adaptive-mesh.js";
import { converge, type Converged, type Job } from "../../../fem/line/adaptive/converge.js";
import type { Candidate } from "../../../fem/line/adaptive/indicators.js";
import { Survey } from "../../../fem/line/adaptive/survey.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import { type Side, SIDES } from "../../../fem/line/equation.js";
import { withSeriesWrittenOut } from "../bound/extension.js";
import type { Exterior } from "../exterior/exterior.js";
import { exteriorAt } from "../exterior/finite-end.js";
import { InfiniteEnd } from "../exterior/infinite-end.js";
import { endWarnings, type LineModel } from "../model.js";

/** A mesh is not taken beyond this many radians, summed over the channels, for the sake of a tail. */
const LONGEST_PHASE = 1e5;

/**
 * A problem whose waves leave by one end or both, with the mesh and the exteriors that scattering and resonances share.
 * An infinite end is open unless the potential confines there.
 */
export class OpenProblem {
  exteriors: Exterior[];
  readonly warnings: string[];
  private readonly given?: Discretisation;
  private readonly mesh?: AdaptiveMesh;
  private readonly infiniteEnds: InfiniteEnd[] = [];
  /** Whether the infinite ends can be moved no further. */
  private isAtLengthLimit = false;

  /** `energy` is the highest that will be asked for. */
  constructor(
    readonly model: LineModel,
    energy: number,
    onProgress?: () => void,
  ) {
    const { equation, mesh, beyond } = withSeriesWrittenOut(model);
    const isInfinite = (side: Side): boolean => !Number.isFinite(equation.domain[side]);
    const survey = !mesh || SIDES.some(isInfinite) ? new Survey(equation, energy) : undefined;
    const isOpen = (side: Side): boolean =>
      isInfinite(side) ? (survey?.thresholds[side] ?? Infinity) < Infinity : beyond[side] !== undefined;
    const sides = SIDES.filter(isOpen);
    if (sides.length === 0) {
      throw new KantorError(
        'no end is open, so no wave can come or go; give left or right as "open" or { tail }, or make the domain infinite',
      );
    }
    const isPlain = sides.length === 2;
    const finiteAt = (side: Side, position: number): Exterior =>
      exteriorAt(model, side, position, beyond[side] ?? { kind: "constant" }, isPlain);
    if (mesh) {
      this.given = mesh.discretise(equation, sides, onProgress);
      this.exteriors = sides.map((side) => finiteAt(side, mesh.nodes[side * (mesh.nodes.length - 1)]));
    } else {
      this.mesh = new AdaptiveMesh(survey as Survey, model.tolerance);
      this.exteriors = sides
        .filter((side) => !isInfinite(side))
        .map((side) => finiteAt(side, equation.domain[side]));
      this.infiniteEnds = sides
        .filter(isInfinite)
        .map((side) => new InfiniteEnd(survey as Survey, side, beyond[side], isPlain));
    }
    this.warnings = [
      ...endWarnings(mesh ? [] : (survey?.ends ?? [])),
      ...this.exteriors.flatMap(({ warnings }) => warnings),
    ];
  }

  /** The thresholds of every open end that knows them, ascending. */
  get thresholds(): number[] {
    const ends = [
      ...this.exteriors.filter(({ side }) => !this.infiniteEnds.some((end) => end.side === side)),
      ...this.infiniteEnds.map(({ asymptotics }) => asymptotics),
    ];
    return ends.flatMap(({ thresholds }) => thresholds.map(({ re }) => re)).sort((a, b) => a - b);
  }

  /** The discretisation as it stands. */
  get discretisation(): Discretisation {
    return this.given ?? (this.mesh as AdaptiveMesh).discretise();
  }

  /** Extends and refines an automatic mesh for these energies, at a tolerance in the energy form. */
  prepare(energies: readonly number[], tolerance = this.model.tolerance): void {
    const { mesh } = this;
    if (!mesh) return;
    mesh.tolerance = tolerance;
    const highest = energies.reduce((largest, energy) => Math.max(largest, energy), mesh.energy);
    for (const end of this.infiniteEnds) {
      const { thresholds, ratio } = end.asymptotics;
      const gaps = energies
        .flatMap((energy) => thresholds.map(({ re }) => Math.abs(energy - re)))
        .filter((gap) => gap > 0);
      const slowest = Math.sqrt(
        ratio * gaps.reduce((least, gap) => Math.min(least, gap), mesh.survey.core.energy * 1e12),
      );
      this.moveEnd(end, end.firstPosition(slowest, this.model.tolerance), highest);
    }
    mesh.cover(highest);
  }

  private moveEnd(end: InfiniteEnd, wanted: number, energy: number): void {
    const { thresholds, ratio } = end.asymptotics;
    const fastest = Math.sqrt(ratio * Math.max(0, energy - thresholds[0].re));
    const longest = LONGEST_PHASE / (fastest * thresholds.length ** 2);
    const current = this.exteriors.find(({ side }) => side === end.side);
    // The first position leaves room for one doubling, by which its error is measured.
    const position = current
      ? wanted
      : Math.sign(wanted) *
        Math.min(Math.abs(wanted), Math.max(longest / 2, 2 * (this.mesh as AdaptiveMesh).survey.core.length));
    if (current && Math.abs(position) <= Math.abs(current.position)) return;
    if (current && Math.abs(current.position) > 0.6 * longest) this.isAtLengthLimit = true;
    if (this.isAtLengthLimit) return;
    this.exteriors = [
      ...this.exteriors.filter(({ side }) => side !== end.side),
      end.exteriorAt(position),
    ].sort((a, b) => a.side - b.side);
    this.mesh?.openAt(end.side, position);
  }

  /** Makes the mesh resolve a higher energy. True if that changed it. */
  cover(energy: number): boolean {
    return this.mesh?.cover(energy) ?? false;
  }

  /** Solves once on a given mesh, leaving `errors` empty; otherwise refines, and checks where infinite ends were left open. */
  solve<Solution extends { readonly candidates: readonly Candidate[] }>(
    job: Job<Solution>,
  ): Converged<Solution> {
    const { mesh, given } = this;
    if (given) {
      return { solution: job.solve(given) as Solution, discretisation: given, errors: [], changes: [] };
    }
    const adaptive = mesh as AdaptiveMesh;
    let lastChanges: number[] = [];
    const changes = (before: Solution, after: Solution): number[] => {
      // Once the ends stand still, the last change that they made remains the measure of their error.
      lastChanges = job
        .changes(before, after)
        .map((change, i) =>
          Math.max(change, this.isAtLengthLimit ? (lastChanges[i] ?? this.model.tolerance) : 0),
        );
      return lastChanges;
    };
    const enrich = (): void => {
      for (const end of this.infiniteEnds) {
        const current = this.exteriors.filter(({ side }) => side === end.side)[0];
        this.moveEnd(end, end.nextPosition(current.position), adaptive.energy);
      }
      adaptive.cover();
    };
    return converge(adaptive, { ...job, changes, enrich: this.infiniteEnds.length > 0 ? enrich : undefined });
  }
}
