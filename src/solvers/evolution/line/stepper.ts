import { brief, KantorError } from "../../../core/errors.js";
import type { Coefficients } from "../../../fem/line/coefficients.js";
import { pairedKernels } from "../../../linalg/simd/paired.js";
import type { Stepper } from "../../../magnus/march.js";
import { EXACT_REACH, EXACT_STAGES, FILTER_PASSES, filterShift, padeShifts } from "../../../magnus/pade.js";
import { absorbingMatrix } from "./absorber.js";
import type { Blocks } from "./blocks.js";
import { CollocationStep } from "./collocation-step.js";
import { type Eigenchannels, eigenchannelsOf } from "./eigenchannels.js";
import { Fields } from "./fields.js";
import { GaugeStep } from "./gauge-step.js";
import type { Shape } from "./options.js";
import type { Packet, PacketSpace } from "./packet-space.js";
import type { Request } from "./request.js";
import { type Operator, Stages } from "./stages.js";

/** A kick is taken in parts of about a radian, and so may not be larger than this anywhere on the mesh. */
const GREATEST_KICK = 1e5;

/** The shape of a kick, with a bound on its eigenvalues. */
interface KickShape {
  readonly blocks: Blocks;
  readonly largest: number;
  readonly eigenchannels?: Eigenchannels;
}

/** Steps and kicks on one mesh. Like `Stages`, it must be made and used directly inside one `withWorkspace`. */
export class LineStepper implements Stepper<Packet> {
  private readonly stages: Stages;
  private readonly fields: Fields;
  /** The address of the state while it is worked on. */
  private readonly state: number;
  private readonly kickShapes = new Map<Shape, KickShape>();
  private readonly driven?: GaugeStep | CollocationStep;

  /** The energy `level` is taken out of the Padé step and into an exact phase, so that the zero of energy costs nothing. */
  constructor(
    private readonly home: PacketSpace,
    private readonly coefficients: Coefficients,
    private readonly request: Request,
    private readonly level: number,
  ) {
    this.stages = new Stages(home, absorbingMatrix(home.discretisation.system, request.layers));
    this.state = this.stages.pairs.allocate();
    this.fields = new Fields(home, coefficients);
    if (!request.drive) return;
    const drive = this.fields.field("drive", request.drive);
    this.driven = request.isGauged
      ? new GaugeStep(this.stages, drive, this.fields, request, level)
      : new CollocationStep(this.stages, drive, request.order / 2, level);
  }

  step(packet: Packet, from: number, length: number): Packet {
    const { state, level } = this;
    const { pairs } = this.stages;
    pairs.load(packet.vector, state);
    if (this.driven) this.driven.step(state, from, length);
    else this.pade({ hasHamiltonian: true }, this.request.order / 2, length, level);
    if (level !== 0) {
      pairedKernels.blend(pairs.size, Math.cos(level * length), -Math.sin(level * length), state, 0, state);
    }
    return { home: this.home, vector: pairs.unload(state) };
  }

  kick(packet: Packet, index: number): Packet {
    const { kicks, kickSteps, order } = this.request;
    const { name, shape, strength } = kicks[index];
    const { blocks, largest, eigenchannels } = this.kickShape(name, shape);
    const phase = Math.abs(strength) * largest;
    if (phase < Number.EPSILON ** 2) return packet;
    if (kickSteps === undefined && phase > GREATEST_KICK) {
      throw new KantorError(
        `${name} changes the phase by ${brief(phase, 2)} somewhere on the mesh; bound its shape, or shorten the domain`,
      );
    }
    const parts = kickSteps ?? Math.ceil(phase / EXACT_REACH);
    const operator = { hasHamiltonian: false, blocks: eigenchannels?.blocks ?? blocks };
    this.stages.pairs.load(packet.vector, this.state);
    if (eigenchannels) this.stages.rotate(eigenchannels.there, this.state);
    for (let part = 0; part < parts; part++) {
      this.pade(operator, kickSteps ? order / 2 : EXACT_STAGES, strength / parts, 0);
    }
    if (eigenchannels) this.stages.rotate(eigenchannels.back, this.state);
    return { home: this.home, vector: this.stages.pairs.unload(this.state) };
  }

  private kickShape(name: string, shape: Shape): KickShape {
    let known = this.kickShapes.get(shape);
    if (known) return known;
    const { samples, blocks } = this.fields.shape(`${name}.shape`, shape);
    known = {
      blocks,
      largest: this.largestEigenvalue(samples),
      eigenchannels: eigenchannelsOf(blocks, this.coefficients.channels),
    };
    this.kickShapes.set(shape, known);
    return known;
  }

  /** The part of a state that is too fast for steps of this length to move. */
  frozenPart({ vector }: Packet, length: number): Float64Array {
    const shift = filterShift(this.request.order, length);
    const resolve = this.stages.lasting({ hasHamiltonian: true }, shift.sub(this.level));
    const { state, stages } = this;
    stages.pairs.load(vector, state);
    for (let pass = 0; pass < FILTER_PASSES; pass++) {
      pairedKernels.blend(stages.pairs.size, 0, -shift.im, stages.respond(resolve, state), 1, state);
    }
    return stages.pairs.unload(state);
  }

  private pade(operator: Operator, count: number, length: number, level: number): void {
    for (const shift of padeShifts(count, length)) {
      this.stages.cayley(this.stages.lasting(operator, shift.sub(level)), shift, this.state);
    }
  }

  /** Gershgorin's bound, over all sites. */
  private largestEigenvalue(samples: Float64Array): number {
    const { channels } = this.coefficients;
    const count = this.home.sites.length;
    const sums = new Float64Array(channels * count);
    for (let i = 0, at = 0; i < channels; i++) {
      for (let j = 0; j <= i; j++) {
        for (let site = 0; site < count; site++, at++) {
          sums[i * count + site] += Math.abs(samples[at]);
          if (j < i) sums[j * count + site] += Math.abs(samples[at]);
        }
      }
    }
    return sums.reduce((most, sum) => Math.max(most, sum));
  }
}
