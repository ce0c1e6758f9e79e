/** The options of `piecewiseConstant`, and their checked form. */
import type { Complex, ComplexLike } from "../../core/complex.js";
import { KantorError, quote } from "../../core/errors.js";
import { checkChoice, checkNumbers, checkOptions, checkPositive } from "../../core/options.js";
import { readSymmetric, sizeOf, type SquareMatrix } from "../../fem/line/matrix-reader.js";
import { ComplexMatrix } from "../../linalg/dense/complex-matrix.js";
import { channelsOf } from "../line/exterior/channels.js";

/** The condition at a finite end. */
export type Wall = "dirichlet" | "neumann";

/** The equation -(p y')' + V y = E y, with p and V constant in each layer. */
export interface PiecewiseOptions {
  /** Where the layers begin and end, ascending. The first may be -Infinity and the last Infinity: such an end is open. */
  readonly edges: readonly number[];
  /** V in each layer: a number, a complex number, or a symmetric N × N matrix of them. */
  readonly potentials: readonly (ComplexLike | SquareMatrix)[];
  /** p, such as ħ²/2m: one number, or one for each layer. By default 1. */
  readonly stiffness?: number | readonly number[];
  /** The condition at a finite end; by default "dirichlet". */
  readonly left?: Wall;
  /** Like `left`, at the last edge. */
  readonly right?: Wall;
}

/** One layer, in which V = Ψ diag(thresholds) Ψᵀ. */
export interface Layer {
  readonly length: number;
  readonly stiffness: number;
  readonly potential: ComplexMatrix;
  readonly thresholds: readonly Complex[];
  readonly vectors: ComplexMatrix;
  /** How far rounding may have moved the thresholds. */
  readonly uncertainty: number;
}

/** An end of the finite layers: a wall, or an infinite layer. */
export interface StackEnd {
  readonly position: number;
  readonly beyond: Wall | Layer;
}

/** A problem's options, checked. */
export interface Stack {
  readonly channels: number;
  readonly edges: readonly number[];
  /** All layers, the infinite ones too. */
  readonly layers: readonly Layer[];
  readonly ends: readonly [StackEnd, StackEnd];
}

/** A complex V whose eigenvectors rebuild it no better than this is at an exceptional point, where they coincide. */
const DEFECTIVE = 1e-6;

function readEdges(edges: unknown): number[] {
  if (!Array.isArray(edges) || edges.length < 2 || edges.some((edge) => typeof edge !== "number")) {
    throw new KantorError(
      `edges must be a list of numbers such as [-Infinity, 0, 1, Infinity], but is ${quote(edges)}`,
    );
  }
  const fault = edges.findIndex((edge, i) => i > 0 && !(edge > edges[i - 1]));
  if (fault >= 0) {
    throw new KantorError(
      `edges must ascend, but edges[${fault}] = ${edges[fault]} follows ${edges[fault - 1]}`,
    );
  }
  return [...edges];
}

function readLayer(value: unknown, name: string, channels: number, length: number, stiffness: number): Layer {
  const potential = readSymmetric(value, channels, { name });
  const { thresholds, vectors } = channelsOf(potential, 0);
  const rebuilt = vectors.mul(ComplexMatrix.diagonal(thresholds)).mul(vectors.transpose());
  const residual = rebuilt.sub(potential).maxAbs();
  if (!(residual <= DEFECTIVE * potential.maxAbs())) {
    throw new KantorError(
      `${name} has no complete set of eigenvectors; change it slightly, or use schrodinger`,
    );
  }
  return { length, stiffness, potential, thresholds, vectors, uncertainty: Math.sqrt(channels) * residual };
}

function readEnd(name: string, wall: unknown, edge: number, inner: number, layer: Layer): StackEnd {
  if (Number.isFinite(edge)) {
    return { position: edge, beyond: checkChoice<Wall>(name, wall ?? "dirichlet", ["dirichlet", "neumann"]) };
  }
  if (wall !== undefined) {
    throw new KantorError(
      `${name} is ${quote(wall)}, but that end is at ${edge}; leave ${name} out, or make the edge finite`,
    );
  }
  // A single layer that fills the line may be matched anywhere.
  return { position: Number.isFinite(inner) ? inner : 0, beyond: layer };
}

/** Checks the options, and diagonalises the potential of each layer. */
export function readStack(options: PiecewiseOptions): Stack {
  checkOptions("piecewiseConstant", options, ["edges", "potentials", "stiffness", "left", "right"]);
  const { potentials, stiffness = 1 } = options;
  const edges = readEdges(options.edges);
  const count = edges.length - 1;
  const stiffnesses =
    typeof stiffness === "number"
      ? new Array<number>(count).fill(stiffness)
      : checkNumbers("stiffness", stiffness);
  for (const [name, list] of Object.entries({ potentials, stiffness: stiffnesses })) {
    if (Array.isArray(list) && list.length === count) continue;
    throw new KantorError(
      `${name} must have one entry for each of the ${count} layers between the ${edges.length} edges, but is ${quote(list)}`,
    );
  }

  const sizes = Array.from(potentials, (value, i) => sizeOf(value, { name: `potentials[${i}]` }));
  const channels = sizes.reduce((largest, size) => Math.max(largest, size));
  const layers = potentials.map((value, i) =>
    readLayer(
      value,
      `potentials[${i}]`,
      channels,
      edges[i + 1] - edges[i],
      checkPositive("stiffness", stiffnesses[i]),
    ),
  );
  const left = readEnd("left", options.left, edges[0], edges[1], layers[0]);
  const right = readEnd("right", options.right, edges[count], edges[count - 1], layers[count - 1]);
  return { channels, edges, layers, ends: [left, right] };
}

/** The real parts of the thresholds beyond an end; none at a wall. */
export function thresholdsAt({ beyond }: StackEnd): number[] {
  return typeof beyond === "string" ? [] : beyond.thresholds.map(({ re }) => re);
}

/** Whether any layer absorbs or emits. */
export function isComplex({ layers }: Stack): boolean {
  return layers.some(({ potential }) => potential.im.some((entry) => entry !== 0));
}
