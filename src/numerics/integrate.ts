import { brief, KantorError, quote } from "../core/errors.js";
import { checkFunction, checkInterval, checkNumbers, checkOptions, checkTolerance } from "../core/options.js";
import { bisect, firstPanel, isDivisible, type Integrand, type Panel } from "./integration-panel.js";
import { range } from "./range.js";

/** Options of `integrate`. */
export interface IntegrateOptions {
  /** The error allowed, relative to the integral of |f|. Default 1e-12. */
  readonly tolerance?: number;
  /** Points where f jumps, is singular or has a narrow peak. By default `f.breakpoints`, if f has them. */
  readonly breakpoints?: readonly number[];
}

/** The result of `integrate`. */
export interface Integral {
  /** The integral. */
  readonly value: number;
  /** An estimate of the absolute error. */
  readonly error: number;
  /** Says so if the tolerance was not met. */
  readonly warnings: string[];
}

const DEFAULT_TOLERANCE = 1e-12;

/** Enough for several thousand oscillations, and spent in well under a second. */
const MOST_BISECTIONS = 20_000;

/** Rounding in f and in the sums, relative to the integral of |f|. */
const ROUNDING = 4 * Number.EPSILON;

/** With a relative error above this there is no answer to speak of. */
const HOPELESS = 1e-3;

/** Distances from the origin at which to look for an integrand that seems to vanish: 1e-18 to 1e18. */
const SEARCH_SCALES = range(-60, 61).map((power) => 2 ** power);

/**
 * The integral of f over an interval, by adaptive Gauss quadrature. The ends may be infinite, and f may have
 * integrable singularities at the ends and at `breakpoints`, where it is never evaluated. Jumps are found
 * unaided. A peak far narrower than the interval can be overlooked: put breakpoints around it.
 *
 * @example
 * integrate((x) => Math.exp(-x) / Math.sqrt(x), [0, Infinity]).value; // √π
 */
export function integrate(
  f: (x: number) => number,
  interval: readonly [number, number],
  options: IntegrateOptions = {},
): Integral {
  checkFunction("f", f, "(x) => Math.exp(-x * x)");
  const [from, to] = checkInterval("interval", interval);
  checkOptions("integrate", options, ["tolerance", "breakpoints"]);
  const tolerance = checkTolerance(options.tolerance, DEFAULT_TOLERANCE);
  const hints = checkNumbers("breakpoints", options.breakpoints ?? (f as IntegrateOptions).breakpoints ?? []);

  let panels = partition(f, from, to, hints);
  if (total(panels, "magnitude") === 0) {
    panels = partition(f, from, to, [...hints, ...SEARCH_SCALES, ...SEARCH_SCALES.map((x) => -x)]);
  }
  panels = refine(panels, Math.max(tolerance, ROUNDING));

  const magnitude = total(panels, "magnitude");
  const value = total(panels, "value");
  const error = total(panels, "error") + ROUNDING * magnitude;
  if (error <= (tolerance + ROUNDING) * magnitude && Number.isFinite(error)) {
    return { value, error, warnings: [] };
  }
  const worst = panels.reduce((a, b) => (b.error > a.error ? b : a));
  const place = `near x = ${brief(worst.integrand.position((worst.from + worst.to) / 2))}`;
  const remedy = "name singular points in breakpoints, or change the variable";
  if (error < HOPELESS * magnitude) {
    const warning = `integrate reached an error of only ${brief(error, 2)}, most of it ${place}; ${remedy}`;
    return { value, error, warnings: [warning] };
  }
  throw new KantorError(
    `the integral over ${quote(interval)} diverges, or f oscillates too much, ${place}; if it exists, ${remedy}`,
  );
}

/** The first panels: the stretches between breakpoints, with each infinite end mapped to t = 0. */
function partition(f: (x: number) => number, from: number, to: number, hints: number[]): Panel[] {
  const isWholeLine = from === -Infinity && to === Infinity;
  const inner = [...hints, ...(isWholeLine ? [0] : [])].filter((x) => x > from && x < to);
  const edges = [...new Set([from, to, ...inner])].filter(Number.isFinite).sort((a, b) => a - b);

  // A finite stretch comes before each tail, since the map would blur a singularity at its start.
  const reach = Math.max(1, Math.abs(edges[0]), Math.abs(edges[edges.length - 1]));
  const tails: Integrand[] = [];
  if (from === -Infinity) {
    edges.unshift(edges[0] - reach);
    tails.push(tailOf(f, edges[0], -reach));
  }
  if (to === Infinity) {
    edges.push(edges[edges.length - 1] + reach);
    tails.push(tailOf(f, edges[edges.length - 1], reach));
  }
  const plain: Integrand = { at: f, position: (x) => x };
  const panels = [
    ...edges.slice(1).map((edge, i) => firstPanel(plain, edges[i], edge)),
    ...tails.map((tail) => firstPanel(tail, 0, 1)),
  ];
  // Only a bisected panel has an error estimate, and the second round guards against a chance agreement.
  const divide = (panel: Panel): Panel[] => (isDivisible(panel) ? bisect(panel) : [panel]);
  return panels.flatMap(divide).flatMap(divide);
}

/** f beyond `start` as a function on (0, 1], by x = start + reach (1 - t)/t. */
function tailOf(f: (x: number) => number, start: number, reach: number): Integrand {
  const position = (t: number): number => start + (reach * (1 - t)) / t;
  return { at: (t) => (Math.abs(reach) * f(position(t))) / t / t, position };
}

/**
 * Bisects the worst panels until the errors add up to the tolerance, or nothing more can be done. Then the best
 * partition met is returned, for close to a singularity rounding makes bisection do harm.
 */
function refine(first: Panel[], tolerance: number): Panel[] {
  let panels = first;
  let best = { panels, excess: Infinity };
  while (panels.length < first.length + MOST_BISECTIONS) {
    const allowed = tolerance * total(panels, "magnitude");
    const divisible = panels.filter(isDivisible);
    const removable = total(divisible, "error");
    const lasting = panels.reduce((sum, panel) => sum + (isDivisible(panel) ? 0 : panel.error), 0);
    if (removable + lasting <= allowed) return panels;
    const excess = (removable + lasting) / allowed;
    // The first estimates are not to be trusted once a later one has found more of the integrand.
    if (excess < best.excess || allowed > 2 * tolerance * total(best.panels, "magnitude")) {
      best = { panels, excess };
    }
    if (!(removable > lasting / 10)) break;

    const threshold = divisible.reduce((largest, panel) => Math.max(largest, panel.error), 0) / 8;
    panels = panels.flatMap((panel) =>
      panel.error >= threshold && isDivisible(panel) ? bisect(panel) : panel,
    );
  }
  return best.panels;
}

/** A sum over the panels, with Kahan's compensation. */
function total(panels: readonly Panel[], part: "value" | "error" | "magnitude"): number {
  let sum = 0;
  let lost = 0;
  for (const panel of panels) {
    const term = panel[part] + lost;
    const next = sum + term;
    lost = Number.isFinite(next) ? term - (next - sum) : 0;
    sum = next;
  }
  return sum;
}
