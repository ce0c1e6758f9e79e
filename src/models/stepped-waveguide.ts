import { checkMemory } from "../core/memory.js";
import { checkInteger, checkNumbers, checkOptions } from "../core/options.js";
import { KantorError } from "../core/errors.js";
import { range } from "../numerics/range.js";
import type { PiecewiseOptions } from "../solvers/piecewise/layers.js";

/** Options of `steppedWaveguide`. The defaults are the benchmark of G. Chuluunbaatar et al., CCIS 1414 (2021) 152. */
export interface WaveguideOptions {
  /** N, the number of transverse modes. By default 6. */
  readonly channels?: number;
  /** Where the field changes; by default [-2, 2]. */
  readonly steps?: readonly number[];
  /** The field s before, between and after the steps; by default [0, -2, 2]. */
  readonly fields?: readonly number[];
}

/** Y_ij = ∫ B_i y B_j dy over 0 < y < π, for B_i = √(2/π) sin iy. */
function position(i: number, j: number): number {
  if (i === j) return Math.PI / 2;
  return (i - j) % 2 === 0 ? 0 : (-8 * i * j) / (Math.PI * (i * i - j * j) ** 2);
}

/**
 * A strip 0 < y < π with hard walls and the potential s(z) y, where the field s is constant between steps in z.
 * In the modes sin iy, for i from 1 to N, the equations in z have V_ij = i² δ_ij + s(z) Y_ij.
 * The result is the options of `piecewiseConstant`.
 *
 * @example
 * piecewiseConstant(steppedWaveguide({ channels: 6 })).boundStates({ count: 3 });
 */
export function steppedWaveguide(options: WaveguideOptions = {}): PiecewiseOptions & {
  readonly potentials: number[][][];
} {
  checkOptions("steppedWaveguide", options, ["channels", "steps", "fields"]);
  const channels = checkInteger("channels", options.channels ?? 6);
  const steps = checkNumbers("steps", options.steps ?? [-2, 2]);
  const fields = checkNumbers("fields", options.fields ?? [0, -2, 2]);
  if (fields.length !== steps.length + 1) {
    throw new KantorError(
      `fields must have one entry more than steps, ${steps.length + 1}, but has ${fields.length}`,
    );
  }
  checkMemory(`a waveguide of ${channels} channels`, 8 * fields.length * channels ** 2, "use fewer channels");
  const modes = range(1, channels + 1);
  return {
    edges: [-Infinity, ...steps, Infinity],
    potentials: fields.map((s) =>
      modes.map((i) => modes.map((j) => (i === j ? i * i : 0) + s * position(i, j))),
    ),
  };
}
