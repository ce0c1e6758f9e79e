/** The global numbering of the interpolation polynomials on a mesh. */
import { checkMemory } from "../../core/memory.js";
import { checkChoice, checkInteger, checkOptions } from "../../core/options.js";

/** The mesh whose unknowns are to be numbered. */
export interface NumberingOptions {
  /** The number of elements. */
  readonly elements: number;
  /** The number of coupled equations; by default 1. */
  readonly channels?: number;
  /** "dirichlet" removes the values at that end, but not the derivatives. By default "neumann", which removes nothing. */
  readonly left?: "dirichlet" | "neumann";
  /** Like `left`, at the other end. */
  readonly right?: "dirichlet" | "neumann";
}

/** One unknown: a derivative of one channel at one node. Everything counts from 0. */
export interface NodalUnknown {
  /** Its row in the matrices, or null if a Dirichlet end removes it. */
  readonly unknown: number | null;
  /** The node, counted along the whole mesh. */
  readonly node: number;
  /** The order of the derivative; 0 is the value. */
  readonly derivative: number;
  readonly channel: number;
  /** The number of its basis function, which all channels share. */
  readonly basisFunction: number;
  /** The one or two elements that hold the node: its place among their nodes, and the number of its polynomial there. */
  readonly pieces: readonly {
    readonly element: number;
    readonly node: number;
    readonly polynomial: number;
  }[];
}

/** About the size of one entry of the list, in doubles. */
const ENTRY_SIZE = 30;

/** The unknowns by node, then by derivative, then by channel. That order keeps the matrices banded. */
export function numberUnknowns(multiplicities: readonly number[], options: NumberingOptions): NodalUnknown[] {
  checkOptions("numbering", options, ["elements", "channels", "left", "right"]);
  const elements = checkInteger("elements", options.elements);
  const channels = checkInteger("channels", options.channels ?? 1);
  const [isLeftZero, isRightZero] = (["left", "right"] as const).map(
    (side) => checkChoice(side, options[side] ?? "neumann", ["dirichlet", "neumann"]) === "dirichlet",
  );
  const intervals = multiplicities.length - 1;
  const lastNode = elements * intervals;
  const before = (node: number): number =>
    multiplicities.slice(0, node).reduce((sum, count) => sum + count, 0);
  checkMemory(
    "this numbering",
    ENTRY_SIZE * elements * channels * before(intervals + 1),
    "use fewer elements",
  );

  const unknowns: NodalUnknown[] = [];
  let basisFunction = 0;
  let next = 0;
  for (let node = 0; node <= lastNode; node++) {
    const element = Math.floor(node / intervals);
    const local = node % intervals;
    const places = [
      ...(local === 0 && element > 0 ? [{ element: element - 1, node: intervals }] : []),
      ...(element < elements ? [{ element, node: local }] : []),
    ];
    const isZero = (node === 0 && isLeftZero) || (node === lastNode && isRightZero);
    for (let derivative = 0; derivative < multiplicities[local]; derivative++) {
      const pieces = places.map((place) => ({ ...place, polynomial: before(place.node) + derivative }));
      for (let channel = 0; channel < channels; channel++) {
        const unknown = isZero && derivative === 0 ? null : next++;
        unknowns.push({ unknown, node, derivative, channel, basisFunction, pieces });
      }
      basisFunction++;
    }
  }
  return unknowns;
}
