import { KantorError } from "../../../core/errors.js";
import { checkMemory } from "../../../core/memory.js";
import type { Coefficients } from "../../../fem/line/coefficients.js";
import { type LineEquation, SIDES } from "../../../fem/line/equation.js";
import { withWorkspace } from "../../../linalg/workspace.js";
import type { Propagation } from "../../../magnus/control.js";
import { March, type Segment, type Trajectory } from "../../../magnus/march.js";
import type { LineModel } from "../../line/model.js";
import { withStepBar } from "../timing.js";
import { pulseEdges, shapeEdges } from "./drive-survey.js";
import { stripNorm, WALL_STRIP, WallWatch } from "./edge-watch.js";
import { commonRule, distanceOf, Interpolation } from "./interpolation.js";
import { type Outline, outlineOf } from "./outline.js";
import { PacketMesh } from "./packet-mesh.js";
import { conjugateDot, type Packet, PacketSpace, sampleState } from "./packet-space.js";
import type { Request } from "./request.js";
import { LineStepper } from "./stepper.js";

/** The estimate for a cell is the error of a degree two lower, so cells may use up this much of the tolerance each. */
const CELL_SHARE = 1;

/** Below this the coefficients that the estimates read are rounding. */
const FINEST_GOAL = 1e-13;

/** A mesh that grows too large is begun again with a goal this much looser, as long as that stays below the next. */
const LOOSENING = 30;
const LOOSEST_GOAL = 0.1;

/** The part of the goal that the initial state may have beyond the first mesh. */
const OUTSIDE_SHARE = 0.03;

/** The runs of a tolerance keep three sets of states, each complex. */
const COPIES_OF_STATES = 6;

/** The norms of the differences between two lists of states, each of which lies on one mesh. */
export function packetDistances(
  coefficients: Coefficients,
  left: readonly Packet[],
  right: readonly Packet[],
): number[] {
  const [first, second] = [left[0].home, right[0].home];
  if (first === second) {
    return left.map(({ vector }, i) => first.norm(vector.map((entry, at) => entry - right[i].vector[at])));
  }
  const { points, weights } = commonRule(coefficients, [first.space, second.space]);
  const [fromLeft, fromRight] = [first, second].map(({ space }) => new Interpolation(space, points));
  return left.map(({ vector }, i) =>
    distanceOf(fromLeft.apply(vector), fromRight.apply(right[i].vector), weights),
  );
}

/** Re ⟨y|H|y⟩, without the drive. */
export function energyOf({ home, vector }: Packet): number {
  return conjugateDot(vector, home.discretisation.system.matrix.real().multiplyComplex(vector)).re;
}

/** ⟨H⟩ for the state normalised; or 0 if the spread of H is larger, for the mean is then that of a faint rough part. */
function typicalEnergy(packet: Packet): number {
  const { home, vector } = packet;
  const square = home.norm(vector) ** 2;
  const mean = energyOf(packet) / square;
  const weighed = home.weigh(vector);
  const variance = home.discretisation.system.matrix
    .real()
    .multiplyComplex(vector)
    .reduce(
      (sum, entry, at) => sum + (entry - mean * weighed[at]) ** 2 / home.massDiagonal[at % home.space.size],
      0,
    );
  return variance < square * mean ** 2 ? mean : 0;
}

/** Runs of one problem on a line, on its given mesh or on one that follows the packet. */
export class LinePropagation implements Propagation<Packet> {
  readonly order: number;
  readonly space?: Propagation<Packet>["space"];
  /** The initial state on the current mesh. */
  initial: Packet;
  /** What the last run has to say of the walls. */
  wallWarnings: string[] = [];
  private readonly equation: LineEquation;
  private readonly outline?: Outline;
  private readonly level: number;
  private mesh?: PacketMesh;
  private scanned?: { extent: string; edges: readonly number[] };

  constructor(
    model: LineModel,
    private readonly request: Request,
  ) {
    this.order = request.order;
    this.equation = model.equation;
    const { coefficients, breakpoints } = model.equation;
    if (model.mesh) {
      const home = new PacketSpace(model.mesh.discretise(model.equation));
      [this.initial] = home.project([
        sampleState("initial", request.initial, home.sites, coefficients.channels),
      ]);
    } else {
      // With given steps, the problem's own tolerance is the only one there is.
      const tolerance = request.steps === undefined ? request.tolerance : model.tolerance;
      const goal = Math.max(FINEST_GOAL, CELL_SHARE * tolerance);
      const outline = (this.outline = outlineOf(model.equation, request.initial, OUTSIDE_SHARE * goal));
      const [from, to] = model.equation.domain.map((end, side) =>
        Number.isFinite(end)
          ? end
          : [outline.from, outline.to][side] + (2 * side - 1) * (outline.to - outline.from),
      );
      const added = [
        ...shapeEdges(model.equation, request, from, to),
        ...request.layers.map(({ start }) => start),
      ];
      this.equation = {
        ...model.equation,
        breakpoints: [...new Set([...breakpoints, ...added])].sort((a, b) => a - b),
      };
      this.initial = this.startMesh(outline, goal);
      this.space = {
        enrich: () => this.mesh?.enrich(),
        attainable: () => (this.mesh?.goal ?? 0) / CELL_SHARE,
      };
    }
    if (this.norm(this.initial) === 0) {
      throw new KantorError("initial is zero on the whole mesh; check that the packet lies inside it");
    }
    this.level = request.steps === undefined ? typicalEnergy(this.initial) : 0;
  }

  private startMesh(outline: Outline, goal: number): Packet {
    if (goal > LOOSEST_GOAL) {
      throw new KantorError(
        "no mesh of a bearable size follows this packet; shorten times, make the domain finite and add absorber: { width }, or give a mesh",
      );
    }
    this.mesh = new PacketMesh(this.equation, outline, goal);
    const initial = this.mesh.fit(this.request.initial);
    return this.mesh.isOvergrown ? this.startMesh(outline, LOOSENING * goal) : initial;
  }

  private get home(): PacketSpace {
    return this.mesh?.home ?? this.initial.home;
  }

  private withStepper<Value>(work: (stepper: LineStepper) => Value): Value {
    return withWorkspace(() =>
      work(new LineStepper(this.home, this.equation.coefficients, this.request, this.level)),
    );
  }

  /** A mesh that has grown may reach pulses that the last scan did not. */
  edges(): readonly number[] {
    const { nodes } = this.home.space.mesh;
    const extent = `${nodes[0]} ${nodes[nodes.length - 1]}`;
    if (this.scanned?.extent !== extent) {
      this.scanned = { extent, edges: pulseEdges(this.equation, this.request, this.home.sites) };
    }
    return this.scanned.edges;
  }

  run(segments: readonly Segment[]): Trajectory<Packet> {
    for (;;) {
      if (this.mesh && this.initial.home !== this.home) this.initial = this.mesh.fit(this.request.initial);
      const trajectory = withStepBar(segments, (onStep) => this.attempt(segments, onStep));
      if (trajectory) return trajectory;
      if (this.mesh && this.outline) this.initial = this.startMesh(this.outline, LOOSENING * this.mesh.goal);
    }
  }

  /** Undefined if the mesh grew too large. */
  private attempt(segments: readonly Segment[], onStep: () => void): Trajectory<Packet> | undefined {
    const { times, kicks, tolerance } = this.request;
    const kickTimes = kicks.map(({ time }) => time);
    const march = new March(segments, times, kickTimes, this.initial, onStep);
    const watches = this.wallSides().map((side) => new WallWatch(this.equation, side, tolerance));
    const scale = this.norm(this.initial);
    for (;;) {
      const { home, mesh } = this;
      checkMemory(
        `keeping ${times.length} states`,
        COPIES_OF_STATES * times.length * home.space.size,
        "ask for fewer times",
      );
      const strips = watches.map(({ side }) => stripNorm(this.equation, home, side, WALL_STRIP));
      const watch = (vector: Float64Array, time: number): void =>
        watches.forEach((each, k) => each.record(strips[k](vector) / scale, time));
      if (home === this.initial.home) watch(this.initial.vector, times[0]);
      const accepts = ({ vector }: Packet, time: number): boolean => {
        const size = home.roughNorm(vector);
        if (!Number.isFinite(size)) {
          throw new KantorError(
            "the state overflows, because potential has a positive imaginary part; shorten times",
          );
        }
        if (mesh?.adaptTo(vector, Math.max(scale, size / 2))) return false;
        watch(vector, time);
        return true;
      };
      if (this.withStepper((stepper) => march.advance(stepper, accepts))) break;
      if (mesh?.isOvergrown) return undefined;
      [march.state] = this.home.adopt([march.state]);
    }
    const { nodes } = this.home.space.mesh;
    this.wallWarnings = watches.flatMap((watch) => watch.warnings(nodes[watch.side * (nodes.length - 1)]));
    return { states: this.home.adopt(march.states), frames: march.frames, steps: march.steps };
  }

  /** The ends at which the state is held at zero, but for those that absorb and for the origin of a half-line. */
  private wallSides(): (0 | 1)[] {
    const { domain, coefficients } = this.equation;
    const { isLeftZero, isRightZero } = this.home.space.constraints;
    return SIDES.filter((side) => {
      const isAbsorbing = this.request.layers.some((layer) => layer.side === side);
      if (![isLeftZero, isRightZero][side] || isAbsorbing) return false;
      if (!Number.isFinite(domain[side])) return true;
      const isOrigin =
        !Number.isFinite(domain[1 - side]) || (domain[side] === 0 && this.request.layers.length > 0);
      return !isOrigin && isRegularAt(coefficients, domain[side]);
    });
  }

  stepError(state: Packet, from: number, length: number): number {
    const [packet] = this.home.adopt([state]);
    return this.withStepper((stepper) => {
      const halves = stepper.step(stepper.step(packet, from, length / 2), from + length / 2, length / 2);
      return this.distances([halves], [stepper.step(packet, from, length)])[0];
    });
  }

  frozenNorm(state: Packet, _time: number, length: number): number {
    const [packet] = this.home.adopt([state]);
    return this.home.norm(this.withStepper((stepper) => stepper.frozenPart(packet, length)));
  }

  distances(left: readonly Packet[], right: readonly Packet[]): number[] {
    return packetDistances(this.equation.coefficients, left, right);
  }

  norm({ home, vector }: Packet): number {
    return home.norm(vector);
  }

  stepWork(): number {
    return this.home.space.size * this.order * (this.request.drive ? 0.2 : 0.04);
  }
}

/** A singular end is one of the problem itself. A formula may also refuse its own end. */
function isRegularAt(coefficients: Coefficients, x: number): boolean {
  try {
    return coefficients.probe([x]).isValid[0];
  } catch (error) {
    if (error instanceof KantorError) return false;
    throw error;
  }
}
