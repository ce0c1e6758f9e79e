/** The coefficients of a reduction as piecewise polynomials, so that the slow solver can sample them freely. */
import { brief, KantorError } from "../../../core/errors.js";
import { type Progress, withProgress } from "../../../display/progress.js";
import { outward, type Side, SIDES } from "../../../fem/line/equation.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { lastAtOrBelow } from "../../../numerics/search.js";
import { NARROWEST_CROSSING } from "../sweep.js";
import type { Channels, Sample, SlowFunctions, SlowMatrices } from "./channels.js";
import { fitPanel, flatPanel, type Panel, type Stretch } from "./panel.js";

/** A feature is found if it leaves a trace on the 60 nodes of this many first panels. */
const FIRST_PANELS = 4;
const MOST_SAMPLES = 20_000;

/** A panel below this part of the span may be wrong in proportion, since it holds that little of any integral. */
const SMALL_PANEL = 1e-3;
const SMALLEST_PANEL = 1e-11;

const MOST_DOUBLINGS = 60;
const MOST_TAILS = 12;

/** Curves that keep rising are followed until states have decayed by e to this power, and must have by the next. */
const CONFINING_ACTION = 40;
const LEAST_ACTION = 14;

/** Where rising curves are no longer computed, and the slope with which they go on. */
interface Wall {
  readonly position: number;
  readonly slope: number;
}

/** The finite stretch of a domain that holds its finite ends and its marks. */
export function coreOf(domain: readonly number[], marks: readonly number[]): [number, number] {
  const known = [...domain, ...marks].filter(Number.isFinite);
  const [least, most] = known.length > 0 ? [Math.min(...known), Math.max(...known)] : [0, 0];
  const reach = most - least || Math.abs(most) || 1;
  return [Math.max(domain[0], least - reach), Math.min(domain[1], most + reach)];
}

/** Samples channels adaptively, once, over a whole domain. */
export class Interpolant {
  /** Ascending points at which its pieces meet. */
  readonly joints: number[];
  private readonly panels: Panel[] = [];
  private readonly walls: (Wall | undefined)[] = [undefined, undefined];
  private readonly profile: { r: number; lowest: number; omitted: number }[] = [];
  private readonly span: number;
  private readonly lefts: number[];

  constructor(
    private readonly channels: Channels,
    private readonly slow: SlowFunctions,
    domain: readonly number[],
    breakpoints: readonly number[],
    private readonly tolerance: number,
  ) {
    const core = coreOf(domain, breakpoints);
    this.span = core[1] - core[0];
    const even = Array.from(
      { length: FIRST_PANELS - 1 },
      (_, k) => core[0] + ((k + 1) * this.span) / FIRST_PANELS,
    );
    const isClear = (r: number): boolean => breakpoints.every((mark) => Math.abs(mark - r) > this.span / 16);
    const marks = [...core, ...breakpoints, ...even.filter(isClear)].sort((a, b) => a - b);
    withProgress({ label: "channels" }, (bar) => {
      marks.slice(1).forEach((right, i) => {
        const [start, end] = marks[i] === domain[0] ? [marks[i], right] : [right, marks[i]];
        this.cover({ start, end, isOuter: domain.includes(start) }, bar);
      });
      const origin = domain.find(Number.isFinite) ?? (core[0] + core[1]) / 2;
      for (const side of SIDES) {
        if (!Number.isFinite(domain[side])) this.extend(side, origin, core[side], bar);
      }
    });
    const leftOf = ({ stretch }: Panel): number => Math.min(stretch.start, stretch.end);
    this.panels.sort((a, b) => (leftOf(a) < leftOf(b) ? -1 : 1));
    this.lefts = this.panels.map(leftOf);
    const walls = this.walls.flatMap((wall) => wall?.position ?? []);
    this.joints = [...this.lefts.slice(1), ...walls].sort((a, b) => a - b);
  }

  matricesAt(r: number): SlowMatrices {
    const inside = this.clamped(r);
    const matrices = this.channels.matrices(this.panelAt(inside).valuesAt(inside), inside);
    if (inside === r) return matrices;
    const rise = Math.abs(r - inside) * (this.walls[r < inside ? 0 : 1]?.slope ?? 0);
    return {
      ...matrices,
      potential: matrices.potential.add(RealMatrix.identity(matrices.potential.rows).scale(rise)),
    };
  }

  errorsAt(r: number): SlowMatrices {
    const inside = this.clamped(r);
    const panel = this.panelAt(inside);
    return this.channels.matrixErrors(panel.valuesAt(inside), panel.errorsAt(inside), inside);
  }

  /** A warning if states of this energy reach beyond the computed part of curves that keep rising. */
  warningsAt(energy: number): string[] {
    return SIDES.flatMap((side) => {
      const wall = this.walls[side];
      if (!wall || this.action(side, energy) >= LEAST_ACTION) return [];
      return (
        `The curves were computed only to r = ${brief(wall.position)}, and states at the energy ${brief(energy)} reach ` +
        "farther. Give a finite domain, or more channels."
      );
    });
  }

  private clamped(r: number): number {
    return Math.min(Math.max(r, this.walls[0]?.position ?? -Infinity), this.walls[1]?.position ?? Infinity);
  }

  private panelAt(r: number): Panel {
    return this.panels[Math.max(0, lastAtOrBelow(this.lefts, r))];
  }

  private take(r: number, bar: Progress): Sample {
    if (this.profile.length >= MOST_SAMPLES) {
      throw new KantorError(
        `the channels are still not resolved near r = ${brief(r)} after ${MOST_SAMPLES} solutions of the fast problem; ` +
          "loosen tolerance, name kinks in breakpoints, or give a mesh",
      );
    }
    const sample = this.channels.sample(r, NARROWEST_CROSSING * this.span);
    this.channels.requireSmooth();
    this.profile.push({ r, lowest: sample.lowest, omitted: sample.omitted });
    bar.tick();
    return sample;
  }

  /** Bisects until each part fits. Next to an end of the domain the cut is nearer to it. */
  private cover(stretch: Stretch, bar: Progress): void {
    const { start, end, isOuter } = stretch;
    const share = Math.abs(end - start) / this.span;
    const tolerance = Math.min(1e-3, this.tolerance * Math.max(1, SMALL_PANEL / share));
    const panel = fitPanel(stretch, (r) => this.take(r, bar), tolerance);
    const isSmallest = share < SMALLEST_PANEL * Math.max(1, Math.abs(start) / this.span);
    if (panel.excess <= 1 || isSmallest) {
      this.panels.push(panel.excess <= 1 ? panel : flatPanel(stretch, (r) => this.take(r, bar)));
      return;
    }
    const cut = start + (end - start) / (isOuter ? 3 : 2);
    this.cover({ start: cut, end, isOuter: false }, bar);
    this.cover({ start, end: cut, isOuter }, bar);
  }

  /** Doubles the reach until the rest fits a series in 1/r, or the curves have risen out of the states' way. */
  private extend(side: Side, origin: number, first: number, bar: Progress): void {
    const levelAt = (r: number): number => this.take(r, bar).lowest;
    let tails = 0;
    for (let doublings = 0, edge = first; doublings < MOST_DOUBLINGS && tails < MOST_TAILS; doublings++) {
      const [inner, middle, outer] = [0.249, 0.498, 0.996].map((part) =>
        levelAt(origin + part * (edge - origin)),
      );
      const isRising = middle > inner && outer - middle >= 0.95 * (middle - inner);
      if (isRising && this.action(side, this.highestMeaningful()) >= CONFINING_ACTION) {
        this.walls[side] = { position: edge, slope: (2 * (outer - middle)) / Math.abs(edge - origin) };
        return;
      }
      const tail = isRising
        ? undefined
        : this.fitTail({ start: outward(side) * Infinity, end: edge, isOuter: true, origin }, bar);
      if (tail) {
        this.panels.push(tail);
        return;
      }
      if (!isRising) tails++;
      const farther = origin + 2 * (edge - origin);
      this.cover({ start: farther, end: edge, isOuter: false }, bar);
      edge = farther;
    }
    throw new KantorError(
      `domain is infinite, but as r → ${outward(side) * Infinity} the channels neither confine nor follow a series in 1/r; ` +
        'give a finite domain, with an "open" or { tail } end for scattering',
    );
  }

  private fitTail(stretch: Stretch, bar: Progress): Panel | undefined {
    return this.channels.sampleTail((sample) => {
      try {
        const panel = fitPanel(stretch, (r) => (bar.tick(), sample(r)), this.tolerance);
        return panel.excess <= 1 ? panel : undefined;
      } catch (error) {
        // A fast problem that cannot be solved far out does not matter if the curves turn out to confine.
        if (error instanceof KantorError) return undefined;
        throw error;
      }
    });
  }

  /** As far above the lowest curve that is left out as that lies above the lowest of all. */
  private highestMeaningful(): number {
    const least = (name: "lowest" | "omitted"): number =>
      this.profile.reduce((lowest, point) => Math.min(lowest, point[name]), Infinity);
    return 2 * least("omitted") - least("lowest");
  }

  /** ∫ √((V - E) w/p) dr on the lowest curve, from its last turning point on one side to the last sample. */
  private action(side: Side, energy: number): number {
    const points = this.profile.toSorted((a, b) => outward(side) * (b.r - a.r));
    let action = 0;
    for (let i = 1; i < points.length && points[i].lowest > energy; i++) {
      const { r, lowest } = points[i];
      action += Math.abs(points[i - 1].r - r) * Math.sqrt((lowest - energy) / this.slow.ratio(r));
    }
    return action;
  }
}
