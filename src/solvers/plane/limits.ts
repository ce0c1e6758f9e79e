/** How far automatic refinement goes, and what it says when that is not far enough. */
import { brief, KantorError } from "../../core/errors.js";
import type { Assessment } from "../../fem/plane/adaptive/assessment.js";
import type { GradedMesh } from "../../fem/plane/adaptive/graded-mesh.js";
import { resolveWaves } from "../../fem/plane/adaptive/survey.js";
import type { PlaneEquation } from "../../fem/plane/equation.js";
import { missedTolerance } from "../accuracy.js";

/** A mesh whose blocks have this many entries takes about a gigabyte and ten seconds. */
const MOST_ENTRIES = 12e6;
const MOST_ROUNDS = 60;

/** All meshes together may cost this many times the largest. */
const TOTAL_SHARE = 3;

/** Keeps count of the work of one refinement. */
export class Budget {
  private spent = 0;
  private rounds = 0;
  private readonly largest: number;

  /** A first mesh that is large already may still grow a few times over. `share` scales the usual limit. */
  constructor(first: GradedMesh, share = 1) {
    this.largest = Math.max(share * MOST_ENTRIES, 3 * first.entries);
  }

  /** Whether a mesh is small enough. */
  fits({ entries }: GradedMesh): boolean {
    return entries <= this.largest;
  }

  /** The refinement that removes an excess of error, or as much of it as fits. */
  nearest(assessment: Assessment, excess: number): GradedMesh {
    const next = assessment.refined(excess);
    return this.fits(next) || excess < 2 ? next : this.nearest(assessment, Math.sqrt(excess));
  }

  /** Whether one more mesh may be solved on, which is then counted. */
  allows(next: GradedMesh): boolean {
    this.spent += next.entries;
    return this.fits(next) && this.spent <= TOTAL_SHARE * this.largest && ++this.rounds <= MOST_ROUNDS;
  }
}

/** Refines a mesh until it carries waves of an energy, which came from the option `name`. */
export function meshForEnergy(
  equation: PlaneEquation,
  first: GradedMesh,
  name: string,
  energy: number,
): GradedMesh {
  const budget = new Budget(first);
  for (let graded = first; ;) {
    const finer = resolveWaves(equation, graded, energy);
    if (!finer) return graded;
    if (!budget.fits(finer)) {
      throw new KantorError(
        `at ${name} = ${brief(energy)} the domain holds too many wavelengths for an automatic mesh; shrink it, or give mesh and element`,
      );
    }
    graded = finer;
  }
}

/** The warning for a tolerance that was not met. */
export function missWarning(subject: string, error: number, tolerance: number): string {
  const advice =
    "Rounding, the size of the mesh or a rough coefficient sets this limit. " +
    "Ask for less, or name singular points and the lines of jumps in breakpoints.";
  return missedTolerance(subject, error, tolerance, advice);
}
