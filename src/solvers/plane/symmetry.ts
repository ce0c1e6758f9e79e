/** Labels of states by their behaviour under mirrors and rotations. */
import { checkChoice, checkFinite, checkOptions } from "../../core/options.js";
import type { PlaneSystem } from "../../fem/plane/assembler.js";
import { evaluator, visitPoints } from "../../fem/plane/evaluation.js";
import { checkPoint, type Point } from "../../fem/plane/mesh/point.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../linalg/dense/symmetric-eigen.js";
import { axpy } from "../../linalg/simd/blas.js";
import type { PlaneState } from "./discrete-states.js";

/**
 * - `"x"`, `"y"`, `"parity"`: "even" or "odd" under x → -x, under y → -y, or under both at once.
 * - `"xy"`: the first two, as in "even, odd".
 * - `"C3v"`, or any `"Cnv"`: Mulliken's symbols for n-fold rotation with the mirror x → -x.
 */
export type SymmetryGroup = "x" | "y" | "xy" | "parity" | `C${number}v`;

/** A group, about the centroid of the domain unless `centre` is given, with its axes turned anticlockwise by `angle`. */
export type Symmetry =
  | SymmetryGroup
  | { readonly group: SymmetryGroup; readonly centre?: readonly number[]; readonly angle?: number };

/** A linear map of the plane. */
type Operation = (x: number, y: number) => Point;

/** Up to two operations whose symmetric parts commute, and the label for the eigenvalues of those. */
export interface Group {
  readonly name: string;
  readonly operations: readonly Operation[];
  readonly centre?: Point;
  readonly angle: number;
  label(characters: readonly number[]): string | undefined;
}

/** A character this far from one of the group's is not that of a symmetric state. */
const CHARACTER_SLACK = 0.02;
const GREATEST_ORDER = 12;

const MIRRORS: Record<string, Operation[]> = {
  x: [(x, y) => [-x, y]],
  y: [(x, y) => [x, -y]],
  xy: [(x, y) => [-x, y], (x, y) => [x, -y]],
  parity: [(x, y) => [-x, -y]],
};

function parityOf(character: number): "even" | "odd" | undefined {
  if (Math.abs(Math.abs(character) - 1) > CHARACTER_SLACK) return undefined;
  return character > 0 ? "even" : "odd";
}

/** A state of angular number m has the character cos(2πm/n) under the rotation. */
function mullikenSymbol(order: number, [rotation, mirror]: readonly number[]): string | undefined {
  const m = Math.round((order * Math.acos(Math.max(-1, Math.min(1, rotation)))) / (2 * Math.PI));
  if (Math.abs(rotation - Math.cos((2 * Math.PI * m) / order)) > CHARACTER_SLACK) return undefined;
  if (m > 0 && 2 * m !== order) return order > 4 ? `E${Math.min(m, order - m)}` : "E";
  const parity = parityOf(mirror);
  return parity && `${m === 0 ? "A" : "B"}${parity === "even" ? 1 : 2}`;
}

export function readSymmetry(given: Symmetry): Group {
  const options = typeof given === "object" ? given : { group: given };
  checkOptions("symmetry", options, ["group", "centre", "angle"]);
  const rotational = Array.from({ length: GREATEST_ORDER - 1 }, (_, k) => `C${k + 2}v`);
  const name = checkChoice("symmetry", options.group, [...Object.keys(MIRRORS), ...rotational]);
  const centre = options.centre === undefined ? undefined : checkPoint("symmetry.centre", options.centre);
  const placed = { name, centre, angle: checkFinite("symmetry.angle", options.angle ?? 0) };
  if (!rotational.includes(name)) {
    const label = (characters: readonly number[]): string | undefined =>
      characters.every(parityOf) ? characters.map(parityOf).join(", ") : undefined;
    return { ...placed, operations: MIRRORS[name], label };
  }
  const order = rotational.indexOf(name) + 2;
  const operations = [rotationBy((2 * Math.PI) / order), ...MIRRORS.x];
  return { ...placed, operations, label: (characters) => mullikenSymbol(order, characters) };
}

function rotationBy(angle: number): Operation {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  return (x, y) => [cosine * x - sine * y, sine * x + cosine * y];
}

function centroidOf({ space: { mesh } }: PlaneSystem): Point {
  const total = (f: (cell: number) => number): number =>
    mesh.cells.reduce((sum, _, cell) => sum + mesh.area(cell) * f(cell), 0);
  const area = total(() => 1);
  return [total((cell) => mesh.centre(cell)[0]) / area, total((cell) => mesh.centre(cell)[1]) / area];
}

/** For each operation g, the symmetric part of ∫ w u_i(x) u_j(g x) within each cluster. */
function overlaps(
  system: PlaneSystem,
  group: Group,
  states: readonly PlaneState[],
  clusters: number[][],
): RealMatrix[][] {
  const [centreX, centreY] = group.centre ?? centroidOf(system);
  const [turn, turnBack] = [rotationBy(group.angle), rotationBy(-group.angle)];
  const vectors = states.map(({ vector }) => vector);
  const evaluate = evaluator(system.space, vectors);
  const matrices = clusters.map(({ length }) => group.operations.map(() => new RealMatrix(length, length)));
  visitPoints(system.space, system.quadrature, vectors, (x, y, area, here) => {
    const half = (area * system.equation.weight.at(x, y)[0]) / 2;
    group.operations.forEach((operation, g) => {
      const [dx, dy] = turn(...operation(...turnBack(x - centreX, y - centreY)));
      const there = evaluate(centreX + dx, centreY + dy);
      if (!there) return;
      clusters.forEach((members, c) => {
        let at = 0;
        for (const i of members) {
          for (const j of members) {
            matrices[c][g].data[at++] += half * (here[i][0] * there[j][0] + here[j][0] * there[i][0]);
          }
        }
      });
    });
  });
  return matrices;
}

/** The second operation counts this little in the sum that is diagonalised, so that it only splits what the first leaves. */
const SECOND_SHARE = 0.03;

/** Energies this many errors apart may still be one level. */
const DEGENERATE = 10;

/**
 * Combines the states of each level, as told by `errors`, into ones of definite symmetry, even before odd, and labels
 * them. A state that has none gets "?".
 */
export function classify(
  system: PlaneSystem,
  group: Group,
  states: readonly PlaneState[],
  errors: readonly number[],
): { states: PlaneState[]; labels: string[] } {
  const clusters: number[][] = [];
  states.forEach(({ energy }, k) => {
    const isJoined = k > 0 && energy - states[k - 1].energy <= DEGENERATE * (errors[k] + errors[k - 1]);
    if (isJoined) clusters[clusters.length - 1].push(k);
    else clusters.push([k]);
  });
  const classified = overlaps(system, group, states, clusters).flatMap((matrices, c) => {
    const members = clusters[c].map((k) => states[k]);
    const [first, second] = matrices;
    const { vectors } = symmetricEigen((second ? first.add(second.scale(SECOND_SHARE)) : first).scale(-1));
    const diagonal = matrices.map((matrix) => vectors.transpose().mul(matrix).mul(vectors));
    return members.map((state, j) => {
      const vector = new Float64Array(state.vector.length);
      members.forEach((member, i) => axpy(vectors.get(i, j), member.vector, vector));
      return {
        state: { ...state, vector },
        label: group.label(diagonal.map((matrix) => matrix.get(j, j))) ?? "?",
      };
    });
  });
  return { states: classified.map(({ state }) => state), labels: classified.map(({ label }) => label) };
}
