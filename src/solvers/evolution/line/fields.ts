/** Drives, their derivatives and the shapes of kicks, sampled and assembled on one mesh. */
import { brief, KantorError, quote } from "../../../core/errors.js";
import { largestEntry, readMatrix, sizeOf, symmetrise } from "../../../fem/line/matrix-reader.js";
import type { MatrixSamples } from "../../../fem/line/samples.js";
import type { Block, Blocks, Term } from "./blocks.js";
import type { Drive, DriveTerm, Shape } from "./options.js";
import type { PacketSpace } from "./packet-space.js";

/** A multiple of a function that is given at the sites. */
export interface Part {
  readonly values: Float64Array;
  readonly factor: number;
}

/** A drive as a list of numbers at each time, on which its matrix and its values depend linearly. */
export interface Field {
  coordinates(time: number): Float64Array;
  /** The matrix, as a sum of multiples. */
  terms(coordinates: Float64Array): Term[];
  /** The function itself, as a sum of multiples, for a problem of one channel. */
  parts(coordinates: Float64Array): Part[];
}

/** A sampled shape: for each pair of channels in turn, its values at every site, and its matrix. */
export interface SampledShape {
  readonly samples: Float64Array;
  readonly blocks: Blocks;
}

/** Samples that are in proportion to within this many roundings share one assembly. */
const PROPORTIONAL = 8 * Number.EPSILON;

/** Samples are compared with those of this many of the latest assemblies, and with the last for their own pair of channels. */
const RECENT_BANDS = 4;

/** A band, with the samples that it was assembled from and the place of the largest. */
interface Assembled {
  readonly values: Float64Array;
  readonly peak: number;
  readonly band: Float64Array;
}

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
  samples: Float64Array = new Float64Array((points.length * channels * (channels + 1)) / 2),
): Float64Array {
  const count = points.length;
  if (channels > 1) samples.fill(0);
  let matrix: MatrixSamples | undefined;
  for (let point = 0; point < count; point++) {
    const x = points[point];
    const value = typeof source === "function" ? source(x, time) : source;
    if (typeof value === "number" && Number.isFinite(value)) {
      samples[point] = value;
      for (let i = 1; i < channels; i++) samples[((i * (i + 3)) >> 1) * count + point] = value;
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

/** `sampleShape` for a drive, whose faults also name the time. */
export function sampleDrive(
  ...[name, drive, points, sizes, time = 0, samples]: Parameters<typeof sampleShape>
): Float64Array {
  try {
    return sampleShape(name, drive, points, sizes, time, samples);
  } catch (error) {
    throw error instanceof KantorError
      ? new KantorError(`at t = ${brief(time, 10)}, ${error.message}`)
      : error;
  }
}

/** The amplitudes of a drive's terms. */
export function amplitudesAt(name: string, terms: readonly DriveTerm[], time: number): Float64Array {
  const amplitudes = new Float64Array(terms.length);
  for (let k = 0; k < terms.length; k++) {
    const { amplitude } = terms[k];
    const value = amplitude(time);
    if (!Number.isFinite(value)) {
      throw new KantorError(
        `${name}[${k}].amplitude(${brief(time, 10)}) must be a finite real number, but is ${quote(value)}`,
      );
    }
    amplitudes[k] = value;
  }
  return amplitudes;
}

/** The place of the entry that is largest in size. */
export function peakOf(values: Float64Array): number {
  let peak = 0;
  for (let i = 1; i < values.length; i++) if (Math.abs(values[i]) > Math.abs(values[peak])) peak = i;
  return peak;
}

/** The factor that takes one list, whose peak is given, to another, if there is one. */
export function proportion(known: Float64Array, peak: number, samples: Float64Array): number | undefined {
  const factor = samples[peak] / known[peak];
  for (let i = 0; i < known.length; i++) {
    if (!(Math.abs(samples[i] - factor * known[i]) <= PROPORTIONAL * Math.abs(samples[i]))) return undefined;
  }
  return factor;
}

/** Makes the fields of one mesh. A shape that serves several terms or kicks is assembled once. */
export class Fields {
  private readonly shapes = new Map<Shape, SampledShape>();
  private readonly byPair = new Map<number, Assembled>();
  private recent: Assembled[] = [];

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
        const key = i * channels + j;
        if (values.some((value) => value !== 0)) blocks.set(key, this.blockOf(key, values));
      }
    }
    return blocks;
  }

  /** Most drives are f(t) g(x) C, and then one assembly serves every time and every pair of channels. */
  private blockOf(key: number, values: Float64Array): Block {
    for (const known of [this.byPair.get(key), ...this.recent]) {
      const factor = known && proportion(known.values, known.peak, values);
      if (known && factor !== undefined) return { band: known.band, factor };
    }
    const assembled = { values, peak: peakOf(values), band: this.home.bandOf(values) };
    this.byPair.set(key, assembled);
    this.recent = [assembled, ...this.recent].slice(0, RECENT_BANDS);
    return { band: assembled.band, factor: 1 };
  }

  /** The coordinates are the samples. */
  private general(name: string, drive: (x: number, time: number) => unknown): Field {
    return {
      coordinates: (time) => sampleDrive(name, drive, this.home.sites, this.sizes, time),
      terms: (samples) => [{ blocks: this.assemble(samples), factor: 1 }],
      parts: (values) => [{ values, factor: 1 }],
    };
  }

  /** The coordinates are the amplitudes. */
  private separable(name: string, terms: readonly DriveTerm[]): Field {
    const shapes = terms.map(({ shape }, k) => this.shape(`${name}[${k}].shape`, shape));
    return {
      coordinates: (time) => amplitudesAt(name, terms, time),
      terms: (amplitudes) => shapes.map(({ blocks }, k) => ({ blocks, factor: amplitudes[k] })),
      parts: (amplitudes) => shapes.map(({ samples }, k) => ({ values: samples, factor: amplitudes[k] })),
    };
  }
}
