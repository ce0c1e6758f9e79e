import type { Matrix } from "ml-matrix";
import { brief, KantorError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { checkFromTo, checkFunction, checkInteger, checkNumbers, checkOptions } from "../../core/options.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { withProgress } from "../../display/progress.js";
import { Result } from "../../display/result.js";
import { type Table, table } from "../../display/table.js";
import { linspace } from "../../numerics/range.js";
import { DegeneracyError } from "./couplings.js";
import { errorsOf, type Family, solvePoint } from "./family.js";
import { NARROWEST_CROSSING, Sweep, type SweptPoint } from "./sweep.js";

/** Which curves are wanted, and where. */
export interface CurveOptions {
  /** The first value of the parameter. Leave it out if `points` is a list. */
  readonly from?: number;
  /** The last value of the parameter. */
  readonly to?: number;
  /** How many states; by default 1. */
  readonly count?: number;
  /** How many equidistant points to start from, by default 41; or, in place of `from` and `to`, the points themselves. */
  readonly points?: number | readonly number[] | Float64Array;
  /** Adds points wherever the states change fast. By default true, unless the points are listed. */
  readonly refine?: boolean;
  /** What to draw in place of the energy, such as `(energy, r) => energy / r ** 2`. */
  readonly curve?: (energy: number, r: number) => number;
}

const DEFAULT_POINTS = 41;
const MOST_POINTS = 4000;
const MOST_ROWS = 12;
const MOST_DRAWN_PAIRS = 6;

/** A step across which a state turns by more than this many radians is halved; a peak of Q then has a dozen points. */
const SMOOTH_TURN = 0.15;

function readPoints({ from, to, points = DEFAULT_POINTS }: CurveOptions): number[] {
  if (typeof points === "number") {
    const [first, last] = checkFromTo({ from, to });
    return linspace(first, last, checkInteger("points", points, 2, MOST_POINTS));
  }
  if (from !== undefined || to !== undefined) {
    throw new KantorError("give either from and to, or a list of points");
  }
  const listed = checkNumbers("points", points);
  if (listed.length === 0 || listed.some((point, i) => point <= listed[i - 1])) {
    throw new KantorError("points must ascend, and hold at least one value");
  }
  return listed;
}

/** The fast energies, Q and H along the parameter, with continuous signs. Lists have an entry for each point. */
export class Curves extends Result {
  /** Ascending. */
  readonly parameters: number[];
  /** `energies[k][i]` is level i at `parameters[k]`. */
  readonly energies: number[][];
  /** ∂ε/∂r, arranged like `energies`. */
  readonly derivatives: number[][];
  /** Q_ij = -⟨i|∂j⟩ at each point. */
  readonly Q: Matrix[];
  /** H_ij = ⟨∂i|∂j⟩ at each point. */
  readonly H: Matrix[];
  readonly warnings: string[] = [];
  readonly #curve?: CurveOptions["curve"];
  readonly #errors: () => number[][];

  constructor(family: Family, options: CurveOptions) {
    super();
    checkOptions("curves", options, ["from", "to", "count", "points", "refine", "curve"]);
    const wanted = readPoints(options);
    const sweep = new Sweep(family, checkInteger("count", options.count ?? 1));
    if (options.curve !== undefined) checkFunction("curve", options.curve, "(energy, r) => energy / r ** 2");
    const refine = options.refine ?? typeof options.points !== "object";
    const degeneracies = withProgress({ label: "curves", total: wanted.length }, (bar) =>
      follow(sweep, wanted, refine, (count) => bar.set(count)),
    );
    const points = sweep.points.filter(({ parameter }) => refine || wanted.includes(parameter));
    if (points.length === 0) throw degeneracies[0];

    this.parameters = points.map(({ parameter }) => parameter);
    this.energies = points.map(({ energies }) => [...energies]);
    this.derivatives = points.map(({ derivatives }) => [...derivatives]);
    this.Q = points.map(({ Q }) => Q.toMatrix());
    this.H = points.map(({ H }) => H.toMatrix());
    this.warnings = [
      ...degeneracies.slice(0, 1).map(({ message }) => `A point was left out: ${message}.`),
      ...sweep.crossings.map(
        ({ lower, parameter }) =>
          `States ${lower} and ${lower + 1} cross at r = ${brief(parameter)}, where they are degenerate. Their labels swap there, and Q and H jump.`,
      ),
      ...(sweep.crossings.length + degeneracies.length > 0 ? [] : sweep.warnings),
    ];
    this.#curve = options.curve;
    const states = Array.from({ length: sweep.count }, (_, i) => i);
    const known = points.map(({ errors }) => [...errors.energies]);
    const meshErrors = (r: number): number[] => [
      ...errorsOf(family, solvePoint(family, r, states), states).energies,
    ];
    this.#errors = lazy(() => (family.fastAt(wanted[0]).tolerance ? known : this.parameters.map(meshErrors)));
  }

  /** Absolute errors of the energies. On a given mesh they are found when first read, by solving to a tolerance. */
  get errors(): number[][] {
    return this.#errors();
  }

  table(): Table {
    const columns = this.energies[0].map((_, i) => [`ε${i}`, this.energies.map((energies) => energies[i])]);
    return table({ r: this.parameters, ...Object.fromEntries(columns) }, { maxRows: MOST_ROWS, digits: 8 });
  }

  /** The curves, the diagonal of H, and the largest entries of Q and of the rest of H. */
  plot(): Plot {
    const x = this.parameters;
    const states = this.energies[0].map((_, i) => i);
    const curve = this.#curve ?? ((energy: number): number => energy);
    const entry = (
      matrices: Matrix[],
      i: number,
      j: number,
    ): { label: string; x: number[]; y: number[] } => ({
      label: `${i}, ${j}`,
      x,
      y: matrices.map((matrix) => matrix.get(i, j)),
    });
    const strongest = (matrices: Matrix[]): ReturnType<typeof entry>[] => {
      const lines = states.flatMap((j) => states.slice(0, j).map((i) => entry(matrices, i, j)));
      const size = ({ y }: { y: number[] }): number => Math.max(...y.map(Math.abs));
      const least = lines.map(size).sort((a, b) => b - a)[MOST_DRAWN_PAIRS] ?? -1;
      return lines.filter((line, i) => size(line) > least || (least === 0 && i === 0));
    };
    const levels = states.map((i) => ({
      label: `state ${i}`,
      x,
      y: x.map((r, k) => curve(this.energies[k][i], r)),
    }));
    const panels = [
      { y: this.#curve ? "curve" : "ε", lines: levels },
      { y: "diagonal of H", lines: states.map((i) => entry(this.H, i, i)) },
      { y: "Q", lines: strongest(this.Q) },
      { y: "H off the diagonal", lines: strongest(this.H) },
    ];
    return plot({ x: "r", width: 300, height: 200, panels: panels.filter(({ lines }) => lines.length > 0) });
  }
}

/** Solves the wanted points and those that refinement adds. Gives the errors of wanted ones that were degenerate. */
function follow(
  sweep: Sweep,
  wanted: number[],
  refine: boolean,
  report: (count: number) => void,
): DegeneracyError[] {
  const shortest = NARROWEST_CROSSING * (wanted[wanted.length - 1] - wanted[0]);
  const visit = (parameter: number, done: number): DegeneracyError[] => {
    sweep.onPoint = () => report(done);
    try {
      sweep.at(parameter, shortest);
      return [];
    } catch (error) {
      if (error instanceof DegeneracyError) return [error];
      throw error;
    }
  };
  const degeneracies = wanted.flatMap(visit);
  const isRough = (left: SweptPoint, right: SweptPoint): boolean => {
    const step = right.parameter - left.parameter;
    return step > shortest && step * Math.sqrt(Math.max(left.H.maxAbs(), right.H.maxAbs())) > SMOOTH_TURN;
  };
  for (let k = 0; refine && k + 1 < sweep.points.length && sweep.points.length < MOST_POINTS;) {
    const [left, right] = sweep.points.slice(k, k + 2);
    if (!isRough(left, right) || visit((left.parameter + right.parameter) / 2, wanted.length).length > 0) k++;
  }
  return degeneracies;
}
