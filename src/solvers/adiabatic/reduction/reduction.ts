/** The coefficients of the slow equation, on a given mesh or to a tolerance. */
import { lazy } from "../../../core/lazy.js";
import { CellRules } from "../../../fem/line/cell-rules.js";
import { lastAtOrBelow } from "../../../numerics/search.js";
import type { LineModel } from "../../line/model.js";
import { NARROWEST_CROSSING } from "../sweep.js";
import type { Channels, SlowFunctions, SlowMatrices } from "./channels.js";
import { coreOf, Interpolant } from "./interpolant.js";

/** The part of the tolerance that interpolation may use up. */
const INTERPOLATION_SHARE = 0.1;

/** Off the Gauss points of a given mesh, this many points serve to classify its ends. More mean a search for its errors. */
const MOST_STRAYS = 24;

/** On a given mesh, signs are followed in steps down to this part of the distance between Gauss points. */
const SHORTEST_STEP = 0.25;

/** V and Q at any r, and the fast functions behind them. */
export class Reduction<Wave = unknown> {
  /** The Gauss points of a given mesh. */
  readonly nodes?: Float64Array;
  private readonly channels: Channels<Wave>;
  private readonly span: number;
  private readonly interpolated: () => Interpolant;
  private readonly strays = new Set<number>();
  private latest?: { r: number; matrices: SlowMatrices };
  private functions?: { r: number; waves: Wave[] };

  /** `model` is that of the slow problem without V and Q. */
  constructor(
    makeChannels: (span: number) => Channels<Wave>,
    slow: SlowFunctions,
    private readonly model: LineModel,
  ) {
    const { mesh, equation, tolerance } = model;
    const { domain, breakpoints } = equation;
    const [from, to] = mesh
      ? [mesh.nodes[0], mesh.nodes[mesh.nodes.length - 1]]
      : coreOf(domain, breakpoints);
    this.span = to - from;
    this.channels = makeChannels(this.span);
    this.nodes = mesh && CellRules.uniform(mesh.nodes, mesh.pointCount).points;
    // A given mesh may step over crossings, so the interpolant follows the signs anew from the same first point.
    this.interpolated = lazy(() => {
      const channels = mesh ? makeChannels(this.span) : this.channels;
      if (this.nodes) channels.sample(this.nodes[0], 0);
      return new Interpolant(channels, slow, domain, breakpoints, INTERPOLATION_SHARE * tolerance);
    });
    if (this.nodes) this.channels.sample(this.nodes[0], 0);
  }

  get hasCoupling(): boolean {
    return this.channels.hasCoupling;
  }

  /** Where the coefficients are not smooth. */
  get joints(): number[] {
    return this.nodes ? [] : this.interpolated().joints;
  }

  /** What was not achieved, for solutions up to an energy. */
  warningsAt(energy: number): string[] {
    return [...this.channels.warnings, ...(this.nodes ? [] : this.interpolated().warningsAt(energy))];
  }

  /** The solver asks for V and then for Q at each point. */
  matricesAt(r: number): SlowMatrices {
    if (this.latest?.r !== r) this.latest = { r, matrices: this.compute(r) };
    return this.latest.matrices;
  }

  /** What the fast problem's tolerance and the interpolation leave wrong in V and Q. */
  errorsAt(r: number): SlowMatrices {
    return this.interpolated().errorsAt(r);
  }

  /** The fast functions, with the signs that V and Q have. */
  functionsAt(r: number): Wave[] {
    if (this.functions?.r !== r) {
      this.functions = { r, waves: this.channels.functionsAt(r, this.shortestAt(r)) };
    }
    return this.functions.waves;
  }

  private compute(r: number): SlowMatrices {
    const { nodes, channels } = this;
    const isNode = nodes?.[lastAtOrBelow(nodes, r)] === r;
    if (!isNode && this.strays.size < MOST_STRAYS) this.strays.add(r);
    const isSolved = nodes && (isNode || this.strays.has(r));
    if (!isSolved || Math.abs(r - nodes[0]) > this.span) return this.interpolated().matricesAt(r);
    return channels.matrices(channels.sample(r, this.shortestAt(r)).values, r);
  }

  private shortestAt(r: number): number {
    const { mesh } = this.model;
    if (!mesh) return NARROWEST_CROSSING * this.span;
    const cell = Math.min(Math.max(lastAtOrBelow(mesh.nodes, r), 0), mesh.nodes.length - 2);
    return (SHORTEST_STEP * (mesh.nodes[cell + 1] - mesh.nodes[cell])) / mesh.pointCount;
  }
}
