/** Finds where a state is, given only its function. */
import { KantorError } from "../../../core/errors.js";
import type { LineEquation } from "../../../fem/line/equation.js";
import { densitiesOf, weightAt } from "./interpolation.js";
import type { StateFunction } from "./options.js";
import { sampleState } from "./packet-space.js";

/** Where a state lies. */
export interface Outline {
  /** Outside these it is negligible. */
  readonly from: number;
  readonly to: number;
  /** The length over which it is large. */
  readonly width: number;
  /** Local maxima of its density, which a mesh must not overlook. */
  readonly peaks: readonly number[];
}

/** The search is geometric over these decades on both sides of 0 and of each finite end, and even across a finite domain. */
const DECADES = 14;
const FIRST_DENSITY = 24;
const EVEN_POINTS = 400;

/** A Gaussian underflows at 38 widths, so the last search finds one whose width is a millionth of its distance from 0. */
const DENSER = 32;
const SEARCHES = 3;
const ZOOMS = 2;

/** The part of the largest density below which a peak is not worth naming. */
const FAINTEST_PEAK = 1e-12;
const MOST_PEAKS = 64;

function evenPoints(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => from + ((to - from) * (i + 0.5)) / count);
}

function searchPoints([from, to]: readonly number[], factor: number): number[] {
  const density = FIRST_DENSITY * factor;
  const points = to - from < Infinity ? evenPoints(from, to, EVEN_POINTS * factor) : [];
  // Next to the ends of a finite domain there is nothing to find that the even points do not lead to.
  const origins = to - from < Infinity ? [0] : [0, from, to].filter(Number.isFinite);
  for (const origin of new Set(origins)) {
    for (let k = -DECADES * density; k < DECADES * density; k++) {
      const distance = 10 ** (k / density);
      for (const x of [origin - distance, origin + distance]) if (x > from && x < to) points.push(x);
    }
  }
  return points;
}

/** `negligible` is the part of the norm that may lie outside the outline. */
export function outlineOf(
  { domain, coefficients }: LineEquation,
  state: StateFunction,
  negligible: number,
): Outline {
  let samples: { x: number; density: number }[] = [];
  const look = (points: number[]): void => {
    const values = sampleState("initial", state, points, coefficients.channels, false);
    const densities = densitiesOf(values, coefficients.channels);
    // A formula such as x⁴ exp(-x) may give NaN far out. On the mesh that is an error.
    const added = points.map((x, i) => ({
      x,
      density: densities[i] > 0 ? densities[i] * weightAt(coefficients, x) : 0,
    }));
    samples = [...samples, ...added].sort((a, b) => a.x - b.x);
  };
  for (let search = 0; !samples.some(({ density }) => density > 0); search++) {
    if (search === SEARCHES) {
      sampleState("initial", state, [samples[samples.length >> 1].x], coefficients.channels);
      throw new KantorError(
        "initial is zero wherever it was sampled; check that the packet lies inside the domain",
      );
    }
    look(searchPoints(domain, DENSER ** search));
  }

  for (let zoom = 0; ; zoom++) {
    const around = (i: number): number[] => [samples[i - 1]?.x ?? domain[0], samples[i + 1]?.x ?? domain[1]];
    const masses = samples.map(
      ({ x, density }, i) => (density * ((samples[i + 1]?.x ?? x) - (samples[i - 1]?.x ?? x))) / 2,
    );
    const total = masses.reduce((sum, mass) => sum + mass);
    const outermost = (start: number, step: number): number => {
      let index = start;
      for (let outside = masses[index]; outside < negligible ** 2 * total; outside += masses[index]) {
        index += step;
      }
      return index;
    };
    const [from] = around(outermost(0, 1));
    const [, to] = around(outermost(samples.length - 1, -1));
    if (!Number.isFinite(to - from + total)) {
      throw new KantorError(
        "initial does not die out towards an infinite end; give a packet, or make the domain finite",
      );
    }
    if (zoom < ZOOMS) {
      look(evenPoints(from, to, EVEN_POINTS));
      continue;
    }
    const greatest = samples.reduce((most, { density }) => Math.max(most, density), 0);
    const isPeak = ({ density }: { density: number }, i: number): boolean =>
      density > FAINTEST_PEAK * greatest &&
      density > samples[i - 1]?.density &&
      density >= samples[i + 1]?.density;
    const peaks = samples.filter(isPeak).sort((a, b) => b.density - a.density);
    return { from, to, width: total / greatest, peaks: peaks.slice(0, MOST_PEAKS).map(({ x }) => x) };
  }
}
