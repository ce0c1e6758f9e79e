import type { Complex } from "../../../core/complex.js";
import type { LineSpace } from "../../../fem/line/space.js";
import { type BandProfile, bandProfile, type SymmetricBand } from "../../../linalg/banded/symmetric-band.js";
import { pairedKernels } from "../../../linalg/simd/paired.js";
import { residentIndices, scratch, zeros } from "../../../linalg/workspace.js";
import type { Blocks } from "./blocks.js";

/** Room in the workspace for one L D Lᵀ, which can be filled again and again. */
export type Factor = Float64Array;

/** The pairs of channels that a matrix of all unknowns couples, as keys of `Blocks`. */
export function coupledPairs({ channels }: LineSpace, { profile, values }: SymmetricBand): number[] {
  if (channels === 1) return [];
  const isCoupled = new Uint8Array(channels * channels);
  for (let plane = 0; plane < values.length; plane += profile.entries) {
    for (let i = 0; i < profile.size; i++) {
      for (let j = profile.firsts[i]; j < i; j++) {
        if (values[plane + profile.origins[i] + j] !== 0) {
          isCoupled[(i % channels) * channels + (j % channels)] = 1;
        }
      }
    }
  }
  return [...isCoupled.keys()].filter((key) => isCoupled[key] === 1);
}

/** For each channel, the lowest one to which a chain of these pairs leads. */
export function groupsOf(channels: number, pairs: Iterable<number>): number[] {
  let groups = Array.from({ length: channels }, (_, channel) => channel);
  for (const key of pairs) {
    const [first, second] = [groups[Math.floor(key / channels)], groups[key % channels]];
    if (first !== second) {
      groups = groups.map((group) => (group === Math.max(first, second) ? Math.min(first, second) : group));
    }
  }
  return groups;
}

/**
 * Factorises H + D + zB with the unknowns ordered group by group, where no two groups of channels are coupled. The band
 * is then only as wide as a group makes it. Im z < 0 keeps the imaginary part definite, so no pivoting is needed.
 * It lives in the workspace.
 */
export class GroupedBand {
  private readonly profile: BandProfile;
  /** The place of each unknown of the space. */
  private readonly places: Int32Array;
  private readonly stationary: Float64Array;
  private readonly mass: Float64Array;
  private readonly planes: Float64Array;
  private readonly pairs: Float64Array;

  constructor(
    private readonly space: LineSpace,
    groups: readonly number[],
    hamiltonian: SymmetricBand,
    mass: Blocks,
  ) {
    const { channels, functionCount, size, scalarProfile } = space;
    const firsts = new Int32Array(size);
    this.places = residentIndices(new Int32Array(size));
    let start = 0;
    for (const group of new Set(groups)) {
      const members = [...groups.keys()].filter((channel) => groups[channel] === group);
      for (let number = 0; number < functionCount; number++) {
        members.forEach((channel, k) => {
          const place = start + number * members.length + k;
          this.places[number * channels + channel] = place;
          firsts[place] = start + scalarProfile.firsts[number] * members.length;
        });
      }
      start += functionCount * members.length;
    }
    const profile = bandProfile(firsts);
    this.profile = { ...profile, firsts: residentIndices(firsts), origins: residentIndices(profile.origins) };
    this.planes = scratch(2 * size);
    this.pairs = scratch(2 * size);
    this.mass = zeros(profile.entries);
    this.scatter(this.mass, mass, 1);
    this.stationary = this.gather(hamiltonian, groups);
  }

  private gather({ profile, values, isComplex }: SymmetricBand, groups: readonly number[]): Float64Array {
    const { places } = this;
    const { origins, entries } = this.profile;
    const gathered = new Float64Array(2 * entries);
    for (let i = 0; i < profile.size; i++) {
      for (let j = profile.firsts[i]; j <= i; j++) {
        if (groups[i % groups.length] !== groups[j % groups.length]) continue;
        const [from, to] = [profile.origins[i] + j, origins[places[i]] + places[j]];
        gathered[2 * to] = values[from];
        if (isComplex) gathered[2 * to + 1] = values[profile.entries + from];
      }
    }
    return gathered;
  }

  /** `stride` is 2 for the real parts of pairs. */
  private scatter(target: Float64Array, blocks: Blocks, stride: number): void {
    const { places } = this;
    const { channels, functionCount, scalarProfile } = this.space;
    const { origins } = this.profile;
    for (const [key, band] of blocks) {
      const [i, j] = [Math.floor(key / channels), key % channels];
      for (let a = 0; a < functionCount; a++) {
        const lower = origins[places[a * channels + i]];
        const upper = origins[places[a * channels + j]];
        for (let b = scalarProfile.firsts[a]; b <= a; b++) {
          const value = band[scalarProfile.origins[a] + b];
          target[stride * (lower + places[b * channels + j])] += value;
          if (i !== j && b < a) target[stride * (upper + places[b * channels + i])] += value;
        }
      }
    }
  }

  allocate(): Factor {
    return scratch(2 * this.profile.entries);
  }

  /** Fills a factor with that of D + zB, and of H too if `hasHamiltonian`. */
  factorise(factor: Factor, shift: Complex, hasHamiltonian: boolean, blocks?: Blocks): void {
    const { size, firsts, origins } = this.profile;
    if (hasHamiltonian) factor.set(this.stationary);
    else factor.fill(0);
    if (blocks) this.scatter(factor, blocks, 2);
    // prettier-ignore
    pairedKernels.factorShifted(
      size, firsts.byteOffset, origins.byteOffset, factor.byteOffset, this.mass.byteOffset, shift.re, shift.im,
    );
  }

  /** x ← the factorised matrix⁻¹ x. */
  solve(factor: Factor, x: Float64Array): void {
    const { places, planes, pairs } = this;
    const { size, firsts, origins } = this.profile;
    planes.set(x);
    pairedKernels.toPairs(size, places.byteOffset, planes.byteOffset, pairs.byteOffset);
    pairedKernels.solvePairs(
      size,
      firsts.byteOffset,
      origins.byteOffset,
      factor.byteOffset,
      pairs.byteOffset,
    );
    pairedKernels.toPlanes(size, places.byteOffset, pairs.byteOffset, planes.byteOffset);
    x.set(planes);
  }
}
