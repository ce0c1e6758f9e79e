import { pairedKernels } from "../../../linalg/simd/paired.js";
import { resident, residentIndices, scratch } from "../../../linalg/workspace.js";
import type { BandPool, Blocks } from "./blocks.js";
import type { PacketSpace } from "./packet-space.js";

/** What one band of an operator adds to a channel: it acts on Σ factors[k] · (channel sources[k]). */
export interface Contribution {
  readonly band: number;
  /** About the norm of the band as an operator: its largest diagonal entry beside that of the mass matrix. */
  readonly reach: number;
  readonly sources: number[];
  readonly factors: number[];
}

/** An operator as the contributions to each channel. It is valid as long as the bands of its pool are. */
export type Rows = readonly (readonly Contribution[])[];

/**
 * The vectors of a space as the steps hold them: in the workspace, channel after channel, with each complex number a
 * pair (re, im).
 */
export class PairedSpace {
  readonly size: number;
  readonly channels: number;
  /** The length of a channel. */
  readonly count: number;
  private readonly firsts: number;
  private readonly origins: Int32Array;
  private readonly places: number;
  private readonly mass: number;
  private readonly massDiagonal: Float64Array;
  private readonly planes: Float64Array;
  /** Room for one channel each. */
  private readonly mixture: number;
  private readonly product: number;

  constructor({ space, discretisation }: PacketSpace) {
    const { scalarProfile, size, channels, functionCount } = space;
    this.size = size;
    this.channels = channels;
    this.count = functionCount;
    this.firsts = residentIndices(scalarProfile.firsts).byteOffset;
    this.origins = residentIndices(scalarProfile.origins);
    const places = residentIndices(new Int32Array(size));
    for (let i = 0; i < size; i++) places[i] = (i % channels) * functionCount + Math.floor(i / channels);
    this.places = places.byteOffset;
    this.mass = resident(discretisation.system.mass.values).byteOffset;
    this.massDiagonal = resident(discretisation.system.mass.diagonalSizes());
    this.planes = scratch(2 * size);
    this.product = scratch(2 * functionCount).byteOffset;
    this.mixture = scratch(2 * functionCount).byteOffset;
  }

  /** The address of room for some vectors in a row. */
  allocate(vectors = 1): number {
    return scratch(2 * vectors * this.size).byteOffset;
  }

  /** The address of one channel of a vector. */
  channelOf(x: number, channel: number): number {
    return x + 16 * channel * this.count;
  }

  /** Puts the vector of a packet at an address. */
  load(vector: Float64Array, x: number): void {
    this.planes.set(vector);
    pairedKernels.toPairs(this.size, this.places, this.planes.byteOffset, x);
  }

  /** The vector for a packet. */
  unload(x: number): Float64Array {
    pairedKernels.toPlanes(this.size, this.places, x, this.planes.byteOffset);
    return this.planes.slice();
  }

  /** The square of `PacketSpace.roughNorm`, over that many channels in a row. */
  roughSquare(x: number, channels = this.channels): number {
    let sum = 0;
    for (let channel = 0; channel < channels; channel++) {
      sum += pairedKernels.weightedSquare(
        this.count,
        this.massDiagonal.byteOffset,
        this.channelOf(x, channel),
      );
    }
    return sum;
  }

  /** sum += x in one channel. It gives the rough square of x there. */
  accumulate(channel: number, x: number, sum: number): number {
    return pairedKernels.accumulate(
      this.count,
      this.massDiagonal.byteOffset,
      this.channelOf(x, channel),
      this.channelOf(sum, channel),
    );
  }

  /** y = B x. */
  weigh(x: number, y: number): void {
    for (let channel = 0; channel < this.channels; channel++) {
      this.multiplyBand(this.mass, this.channelOf(x, channel), this.channelOf(y, channel));
    }
  }

  rowsOf(blocks: Blocks, pool: BandPool): Rows {
    const rows: Contribution[][] = [];
    for (let channel = 0; channel < this.channels; channel++) rows.push([]);
    const held = new Map<Float64Array, Pick<Contribution, "band" | "reach">>();
    const enter = (row: Contribution[], values: Float64Array, source: number, factor: number): void => {
      const entry = held.get(values) ?? { band: pool.hold(values).byteOffset, reach: this.reachOf(values) };
      held.set(values, entry);
      const known = row.find(({ band }) => band === entry.band);
      if (!known) row.push({ band: entry.band, reach: entry.reach, sources: [source], factors: [factor] });
      known?.sources.push(source);
      known?.factors.push(factor);
    };
    blocks.forEach(({ band, factor }, key) => {
      const row = Math.floor(key / this.channels);
      const column = key % this.channels;
      enter(rows[row], band, column, factor);
      if (row !== column) enter(rows[column], band, row, factor);
    });
    return rows;
  }

  private reachOf(band: Float64Array): number {
    const { origins, massDiagonal } = this;
    let reach = 0;
    for (let i = 0; i < this.count; i++) {
      reach = Math.max(reach, Math.abs(band[origins[i] + i]) / massDiagonal[i]);
    }
    return reach;
  }

  /** y = D x, for two different vectors. */
  multiply(rows: Rows, x: number, y: number): void {
    for (let channel = 0; channel < this.channels; channel++) {
      this.multiplyRow(1, rows[channel], x, this.channelOf(y, channel));
    }
  }

  /** Sets the channel at `target` to sign · D x, leaving out contributions that `matters` denies. False if none is left. */
  multiplyRow(
    sign: number,
    row: Rows[number],
    x: number,
    target: number,
    matters?: (contribution: Contribution) => boolean,
  ): boolean {
    let isSet = false;
    for (const contribution of row) {
      if (matters && !matters(contribution)) continue;
      this.mix(sign, contribution, x);
      this.multiplyBand(contribution.band, this.mixture, isSet ? this.product : target);
      if (isSet) pairedKernels.blend(this.count, 1, 0, this.product, 1, target);
      isSet = true;
    }
    if (!isSet) pairedKernels.clear(this.count, target);
    return isSet;
  }

  /** The kernel takes four vectors. After the first four, one of them is the sum so far; missing ones have factor 0. */
  private mix(sign: number, { sources, factors }: Contribution, x: number): void {
    const { count, mixture } = this;
    const factor = (k: number): number => (k < factors.length ? sign * factors[k] : 0);
    const source = (k: number): number => this.channelOf(x, sources[k < sources.length ? k : 0]);
    for (let k = 0; k === 0 || k + 1 < sources.length; k += 3) {
      // prettier-ignore
      pairedKernels.mix(
        count, k === 0 ? factor(0) : 1, k === 0 ? source(0) : mixture,
        factor(k + 1), source(k + 1), factor(k + 2), source(k + 2), factor(k + 3), source(k + 3), mixture,
      );
    }
  }

  private multiplyBand(band: number, x: number, y: number): void {
    pairedKernels.bandProduct(this.count, this.firsts, this.origins.byteOffset, band, x, y);
  }
}
