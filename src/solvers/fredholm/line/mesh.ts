/** The panels of a line, and their points. */
import { linspace } from "../../../numerics/range.js";
import type { Axis } from "../axis.js";
import type { Formula } from "../definition.js";
import { type Panel, panelsOf } from "../panel.js";
import { BASIS, probe } from "./roughness.js";

/** With these the nodes are 1.2% of a finite range apart at most, so features that narrow are seen. */
const FIRST_PANELS = 8;

/** The first edges of an infinite range, in scales from the origin. */
const FIRST_EDGES = [0, 0.25, 0.5, 1, 2, 4, 8, 16];

/** Where the decay of a kernel is judged, in scales from the origin. */
const FAR_SCALES = [1e6, 1e12];

/** The Gauss points of a panel, in s. */
export const nodesOf = (panel: Panel): number[] => Array.from(BASIS.points, (x) => panel.point(panel.at(x)));

/** Their weights, for integrals over s. */
export const weightsOf = (panel: Panel): number[] =>
  Array.from(BASIS.points, (x, j) => (panel.to - panel.from) * BASIS.weights[j] * panel.slope(panel.at(x)));

/** Whether end 0 or 1 of a panel is at infinity. */
export const isInfinite = (panel: Panel, end: number): boolean =>
  !Number.isFinite(panel.point(panel.at(end)));

/** An infinite end has no probe; a node stands in, and is not read. */
export const probesOf = (panel: Panel): number[] =>
  [probe(panel, panel.from, panel.to), probe(panel, panel.to, panel.from)].map((z, end) =>
    panel.point(isInfinite(panel, end) ? panel.at(BASIS.points[0]) : z),
  );

/** Whether t |K| fails to fall far out, so that K can be integrated only with a function that decays. */
function isLongRanged(kernel: Formula, axis: Axis): boolean {
  const s = axis.map.toPoint(0.1);
  return [axis.from, axis.to].some((end) => {
    if (Number.isFinite(end)) return false;
    const [near, far] = FAR_SCALES.map(
      (scales) => scales * Math.abs(kernel(s, axis.origin + Math.sign(end) * scales * axis.scale)),
    );
    return far > near / 2;
  });
}

/** The mesh from which refinement starts. */
export function firstPanels(kernel: Formula, axis: Axis): Panel[] {
  const edges = axis.isFinite
    ? linspace(axis.from, axis.to, FIRST_PANELS + 1)
    : FIRST_EDGES.flatMap((edge) => [axis.origin - edge * axis.scale, axis.origin + edge * axis.scale]);
  // A breakpoint takes the place of an edge that is close to it, which would leave a sliver.
  const isFree = (edge: number): boolean =>
    axis.breakpoints.every((point) => Math.abs(point - edge) > 1e-3 * axis.scale);
  const kept = edges.filter((edge) => edge > axis.from && edge < axis.to && isFree(edge));
  return panelsOf(axis, kept, axis.scale, isLongRanged(kernel, axis));
}
