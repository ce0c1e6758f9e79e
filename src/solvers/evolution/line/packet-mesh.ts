import { KantorError } from "../../../core/errors.js";
import { AdaptiveMesh } from "../../../fem/line/adaptive/adaptive-mesh.js";
import type { Cell } from "../../../fem/line/adaptive/cells.js";
import { splitCell, tailOf } from "../../../fem/line/adaptive/indicators.js";
import { Survey } from "../../../fem/line/adaptive/survey.js";
import { type LineEquation, outward, type Side, SIDES } from "../../../fem/line/equation.js";
import { stripNorm } from "./edge-watch.js";
import { distanceOf, Interpolation } from "./interpolation.js";
import type { StateFunction } from "./options.js";
import type { Outline } from "./outline.js";
import { type Packet, PacketSpace, sampleState } from "./packet-space.js";

/** A cell that fails gains degrees up to this one, and is then halved. Work per wavelength is least near it. */
const FULL_DEGREE = 14;
const ADDED_DEGREES = 5;
const HALVED_DEGREE = 11;

/** When one cell fails, so do those within this factor of failing: the packet is on its way to them. */
const FORESIGHT = 10;

/** Where the mesh stops short of the domain, a packet in this outer part of it makes it grow by the next. */
const OUTER_STRIP = 0.05;
const GROWTH = 0.25;

/** A state that needs cells this much shorter than itself has a jump or a kink, and no mesh will do it justice. */
const ROUGH_CELL = 1e-3;
const MOST_FUNCTIONS = 30_000;
const MOST_ROUGH_FUNCTIONS = 1200;
const MOST_FITS = 80;

/** A fit that misses a peak by this part of it has not seen it. */
const MISSED_PEAK = 0.1;

/** Where a potential has no lowest level, the survey is confined to this many times the size of the packet. */
const FAR = 1e4;

function surveyAround(equation: LineEquation, { from, to }: Outline): Survey {
  try {
    return new Survey(equation);
  } catch (error) {
    if (!(error instanceof KantorError) || equation.domain.every(Number.isFinite)) throw error;
    const [left, right] = equation.domain.map((end, side) =>
      Number.isFinite(end) ? end : [from, to][side] + outward(side as Side) * FAR * (to - from),
    );
    return new Survey({ ...equation, domain: [left, right] });
  }
}

/**
 * A mesh that follows a packet. It gains degrees and cells where the highest coefficients of a state exceed the goal, and
 * grows towards an infinite end before the packet gets there. It never shrinks, so in the end it suits the whole run.
 */
export class PacketMesh {
  home: PacketSpace;
  /** The sides on which the mesh stops short of the domain. */
  readonly cutSides: Side[];
  private readonly mesh: AdaptiveMesh;
  private strips: ((vector: Float64Array) => number)[] = [];
  private mostFunctions = MOST_FUNCTIONS;

  /** `goal` is the error that one cell may cause, relative to the norm of the state. */
  constructor(
    readonly equation: LineEquation,
    private readonly outline: Outline,
    readonly goal: number,
  ) {
    const survey = surveyAround(equation, outline);
    this.cutSides = SIDES.filter(
      (side) => !Number.isFinite(equation.domain[side]) || survey.ends[side].kind === "decaying",
    );
    const required = survey.equation.domain.filter((_, side) => !this.cutSides.includes(side as Side));
    // The planner sees to the coefficients and the caps; the packet itself decides the rest.
    this.mesh = new AdaptiveMesh(survey, Math.min(1e-6, goal / 100), required);
    const ends = [outline.from, outline.to];
    for (const side of this.cutSides) this.openBeyond(side, ends[side], (GROWTH / 2) * (ends[1] - ends[0]));
    const { landscape, thresholds } = survey;
    const level = landscape.bareLevel(landscape.indexAt(outline.peaks[0] ?? (ends[0] + ends[1]) / 2));
    this.mesh.cover(Math.max(level, landscape.energyFor(0.5, Math.min(...thresholds))));
    this.home = this.rebuild();
  }

  /** Whether the mesh has grown beyond what is worth its cost. */
  get isOvergrown(): boolean {
    return this.home.space.functionCount > this.mostFunctions;
  }

  /** A finite end that solutions only die out towards, such as a hard core, is approached by halves. */
  private openBeyond(side: Side, x: number, distance: number): void {
    const room = Math.abs(this.mesh.survey.equation.domain[side] - x);
    this.mesh.openAt(side, x + outward(side) * Math.min(distance, room * GROWTH));
  }

  private rebuild(): PacketSpace {
    this.home = new PacketSpace(this.mesh.discretise());
    this.strips = this.cutSides.map((side) => stripNorm(this.equation, this.home, side, this.stripOf(side)));
    return this.home;
  }

  private stripOf(side: Side): number {
    const { nodes } = this.home.space.mesh;
    const room = Math.abs(this.mesh.survey.equation.domain[side] - nodes[side * (nodes.length - 1)]);
    return OUTER_STRIP * Math.min(1, room / (nodes[nodes.length - 1] - nodes[0]));
  }

  /** The initial state on the mesh, which is first refined until it holds that state. */
  fit(initial: StateFunction): Packet {
    const { peaks, width } = this.outline;
    const { channels } = this.equation.coefficients;
    const atPeaks = peaks.map((x) => sampleState("initial", initial, [x], channels));
    const one = Float64Array.of(1);
    for (let round = 0; ; round++) {
      const { home } = this;
      const [packet] = home.project([sampleState("initial", initial, home.sites, channels)]);
      const missed = peaks.filter((x, k) => {
        const fitted = new Interpolation(home.space, [x]).apply(packet.vector);
        const size = distanceOf(atPeaks[k], new Float64Array(2 * channels), one);
        const isInside = home.space.lengthOf(home.space.cellAt(x)) > width;
        return isInside && distanceOf(fitted, atPeaks[k], one) > MISSED_PEAK * size;
      });
      const failures = this.failingCells(packet.vector, home.norm(packet.vector));
      for (const x of missed) failures.add(home.space.cellAt(x));
      if ([...failures].some((cell) => home.space.lengthOf(cell) < ROUGH_CELL * width)) {
        this.mostFunctions = MOST_ROUGH_FUNCTIONS;
      }
      if (round === MOST_FITS || this.isOvergrown || !this.refine(failures, [])) return packet;
    }
  }

  /** Refines the mesh if it does not hold a state of this norm. True if that changed it. */
  adaptTo(vector: Float64Array, norm: number): boolean {
    const reached = this.cutSides.filter((_, k) => this.strips[k](vector) > this.goal * norm);
    return this.refine(this.failingCells(vector, norm), reached);
  }

  private failingCells(vector: Float64Array, norm: number): Set<number> {
    const { space, massDiagonal } = this.home;
    const scale = (unknown: number): number => massDiagonal[unknown];
    const tails = this.mesh.cells.map((_, cell) => Math.sqrt(tailOf(space, scale, vector, cell).error));
    const allowed = this.goal * norm;
    if (!tails.some((tail) => tail > allowed)) return new Set();
    return new Set([...tails.keys()].filter((cell) => tails[cell] > allowed / FORESIGHT));
  }

  private refine(cells: ReadonlySet<number>, sides: readonly Side[]): boolean {
    if (cells.size + sides.length === 0) return false;
    const { mesh } = this;
    const finer = (cell: Cell): Cell[] => {
      if (cell.degree < FULL_DEGREE) {
        return [{ ...cell, degree: Math.min(FULL_DEGREE, cell.degree + ADDED_DEGREES) }];
      }
      const halves = splitCell(cell, 0);
      return halves.length === 1 ? halves : halves.map((half) => ({ ...half, degree: HALVED_DEGREE }));
    };
    mesh.cells = mesh.cells.flatMap((cell, index) => (cells.has(index) ? finer(cell) : cell));
    const ends = mesh.limits.map(({ position }) => position);
    for (const side of sides) this.openBeyond(side, ends[side], GROWTH * (ends[1] - ends[0]));
    if (sides.length > 0) mesh.cover();
    return mesh.discretise() !== this.home.discretisation && this.rebuild() !== undefined;
  }

  /** Refines everything at once, and moves the cut ends out, so that a comparison also shows what they reflect. */
  enrich(): void {
    const { mesh, cutSides } = this;
    const ends = mesh.limits.map(({ position }) => position);
    for (const side of cutSides) this.openBeyond(side, ends[side], (GROWTH / 2) * (ends[1] - ends[0]));
    if (cutSides.length > 0) mesh.cover();
    mesh.enrich();
    this.rebuild();
  }
}
