import { KantorError } from "../../../core/errors.js";
import { checkChoice, checkOptions, checkPositive } from "../../../core/options.js";
import { outward, type Side, SIDE_NAMES, SIDES } from "../../../fem/line/equation.js";
import type { LineSystem } from "../../../fem/line/system.js";
import type { SymmetricBand } from "../../../linalg/banded/symmetric-band.js";
import type { LineModel } from "../../line/model.js";
import type { Absorber } from "./options.js";

/** An absorbing stretch, from `start` outwards to the end of the mesh. */
export interface Layer {
  readonly side: Side;
  readonly start: number;
  readonly width: number;
}

/** The profile has its pole at this argument. The wall stands a little before it, where polynomials still serve. */
const POLE = 2.62206;
const REACH = 0.97;

export function readLayers({ equation, mesh }: LineModel, absorber: Absorber): Layer[] {
  checkOptions("absorber", absorber, ["width", "side"]);
  const width = checkPositive("absorber.width", absorber.width);
  const ends = mesh ? [mesh.nodes[0], mesh.nodes[mesh.nodes.length - 1]] : equation.domain;
  const choice =
    absorber.side === undefined
      ? undefined
      : checkChoice("absorber.side", absorber.side, [...SIDE_NAMES, "both"]);
  const sides = SIDES.filter((side) =>
    choice ? ["both", SIDE_NAMES[side]].includes(choice) : ends[side] !== 0,
  );
  if (sides.some((side) => !Number.isFinite(ends[side]))) {
    throw new KantorError(
      "absorber needs a finite end to stand before; make the domain finite, or set absorber.side",
    );
  }
  if (sides.length * width >= ends[1] - ends[0]) {
    throw new KantorError(
      `absorber.width is ${width}, which leaves nothing of [${ends.join(", ")}]; make it smaller`,
    );
  }
  return sides.map((side) => ({ side, width, start: ends[side] - outward(side) * width }));
}

/**
 * The matrix of H with its layers. Their potential is that of Manolopoulos ("Derivation and reflection properties of a
 * transmission-free absorbing potential"), which needs no strength because it grows without bound:
 *
 *     -i (p/w) (2π/width)² · 4 [1/(c - s)² + 1/(c + s)² - 2/c²],    s = c · depth/width
 */
export function absorbingMatrix(
  { matrix, assembler, samples }: LineSystem,
  layers: readonly Layer[],
): SymmetricBand {
  if (layers.length === 0) return matrix;
  const absorbing = matrix.clone(true);
  for (const { side, start, width } of layers) {
    const factor = samples.points.map((x, point) => {
      const s = (POLE * REACH * Math.max(0, outward(side) * (x - start))) / width;
      const profile = 4 * ((POLE - s) ** -2 + (POLE + s) ** -2 - 2 * POLE ** -2);
      return -samples.stiffness[point] * ((2 * Math.PI) / width) ** 2 * profile;
    });
    assembler.addScalar(absorbing.imaginary(), "mass", factor);
  }
  return absorbing;
}
