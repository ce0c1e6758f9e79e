import type { Complex } from "../../../core/complex.js";
import type { LineSpace } from "../../../fem/line/space.js";
import { type BandProfile, bandProfile, type SymmetricBand } from "../../../linalg/banded/symmetric-band.js";
import { pairedKernels } from "../../../linalg/simd/paired.js";
import { resident, residentIndices, scratch, withWorkspace, zeros } from "../../../linalg/workspace.js";
import type { Block, Blocks } from "./blocks.js";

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
  /** The channels of each group. */
  readonly members: readonly (readonly number[])[];
  private readonly profile: BandProfile;
  /** The place of each unknown of the space, and the first place of each group. */
  private readonly places: Int32Array;
  private readonly starts = [0];
  /** For each place, the entry of a `PairedSpace` vector that goes there. */
  private readonly entries: Int32Array;
  /** For a pair of channels, the places in a factor of the entries of its band, and of their mirror images. */
  private readonly targets = new Map<number, Int32Array[]>();
  private readonly stationary: Float64Array;
  private readonly mass: Float64Array;
  /** The addresses of a right side and a solution in the order of the places. */
  private readonly load: number;
  private readonly solution: number;

  constructor(
    private readonly space: LineSpace,
    groups: readonly number[],
    hamiltonian: SymmetricBand,
    mass: SymmetricBand,
  ) {
    const { channels, functionCount, size, scalarProfile } = space;
    const firsts = new Int32Array(size);
    this.places = new Int32Array(size);
    this.entries = residentIndices(new Int32Array(size));
    this.members = [...new Set(groups)].map((group) =>
      [...groups.keys()].filter((channel) => groups[channel] === group),
    );
    for (const members of this.members) {
      const start = this.starts[this.starts.length - 1];
      for (let number = 0; number < functionCount; number++) {
        members.forEach((channel, k) => {
          const place = start + number * members.length + k;
          this.places[number * channels + channel] = place;
          this.entries[place] = channel * functionCount + number;
          firsts[place] = start + scalarProfile.firsts[number] * members.length;
        });
      }
      this.starts.push(start + functionCount * members.length);
    }
    const profile = bandProfile(firsts);
    this.profile = { ...profile, firsts: residentIndices(firsts), origins: residentIndices(profile.origins) };
    this.load = scratch(2 * size).byteOffset;
    this.solution = scratch(2 * size).byteOffset;
    this.mass = zeros(profile.entries);
    for (let channel = 0; channel < channels; channel++) {
      this.targetsOf(channel * (channels + 1))[0].forEach((place, at) => {
        this.mass[place] = mass.values[at];
      });
    }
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

  private targetsOf(key: number): Int32Array[] {
    let targets = this.targets.get(key);
    if (targets) return targets;
    const { places } = this;
    const { channels, functionCount, scalarProfile } = this.space;
    const [i, j] = [Math.floor(key / channels), key % channels];
    const [lower, upper] = [0, 1].map(() => new Int32Array(scalarProfile.entries));
    for (let a = 0; a < functionCount; a++) {
      for (let b = scalarProfile.firsts[a]; b <= a; b++) {
        const at = scalarProfile.origins[a] + b;
        lower[at] = this.profile.origins[places[a * channels + i]] + places[b * channels + j];
        upper[at] = b < a ? this.profile.origins[places[a * channels + j]] + places[b * channels + i] : -1;
      }
    }
    targets = i === j ? [lower] : [lower, upper];
    this.targets.set(key, targets);
    return targets;
  }

  private addBlock(target: Factor, key: number, { band, factor }: Block): void {
    withWorkspace(() => {
      const values = resident(band).byteOffset;
      for (const places of this.targetsOf(key)) {
        pairedKernels.addToRealParts(
          band.length,
          residentIndices(places).byteOffset,
          factor,
          values,
          target.byteOffset,
        );
      }
    });
  }

  allocate(): Factor {
    return scratch(2 * this.profile.entries);
  }

  /** Fills a factor with that of D + zB, and of H too if `hasHamiltonian`. */
  factorise(factor: Factor, shift: Complex, hasHamiltonian: boolean, blocks?: Blocks): void {
    const { size, firsts, origins } = this.profile;
    if (hasHamiltonian) factor.set(this.stationary);
    else factor.fill(0);
    blocks?.forEach((block, key) => this.addBlock(factor, key, block));
    // prettier-ignore
    pairedKernels.factorShifted(
      size, firsts.byteOffset, origins.byteOffset, factor.byteOffset, this.mass.byteOffset, shift.re, shift.im,
    );
  }

  /** x = the factorised matrix⁻¹ y, for the addresses of two `PairedSpace` vectors. It spoils y. */
  solve(factor: Factor, y: number, x: number): void {
    for (let group = 0; group < this.members.length; group++) this.solveGroup(factor, group, y, x);
  }

  /** The same in the channels of one group. */
  solveGroup(factor: Factor, group: number, y: number, x: number): void {
    const { load, solution } = this;
    const from = this.starts[group];
    const to = this.starts[group + 1];
    const firsts = this.profile.firsts.byteOffset;
    const origins = this.profile.origins.byteOffset;
    if (this.members[group].length === 1) {
      // A lone channel is already in order, and is solved where it lies.
      const offset = 16 * (this.entries[from] - from);
      pairedKernels.solvePairs(from, to, firsts, origins, factor.byteOffset, y + offset, x + offset);
      return;
    }
    const entries = this.entries.byteOffset + 4 * from;
    pairedKernels.gather(to - from, entries, y, load + 16 * from);
    pairedKernels.solvePairs(from, to, firsts, origins, factor.byteOffset, load, solution);
    pairedKernels.scatter(to - from, entries, solution + 16 * from, x);
  }
}
