import { KantorError } from "../../../core/errors.js";
import { lastAtOrBelow } from "../../../numerics/search.js";
import type { Piece } from "../cell-rules.js";
import type { Landscape, Profile } from "./landscape.js";
import type { Panel } from "./panels.js";

/** An element of an adaptive mesh. */
export interface Cell {
  readonly left: number;
  readonly right: number;
  readonly degree: number;
}

/** The error estimate compares two pairs of interior functions, which needs this degree. */
export const LEAST_DEGREE = 5;

/** Work per wavelength is least near these degrees; it grows as the cube of degree times channels. */
export function greatestDegree(channels: number): number {
  return channels <= 3 ? 24 : 16;
}

/** A million radians would be half a million elements. */
const GREATEST_PHASE = 1e6;

/** A cell this much shorter than its neighbour would cost that factor in rounding. */
const SLIVER = 1e-9;

/** Panels this much shorter than the cell that leads up to them mark a point. */
const POINT_LIKE = 1e-6;

/**
 * A first mesh that falls short costs a second solution, and a generous one only a few more unknowns. These factors on
 * the accuracy, and this limit on `unevenness`, gave the fewest unknowns over all rounds of ninety test problems.
 */
const PLANNING_MARGIN = 0.3;
const COEFFICIENT_MARGIN = 0.03;
const MOST_UNEVEN = 1.5;

/** The panels that overlap a cell. */
export function panelsIn(panels: readonly Panel[], lefts: readonly number[], { left, right }: Cell): Panel[] {
  const overlapping: Panel[] = [];
  for (let i = Math.max(0, lastAtOrBelow(lefts, left)); i < panels.length && panels[i].left < right; i++) {
    overlapping.push(panels[i]);
  }
  return overlapping;
}

function lengthOf({ left, right }: Panel | Cell): number {
  return right - left;
}

/** Whether the edge before panel i is a singular point: the panels shrink towards it from both sides, to almost nothing. */
function isSingularPoint(panels: readonly Panel[], i: number, cellSoFar: Cell): boolean {
  const [earlier, before, after, later] = [-2, -1, 0, 1].map((offset) => panels[i + offset]);
  if (!before.isMinor || !after.isMinor) return false;
  const isValley =
    lengthOf(earlier ?? before) >= lengthOf(before) && lengthOf(later ?? after) >= lengthOf(after);
  return isValley && lengthOf(before) + lengthOf(after) < POINT_LIKE * lengthOf(cellSoFar);
}

/** Whether the edge before panel i is to be a node. */
function isNode(panels: readonly Panel[], i: number, cellSoFar: Cell): boolean {
  const pair = [panels[i - 1], panels[i]];
  const lengths = pair.map(lengthOf);
  if (Math.min(...lengths) < SLIVER * Math.max(...lengths)) return false;
  return pair.every(({ isMinor }) => !isMinor) || isSingularPoint(panels, i, cellSoFar);
}

/** One cell for each panel, except that the minor panels on each side of a singular point join their neighbour. */
export function cellsOf(panels: readonly Panel[], pinned: ReadonlySet<number>): Cell[] {
  const cells: Cell[] = [];
  panels.forEach(({ left, right }, i) => {
    const last = cells[cells.length - 1];
    if (i === 0 || pinned.has(left) || isNode(panels, i, last)) {
      cells.push({ left, right, degree: LEAST_DEGREE });
    } else cells[cells.length - 1] = { ...last, right };
  });
  return cells;
}

/** Gauss rules that integrate the product of two shape functions and the coefficients exactly. */
export function piecesOf(cell: Cell, panels: readonly Panel[]): Piece[] {
  return panels.map((panel) => {
    const left = Math.max(cell.left, panel.left);
    const right = Math.min(cell.right, panel.right);
    let extra = panel.degree / 2;
    if (panel.pole !== undefined && panel.pole !== left && panel.pole !== right) {
      // Gauss rules converge like ρ^(-2n), with ρ the Bernstein ellipse through the pole; e^-36 is rounding.
      const position = Math.abs(2 * panel.pole - left - right) / (right - left);
      extra += Math.min(40, 18 / Math.acosh(position));
    }
    return { left, right, pointCount: cell.degree + 1 + Math.ceil(extra) };
  });
}

/** Chooses degrees and lengths in advance, so that the first solution usually meets the tolerance. */
export class CellPlanner {
  constructor(
    private readonly landscape: Landscape,
    private readonly profile: Profile,
    /** The relative size that the highest coefficients of y' may have. */
    private readonly accuracy: number,
    private readonly greatest: number,
    private readonly panelsOf: (cell: Cell) => Panel[],
  ) {}

  /** The cell with a degree that resolves it, or its parts. */
  resolve(cell: Cell): Cell[] {
    const { landscape, profile } = this;
    const [start, end] = [cell.left, cell.right].map((x) => landscape.interpolate(profile.phase, x));
    const phase = (end - start) * this.unevenness(cell, end - start);
    if (end - start > GREATEST_PHASE) {
      throw new KantorError(
        `the solution would oscillate over ${Math.round((end - start) / (2 * Math.PI))} wavelengths; check that stiffness is ħ²/2m in the units of the potential and of x (see hbar2Over2m), or ask for a lower energy, fewer states or a shorter domain`,
      );
    }
    const accuracy = PLANNING_MARGIN * this.accuracy * Math.exp(this.leastDecay(cell));
    const degree = Math.max(
      degreeForPhase(phase, accuracy, 4 * this.greatest),
      this.degreeForCoefficients(cell, COEFFICIENT_MARGIN * accuracy * Math.max(1, phase)),
    );
    if (degree <= this.greatest) return [degree > cell.degree ? { ...cell, degree } : cell];

    const phasePerCell = phaseForDegree(this.greatest - 2, accuracy);
    const parts = phase > 8 * phasePerCell ? 2 : Math.max(2, Math.ceil(phase / phasePerCell));
    const nodes = [cell.left];
    for (let part = 1; part < parts; part++) {
      nodes.push(this.positionOfPhase(cell, start + ((end - start) * part) / parts, part / parts));
    }
    nodes.push(cell.right);
    return nodes
      .slice(1)
      .flatMap((right, i) => this.resolve({ left: nodes[i], right, degree: LEAST_DEGREE }));
  }

  /** A wave whose length changes within a cell is as hard to follow as one with this many times its phase. */
  private unevenness({ left, right }: Cell, phase: number): number {
    const { positions } = this.landscape;
    const phases = this.profile.phase;
    let fastest = 0;
    for (let i = this.landscape.indexAt(left) + 1; positions[i + 1] < right; i++) {
      fastest = Math.max(fastest, (phases[i + 1] - phases[i]) / (positions[i + 1] - positions[i]));
    }
    const ratio = (fastest * (right - left)) / phase;
    return ratio > 1 ? Math.min(MOST_UNEVEN, Math.sqrt(ratio)) : 1;
  }

  private leastDecay({ left, right }: Cell): number {
    const { landscape, profile } = this;
    let least = Math.min(
      landscape.interpolate(profile.decay, left),
      landscape.interpolate(profile.decay, right),
    );
    for (let i = landscape.indexAt(left) + 1; landscape.positions[i] < right; i++) {
      least = Math.min(least, profile.decay[i]);
    }
    return least;
  }

  /** Where the phase has a value, kept near a uniform division so that no part is a sliver. */
  private positionOfPhase({ left, right }: Cell, phase: number, fraction: number): number {
    const { positions } = this.landscape;
    const phases = this.profile.phase;
    const i = Math.min(Math.max(0, lastAtOrBelow(phases, phase)), positions.length - 2);
    const x =
      positions[i] + ((phase - phases[i]) / (phases[i + 1] - phases[i])) * (positions[i + 1] - positions[i]);
    const found = x > left && x < right ? (x - left) / (right - left) : fraction;
    return left + (right - left) * (0.2 * fraction + 0.8 * found);
  }

  /** The error estimate sees only the highest terms of a solution, so the coefficients must induce none beyond them. */
  private degreeForCoefficients(cell: Cell, accuracy: number): number {
    let degree = 0;
    for (const { left, right, roughness, isMinor } of this.panelsOf(cell)) {
      const shrinkage = Math.sqrt(Math.min(1, (cell.right - cell.left) / (right - left)));
      while (!isMinor && roughness[degree + 1] * shrinkage ** (degree + 5) > accuracy) degree++;
    }
    return degree + 2;
  }
}

/** Legendre coefficient n of exp(ikx) over a phase φ = kh is at most (φ/2)^n/(2n - 1)!!. Terms n and n + 1 are the tail. */
function degreeForPhase(phase: number, accuracy: number, limit: number): number {
  let n = 0;
  for (let size = 1; size > accuracy && n < limit; size *= phase / (2 * (2 * n - 1))) n++;
  return n + 2;
}

function phaseForDegree(degree: number, accuracy: number): number {
  let doubleFactorial = 1;
  for (let n = 1; n <= degree - 2; n++) doubleFactorial *= 2 * n - 1;
  return 2 * (accuracy * doubleFactorial) ** (1 / (degree - 2));
}
