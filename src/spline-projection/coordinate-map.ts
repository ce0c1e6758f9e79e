/** A change of variable from the mesh coordinate s, in which splines are polynomials, to the user's x. */
export interface CoordinateMap {
  /** x(s), which rises with s. */
  toPoint(s: number): number;
  /** s(x). */
  toMesh(x: number): number;
  /** dx/ds. */
  slope(s: number): number;
}

/** x = s, for a finite range. */
export const IDENTITY_MAP: CoordinateMap = { toPoint: (s) => s, toMesh: (x) => x, slope: () => 1 };

/** x = from + scale (1 + s)/(1 - s) takes [-1, 1] to [from, ∞). */
function halfLineMap(scale: number, from = 0): CoordinateMap {
  return {
    toPoint: (s) => from + (scale * (1 + s)) / (1 - s),
    toMesh: (x) => 1 - (2 * scale) / (x - from + scale),
    slope: (s) => (2 * scale) / (1 - s) ** 2,
  };
}

/** The map of a range: the identity if it is finite, and otherwise one from [-1, 1]. */
export function mapOnto([from, to]: readonly [number, number], scale: number): CoordinateMap {
  if (from > -Infinity) return to < Infinity ? IDENTITY_MAP : halfLineMap(scale, from);
  if (to < Infinity) {
    const mirrored = halfLineMap(scale, -to);
    return {
      toPoint: (s) => -mirrored.toPoint(-s),
      toMesh: (x) => -mirrored.toMesh(-x),
      slope: (s) => mirrored.slope(-s),
    };
  }
  return {
    toPoint: (s) => (scale * s) / (1 - s * s),
    toMesh: (x) => (Number.isFinite(x) ? (2 * x) / (scale + Math.hypot(scale, 2 * x)) : Math.sign(x)),
    slope: (s) => (scale * (1 + s * s)) / (1 - s * s) ** 2,
  };
}
