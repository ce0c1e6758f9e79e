import { brief } from "../../../core/errors.js";
import { type LineEquation, outward, type Side, SIDE_NAMES } from "../../../fem/line/equation.js";
import { gaussLegendre } from "../../../numerics/quadrature.js";
import { densitiesOf, Interpolation, weightAt } from "./interpolation.js";
import type { PacketSpace } from "./packet-space.js";

const STRIP_POINTS = 12;

/** Measures the norm of a state within a strip before one end of the mesh. `fraction` is the strip's part of the mesh. */
export function stripNorm(
  { coefficients }: LineEquation,
  { space }: PacketSpace,
  side: Side,
  fraction: number,
): (vector: Float64Array) => number {
  const { nodes } = space.mesh;
  const width = fraction * (nodes[space.cellCount] - nodes[0]);
  const rule = gaussLegendre(STRIP_POINTS);
  const points = rule.points.map((point) => nodes[side * space.cellCount] - outward(side) * width * point);
  const weights = points.map((x, i) => width * rule.weights[i] * weightAt(coefficients, x));
  const interpolation = new Interpolation(space, points);
  return (vector) =>
    Math.sqrt(
      densitiesOf(interpolation.apply(vector), space.channels).reduce(
        (sum, density, i) => sum + weights[i] * density,
        0,
      ),
    );
}

/** The part of the mesh in which a packet counts as being at the wall. */
export const WALL_STRIP = 0.02;

/** A packet has arrived when the norm at the wall is this many times what it was at the start, and more than the tolerance. */
const ARRIVAL_FACTOR = 10;

/** Above this norm at the start, the state was made to fill the box, so the wall is meant. */
const MEANT_WALL = 1e-3;

/** Coarse steps and meshes scatter about this much of a packet over the whole box. */
const LEAST_ARRIVAL = 1e-6;

/** Notices when a packet reaches a Dirichlet end that may stand for infinity. Norms are relative to the packet's. */
export class WallWatch {
  private limit?: number;
  private greatest = 0;
  private arrival?: number;

  constructor(
    private readonly equation: LineEquation,
    readonly side: Side,
    private readonly tolerance: number,
  ) {}

  /** The first record must be that of the start. */
  record(norm: number, time: number): void {
    const isMeant = Number.isFinite(this.equation.domain[this.side]) && norm > MEANT_WALL;
    const usual = Math.max(
      Math.min(ARRIVAL_FACTOR * norm, MEANT_WALL * ARRIVAL_FACTOR),
      LEAST_ARRIVAL,
      this.tolerance,
    );
    this.limit ??= isMeant ? Infinity : usual;
    this.greatest = Math.max(this.greatest, norm);
    if (norm > this.limit) this.arrival ??= time;
  }

  warnings(position: number): string[] {
    if (this.arrival === undefined) return [];
    return [
      `The packet reaches the ${SIDE_NAMES[this.side]} wall at x = ${brief(position)} from t = ${brief(this.arrival, 3)}, ` +
        `with a probability of up to ${brief(this.greatest ** 2, 2)} next to it, and is reflected. Unless that wall is real, ` +
        "move it out, make that end infinite and leave the mesh to the solver, or add absorber: { width }.",
    ];
  }
}
