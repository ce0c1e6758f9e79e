/** The eigenvalues of lowest real part of one discretisation. */
import { Complex } from "../../../core/complex.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import type { LineSystem } from "../../../fem/line/system.js";
import { stableBandFactor } from "../../../linalg/banded/band-lu.js";
import { bandPencil, shiftedBand, shiftedScales } from "../../../linalg/banded/band-pencil.js";
import { complexArnoldi } from "../../../linalg/dense/arnoldi.js";
import { Spectrum } from "../../../linalg/pencil/spectrum.js";
import { scratch, withWorkspace } from "../../../linalg/workspace.js";
import { hintsFor, landscapeOf } from "../bound/spectrum-hints.js";
import {
  bilinear,
  type ComplexState,
  relativeResidual,
  residualOf,
  roundingOf,
  withUnitMass,
} from "./complex-vectors.js";

/** The search for eigenvalues with a low real part and a large imaginary one stops at this many more than were asked for. */
const MOST_SPARE = 120;

/** Im E lies within the values of Im V, by Gershgorin's theorem for a matrix. */
function imaginaryRange({ samples: { potential, channels } }: LineSystem): [number, number] {
  const { im } = potential;
  if (!im) return [0, 0];
  const range: [number, number] = [Infinity, -Infinity];
  for (let row = 0; row < im.length / channels; row++) {
    const centre = im[row * channels + (row % channels)];
    const radius = im
      .subarray(row * channels, (row + 1) * channels)
      .reduce((sum, entry) => sum + Math.abs(entry), -Math.abs(centre));
    range[0] = Math.min(range[0], centre - radius);
    range[1] = Math.max(range[1], centre + radius);
  }
  return range;
}

/** The eigenpairs nearest a shift, by Arnoldi iteration on (A - σB)⁻¹ B. */
function nearestStates(system: LineSystem, shift: Complex, count: number, beat: () => void): ComplexState[] {
  const { matrix, mass } = system;
  const { size } = matrix;
  const { vectors } = withWorkspace(() => {
    const factor = stableBandFactor(
      () => shiftedBand(matrix, mass, shift, true),
      shiftedScales(matrix, mass, shift.abs()),
    );
    const residentMass = mass.inWorkspace();
    const image = scratch(2 * size);
    // In unknowns of unit mass, Arnoldi's norm is close to that of the functions.
    const masses = mass.diagonalSizes();
    const units = Float64Array.from(
      { length: size },
      (_, i) => Math.sqrt(masses[Math.floor(i / system.space.channels)]) || 1,
    );
    const apply = (xRe: Float64Array, xIm: Float64Array, yRe: Float64Array, yIm: Float64Array): void => {
      residentMass.multiply(
        xRe.map((entry, i) => entry / units[i]),
        image.subarray(0, size),
      );
      residentMass.multiply(
        xIm.map((entry, i) => entry / units[i]),
        image.subarray(size),
      );
      factor.solve(image);
      for (let i = 0; i < size; i++) {
        yRe[i] = image[i] * units[i];
        yIm[i] = image[size + i] * units[i];
      }
      beat();
    };
    const found = complexArnoldi({ size, count, apply, tolerance: 1e-13, maxRestarts: 30 });
    return {
      vectors: found.values.map((_, j) => {
        const column = found.vectors.column(j);
        return Float64Array.from(
          { length: 2 * size },
          (_entry, i) => (i < size ? column[i].re : column[i - size].im) / units[i % size],
        );
      }),
    };
  });
  return vectors.map((raw) => {
    const vector = withUnitMass(raw, mass.multiplyComplex(raw));
    const energy = bilinear(vector, matrix.multiplyComplex(vector));
    const residual = relativeResidual(system, energy, vector, residualOf(system, [], energy, vector));
    return {
      energy,
      vector,
      residual,
      rounding: roundingOf(system, energy, vector) * (1 + residual ** 2 / Number.EPSILON),
    };
  });
}

/** Real parts that agree within their errors count as equal, and those states are ordered by their imaginary parts. */
function byRealPart(tolerance: number): (a: ComplexState, b: ComplexState) => number {
  return ({ energy: a, rounding }, { energy: b }) =>
    Math.abs(a.re - b.re) > rounding + tolerance * a.abs() ? a.re - b.re : a.im - b.im;
}

/** The states that a search gave, and how many eigenvalues lay as near its shift as the furthest of them. */
export interface Search {
  readonly states: ComplexState[];
  readonly rank: number;
}

/**
 * The states of lowest real part. No eigenvalue lies left of the lowest level of Re A or outside the range of Im V, so the
 * search widens until its circle holds that part of the plane up to the last state wanted. Under a threshold that can take
 * a hundred levels of the box, so a finer mesh first looks only for the states that a coarser one has `known`.
 */
export function lowestStates(
  { system }: Discretisation,
  count: number,
  ceiling: number,
  tolerance: number,
  beat: () => void,
  known?: Search,
): Search {
  const hints = hintsFor(landscapeOf(system), { count: 1 }, Infinity);
  const [lowest, next] = withWorkspace(() =>
    new Spectrum(bandPencil(system.matrix.real(), system.mass), { ...hints, tolerance: 1e-6 }).pairs(0, 2),
  ).map(({ value }) => value);
  const [bottom, top] = imaginaryRange(system);
  // Under a threshold the levels of the box crowd along the real axis, and the shift must stay nearer to the bound ones.
  const centre =
    ceiling < Infinity || bottom * top <= 0 ? Math.min(Math.max(0, bottom), top) : (bottom + top) / 2;
  const shift = new Complex(lowest - 0.3 * (next - lowest || hints.spacing) - 1e-3 * hints.spacing, centre);
  const most = Math.min(system.space.size, count + MOST_SPARE);
  for (let wanted = Math.min(most, (known?.rank ?? count) + 4); ; wanted = Math.min(most, 2 * wanted)) {
    const found = nearestStates(system, shift, wanted, beat);
    const states = found
      .filter(({ energy, residual }) => energy.re < ceiling && residual < 1e-6)
      .sort(byRealPart(tolerance))
      .slice(0, count);
    const radius = Math.max(...found.map(({ energy }) => energy.sub(shift).abs()));
    const reach = states.length === count ? states[count - 1].energy.re : ceiling;
    const furthest = Math.max(...states.map(({ energy }) => energy.sub(shift).abs()));
    const rank = found.filter(({ energy }) => energy.sub(shift).abs() <= furthest).length;
    if (
      states.length === known?.states.length ||
      wanted === most ||
      Math.hypot(reach - shift.re, Math.max(top - centre, centre - bottom)) <= radius
    ) {
      return { states, rank };
    }
  }
}
