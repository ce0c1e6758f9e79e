import { Assembler } from "../assembler.js";
import { CellRules } from "../cell-rules.js";
import { type Discretisation, endTerms } from "../discretisation.js";
import { joinOf, outward, type Side, SIDES } from "../equation.js";
import { checkMeshFits, LineSpace } from "../space.js";
import { deltaTerms, LineSystem } from "../system.js";
import { Cap } from "./cap.js";
import { type Cell, CellPlanner, cellsOf, greatestDegree, panelsIn, piecesOf } from "./cells.js";
import { type PowerEnd, vanishesAt } from "./end-behaviour.js";
import { CAP_GRADING, capOrder, deeperCap, type Limit, limitFor, sourcesOf } from "./extent.js";
import { refineCell, splitCell, type Tail } from "./indicators.js";
import { type Panel, PanelBuilder } from "./panels.js";
import type { Survey } from "./survey.js";

/** By how much each part of a mesh misses its share of the goal; at most 1 where it does not. */
export interface Shortfall {
  readonly cells: readonly { excess: number; tail: Tail }[];
  readonly ends: readonly number[];
}

/** Cells grow by this factor from the core outwards. */
const OUTER_GRADING = 4;

/** A mesh of varying degree that only ever grows: outwards, in degree, and by splitting. */
export class AdaptiveMesh {
  /** The highest energy that it has been made to resolve. */
  energy = -Infinity;
  cells: Cell[] = [];
  limits: Limit[] = [];
  private panels: Panel[] = [];
  private panelLefts: number[] = [];
  private readonly builder: PanelBuilder;
  private readonly greatest: number;
  private readonly openPositions: (number | undefined)[] = [undefined, undefined];
  private readonly extraDepths = [0, 0];
  private latest?: { cells: Cell[]; discretisation: Discretisation };

  /** `tolerance` is the relative error in the energy form that the mesh is planned for. */
  constructor(
    readonly survey: Survey,
    public tolerance: number,
    /** Points that the mesh must reach although no solution is expected there. */
    private readonly required: readonly number[] = [],
  ) {
    this.builder = new PanelBuilder(survey);
    this.greatest = greatestDegree(survey.equation.coefficients.channels);
  }

  /** Leaves an infinite end open at x. It takes effect with the next `cover`. */
  openAt(side: Side, x: number): void {
    this.openPositions[side] = x;
  }

  /** Extends and refines the mesh to resolve every solution up to an energy. True if that changed it. */
  cover(energy = this.energy): boolean {
    this.energy = Math.max(this.energy, energy);
    const before = this.cells;
    const sources = [...sourcesOf(this.survey, this.openPositions), ...this.required];
    const depth = 4 - Math.log(this.tolerance) / 2;
    this.extendTo(
      SIDES.map((side) => {
        const position = this.openPositions[side];
        if (position !== undefined) return { kind: "end", position };
        return limitFor(this.survey, side, this.energy, depth + this.extraDepths[side], sources);
      }),
    );
    const { landscape } = this.survey;
    const profile = landscape.profile(
      this.energy,
      sources,
      depth,
      this.limits.map(({ position }) => position),
    );
    const planner = new CellPlanner(landscape, profile, Math.sqrt(this.tolerance), this.greatest, (cell) =>
      this.panelsOf(cell),
    );
    this.cells = this.cells.flatMap((cell) => planner.resolve(cell));
    return this.differsFrom(before);
  }

  private differsFrom(before: readonly Cell[]): boolean {
    return before.length !== this.cells.length || before.some((cell, i) => cell !== this.cells[i]);
  }

  panelsOf(cell: Cell): Panel[] {
    return panelsIn(this.panels, this.panelLefts, cell);
  }

  private extendTo(wanted: Limit[]): void {
    const old = this.limits;
    // A step outwards that is tiny beside the last cell would gain nothing and leave a sliver.
    const moves = (side: Side): boolean => {
      const cell = this.cells[side * (this.cells.length - 1)];
      const least = wanted[side].kind === "end" ? 0 : 0.01 * (cell.right - cell.left);
      return outward(side) * (wanted[side].position - old[side].position) > least;
    };
    this.limits = SIDES.map((side) => (old.length === 0 || moves(side) ? wanted[side] : old[side]));
    const [from, to] = this.limits.map(({ position }) => position);
    const [left, right] =
      old.length === 0
        ? [this.stretch(from, to), this.stretch(to, to)]
        : [this.stretch(from, old[0].position), this.stretch(old[1].position, to)];
    this.panels = [...left.panels, ...this.panels, ...right.panels];
    this.panelLefts = this.panels.map((panel) => panel.left);
    this.cells = [...left.cells, ...this.cells, ...right.cells];
  }

  private stretch(from: number, to: number): { panels: Panel[]; cells: Cell[] } {
    if (!(from < to)) return { panels: [], cells: [] };
    const { deltas, breakpoints } = this.survey.equation;
    const isInside = (x: number): boolean => x > from && x < to;
    const pinned = new Set(deltas.map(({ at }) => at).filter(isInside));
    const marks = [...new Set([from, to, ...pinned, ...breakpoints.filter(isInside)])];
    const seeds = this.gradedPoints().filter(
      ({ x, room }) => isInside(x) && marks.every((mark) => Math.abs(mark - x) > room),
    );
    const panels = this.builder.build([...marks, ...seeds.map(({ x }) => x)].sort((a, b) => a - b));
    return { panels, cells: cellsOf(panels, new Set([...pinned, ...seeds.map(({ x }) => x)])) };
  }

  /** Geometric sequences of nodes: towards each cap, and from the core outwards, where states decay at many rates. */
  private gradedPoints(): { x: number; room: number }[] {
    const { core, equation } = this.survey;
    const points: { x: number; room: number }[] = [];
    for (const side of SIDES) {
      const { kind, position } = this.limits[side];
      const end = this.survey.ends[side];
      if (kind === "cap" && end.kind === "power" && end.approach > 0) {
        const reach = Math.min(core.length, equation.domain[1] - equation.domain[0]) / CAP_GRADING;
        for (
          let distance = CAP_GRADING * Math.abs(position - end.origin);
          distance < reach;
          distance *= CAP_GRADING
        ) {
          points.push({ x: end.origin - outward(side) * distance, room: distance / 4 });
        }
      }
      const edge = side === 0 ? core.from : core.to;
      const reach = outward(side) * (position - edge);
      for (
        let distance = 1.07 * OUTER_GRADING * core.length;
        1.5 * distance < reach;
        distance *= OUTER_GRADING
      ) {
        points.push({ x: edge + outward(side) * distance, room: distance / 4 });
      }
    }
    return points;
  }

  /** Whether some part converges only algebraically, so that the estimates must be checked by a second solution. */
  get hasSingularParts(): boolean {
    return this.limits.some(({ kind }) => kind === "cap") || this.panels.some(({ isMinor }) => isMinor);
  }

  /** Refines where the estimates ask for it. False if nothing could be. */
  refine({ cells, ends }: Shortfall): boolean {
    const before = this.cells;
    this.cells = before.flatMap((cell, i) =>
      cells[i].excess > 1 ? refineCell(cell, cells[i].tail, cells[i].excess, this.greatest) : cell,
    );
    for (const side of SIDES) if (ends[side] > 1) this.pushOut(side, 4 * ends[side]);
    return this.differsFrom(before);
  }

  /** Refines everything at once. */
  enrich(): void {
    this.cells = this.cells.flatMap((cell) => {
      const panels = this.panelsOf(cell);
      const [isRoughLeft, isRoughRight] = [panels[0].isMinor, panels[panels.length - 1].isMinor];
      const richer = { ...cell, degree: cell.degree + 2 };
      return isRoughLeft === isRoughRight ? richer : splitCell(richer, isRoughLeft ? -1 : 1);
    });
    for (const side of SIDES) if (this.limits[side].kind === "cap") this.pushOut(side, 30);
  }

  /** Moves a cut or a cap outwards, to reduce its error by about a factor. */
  private pushOut(side: Side, factor: number): void {
    const limit = this.limits[side];
    const moveTo = (moved: Limit): void => this.extendTo(this.limits.with(side, moved));
    if (limit.kind === "cap") {
      const end = this.survey.ends[side] as PowerEnd;
      const layers = Math.min(12, Math.ceil(Math.log(factor) / (capOrder(end) * Math.log(CAP_GRADING))));
      moveTo(deeperCap(this.survey, end, limit, CAP_GRADING ** layers));
    } else if (limit.kind === "cut") {
      this.extraDepths[side] += 1 + Math.log(factor) / 2;
    }
    this.cover();
  }

  /** Samples and assembles, unless the mesh is as it last was. `onPoint` is called for each sample. */
  discretise(onPoint?: () => void): Discretisation {
    if (!this.latest || this.differsFrom(this.latest.cells)) {
      this.latest = { cells: this.cells, discretisation: this.assemble(onPoint) };
    }
    return this.latest.discretisation;
  }

  private assemble(onPoint?: () => void): Discretisation {
    const { equation, ends } = this.survey;
    const degrees = this.cells.map(({ degree }) => degree);
    checkMeshFits(degrees, equation.coefficients.channels);
    const nodes = [this.cells[0].left, ...this.cells.map(({ right }) => right)];
    const [isLeftZero, isRightZero] = this.limits.map(
      ({ kind }, side) =>
        kind === "cut" ||
        (kind === "end" && this.openPositions[side] === undefined && vanishesAt(ends[side])),
    );
    const space = new LineSpace({ nodes, degrees, shared: 1 }, equation.coefficients.channels, {
      isLeftZero,
      isRightZero,
      ...joinOf(equation.ends),
    });
    const rules = new CellRules(this.cells.map((cell) => piecesOf(cell, this.panelsOf(cell))));
    const caps = this.limits.map(({ kind, position }, side) =>
      kind === "cap" ? new Cap(equation.coefficients, ends[side] as PowerEnd, position) : undefined,
    );
    const terms = [...deltaTerms(equation, space), ...endTerms(equation, space, caps)];
    const system = new LineSystem(
      new Assembler(space, rules),
      rules.sampleSmooth(equation.coefficients, onPoint),
      terms,
    );
    return { coefficients: equation.coefficients, system, caps };
  }
}
