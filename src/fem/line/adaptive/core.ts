import { type LineEquation, SIDES } from "../equation.js";
import type { Landscape } from "./landscape.js";

/** Where a problem happens, and its own units. */
export interface Core {
  /** The stretch that holds the lowest state, or the scatterer. */
  readonly from: number;
  readonly to: number;
  readonly length: number;
  /** p/(w length²). */
  readonly energy: number;
}

/** A place and a length. */
export type Extent = Omit<Core, "energy">;

const FAR_WITNESSES = 12;

/** Finds the core. `energy` is that of a scattering problem, whose wavelength is a scale too. */
export function findCore(equation: LineEquation, landscape: Landscape, energy?: number): Core {
  const far = farLevel(equation, landscape);
  const extent =
    wellExtent(equation, landscape) ??
    variationExtent(landscape, energy === undefined ? far : Math.max(far, 2 * energy - far)) ??
    pointExtent(equation, landscape);
  const centre = extent ? (extent.from + extent.to) / 2 : (equation.domain.find(Number.isFinite) ?? 0);
  const ratio = typicalRatio(landscape, centre);
  const kinetic = energy === undefined ? 0 : energy - far;
  const wavelength = kinetic > 0 ? 1 / Math.sqrt(kinetic * ratio) : Infinity;
  const length = Math.min(extent?.length ?? (wavelength < Infinity ? wavelength : 1), wavelength);
  return {
    from: extent?.from ?? centre,
    to: extent?.to ?? centre,
    length,
    energy: 1 / (ratio * length ** 2),
  };
}

function typicalRatio(landscape: Landscape, x: number): number {
  const ratio = landscape.ratios[landscape.indexAt(x)];
  return ratio > 0 ? ratio : landscape.ratios.reduce((largest, other) => Math.max(largest, other));
}

/** The lower of the levels at infinite ends, less any noise in them, which over so great a length would pass for a well. */
function farLevel({ domain }: LineEquation, landscape: Landscape): number {
  const last = landscape.positions.length - 1;
  const farLevels = SIDES.filter((side) => !Number.isFinite(domain[side])).map((side) => {
    const levels = Array.from({ length: Math.min(FAR_WITNESSES, last) }, (_, i) =>
      landscape.level(side === 0 ? i : last - i),
    );
    const steps = levels.slice(1).map((level, i) => level - levels[i]);
    const isNoisy =
      steps.some((step) => step > 0) && steps.some((step) => step < 0) && levels.every(Number.isFinite);
    return levels[0] - (isNoisy ? 4 * (Math.max(...levels) - Math.min(...levels)) : 0);
  });
  return Math.min(...farLevels);
}

/** The region allowed to the lowest state; in a shallow well, the region that holds half its phase. */
function wellExtent(equation: LineEquation, landscape: Landscape): Extent | undefined {
  const bottom = landscape.level(landscape.lowestIndex());
  const far = farLevel(equation, landscape);
  if (!(far - bottom > 1e-13 * Math.abs(bottom))) return undefined;
  const ceiling = far < Infinity ? far - 1e-14 * Math.abs(far) : Infinity;
  const energy = landscape.energyFor(
    far < Infinity ? Math.min(0.5, landscape.countBelow(ceiling) / 2) : 0.5,
    ceiling,
  );
  const allowed: number[] = [];
  for (let i = 0; i < landscape.positions.length; i++) {
    if (landscape.level(i) <= Math.max(energy, bottom)) allowed.push(i);
  }
  const length = allowed.reduce((sum, i) => sum + landscape.widths[i], 0);
  const [first, last] = [allowed[0], allowed[allowed.length - 1]];
  // A region that runs out to infinity is a plateau, such as one side of a step, and has no size.
  const isPlateau = SIDES.some(
    (side) =>
      !Number.isFinite(equation.domain[side]) &&
      [first, last][side] === side * (landscape.positions.length - 1),
  );
  return isPlateau ? undefined : { from: landscape.positions[first], to: landscape.positions[last], length };
}

/** The middle half of the variation of V below `cap`. What lies far above the energy has no bearing on the size. */
function variationExtent(landscape: Landscape, cap: number): Extent | undefined {
  const { positions } = landscape;

  const capped = (i: number): number => Math.min(landscape.bareLevel(i), cap);
  const variation = new Float64Array(positions.length);
  for (let i = 1; i < positions.length; i++) {
    variation[i] = variation[i - 1] + Math.abs(capped(i) - capped(i - 1));
  }
  const total = variation[positions.length - 1];
  if (!(total > 0)) return undefined;
  const from = positions[variation.findIndex((part) => part > total / 4) - 1];
  const to = positions[variation.findIndex((part) => part > (3 * total) / 4)];
  // A step has no width, but waves penetrate it.
  const penetration = 1 / Math.sqrt(total * typicalRatio(landscape, from));
  return { from, to, length: Math.max(to - from, penetration / 100) };
}

/** The reach of delta interactions and Robin ends. */
function pointExtent({ deltas, ends, domain }: LineEquation, landscape: Landscape): Extent | undefined {
  const robins = SIDES.flatMap((side) => {
    const end = ends[side];
    return end.kind === "robin" && end.matrix ? [{ at: domain[side], strength: end.matrix }] : [];
  });
  const points = [...deltas, ...robins].filter(({ strength }) => strength.maxAbs() > 0);
  if (points.length === 0) return undefined;
  const places = points.map(({ at }) => at);
  const lengths = points.map(({ at, strength }) => 1 / (strength.maxAbs() * typicalRatio(landscape, at)));
  return { from: Math.min(...places), to: Math.max(...places), length: Math.min(...lengths) };
}
