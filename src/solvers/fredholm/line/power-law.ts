/**
 * The last stretch before a singularity such as Abel's 1/√(s - t). Numbers near the singular point are 1e-16 apart,
 * which leaves 1e-8 of such an integral out of reach of any sample. So the law is fitted further out, and integrated.
 */
import { BASIS, NODES } from "./roughness.js";

/** The law is fitted this share of the point's size away, where distances have eight digits and the law holds to eight. */
const REACH = 2 ** -26;

/** With less room than this share of the point's size, the samples would fall on the centre. */
const LEAST_REACH = 16 * Number.EPSILON;

/** A weaker power leaves nothing out of reach, and a stronger one is barely integrable. */
const EXPONENTS = [-0.98, -0.05];

/** Where a singularity may be. */
export interface Suspect {
  readonly centre: number;
  /** |centre|, or the length of the panel if the centre is 0. */
  readonly size: number;
  /** The kernel is sampled only between these. */
  readonly limits: readonly number[];
}

/** A rule for one piece: ∫ K f dt = length Σ w_q values[q] f(points[q]), with the weights w of the Gauss rule. */
export interface PowerLawRule {
  readonly points: Float64Array;
  readonly values: Float64Array;
  readonly error: number;
}

/**
 * The rule for [from, to] if K = b + c d^α there, where d is the distance from `centre`. It is undefined if the piece
 * is not close to the centre, or the law does not fit.
 */
export function powerLawRule(
  kernel: (t: number) => number,
  { centre, size, limits }: Suspect,
  [from, to]: readonly number[],
): PowerLawRule | undefined {
  const side = centre <= from ? 1 : -1;
  const [near, far] = side > 0 ? [from - centre, to - centre] : [centre - to, centre - from];
  if (!(near >= 0 && far <= REACH * size) || (centre === 0 && near > 0)) return undefined;
  const room = side > 0 ? limits[1] - centre : centre - limits[0];
  // A power of two keeps the distances exact.
  const reach = 2 ** Math.floor(Math.log2(Math.min(centre === 0 ? far : REACH * size, room / 2)));
  if (!(reach > LEAST_REACH * Math.abs(centre))) return undefined;
  const [outer, middle, inner] = [1, 1 / 2, 1 / 4].map((share) => kernel(centre + side * share * reach));
  const exponent = -Math.log2((inner - middle) / (middle - outer));
  if (!(exponent > EXPONENTS[0] && exponent < EXPONENTS[1])) return undefined;
  const strength = (middle - outer) / (2 ** -exponent - 1);
  const law = (distance: number): number => outer + strength * ((distance / reach) ** exponent - 1);

  // In u = d^(1 + α) the integrand is smooth.
  const power = 1 + exponent;
  const [start, end] = [near, far].map((distance) => (distance / reach) ** power);
  const points = new Float64Array(NODES);
  const values = new Float64Array(NODES);
  let mass = 0;
  for (let q = 0; q < NODES; q++) {
    const u = start + (end - start) * BASIS.points[q];
    const distance = reach * u ** (1 / power);
    points[q] = centre + side * distance;
    values[q] = (law(distance) * distance * (end - start)) / (power * u * (to - from));
    mass += BASIS.weights[q] * Math.abs(values[q]) * (to - from);
  }

  // The law is tested in the middle of the piece, and as close to the centre as numbers go.
  const closest = Math.max(near, 2 * Number.EPSILON * (Math.abs(centre) || far));
  const misfits = [closest, Math.max(closest, (near + far) / 2)].map((distance) => {
    const t = centre + side * distance;
    return distance < room ? Math.abs(kernel(t) / law(Math.abs(t - centre)) - 1) : Infinity;
  });
  const error = (mass * Math.max(...misfits)) / power;
  return Number.isFinite(error) ? { points, values, error } : undefined;
}
