import { brief, KantorError } from "../../../core/errors.js";
import { symmetricEigen } from "../../../linalg/dense/symmetric-eigen.js";
import { type LineEquation, outward, type Side } from "../equation.js";
import type { Core } from "./core.js";
import { barrierAt, realPotentialAt } from "./witness.js";

/** Where the continuous spectrum of an end begins. */
export interface Threshold {
  /** Infinity if the end confines every state. */
  readonly threshold: number;
  /** Whether p, w and V have all stopped changing. */
  readonly isSettled: boolean;
}

const PROBES = 12;
const PROBE_RATIO = 1.19;

/** The step of the central difference for (ln p)', which then has about ten digits. */
const DIFFERENCE_STEP = 1e-5;
const SETTLED = 1e-9;
const SLOWEST_RATIO = 0.995;

/** A level this many of the problem's own energy units high confines whatever can be computed. */
const CONFINING = 1e12;

/** The limit of the lowest level at a decaying end. `outermost` is the last valid point; `failsBeyond` says that invalid ones follow. */
export function findThreshold(
  equation: LineEquation,
  side: Side,
  outermost: number,
  core: Core,
  failsBeyond: boolean,
): Threshold {
  const end = equation.domain[side];
  const isInfinite = !Number.isFinite(end);
  const origin = isInfinite ? (core.from + core.to) / 2 : end;
  const last = isInfinite
    ? Math.abs(outermost - origin) / PROBE_RATIO
    : Math.max(Math.abs(outermost - end) * PROBE_RATIO, Math.abs(end) * 1e-6);
  const direction = isInfinite ? outward(side) : -outward(side);
  const distances = Array.from(
    { length: PROBES },
    (_, k) => last * PROBE_RATIO ** ((isInfinite ? -1 : 1) * (PROBES - 1 - k)),
  );
  const probes = distances.map((distance) => levelAt(equation, origin, direction * distance));
  const levels = probes.map(({ level }) => level);
  const confining = { threshold: Infinity, isSettled: false };
  if (failsBeyond && !isInfinite) return confining;
  if (levels.some(Number.isNaN) || levels.every((level) => level > CONFINING * core.energy)) return confining;

  const final = levels[PROBES - 1];
  const steps = levels.slice(1).map((level, k) => level - levels[k]);
  const scale = Math.max(Math.abs(final), core.energy);
  const rounded = (value: number): number => (Math.abs(value) < 1e-14 * core.energy ? 0 : value);
  if (steps.slice(-5).every((step) => Math.abs(step) <= SETTLED * scale)) {
    const isSettled = probes.every(
      ({ stiffness, weight }) => stiffness === probes[0].stiffness && weight === probes[0].weight,
    );
    return { threshold: rounded(isSettled ? probes[PROBES - 1].bareLevel : final), isSettled };
  }

  const where = isInfinite ? `as x → ${end}` : `near x = ${end}`;
  if (steps.some((step) => Math.sign(step) !== Math.sign(steps[0]))) {
    // The mesh then runs into the invalid points, and they are reported.
    if (failsBeyond) return confining;
    throw new KantorError(
      `the potential has no limit ${where}: far out it still varies between ${brief(Math.min(...levels))} and ` +
        `${brief(Math.max(...levels))}. Give a finite domain, with "periodic" ends for a lattice`,
    );
  }
  const ratio = steps[PROBES - 2] / steps[PROBES - 3];
  if (ratio < SLOWEST_RATIO) {
    return { threshold: rounded(final + (steps[PROBES - 2] * ratio) / (1 - ratio)), isSettled: false };
  }
  if (steps[0] > 0) return confining;
  throw new KantorError(
    `there is no lowest state: the potential falls without bound ${where}. Check its sign, or give a finite domain`,
  );
}

/** The lowest eigenvalue of V + (p/w)(Q² + g²), where g is the term of Langer's correction; NaN if there is none. */
function levelAt(
  { coefficients }: LineEquation,
  origin: number,
  offset: number,
): { level: number; bareLevel: number; stiffness: number; weight: number } {
  const probe = coefficients.probe(
    [1, 1 - DIFFERENCE_STEP, 1 + DIFFERENCE_STEP].map((factor) => origin + factor * offset),
  );
  const { points, stiffness, weight, coupling } = probe;
  const local = { stiffness: stiffness[0], weight: weight[0] };
  if (probe.isValid.includes(false) || weight[0] === 0) return { level: NaN, bareLevel: NaN, ...local };
  let matrix = barrierAt(probe, 0);
  if (coupling) {
    const couplingMatrix = realPotentialAt({ ...probe, potential: coupling }, 0);
    matrix = matrix.add(couplingMatrix.mul(couplingMatrix).scale(stiffness[0] / weight[0]));
  }
  const bareLevel = symmetricEigen(matrix, { vectors: false }).values[0];
  const slope = Math.log(stiffness[2] / stiffness[1]) / (points[2] - points[1]) - 1 / offset;
  return { level: bareLevel + (stiffness[0] / weight[0]) * (slope / 2) ** 2, bareLevel, ...local };
}
