/**
 * The kinematics of three particles. Frame i has the mass-scaled Jacobi vectors x, within the pair without particle i,
 * and y, from that pair to particle i, so that the kinetic energy is -ħ² (∇x² + ∇y²).
 */
import { range } from "../../../numerics/range.js";
import type { Symmetry } from "../symmetry.js";

/** One partial wave of one Faddeev component. At total angular momentum zero, x and y carry the same l. */
export interface Channel {
  readonly frame: number;
  readonly l: number;
}

/** The three frames. */
export const FRAMES = [0, 1, 2];

/** Masses and exchange symmetry. */
export class Particles {
  /** x over the distance within the pair, in each frame. */
  readonly pairScales: number[];
  /** The product of that scale and the scale of y, which is the same in every frame. */
  readonly areaScale: number;
  /** The frames whose components are unknowns. The others are their mirror images. */
  readonly independent: number[];

  constructor(
    private readonly masses: readonly number[],
    private readonly symmetry: Symmetry,
  ) {
    const [a, b, c] = masses.map((mass) => 1 / mass);
    this.pairScales = [b + c, c + a, a + b].map((sum) => Math.sqrt(2 / sum));
    this.areaScale = 2 / Math.sqrt(a * b + b * c + c * a);
    this.independent = FRAMES.filter((frame) => this.ownerOf(frame) === frame);
  }

  /** The frame whose unknowns describe the component of this one. */
  ownerOf(frame: number): number {
    const { identical } = this.symmetry;
    return identical.includes(frame) ? identical[0] : frame;
  }

  /** The factor that takes wave l of the owner to that of this frame. */
  signOf(frame: number, l: number): number {
    return this.ownerOf(frame) === frame ? 1 : this.symmetry.sign * (-1) ** l;
  }

  /** The waves of a frame. A pair of identical particles has only the even ones, or only the odd ones. */
  wavesOf(frame: number, maxL: number): number[] {
    const { identical, sign } = this.symmetry;
    const isIdenticalPair = FRAMES.every((other) => other === frame || identical.includes(other));
    return range(maxL + 1).filter((l) => !isIdenticalPair || (-1) ** l === sign);
  }

  /** The channels of the independent frames, by frame and then by l. */
  channels(maxL: number): Channel[] {
    return this.independent.flatMap((frame) => this.wavesOf(frame, maxL).map((l) => ({ frame, l })));
  }

  /** c and s in x_j = -c x_i - s y_i, y_j = s x_i - c y_i. */
  rotation(i: number, j: number): [number, number] {
    if (i === j) return [-1, 0];
    const third = this.masses[3 - i - j];
    const [a, b] = [third / this.masses[i], third / this.masses[j]];
    const cosine = 1 / Math.sqrt((1 + a) * (1 + b));
    const sine = cosine === 0 ? 1 : cosine * Math.sqrt(a + b + a * b);
    return [cosine, j === (i + 1) % 3 ? sine : -sine];
  }

  /** |x|, |y| and the cosine between them in each frame, for the distances [r23, r31, r12]. */
  jacobi(distances: readonly number[]): { x: number; y: number; cosine: number }[] {
    const squares = distances.map((r, i) => (r * this.pairScales[i]) ** 2);
    return FRAMES.map((i) => {
      // x_j² - c² x² = s² y² + 2 c s x·y holds for both other frames.
      const [first, second] = [(i + 1) % 3, (i + 2) % 3].map((j) => {
        const [c, s] = this.rotation(i, j);
        return [s * s, 2 * c * s, squares[j] - c * c * squares[i]];
      });
      const determinant = first[0] * second[1] - first[1] * second[0];
      const x = Math.sqrt(squares[i]);
      const y = Math.sqrt(Math.max(0, (first[2] * second[1] - first[1] * second[2]) / determinant));
      const product = (first[0] * second[2] - first[2] * second[0]) / determinant;
      return { x, y, cosine: Math.max(-1, Math.min(1, product / (x * y) || 0)) };
    });
  }
}
