/** Drives, their derivatives and the shapes of kicks, sampled and assembled on one mesh. */
import { brief, KantorError, quote } from "../../../core/errors.js";
import { largestEntry, readMatrix, sizeOf, symmetrise } from "../../../fem/line/matrix-reader.js";
import type { MatrixSamples } from "../../../fem/line/samples.js";
import type { BandPool, Blocks } from "./blocks.js";
import type { Drive, DriveTerm, Shape } from "./options.js";
import type { PacketSpace } from "./packet-space.js";

/** A multiple of a matrix. */
export interface Term {
  readonly blocks: Blocks;
  readonly factor: number;
}

/** A drive as a list of numbers at each time, on which its matrix and its values depend linearly. */
export interface Field {
  coordinates(time: number): Float64Array;
  /** The matrix, as a sum of multiples. */
  terms(coordinates: Float64Array): Term[];
  /** The values at the sites, for a problem of one channel. */
  values(coordinates: Float64Array): Float64Array;
}

/** The sum of some terms, each also times its weight. Those of one matrix are gathered first. */
export function combine(
  pool: BandPool,
  parts: readonly (readonly [weight: number, terms: Term[]])[],
): Blocks {
  const factors = new Map<Blocks, number>();
  for (const [weight, terms] of parts) {
    for (const { blocks, factor } of terms) factors.set(blocks, (factors.get(blocks) ?? 0) + weight * factor);
  }
  const sum: Blocks = new Map();
  for (const [blocks, factor] of factors) pool.add(sum, blocks, factor);
  return sum;
}

/** A sampled shape: for each pair of channels in turn, its values at every site, and its matrix. */
export interface SampledShape {
  readonly samples: Float64Array;
  readonly blocks: Blocks;
}

/** Samples that are in proportion to within this many roundings share one assembly. */
const PROPORTIONAL = 8 * Number.EPSILON;

/**
 * A real symmetric function at some points, at [pair · points + point], with the pairs of the lower triangle by rows.
 * A larger matrix is cut to its leading block if it has `allChannels` rows. `time` is passed on as a second argument.
 */
export function sampleShape(
  name: string,
  source: Shape | ((x: number, time: number) => unknown),
  points: ArrayLike<number>,
  { channels, allChannels }: { channels: number; allChannels: number },
  time = 0,
): Float64Array {
  const count = points.length;
  const samples = new Float64Array((count * channels * (channels + 1)) / 2);
  let matrix: MatrixSamples | undefined;
  for (let point = 0; point < count; point++) {
    const x = points[point];
    const value = typeof source === "function" ? source(x, time) : source;
    if (typeof value === "number" && Number.isFinite(value)) {
      for (let i = 0; i < channels; i++) samples[((i * (i + 3)) / 2) * count + point] = value;
      continue;
    }
    const origin = { name, x };
    const size = sizeOf(value, origin) === allChannels ? allChannels : channels;
    matrix ??= { re: new Float64Array(allChannels ** 2) };
    if (typeof value !== "number") readMatrix(value, size, matrix, 0, origin);
    const largest = typeof value === "number" ? value : largestEntry(matrix, size, 0);
    if (!Number.isFinite(largest) || matrix.im) {
      const remedy = matrix.im ? "; put a part that absorbs into potential" : "";
      throw new KantorError(
        `${name} must be real and finite, but at x = ${brief(x, 10)} is ${quote(value)}${remedy}`,
      );
    }
    symmetrise(matrix, size, 0, 1, largest, origin);
    for (let i = 0, at = point; i < channels; i++) {
      for (let j = 0; j <= i; j++, at += count) samples[at] = matrix.re[i * size + j];
    }
  }
  return samples;
}

/** The factor that takes one list to another, if there is one. */
function proportion(known: Float64Array, samples: Float64Array): number | undefined {
  let peak = 0;
  for (let i = 1; i < known.length; i++) if (Math.abs(known[i]) > Math.abs(known[peak])) peak = i;
  const factor = samples[peak] / known[peak];
  for (let i = 0; i < known.length; i++) {
    if (!(Math.abs(samples[i] - factor * known[i]) <= PROPORTIONAL * Math.abs(samples[i]))) return undefined;
  }
  return factor;
}

/** Makes the fields of one mesh. A shape that serves several terms or kicks is assembled once. */
export class Fields {
  private readonly shapes = new Map<Shape, SampledShape>();

  constructor(
    private readonly home: PacketSpace,
    private readonly sizes: { channels: number; allChannels: number },
  ) {}

  shape(name: string, shape: Shape): SampledShape {
    let sampled = this.shapes.get(shape);
    if (sampled) return sampled;
    const samples = sampleShape(name, shape, this.home.sites, this.sizes);
    sampled = { samples, blocks: this.assemble(samples) };
    this.shapes.set(shape, sampled);
    return sampled;
  }

  field(name: string, drive: Drive): Field {
    return typeof drive === "function" ? this.general(name, drive) : this.separable(name, drive);
  }

  private assemble(samples: Float64Array): Blocks {
    const { channels } = this.sizes;
    const count = this.home.sites.length;
    const blocks: Blocks = new Map();
    for (let i = 0, start = 0; i < channels; i++) {
      for (let j = 0; j <= i; j++, start += count) {
        const values = samples.subarray(start, start + count);
        if (values.some((value) => value !== 0)) blocks.set(i * channels + j, this.home.bandOf(values));
      }
    }
    return blocks;
  }

  /** The coordinates are the samples. Most drives are f(t) g(x), and then one assembly serves every time. */
  private general(name: string, drive: (x: number, time: number) => unknown): Field {
    let latest: SampledShape | undefined;
    return {
      coordinates: (time) => {
        try {
          return sampleShape(name, drive, this.home.sites, this.sizes, time);
        } catch (error) {
          throw error instanceof KantorError
            ? new KantorError(`at t = ${brief(time, 10)}, ${error.message}`)
            : error;
        }
      },
      terms: (samples) => {
        const factor = latest && proportion(latest.samples, samples);
        if (latest && factor !== undefined) return [{ blocks: latest.blocks, factor }];
        latest = { samples, blocks: this.assemble(samples) };
        return [{ blocks: latest.blocks, factor: 1 }];
      },
      values: (samples) => samples,
    };
  }

  /** The coordinates are the amplitudes. */
  private separable(name: string, terms: readonly DriveTerm[]): Field {
    const shapes = terms.map(({ shape }, k) => this.shape(`${name}[${k}].shape`, shape));
    return {
      coordinates: (time) =>
        Float64Array.from(terms, ({ amplitude }, k) => {
          const value = amplitude(time);
          if (Number.isFinite(value)) return value;
          throw new KantorError(
            `${name}[${k}].amplitude(${brief(time, 10)}) must be a finite real number, but is ${quote(value)}`,
          );
        }),
      terms: (amplitudes) => shapes.map(({ blocks }, k) => ({ blocks, factor: amplitudes[k] })),
      values: (amplitudes) =>
        this.home.sites.map((_, site) =>
          shapes.reduce((sum, { samples }, k) => sum + amplitudes[k] * samples[site], 0),
        ),
    };
  }
}
