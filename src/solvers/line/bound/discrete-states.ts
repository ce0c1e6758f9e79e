/** The bound states of one discretisation. */
import { Complex } from "../../../core/complex.js";
import { KantorError } from "../../../core/errors.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import { measure, measureAll, type Measures, pointEnergy } from "../../../fem/line/measure.js";
import { channelWiseOrder } from "../../../fem/line/ordering.js";
import { addPointTerm, type PointTerm } from "../../../fem/line/system.js";
import { bandPencil } from "../../../linalg/banded/band-pencil.js";
import { reorderedPencil } from "../../../linalg/banded/reordered-pencil.js";
import { rescale } from "../../../linalg/dense/entries.js";
import type { ResolvedPair } from "../../../linalg/pencil/gaps.js";
import { Spectrum, type SpectrumHints } from "../../../linalg/pencil/spectrum.js";
import { withWorkspace } from "../../../linalg/workspace.js";
import { findRoot } from "../../../numerics/roots.js";
import type { StateRequest } from "../../state-request.js";
import { type Exterior, openMassTerms, openTerms } from "../exterior/exterior.js";

export interface DiscreteState {
  /** How many states lie below it. */
  readonly index: number;
  readonly energy: number;
  /** Normalised with the weight, over the exterior too where that is known. Its sign is arbitrary. */
  readonly vector: Float64Array;
  /** The least that the error of the energy can be in double precision. */
  readonly rounding: number;
  /** The next state is at least this much higher. */
  readonly clearance: number;
  /** The energy of confinement to its width, and the size of the terms that make up its energy. */
  readonly confinement: number;
  readonly magnitude: number;
}

/** A sum of many terms is wrong by a few roundings of their total size; shape functions and coefficients add theirs. */
const ROUNDINGS = 24;
const MOST_ITERATIONS = 60;

/** States closer than this, relative to their scale, are iterated as one group so that they stay orthogonal. */
const GROUP_WIDTH = 1e-7;

/** Lends the spectrum of a real discretisation, with some further point terms. */
export function withSpectrum<Value>(
  { system }: Discretisation,
  terms: readonly PointTerm[],
  hints: SpectrumHints,
  use: (spectrum: Spectrum) => Value,
): Value {
  if (system.matrix.isComplex || terms.some(({ matrix }) => matrix.im.some((entry) => entry !== 0))) {
    throw new KantorError(
      "boundStates needs real coefficients, but these are complex; use eigenvalues({ count }) or resonances({ near })",
    );
  }
  const matrix = terms.length > 0 ? system.matrix.clone() : system.matrix;
  for (const term of terms) addPointTerm(matrix, system.space, term);
  const order = channelWiseOrder(system);
  return withWorkspace(() => {
    const pencil = order ? reorderedPencil(matrix, system.mass, order) : bandPencil(matrix, system.mass);
    return use(new Spectrum(pencil, hints));
  });
}

function select(
  spectrum: Spectrum,
  { count, near }: StateRequest,
  available: number,
): { first: number; pairs: ResolvedPair[] } {
  return near === undefined
    ? { first: 0, pairs: spectrum.pairs(0, Math.min(count, available)) }
    : spectrum.nearest(near, count, available);
}

/** Normalises the vector in place. */
function stateOf(
  index: number,
  energy: number,
  { vector, uncertainty, clearance }: ResolvedPair,
  measures: Measures,
  outerMass = 0,
): DiscreteState {
  const mass = measures.mass + outerMass;
  const magnitude = measures.magnitude / mass + Math.abs(energy);
  const confinement = measures.confinement / mass;
  const rounding = Number.EPSILON * (ROUNDINGS * magnitude + confinement) + uncertainty;
  const scale = 1 / Math.sqrt(mass);
  return {
    index,
    energy,
    vector: rescale(vector, scale),
    rounding,
    clearance,
    confinement,
    magnitude,
  };
}

/** The wanted states below `ceiling`, ascending, and how many states the discretisation has there. */
export function discreteStates(
  discretisation: Discretisation,
  exteriors: readonly Exterior[],
  request: StateRequest,
  hints: SpectrumHints,
  ceiling: number,
): { states: DiscreteState[]; available: number } {
  const { system } = discretisation;
  const termsAt = (energy: number): PointTerm[] | undefined =>
    openTerms(discretisation, exteriors, new Complex(energy), -Infinity);
  // G falls as the energy rises, so the states below the ceiling are counted by the problem that is frozen there.
  const frozenAt = ceiling < Infinity ? ceiling : request.near;
  const terms = (frozenAt === undefined ? undefined : termsAt(frozenAt)) ?? [];
  const { first, pairs, available } = withSpectrum(discretisation, terms, hints, (spectrum) => {
    const available = ceiling < Infinity ? spectrum.countBelow(ceiling) : system.space.size;
    // Self-consistency moves each level by up to a spacing, and so may change which are the nearest.
    const count = request.count + (exteriors.length > 0 && request.near !== undefined ? 2 : 0);
    return { ...select(spectrum, { ...request, count }, available), available };
  });
  const vectors = pairs.map(({ vector }) => vector);
  const states = measureAll(system, vectors).map((measures, i) => {
    const boundary = terms.reduce((sum, term) => sum + pointEnergy(system.space, term, vectors[i]), 0);
    return stateOf(first + i, (measures.energy + boundary) / measures.mass, pairs[i], measures);
  });
  const consistent =
    exteriors.length === 0
      ? states
      : groupsOf(states).flatMap((group) => selfConsistent(discretisation, exteriors, group, hints, ceiling));
  const { near } = request;
  const nearest =
    near === undefined
      ? consistent
      : consistent
          .toSorted((a, b) => Math.abs(a.energy - near) - Math.abs(b.energy - near))
          .slice(0, request.count);
  return { states: nearest.toSorted((a, b) => a.energy - b.energy), available };
}

function groupsOf(states: readonly DiscreteState[]): DiscreteState[][] {
  const groups: DiscreteState[][] = [];
  states.forEach((state, i) => {
    const isClose = i > 0 && state.energy - states[i - 1].energy < GROUP_WIDTH * state.confinement;
    if (isClose) groups[groups.length - 1].push(state);
    else groups.push([state]);
  });
  return groups;
}

/**
 * Iterates a Robin matrix that depends on the energy to self-consistency. Each step solves the frozen problem, and
 * takes as the next energy the root of
 *
 *     yᵀ (A + G(E) - E B) y = 0
 *
 * for its vector y. That converges quadratically, where substituting E into G again and again may not converge at all.
 * Gives nothing if the level lies where G is not defined.
 */
function selfConsistent(
  discretisation: Discretisation,
  exteriors: readonly Exterior[],
  group: readonly DiscreteState[],
  hints: SpectrumHints,
  ceiling: number,
): DiscreteState[] {
  const { system } = discretisation;
  const termsAt = (energy: number): PointTerm[] | undefined =>
    energy <= ceiling ? openTerms(discretisation, exteriors, new Complex(energy), -Infinity) : undefined;
  const sumOver = (terms: readonly PointTerm[] | undefined, vector: Float64Array): number =>
    terms?.reduce((sum, term) => sum + pointEnergy(system.space, term, vector), 0) ?? NaN;
  const scale = Math.min(group[0].confinement, group[0].magnitude);
  let energy = group[0].energy;
  for (let step = scale; !termsAt(energy) && step < 1e6 * scale; step *= 2) energy -= step;

  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const terms = termsAt(energy);
    if (!terms) return [];
    const start = energy;
    const pairs = withSpectrum(
      discretisation,
      terms,
      { ...hints, guess: start - hints.spacing / 20 },
      (spectrum) => spectrum.pairs(group[0].index, group.length),
    );
    const roots = pairs.map((pair) => {
      const { vector } = pair;
      const measures = measure(system, vector);
      const residual = (trial: number): number =>
        (measures.energy + sumOver(termsAt(trial), vector)) / measures.mass - trial;
      const { root, isFound } = rootFrom(residual, start);
      const outerMass = sumOver(openMassTerms(discretisation, exteriors, new Complex(root)), vector);
      return { isFound, state: stateOf(group[0].index, root, pair, measures, outerMass) };
    });
    const [{ isFound, state }] = roots;
    energy = state.energy;
    if (Math.abs(energy - start) > 1e-11 * scale + state.rounding) continue;
    return isFound ? roots.map((root, i) => ({ ...root.state, index: group[i].index })) : [];
  }
  throw new KantorError(
    `the Robin condition that depends on the energy did not become self-consistent in ${MOST_ITERATIONS} steps near ${energy}; give near, or a fixed condition`,
  );
}

/** The root of a residual that falls with the energy, or else the last energy in its direction at which it is defined. */
function rootFrom(residual: (energy: number) => number, start: number): { root: number; isFound: boolean } {
  const first = residual(start);
  let inner = start;
  let step = first;
  for (let trial = 0; trial < 200 && inner + step !== inner; trial++) {
    const value = residual(inner + step);
    if (Number.isNaN(value)) {
      step /= 2;
    } else if (Math.sign(value) !== Math.sign(first)) {
      return {
        root: findRoot(residual, step > 0 ? [inner, inner + step] : [inner + step, inner]),
        isFound: true,
      };
    } else {
      inner += step;
      step *= 1.5;
    }
  }
  return { root: inner, isFound: Math.abs(residual(inner)) <= 4 * Number.EPSILON * Math.abs(inner) };
}
