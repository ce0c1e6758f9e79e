import type { Coefficients } from "../../../fem/line/coefficients.js";
import { kernels } from "../../../linalg/simd/dense-kernels.js";
import { Fourier, fourierKernels } from "../../../linalg/simd/fourier.js";
import { resident, scratch } from "../../../linalg/workspace.js";
import type { Stepper } from "../../../magnus/march.js";
import { GENERAL_SPLITTING, SCALAR_SPLITTING, type Splitting } from "../../../magnus/splitting.js";
import { sampleShape } from "../line/fields.js";
import type { Shape } from "../line/options.js";
import type { Request } from "../line/request.js";
import type { Grid, GridState } from "./grid.js";
import { GridPotential } from "./grid-potential.js";

/** The part of the box that is watched at each end, and the part of the spectrum around its shortest wave. */
const END_MARGIN = 1 / 24;
const SPECTRAL_MARGIN = 1 / 12;

const TURN = 2 * Math.PI;

/** The norms of a state in the margins of its grid: at the left end, at the right end, and among the shortest waves. */
export type Spill = readonly number[];

/**
 * Steps of i dy/dt = (-(p/w) d²/dx² + V + drive) y on one grid, for constant p and w and real V. The kinetic part is a
 * phase in the spectrum and the rest a phase at each point, so every factor is unitary. It lives in the workspace.
 */
export class SplitStepper implements Stepper<GridState> {
  private readonly channels: number;
  private readonly splitting: Splitting;
  private readonly fourier: Fourier;
  private readonly work: Float64Array;
  private readonly potential: GridPotential;
  private readonly factors: number;
  /** The kinetic energy of each wave, and its phases in the first half of a step of the latest length. */
  private readonly energies: Float64Array;
  private readonly drifts: number[];
  private length = NaN;
  private readonly kickShapes = new Map<Shape, Float64Array>();
  /** The largest squares of `Spill`, as sums over points, since they were last read. */
  private readonly squares = new Float64Array(3);

  constructor(
    readonly grid: Grid,
    private readonly coefficients: Coefficients,
    private readonly request: Request,
  ) {
    const { size, points, from, to } = grid;
    const { channels, stiffness, weight } = coefficients.sample([points[0]]);
    this.channels = channels;
    this.splitting = channels === 1 ? SCALAR_SPLITTING : GENERAL_SPLITTING;
    this.fourier = new Fourier(size);
    this.work = scratch(2 * channels * size);
    this.factors = scratch(2 * size).byteOffset;
    this.energies = resident(
      points.map((_, j) => (stiffness[0] / weight[0]) * ((TURN * Math.min(j, size - j)) / (to - from)) ** 2),
    );
    this.drifts = this.splitting.drifts
      .slice(0, this.splitting.drifts.length / 2)
      .map(() => scratch(2 * size).byteOffset);
    this.potential = new GridPotential(points, coefficients, request.drive ?? []);
  }

  step({ vector }: GridState, from: number, length: number): GridState {
    const { drifts, kicks } = this.splitting;
    if (length !== this.length) {
      this.drifts.forEach((factors, k) =>
        fourierKernels.phases(
          this.grid.size,
          (-drifts[k] * length) / TURN,
          this.energies.byteOffset,
          factors,
        ),
      );
      this.length = length;
    }
    this.work.set(vector);
    const square = this.squaredNorm();
    this.potential.beginStep(from, length);
    for (let k = 0, elapsed = 0; k <= kicks.length; k++) {
      this.drift(this.drifts[Math.min(k, kicks.length - k)]);
      if (k === kicks.length) break;
      elapsed += drifts[k];
      this.potential.sampleAt(from + elapsed * length);
      this.turn(kicks[k] * length);
    }
    // The rounding of the transforms' roots has a bias, which would move the norm by 1e-14 in every step.
    kernels.scale(this.work.length, Math.sqrt(square / this.squaredNorm()), this.work.byteOffset);
    return { grid: this.grid, vector: this.work.slice() };
  }

  private squaredNorm(): number {
    return fourierKernels.squaredNorm(this.work.length / 2, this.work.byteOffset);
  }

  /** It is exact in one channel only. */
  kick({ vector }: GridState, index: number): GridState {
    const { name, shape, strength } = this.request.kicks[index];
    const samples =
      this.kickShapes.get(shape) ?? sampleShape(`${name}.shape`, shape, this.grid.points, this.coefficients);
    this.kickShapes.set(shape, samples);
    this.work.set(vector);
    this.potential.values.set(samples);
    this.turn(strength);
    const kicked = { grid: this.grid, vector: this.work.slice() };
    this.watch(kicked);
    return kicked;
  }

  /** Lets a state count towards the spill. */
  watch({ vector }: GridState): void {
    this.work.set(vector);
    this.drift(undefined);
  }

  /** The greatest spill, at any stage of any step, since this was last called. */
  takeSpill(): Spill {
    const spill = Array.from(this.squares, (square) => Math.sqrt(square * this.grid.spacing));
    this.squares.fill(0);
    return spill;
  }

  private addressOf(channel: number): number {
    return this.work.byteOffset + 16 * channel * this.grid.size;
  }

  /** Multiplies the spectrum by the phases at an address, and measures the spill on the way. */
  private drift(factors: number | undefined): void {
    const { fourier, squares } = this;
    const { size } = this.grid;
    const end = Math.ceil(END_MARGIN * size);
    const half = Math.ceil((SPECTRAL_MARGIN * size) / 2);
    for (let channel = 0; channel < this.channels; channel++) {
      const x = this.addressOf(channel);
      squares[0] = Math.max(squares[0], fourierKernels.squaredNorm(end, x));
      squares[1] = Math.max(squares[1], fourierKernels.squaredNorm(end, x + 16 * (size - end)));
      fourier.transform(-1, x);
      squares[2] = Math.max(
        squares[2],
        fourierKernels.squaredNorm(2 * half + 1, x + 16 * (size / 2 - half)) / size,
      );
      if (factors === undefined) continue;
      fourierKernels.multiply(size, 1 / size, factors, x);
      fourier.transform(1, x);
    }
  }

  /** exp(-i · length · potential) at each point. Its entries act in turn, there and back, which is symmetric in time. */
  private turn(length: number): void {
    const { channels, factors } = this;
    const { size } = this.grid;
    const last = (channels * (channels + 1)) / 2 - 1;
    for (let k = -last; k <= last; k++) {
      const entry = last - Math.abs(k);
      const row = Math.floor((Math.sqrt(8 * entry + 1) - 1) / 2);
      const column = entry - (row * (row + 1)) / 2;
      const scale = ((k === 0 ? -1 : -0.5) * length) / TURN;
      fourierKernels.phases(size, scale, this.potential.values.byteOffset + 8 * entry * size, factors);
      if (row === column) fourierKernels.multiply(size, 1, factors, this.addressOf(row));
      else fourierKernels.couple(size, factors, this.addressOf(row), this.addressOf(column));
    }
  }
}
