/** The three forces together, in units with ħ = 1: the threshold, and how far a state reaches. */
import { KantorError } from "../../../core/errors.js";
import { lazy } from "../../../core/lazy.js";
import { linspace } from "../../../numerics/range.js";
import type { RadialPotential } from "../pair/survey.js";
import type { ThreeBodySystem } from "../system.js";
import { PairPotential } from "./pair-force.js";
import { FRAMES, Particles } from "./particles.js";

/** The directions of collinear configurations, along which a confined state reaches farthest. */
const DIRECTIONS = linspace(0, Math.PI, 61);

/** The decay of a confined state is summed in steps of this share of the radius, up to e^40 sizes. */
const DECAY_STEPS = { share: 0.02, most: 2000 };

/** Three particles and their potentials. */
export class Forces {
  readonly particles: Particles;
  readonly pairs: PairPotential[];
  /** The size of the shortest force. */
  readonly size: number;
  /** How many pairs are confined. With two or three, no particle can leave. */
  readonly confined: number;

  /** Whether all partial waves are wanted. */
  readonly isComplete: boolean;

  /** The lowest energy at which the system falls apart. */
  readonly threshold = lazy(() => {
    if (this.confined > 1) return Infinity;
    const limitsBeside = (i: number): number => this.pairs[(i + 1) % 3].limit + this.pairs[(i + 2) % 3].limit;
    return Math.min(...FRAMES.map((i) => this.pairs[i].level() + limitsBeside(i)));
  });

  constructor(
    { masses, symmetry, hbar2, breakpoints, interaction, maxL }: ThreeBodySystem,
    potentials: readonly RadialPotential[],
  ) {
    const particles = new Particles(masses, symmetry);
    const own = new Map(
      particles.independent.map((i) => {
        const name = interaction.kind === "distinct" ? `potentials[${i}]` : "potential";
        const units = { scale: particles.pairScales[i], hbar2 };
        return [i, new PairPotential(name, potentials[i], units, particles.wavesOf(i, 1)[0], breakpoints)];
      }),
    );
    this.particles = particles;
    this.isComplete = maxL === undefined;
    this.pairs = FRAMES.flatMap((i) => own.get(particles.ownerOf(i)) ?? []);
    this.size = Math.min(...this.pairs.map(({ size }) => size));
    this.confined = this.pairs.filter(({ limit }) => limit === Infinity).length;
    if (this.confined < 2) this.refuseFalling();
  }

  /** |x|/ρ in a frame while the deepest of the other two pairs is close and the third particle far; undefined if neither is bound. */
  separation(frame: number): number | undefined {
    const depthOf = (i: number): number => this.pairs[i].limit - this.pairs[i].level();
    const [first, second] = [(frame + 1) % 3, (frame + 2) % 3];
    const deepest = depthOf(first) >= depthOf(second) ? first : second;
    return depthOf(deepest) > 0 ? Math.abs(this.particles.rotation(deepest, frame)[1]) : undefined;
  }

  /** The hyperradius at which a state of this energy has fallen by exp(-decay). */
  reach(energy: number, decay: number): number {
    if (this.confined < 2) return decay / Math.sqrt(this.threshold() - energy);
    const shapes = DIRECTIONS.map((angle) =>
      FRAMES.map((j) => {
        const [c, s] = this.particles.rotation(0, j);
        return Math.abs(c * Math.cos(angle) + s * Math.sin(angle));
      }),
    );
    const termAt = (x: number, pair: PairPotential): number =>
      pair.size < Infinity ? pair.at(Math.max(x, pair.size), 1) : pair.limit;
    let rho = this.size;
    let fallen = 0;
    for (let step = 0; fallen < decay && step < DECAY_STEPS.most; step++) {
      const totals = shapes.map((shape) =>
        shape.reduce((sum, x, i) => sum + termAt(rho * x, this.pairs[i]), 0),
      );
      fallen += DECAY_STEPS.share * rho * Math.sqrt(Math.max(0, Math.min(...totals) - energy));
      rho *= 1 + DECAY_STEPS.share;
    }
    if (fallen < decay) this.refuseFalling();
    return rho;
  }

  private refuseFalling(): void {
    const falling = this.pairs.find(({ isFalling }) => isFalling);
    if (!falling) return;
    throw new KantorError(
      `${falling.name} falls without limit at large r, and the other two do not outweigh it, so that there is no lowest state; check its sign`,
    );
  }
}
