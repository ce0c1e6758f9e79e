import type { Discretisation } from "../discretisation.js";
import { SIDES, type Side } from "../equation.js";
import { measure, type Measures } from "../measure.js";
import type { AdaptiveMesh, Shortfall } from "./adaptive-mesh.js";
import { type Candidate, type Tail, tailOf } from "./indicators.js";

/** The errors of some solutions on a mesh, and where the mesh is at fault. */
export interface Assessment {
  /** For each solution, the error that refinement would reduce. */
  readonly errors: number[];
  /** For each solution, the error from noise and singular points in the coefficients, which it would not. */
  readonly floors: number[];
  readonly shortfall: Shortfall;
}

/** A solution's density may exceed its mean over a cell by about this much. */
const DENSITY_MARGIN = 4;

/** A cap's quadrature points lie nearer its end than its node does, so its truncation estimate has this much more noise. */
const NOISE_MARGIN = 30;

export function assess(
  mesh: AdaptiveMesh,
  discretisation: Discretisation,
  candidates: readonly Candidate[],
): Assessment {
  const { space, matrix, mass } = discretisation.system;
  const diagonal = matrix.diagonalSizes();
  const masses = mass.diagonalSizes();
  const noTail: Tail = { error: 0, rate: 0, lean: 0 };
  const cells = mesh.cells.map(() => ({ excess: 0, tail: noTail }));
  const ends = [0, 0];

  const errors = candidates.map((candidate) => {
    const energySize = Math.abs(candidate.energy);
    const scales = (unknown: number): number =>
      diagonal[unknown] + energySize * masses[Math.floor(unknown / space.channels)];
    const tails = cells.map((_, cell) => tailOf(space, scales, candidate.vector, cell));
    const endParts = SIDES.map((side) => endError(mesh, discretisation, candidate, side));
    const endErrors = endParts.map(({ truncation, rounding }) => truncation + rounding);
    const total = tails.reduce((sum, { error }) => sum + error, endErrors[0] + endErrors[1]);
    if (total <= candidate.goal) return total;

    const share = shareOf(candidate.goal, [...tails.map(({ error }) => error), ...endErrors]);
    tails.forEach((tail, cell) => {
      if (tail.error / share > cells[cell].excess) cells[cell] = { excess: tail.error / share, tail };
    });
    endParts.forEach(({ truncation, rounding }, side) => {
      ends[side] = Math.max(ends[side], truncation / Math.max(share, NOISE_MARGIN * rounding));
    });
    return total;
  });
  return { errors, floors: floorsOf(mesh, discretisation, candidates), shortfall: { cells, ends } };
}

/** The level to which the largest errors must fall for all to add up to half the goal. */
function shareOf(goal: number, errors: number[]): number {
  let left = goal / 2;
  let count = errors.length;
  for (const error of errors.sort((a, b) => a - b)) {
    if (error > left / count || count === 1) break;
    left -= error;
    count--;
  }
  return left / count;
}

function endError(
  { limits, survey }: AdaptiveMesh,
  { system, caps }: Discretisation,
  { vector, energy }: Candidate,
  side: Side,
): { truncation: number; rounding: number } {
  const { kind, position } = limits[side];
  if (kind === "end") return { truncation: 0, rounding: 0 };
  const { space, samples } = system;
  const components = space
    .planesOf(vector)
    .flatMap((plane) => space.evaluate(plane, position, kind === "cut"));
  const square = components.reduce((sum, component) => sum + component * component, 0);
  const cap = caps[side];
  if (cap) {
    const { truncation, rounding } = cap.errors(Math.abs(energy));
    return { truncation: square * truncation, rounding: square * rounding };
  }

  // A wall at a decaying solution raises its energy by p y'²/2κ; if it has not decayed, 1/κ is the size of the box.
  const { landscape, core } = survey;
  const rate = landscape.decayRate(landscape.indexAt(position), energy);
  const distance = Math.abs(position - (core.from + core.to) / 2) + core.length;
  const stiffness = samples.stiffness[side * (samples.points.length - 1)];
  return { truncation: stiffness * square * Math.min(1 / rate, distance), rounding: 0 };
}

function floorsOf(
  mesh: AdaptiveMesh,
  { system }: Discretisation,
  candidates: readonly Candidate[],
): number[] {
  const measures: Measures[][] = [];
  const floors = candidates.map(() => 0);
  mesh.cells.forEach((cell, index) => {
    for (const { left, right, potentialError, relativeError } of mesh.panelsOf(cell)) {
      if (potentialError + relativeError === 0) continue;
      const share = (Math.min(right, cell.right) - Math.max(left, cell.left)) / (cell.right - cell.left);
      candidates.forEach(({ vector, energy }, i) => {
        measures[i] ??= system.space.planesOf(vector).map((plane) => measure(system, plane));
        for (const { cellMass, cellKinetic } of measures[i]) {
          const effect =
            (potentialError + relativeError * Math.abs(energy)) * cellMass[index] +
            relativeError * cellKinetic[index];
          floors[i] += Math.min(1, DENSITY_MARGIN * share) * effect;
        }
      });
    }
  });
  return floors;
}
