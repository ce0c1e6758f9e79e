/**
 * Differences in the radius, which make u″ = W u block-tridiagonal. With arcs ρ_m and v = u/√(dρ/dm) it is v″ = F v, and
 *
 *   v_{m-1} - 2 v_m + v_{m+1} = β F_{m-1} v_{m-1} + (1 - 2β) F_m v_m + β F_{m+1} v_{m+1}.
 *
 * β = 0 is the three-point scheme, of order 2, and β = 1/12 is Numerov's, of order 4.
 */
import type { Block, BlockRow } from "../../linalg/block-tridiagonal/blocks.js";
import type { AngularGrid } from "./angular-grid.js";

/** Arcs whose spacing grows from `firstStep` to `step` over a distance `growth`; equal steps make them uniform. */
export interface RadialScheme {
  readonly firstStep: number;
  readonly step: number;
  readonly growth: number;
  readonly beta: number;
}

/** The arc number m: its radius, and dρ/dm. */
export interface Arc {
  readonly radius: number;
  readonly spacing: number;
}

/** The β that carries a wave of this phase per step without error. It tends to Numerov's as the phase shrinks. */
export function fittedBeta(phase: number): number {
  return 1 / 12 + phase ** 2 / 240 + phase ** 4 / 6048;
}

/** ρ = L ln(1 + c (eᵗ - 1)) with t = m h/L, where h is the step, c h the first one and L the growth. */
export function arcOf({ firstStep, step, growth }: RadialScheme, m: number): Arc {
  const c = firstStep / step;
  const rest = c + (1 - c) * Math.exp((-m * step) / growth);
  return { radius: m * step + growth * Math.log(rest), spacing: firstStep / rest };
}

/** The number of the arc nearest to a radius. */
export function arcNear({ firstStep, step, growth }: RadialScheme, radius: number): number {
  const c = firstStep / step;
  const lag = growth * Math.log((1 - (1 - c) * Math.exp(-radius / growth)) / c);
  return Math.max(1, Math.round((radius + lag) / step));
}

/** Writes F on the arc number m to `entries`. */
export function arcOperator(
  grid: AngularGrid,
  scheme: RadialScheme,
  energy: number,
  m: number,
  entries: Float64Array,
): void {
  const { radius, spacing } = arcOf(scheme, m);
  const schwarzian = (scheme.step ** 2 - spacing ** 2) / (2 * scheme.growth) ** 2;
  grid.operator(radius, energy, spacing ** 2, schwarzian, entries);
}

/** The equations of the arcs 1 to `count`, without right sides. They are made one at a time, and none is kept. */
export function* radialRows(
  grid: AngularGrid,
  scheme: RadialScheme,
  energy: number,
  count: number,
): Generator<BlockRow> {
  const { size } = grid;
  const { beta } = scheme;
  const f = new Float64Array(size * size);
  const blocksOf = (m: number): { own: Block; neighbour: Block } => {
    arcOperator(grid, scheme, energy, m, f);
    const block = (weight: number, diagonal: number): Block => {
      const re = new Float64Array(f.length);
      for (let at = 0; at < f.length; at++) re[at] = weight * f[at];
      for (let at = 0; at < f.length; at += size + 1) re[at] += diagonal;
      return { rows: size, columns: size, re };
    };
    return { own: block(1 - 2 * beta, 2), neighbour: block(beta, -1) };
  };
  let lower: Block | undefined;
  let here = blocksOf(1);
  for (let m = 1; m <= count; m++) {
    const next = blocksOf(m + 1);
    yield { index: m - 1, lower, diagonal: here.own, upper: next.neighbour, sides: [] };
    lower = here.neighbour;
    here = next;
  }
}
