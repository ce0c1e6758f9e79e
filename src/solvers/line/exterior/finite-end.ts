import { brief, KantorError } from "../../../core/errors.js";
import { checkFinite, checkNumbers } from "../../../core/options.js";
import type { Coefficients } from "../../../fem/line/coefficients.js";
import { outward, type Side, SIDE_NAMES } from "../../../fem/line/equation.js";
import type { Samples } from "../../../fem/line/samples.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import type { Beyond, LineModel } from "../model.js";
import type { ReferenceTail } from "../options.js";
import { FarEquation } from "../series/far-equation.js";
import { mismatchWarnings, SeriesExterior } from "../series/series-exterior.js";
import { channelsOf, matrixAt } from "./channels.js";
import type { Exterior } from "./exterior.js";
import { type Asymptotics, ReferenceExterior } from "./reference-exterior.js";
import { robinExterior, UserExterior } from "./user-exterior.js";

/** The coefficients at an end, or just inside it if they are not defined at the end itself. */
function sampleAtEnd(coefficients: Coefficients, side: Side, position: number, length: number): Samples {
  const probe = coefficients.probe([position]);
  return probe.isValid[0] ? probe : coefficients.sample([position - outward(side) * 1e-12 * length]);
}

/** a in p ∝ |x|^a, from a step inwards. */
export function stiffnessPowerAt(coefficients: Coefficients, position: number): number {
  const step = 1e-4;
  const { stiffness } = coefficients.sample([position * (1 - step), position * (1 - 2 * step)]);
  const power = Math.log(stiffness[0] / stiffness[1]) / Math.log((1 - step) / (1 - 2 * step));
  return Math.abs(power - Math.round(power)) < 1e-6 ? Math.round(power) + 0 : power;
}

function tailRadius(side: Side, position: number): number {
  if (outward(side) * position > 0) return Math.abs(position);
  throw new KantorError(
    `${SIDE_NAMES[side]}.tail is in powers of 1/|x|, so that end must lie on its own side of x = 0, but it is at ${position}`,
  );
}

function perChannel(
  name: string,
  value: ReferenceTail["l"],
  { channels, allChannels }: Coefficients,
): number[] {
  if (typeof value !== "object") return new Array<number>(channels).fill(checkFinite(name, value ?? 0));
  const values = checkNumbers(name, value);
  if (values.length !== channels && values.length !== allChannels) {
    throw new KantorError(`${name} has ${values.length} entries, but the problem has ${channels} channels`);
  }
  return values.slice(0, channels);
}

/**
 * The channels of a declared tail. `atEnd` holds the coefficients at `position`, and `scale` is a typical energy.
 * Entry j of the tail belongs to the channel whose largest component is j.
 */
export function declaredAsymptotics(
  coefficients: Coefficients,
  side: Side,
  position: number,
  atEnd: Samples,
  tail: ReferenceTail,
  scale: number,
  isPlain: boolean,
): Asymptotics {
  const name = `${SIDE_NAMES[side]}.tail`;
  const radius = tailRadius(side, position);
  const { channels } = coefficients;
  const ratio = atEnd.weight[0] / atEnd.stiffness[0];
  const stiffnessPower = stiffnessPowerAt(coefficients, position);
  const coulombs = perChannel(`${name}.coulomb`, tail.coulomb, coefficients);
  const momenta = perChannel(`${name}.l`, tail.l, coefficients);
  const longRange = momenta.map((l, j) => ({
    coulomb: coulombs[j] * ratio,
    l: stiffnessPower === 0 ? l : l + stiffnessPower / 2 - 1,
  }));
  if (longRange.some(({ l }) => l < -0.5)) {
    throw new KantorError(`${name}.l must not be negative, but is ${tail.l}`);
  }

  const terms = longRange.map(
    ({ coulomb, l }) =>
      (coulomb / radius + (l * (l + 1) - (stiffnessPower / 2) * (stiffnessPower / 2 - 1)) / radius ** 2) /
      ratio,
  );
  const rest =
    tail.thresholds === undefined
      ? matrixAt(atEnd.potential, channels, 0).sub(ComplexMatrix.diagonal(terms))
      : ComplexMatrix.diagonal(perChannel(`${name}.thresholds`, tail.thresholds, coefficients));
  const { thresholds, vectors } = channelsOf(rest, Math.max(scale, ...terms.map(Math.abs)));
  const largestComponent = (j: number): number =>
    vectors.column(j).reduce((best, entry, i, column) => (entry.abs() > column[best].abs() ? i : best), 0);
  return {
    thresholds,
    vectors,
    longRange: thresholds.map((_, j) => longRange[largestComponent(j)]),
    ratio,
    stiffnessPower,
    isPlain,
  };
}

/** The exterior of an open end at a finite position. `isPlain` says that the other end is open too. */
export function exteriorAt(
  { equation, mesh, tolerance }: LineModel,
  side: Side,
  position: number,
  beyond: Beyond,
  isPlain: boolean,
): Exterior {
  const { coefficients, domain } = equation;
  const { channels } = coefficients;
  if (beyond.kind === "robin") return robinExterior(side, position, channels, beyond.robin);
  const other = mesh?.nodes.at(side - 1) ?? domain[1 - side];
  const length = Number.isFinite(other) ? Math.abs(position - other) : Math.abs(position) || 1;
  const atEnd = sampleAtEnd(coefficients, side, position, length);
  if (beyond.kind === "solutions") return new UserExterior(side, position, atEnd, beyond.tail);

  const ratio = atEnd.weight[0] / atEnd.stiffness[0];
  if (ratio === 0) {
    throw new KantorError(
      `weight is 0 at the ${SIDE_NAMES[side]} end, so no wave can leave there; close that end`,
    );
  }
  if (beyond.kind === "series") {
    tailRadius(side, position);
    const metric = { ratio, stiffnessPower: stiffnessPowerAt(coefficients, position) };
    const far = new FarEquation(beyond.expansion, side, metric);
    return new SeriesExterior(
      far,
      position,
      atEnd.stiffness[0],
      isPlain,
      mismatchWarnings(far, atEnd, tolerance),
    );
  }
  const scale = 1 / (ratio * length ** 2);
  const asymptotics =
    beyond.kind === "reference"
      ? declaredAsymptotics(coefficients, side, position, atEnd, beyond.tail, scale, isPlain)
      : {
          ...channelsOf(matrixAt(atEnd.potential, channels, 0), scale),
          longRange: Array.from({ length: channels }, () => ({ coulomb: 0, l: 0 })),
          ratio,
          stiffnessPower: 0,
          isPlain,
        };
  const coupling = atEnd.coupling ? matrixAt(atEnd.coupling, channels, 0).maxAbs() : 0;
  const warning = `The coupling is still ${brief(coupling, 2)} at the ${SIDE_NAMES[side]} end, and is taken as 0 beyond it. Move that end outwards, or give it a tail that includes the coupling.`;
  return new ReferenceExterior(
    side,
    position,
    atEnd.stiffness[0],
    asymptotics,
    coupling * length > 100 * tolerance ? [warning] : [],
  );
}

/** The exteriors of the finite ends that are open. */
export function finiteExteriors(model: LineModel, isPlain = true): Exterior[] {
  const { domain, ends } = model.equation;
  return ([0, 1] as const).flatMap((side) => {
    const beyond = model.beyond[side];
    return beyond && ends[side].kind === "open" ? exteriorAt(model, side, domain[side], beyond, isPlain) : [];
  });
}
