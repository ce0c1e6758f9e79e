import { type LineEquation, outward, type Side, SIDES } from "../equation.js";
import { type Core, findCore } from "./core.js";
import { classifyEnd, type EndBehaviour } from "./end-behaviour.js";
import { Landscape } from "./landscape.js";
import { coarsePoints, densePoints, searchPoints, zoomOnExtrema } from "./scan.js";
import { findThreshold } from "./threshold.js";
import { type Witness, witnessesAt } from "./witness.js";

/** A potential that is finite and below this just before it becomes Infinity is a wall, not an overflow. */
const LARGEST_BEFORE_WALL = 1e100;
const MOST_BISECTIONS = 80;

/** Everything that sampling tells about a problem before it is solved: its scale, its features and its ends. */
export class Survey {
  /** The problem, with its domain ended at any infinite wall. */
  equation: LineEquation;
  readonly core: Core;
  readonly ends: readonly EndBehaviour[];
  /** Where the continuous spectrum of each end begins; Infinity if the end has none. */
  readonly thresholds: readonly number[];
  /** Valid and ascending. */
  witnesses: Witness[] = [];
  /** At each end, the first point at which the coefficients were not valid, if there is one. */
  readonly firstInvalid: (number | undefined)[] = [undefined, undefined];
  private cachedLandscape?: Landscape;

  /** `energy` is that of a scattering problem. */
  constructor(equation: LineEquation, energy?: number) {
    this.equation = equation;
    this.scan(energy);
    this.core = findCore(this.equation, this.landscape, energy);
    this.ends = SIDES.map((side) => classifyEnd(this.equation, side, this.core));
    this.thresholds = SIDES.map((side) =>
      this.ends[side].kind === "decaying" ? this.thresholdAt(side) : Infinity,
    );
  }

  get landscape(): Landscape {
    const { domain, ends } = this.equation;
    const walls = domain.filter(
      (x, side) => Number.isFinite(x) && ["principal", "dirichlet"].includes(ends[side].kind),
    );
    return (this.cachedLandscape ??= new Landscape(this.witnesses, walls));
  }

  /** The outermost witness on one side. */
  outermost(side: Side): Witness {
    return this.witnesses[side * (this.witnesses.length - 1)];
  }

  /** Adds witnesses at those points that lie among the valid ones. */
  look(points: readonly number[]): void {
    const inside = points.filter((x) => x > this.outermost(0).x && x < this.outermost(1).x);
    this.add(witnessesAt(this.equation.coefficients, inside));
  }

  private add(witnesses: readonly Witness[]): void {
    const merged = [...this.witnesses, ...witnesses.filter(({ isValid }) => isValid)].sort(
      (a, b) => a.x - b.x,
    );
    this.witnesses = merged.filter(({ x }, i) => i === 0 || x > merged[i - 1].x);
    this.cachedLandscape = undefined;
  }

  private scan(energy?: number): void {
    const { coefficients, domain } = this.equation;
    const points = Float64Array.from(
      coarsePoints(this.equation).filter((x) => x > domain[0] && x < domain[1]),
    ).sort();
    const coarse = witnessesAt(coefficients, points);
    const validEnds = [
      coarse.findIndex(({ isValid }) => isValid),
      coarse.findLastIndex(({ isValid }) => isValid),
    ];
    // Sampling strictly raises the error that names the coefficient and the point.
    if (validEnds[0] === validEnds[1]) {
      coefficients.sample(points.toSorted((a, b) => Math.abs(Math.abs(a) - 1) - Math.abs(Math.abs(b) - 1)));
    }
    this.add(coarse);
    for (const side of SIDES) {
      const beyond = coarse[validEnds[side] + outward(side)];
      if (beyond) this.locateEdgeOfValidity(side, coarse[validEnds[side]], beyond);
    }
    if (coefficients.isConstant) return;

    for (const search of searchPoints(this.equation)) if (this.isFlat()) this.searchForFeatures(search());
    this.add(zoomOnExtrema(coefficients, this.witnesses));
    const dense = densePoints(this.equation, findCore(this.equation, this.landscape, energy));
    if (dense.length === 0) return;
    this.look(dense);
    this.add(zoomOnExtrema(coefficients, this.witnesses));
  }

  private isFlat(): boolean {
    const [first] = this.witnesses;
    return this.witnesses.every(({ signals }) => signals.every((signal, i) => signal === first.signals[i]));
  }

  /** Keeps, of very many samples, only those around a departure from the constant. */
  private searchForFeatures(points: number[]): void {
    const { coefficients, domain } = this.equation;
    const inside = points.filter((x) => x > domain[0] && x < domain[1]);
    const { potential, channels, isValid } = coefficients.probe(inside);
    const flat = coefficients.probe([this.witnesses[0].x]).potential.re;
    const size = channels * channels;
    const departs = (point: number): boolean =>
      isValid[point] && flat.some((entry, i) => entry !== potential.re[point * size + i]);
    const departures = inside.map((_, point) => departs(point));
    this.look(
      inside.filter((_, point) => departures[point - 1] || departures[point] || departures[point + 1]),
    );
  }

  private locateEdgeOfValidity(side: Side, start: Witness, beyond: Witness): void {
    let valid = start;
    let invalid = beyond;
    for (let step = 0; step < MOST_BISECTIONS; step++) {
      const middle = (valid.x + invalid.x) / 2;
      if (middle === valid.x || middle === invalid.x) break;
      const [witness] = witnessesAt(this.equation.coefficients, [middle]);
      if (witness.isValid) valid = witness;
      else invalid = witness;
    }
    const isWall = invalid.levels[0] === Infinity && Math.abs(valid.levels[0]) < LARGEST_BEFORE_WALL;
    if (!isWall) {
      this.firstInvalid[side] = beyond.x;
      // Values on the very edge of overflow have lost their digits, so the witness stands back from it.
      this.add(witnessesAt(this.equation.coefficients, [start.x + 0.8 * (valid.x - start.x)]));
      return;
    }
    const { domain, ends, deltas, breakpoints } = this.equation;
    const isInside = (x: number): boolean => outward(side) * (valid.x - x) > 0;
    this.equation = {
      ...this.equation,
      domain: side === 0 ? [valid.x, domain[1]] : [domain[0], valid.x],
      ends: side === 0 ? [{ kind: "dirichlet" }, ends[1]] : [ends[0], { kind: "dirichlet" }],
      deltas: deltas.filter(({ at }) => isInside(at)),
      breakpoints: breakpoints.filter(isInside),
    };
    this.witnesses = this.witnesses.filter(({ x }) => isInside(x));
    const span = this.outermost(side === 0 ? 1 : 0).x - valid.x;
    const reach = Math.min(Math.abs(span), Math.abs(start.x - valid.x) + Math.abs(valid.x));
    this.add(
      witnessesAt(
        this.equation.coefficients,
        Array.from({ length: 60 }, (_, k) => valid.x - outward(side) * reach * 0.7 ** (k + 1)),
      ),
    );
  }

  private thresholdAt(side: Side): number {
    const { x } = this.outermost(side);
    const { threshold, isSettled } = findThreshold(
      this.equation,
      side,
      x,
      this.core,
      this.firstInvalid[side] !== undefined,
    );
    if (isSettled && this.firstInvalid[side] !== undefined && !Number.isFinite(this.equation.domain[side])) {
      // Formulas such as sinh/cosh overflow long after they have reached their limit.
      const coefficients = this.equation.coefficients.frozenBeyond(x, outward(side));
      this.equation = { ...this.equation, coefficients };
      this.firstInvalid[side] = undefined;
      this.add(
        witnessesAt(
          coefficients,
          Array.from({ length: 60 }, (_, k) => x + outward(side) * Math.abs(x) * 2 ** k),
        ),
      );
    }
    return threshold;
  }
}
