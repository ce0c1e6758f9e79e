/** Panels in r that resolve a potential, and the waves in it. */
import { legendreValues } from "../../../numerics/legendre.js";
import { gaussLegendre } from "../../../numerics/quadrature.js";
import type { Survey } from "./survey.js";

/** Panels are judged with this many Gauss points, about as many as they will be used with. */
const PROBE_POINTS = 8;

/** A wave that turns or decays by this many radians is a polynomial of that order, to about 1e-4. */
const WIDEST_PHASE = 5;

/** After this many decay lengths in a wall, nothing is left of a wave that needs resolving. */
const BURIED = 8;

/** Inside a wall the wave is of the order of its kinetic energy over U. This is a generous r² times that energy. */
const KINETIC = 100;

/** The error allowed on a panel, as a share of the tolerance. */
const PANEL_SHARE = 1e-2;

/** This bounds the work. What is then unresolved shows in the errors, since each level samples other radii. */
const MOST_PANELS = 64;

/** Panels grow by these factors: where r² |U| is above `FAINT`, and where it is below. */
const GROWTH = { near: 1.6, far: 2.5 };
const FAINT = 1e-4;

interface Panel {
  readonly from: number;
  readonly to: number;
  /** ∫ √|U| dr. */
  readonly phase: number;
  /** The least U. */
  readonly least: number;
  /** An estimate of the error in ∫ r U dr. */
  readonly error: number;
}

function examine({ potential }: Survey, from: number, to: number): Panel {
  const { points, weights } = gaussLegendre(PROBE_POINTS);
  const width = to - from;
  const moment = (share: number): number => (from + width * share) * potential(from + width * share);
  let [phase, least, quadratureError, lastTerm] = [0, Infinity, 0, 0];
  points.forEach((x, i) => {
    const value = potential(from + width * x);
    const weight = width * weights[i];
    phase += weight * Math.sqrt(Math.abs(value));
    least = Math.min(least, value);
    quadratureError += weight * (moment(x) - (moment(x / 2) + moment((1 + x) / 2)) / 2);
    lastTerm += weight * moment(x) * legendreValues(PROBE_POINTS - 1, 2 * x - 1)[PROBE_POINTS - 1];
  });
  // What the polynomials miss enters the variational t-matrix squared.
  return { from, to, phase, least, error: Math.abs(quadratureError) + (PROBE_POINTS * lastTerm) ** 2 };
}

function startingEdges({ potential, reach, end, edges }: Survey): number[] {
  const fixed = [0];
  for (const edge of [...edges, end]) if (edge > fixed[fixed.length - 1] * (1 + 1e-9)) fixed.push(edge);
  const regular: number[] = [];
  for (
    let r = reach / 3;
    r < end;
    r *= r < reach || r * r * Math.abs(potential(r)) > FAINT ? GROWTH.near : GROWTH.far
  ) {
    if (fixed.every((edge) => Math.abs(edge - r) > r / 8)) regular.push(r);
  }
  return [...fixed, ...regular].sort((a, b) => a - b);
}

/** The edges of the panels, from 0 to the end of the potential. */
export function radialMesh(survey: Survey, tolerance: number): number[] {
  const edges = startingEdges(survey);
  const panels = edges.slice(1).map((to, i) => examine(survey, edges[i], to));
  while (panels.length < MOST_PANELS) {
    let worst = -1;
    let greatest = 1;
    let depth = 0;
    for (let i = panels.length - 1; i >= 0; i--) {
      const { to, phase, least, error } = panels[i];
      const inWall = (KINETIC / Math.max(KINETIC, least * survey.reach ** 2)) ** 2;
      const weight = Math.max(Math.exp(-2 * depth), inWall);
      const isWide = phase > WIDEST_PHASE && depth < BURIED;
      const need = isWide ? Infinity : depth > 2 * BURIED ? 0 : (weight * error) / (PANEL_SHARE * tolerance);
      if (need > greatest) [worst, greatest] = [i, need];
      if (least > 0 && to <= survey.reach) depth += phase;
    }
    if (worst < 0) break;
    const { from, to } = panels[worst];
    panels.splice(worst, 1, examine(survey, from, (from + to) / 2), examine(survey, (from + to) / 2, to));
  }
  return [0, ...panels.map(({ to }) => to)];
}
