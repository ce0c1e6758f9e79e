/** The coupled equations far from the nucleus, as series in 1/r, and their solutions there. */
import { checkFinite, checkInteger, checkOptions } from "../../core/options.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { range } from "../../numerics/range.js";
import { type AsymptoticSeries, asymptoticSeries } from "../../solvers/line/series/asymptotic-series.js";
import type { ChannelBasis } from "./channel-basis.js";
import { magneticHydrogenSeries } from "./series/magnetic-hydrogen-series.js";

/** The options of `asymptoticSolutions`. */
export interface AsymptoticSolutionsOptions {
  /** In hartree. */
  readonly energy: number;
  /** The wave that the series multiplies: a Coulomb function and its derivative (the default), or exp(ikr) times a power. */
  readonly reference?: "coulomb" | "elementary";
  /** The highest power of 1/r; by default 12. */
  readonly order?: number;
}

/** The coefficients of 1/rⁿ. */
export interface FarExpansion {
  /** The diagonal of potential curves. */
  readonly curves: RealMatrix[];
  /** The curves plus H. */
  readonly potential: RealMatrix[];
  readonly coupling: RealMatrix[];
}

const DEFAULT_ORDER = 12;

/** The series diverge, and the cost of their exact coefficients grows steeply with the order. */
const HIGHEST_ORDER = 40;

/** V and Q of the first channels of a basis, through a power of 1/r. */
export function farExpansion(
  { sector, dimension }: ChannelBasis,
  count: number,
  highest: number,
): FarExpansion {
  const { field, charge, m } = sector;
  const atom = magneticHydrogenSeries({ field, charge, m });
  // The spheroidal curves are E_j/r² - 2Z/r.
  const shift = dimension === 1 ? 0 : 2;
  const order = highest + shift;
  const series = dimension === 1 ? atom.largeZ({ order }) : atom.largeR({ order });
  const terms = range(highest + 1).map((n) => series.coefficients(n, { count }));
  const curves = range(highest + 1).map((n) => {
    const { energies } = series.coefficients(n - shift, { count });
    return RealMatrix.diagonal(energies.map((energy) => energy - (shift > 0 && n === 1 ? 2 * charge : 0)));
  });
  return {
    curves,
    potential: terms.map(({ H }, n) => RealMatrix.from(H).add(curves[n])),
    coupling: terms.map(({ Q }) => RealMatrix.from(Q)),
  };
}

/** The solutions of the first channels of a basis, far out. */
export function asymptoticSolutions(
  basis: ChannelBasis,
  count: number,
  options: AsymptoticSolutionsOptions,
): AsymptoticSeries {
  checkOptions("asymptoticSolutions", options, ["energy", "reference", "order"]);
  const energy = 2 * checkFinite("energy", options.energy);
  const order = checkInteger("order", options.order ?? DEFAULT_ORDER, 1, HIGHEST_ORDER);
  // The open component of order n is fixed by the equation of order n + 1.
  const { potential, coupling } = farExpansion(basis, count, order + 1);
  return asymptoticSeries({
    potential,
    coupling,
    energy,
    order,
    reference: options.reference,
    dimension: basis.dimension,
  });
}
