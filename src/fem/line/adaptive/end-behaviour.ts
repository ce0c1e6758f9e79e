import { KantorError } from "../../../core/errors.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../../linalg/dense/symmetric-eigen.js";
import { limitOfHalvings } from "../../../numerics/extrapolate.js";
import { type LineEquation, outward, type Side, SIDE_NAMES } from "../equation.js";
import type { Samples } from "../samples.js";
import type { Extent } from "./core.js";
import { realPotentialAt } from "./witness.js";

/**
 * An end near which p ~ d^a and d² w V/p → M, with d the distance from `origin`. In the eigenvectors of M the
 * solutions are powers d^α, with α(α + a - 1) = m (Frobenius).
 */
export interface PowerEnd {
  readonly kind: "power";
  readonly origin: number;
  /** 1 if d → 0 at the end, -1 if the end is at infinity. */
  readonly approach: number;
  readonly stiffnessPower: number;
  readonly limit: RealMatrix;
  readonly eigenvectors: RealMatrix;
  /** The power α that each channel takes. */
  readonly powers: number[];
  /** The power of d by which the first correction to that is smaller; at most 1. */
  readonly correctionPower: number;
  /** Whether a and every α are whole, so that ordinary elements can go up to the end itself. */
  readonly isPolynomial: boolean;
  readonly warning?: string;
}

/** An end that solutions reach only by dying out: a hard wall, or an end that waves take for ever to reach. */
export interface DecayingEnd {
  readonly kind: "decaying";
}

/** An open or periodic end, which is taken as it is. */
export interface FreeEnd {
  readonly kind: "free";
}

export type EndBehaviour = PowerEnd | DecayingEnd | FreeEnd;

/** Probing this many octaves inside the core balances the next term of the expansion against cancellation in 1 - x². */
const PROBE_OCTAVES = 17;
const PROBES = 4;

/** Powers are known to about 1e-9, and one this close to a simple fraction is that fraction. */
const SNAP_TOLERANCE = 1e-6;

/** A sequence whose steps shrink by less than this factor has no limit that could be used. */
const SLOWEST_RATIO = 0.98;

function snapped(value: number): number {
  const fraction = Math.round(12 * value) / 12;
  return Math.abs(value - fraction) < SNAP_TOLERANCE ? fraction + 0 : value;
}

/** The power of d that a function follows at the probes, by Aitken's extrapolation; infinite if it follows none. */
function powerOf(values: Float64Array, approach: number): number {
  if (values[PROBES - 1] === 0) return approach * Infinity;
  const [first, second, third] = [0, 1, 2].map((k) => approach * Math.log2(values[k] / values[k + 1]));
  if (Math.abs(third - second) < SNAP_TOLERANCE / 10) return snapped(third);
  const ratio = (third - second) / (second - first);
  return ratio < SLOWEST_RATIO
    ? snapped(third + ((third - second) * ratio) / (1 - ratio))
    : Math.sign(third - second) * Infinity;
}

/** The limit of d² w V/p and the power at which it is approached, or undefined if it grows. */
function limitOf(terms: RealMatrix[]): { limit: RealMatrix; power: number } | undefined {
  const [first, second, last] = terms.slice(-3);
  const step = last.sub(second);
  if (step.maxAbs() <= 1e-9 * last.maxAbs()) return { limit: last, power: Infinity };
  const ratio = step.maxAbs() / second.sub(first).maxAbs();
  const power = -Math.log2(ratio);
  if (
    last.maxAbs() < SLOWEST_RATIO * second.maxAbs() &&
    Math.abs(last.maxAbs() / second.maxAbs() - ratio) < 0.1
  ) {
    return { limit: last.scale(0), power };
  }
  if (Math.abs(power - Math.round(power)) < 1e-2 && power > 0.5) {
    const entry = (i: number, j: number): number =>
      limitOfHalvings(
        terms.map((term) => term.get(i, j)),
        Math.round(power),
      );
    return { limit: RealMatrix.fromFunction(last.rows, last.columns, entry), power };
  }
  if (ratio < SLOWEST_RATIO) return { limit: last.add(step.scale(ratio / (1 - ratio))), power };
  // Steps this small that do not shrink are the rounding of a formula such as 1/(1 - x²).
  return step.maxAbs() < 1e-6 * last.maxAbs() ? { limit: first, power: Infinity } : undefined;
}

function probeDistances({ domain }: LineEquation, side: Side, core: Extent, origin: number): number[] {
  const isFinite = Number.isFinite(domain[side]);
  const size = isFinite
    ? Math.min(core.length, domain[1] - domain[0])
    : core.length + Math.abs(core.from - origin) + Math.abs(core.to - origin) + Math.abs(origin);
  const first = isFinite
    ? Math.max(size * 2 ** -PROBE_OCTAVES, Math.abs(origin) * 2 ** -32)
    : size * 2 ** PROBE_OCTAVES;
  // Powers of two add to the origin without rounding.
  return Array.from({ length: PROBES }, (_, k) => 2 ** (Math.round(Math.log2(first)) + (isFinite ? -k : k)));
}

/** Finds how solutions behave at an end, by sampling the coefficients ever closer to it. */
export function classifyEnd(equation: LineEquation, side: Side, core: Extent): EndBehaviour {
  const { domain, ends, coefficients } = equation;
  if (ends[side].kind === "periodic" || ends[side].kind === "open") return { kind: "free" };
  const approach = Number.isFinite(domain[side]) ? 1 : -1;
  const origin = approach > 0 ? domain[side] : (domain.find(Number.isFinite) ?? 0);
  const distances = probeDistances(equation, side, core, origin);
  const probe = coefficients.probe(distances.map((distance) => origin - approach * outward(side) * distance));
  if (probe.isValid.includes(false)) return { kind: "decaying" };

  // Waves reach the end in a finite time, ∫ √(w/p) dx, only if d² w/p → 0.
  const stiffnessPower = powerOf(probe.stiffness, approach);
  const weightPower = powerOf(probe.weight, approach);
  if (!Number.isFinite(stiffnessPower) || !(approach * (weightPower - stiffnessPower + 2) > 0)) {
    return { kind: "decaying" };
  }

  const terms = distances.map((distance, k) => scaledPotential(probe, k, distance));
  const expansion = limitOf(terms);
  const { values, vectors } = symmetricEigen(expansion?.limit ?? terms[PROBES - 1]);
  const discriminants = Array.from(values, (value) => snapped((1 - stiffnessPower) ** 2 + 4 * value));
  if (expansion ? discriminants[0] < 0 : values[0] < -1e-6 * values[values.length - 1]) {
    throw new KantorError(
      `there is no lowest state: near x = ${domain[side]} the potential falls below -p(1 - a)²/(4 w d²), where d is the ` +
        "distance and p ~ d^a, so the particle falls into that end. Soften the potential there, or end the domain short of it",
    );
  }
  if (!expansion) return { kind: "decaying" };

  const principal = discriminants.map((discriminant) =>
    snapped((1 - stiffnessPower + approach * Math.sqrt(discriminant)) / 2),
  );
  const isRegular =
    approach > 0 &&
    stiffnessPower < 1 &&
    weightPower > -1 &&
    expansion.limit.maxAbs() === 0 &&
    expansion.power + stiffnessPower > 1.01;
  const { powers, warning } = imposeCondition(equation, side, principal, isRegular);
  const limits = RealMatrix.diagonal(principal.map((power) => power * (power + stiffnessPower - 1)));
  const limit = vectors.mul(limits).mul(vectors.transpose());
  const correctionPower = Math.min(1, expansion.power, approach * (weightPower - stiffnessPower + 2));
  const isWhole = (power: number): boolean => Number.isInteger(power) && power >= 0;
  const isPolynomial = approach > 0 && weightPower > -1 && [stiffnessPower, ...powers].every(isWhole);
  return {
    kind: "power",
    origin,
    approach,
    stiffnessPower,
    limit,
    eigenvectors: vectors,
    powers,
    correctionPower,
    isPolynomial,
    warning,
  };
}

/** d² w V/p. */
function scaledPotential(samples: Samples, point: number, distance: number): RealMatrix {
  return realPotentialAt(samples, point).scale(
    (distance * distance * samples.weight[point]) / samples.stiffness[point],
  );
}

/** A condition can be chosen only where 1/p, w and wV are integrable. Elsewhere the principal solution is the only one. */
function imposeCondition(
  { ends, domain }: LineEquation,
  side: Side,
  principal: number[],
  isRegular: boolean,
): { powers: number[]; warning?: string } {
  const end = ends[side];
  if (end.kind === "robin" && isRegular) return { powers: principal.map(() => 0) };
  const name = SIDE_NAMES[side];
  const where = `x = ${domain[side]} is a singular end`;
  if (end.kind === "robin" && end.matrix) {
    throw new KantorError(
      `${name} cannot be a Robin condition, because ${where}; leave ${name} out, or end the domain short of it`,
    );
  }
  const vanishes = principal.every((power) => power > 0);
  const isIgnored =
    Number.isFinite(domain[side]) &&
    (end.kind === "dirichlet" ? !vanishes : end.kind === "robin" && vanishes);
  if (!isIgnored) return { powers: principal };
  const asked = end.kind === "dirichlet" ? "Dirichlet" : "Neumann";
  const behaviour = vanishes ? "vanishes" : "does not vanish";
  return {
    powers: principal,
    warning: `${where}, where a ${asked} condition cannot be imposed. The principal solution, which ${behaviour} there, is used; leave ${name} out.`,
  };
}

/** Whether every channel of the solution vanishes at a finite end. */
export function vanishesAt(end: EndBehaviour): boolean {
  return end.kind === "decaying" || (end.kind === "power" && end.powers.every((power) => power > 0));
}

/** The power of the distance at which the energy within that distance of the end falls, to leading order. */
export function leadingOrder({ approach, powers, stiffnessPower }: PowerEnd): number {
  return approach * (2 * powers[0] + stiffnessPower - 1);
}
