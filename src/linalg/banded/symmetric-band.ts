import { Complex } from "../../core/complex.js";
import { checkMemory } from "../../core/memory.js";
import { bandedKernels } from "../simd/banded.js";
import { resident, residentIndices, scratch, withWorkspace, writeBack } from "../workspace.js";

/** Which entries of a lower triangle are stored: (i, j), for firsts[i] ≤ j ≤ i, lies at origins[i] + j. */
export interface BandProfile {
  readonly size: number;
  readonly firsts: Int32Array;
  readonly origins: Int32Array;
  readonly entries: number;
}

/** The profile whose row i starts at column firsts[i]. Factorising without pivoting fills nothing outside it. */
export function bandProfile(firsts: Int32Array): BandProfile {
  const origins = new Int32Array(firsts.length);
  let entries = 0;
  for (let i = 0; i < firsts.length; i++) {
    origins[i] = entries - firsts[i];
    entries += i - firsts[i] + 1;
  }
  checkMemory("the banded matrix", entries, "use fewer unknowns or a narrower band");
  return { size: firsts.length, firsts, origins, entries };
}

/** The profile of a matrix with a full `copies` × `copies` block for each entry of `profile`. */
export function blockProfile(profile: BandProfile, copies: number): BandProfile {
  if (copies === 1) return profile;
  const firsts = new Int32Array(profile.size * copies);
  for (let i = 0; i < profile.size; i++) {
    firsts.fill(profile.firsts[i] * copies, i * copies, (i + 1) * copies);
  }
  return bandProfile(firsts);
}

/**
 * A symmetric matrix, real or complex (A = Aᵀ, never conjugated), whose band may vary in width from row to row.
 *
 * Here and in the factorisations, a complex array is its real parts followed by its imaginary parts.
 */
export class SymmetricBand {
  constructor(
    readonly profile: BandProfile,
    readonly isComplex = false,
    readonly values: Float64Array = new Float64Array(profile.entries * (isComplex ? 2 : 1)),
  ) {}

  get size(): number {
    return this.profile.size;
  }

  /** The real parts, as a matrix that shares this one's storage. */
  real(): SymmetricBand {
    return new SymmetricBand(this.profile, false, this.values.subarray(0, this.profile.entries));
  }

  /** The imaginary parts of a complex matrix, as a matrix that shares its storage. */
  imaginary(): SymmetricBand {
    return new SymmetricBand(this.profile, false, this.values.subarray(this.profile.entries));
  }

  get(row: number, column: number): Complex {
    return new Complex(this.realAt(row, column), this.isComplex ? this.imaginary().realAt(row, column) : 0);
  }

  /** The real part of an entry. */
  realAt(row: number, column: number): number {
    if (column > row) return this.realAt(column, row);
    return column < this.profile.firsts[row] ? 0 : this.values[this.profile.origins[row] + column];
  }

  /** |Re A_ii| + |Im A_ii| for every i. */
  diagonalSizes(): Float64Array {
    const { size, origins, entries } = this.profile;
    const sizes = new Float64Array(size);
    for (let i = 0; i < size; i++) {
      const index = origins[i] + i;
      sizes[i] = Math.abs(this.values[index]) + (this.isComplex ? Math.abs(this.values[entries + index]) : 0);
    }
    return sizes;
  }

  /** Adds to entry (row, column) of the lower triangle, and so to its mirror image. */
  add(row: number, column: number, re: number, im = 0): void {
    const index = this.profile.origins[row] + column;
    this.values[index] += re;
    if (im !== 0) this.values[this.profile.entries + index] += im;
  }

  /** Adds factor · (other ⊗ I), where I makes the sizes agree. A complex term needs a complex matrix to add to. */
  addScaled(other: SymmetricBand, factor: Complex): void {
    const { entries } = this.profile;
    this.addPlane(0, other, 0, factor.re);
    if (this.isComplex) this.addPlane(entries, other, 0, factor.im);
    if (!other.isComplex) return;
    this.addPlane(0, other, other.profile.entries, -factor.im);
    this.addPlane(entries, other, other.profile.entries, factor.re);
  }

  private addPlane(plane: number, other: SymmetricBand, otherPlane: number, factor: number): void {
    if (factor === 0) return;
    const { size, firsts, origins } = other.profile;
    const copies = Math.round(this.size / size);
    const target = this.values;
    const source = other.values;
    for (let i = 0; i < size; i++) {
      const from = otherPlane + origins[i];
      for (let copy = 0; copy < copies; copy++) {
        const to = plane + this.profile.origins[i * copies + copy] + copy;
        for (let j = firsts[i]; j <= i; j++) target[to + j * copies] += factor * source[from + j];
      }
    }
  }

  /** A copy in ordinary memory, made complex on request. */
  clone(isComplex = this.isComplex): SymmetricBand {
    const copy = new SymmetricBand(this.profile, isComplex || this.isComplex);
    copy.values.set(this.values);
    return copy;
  }

  /** A copy in the workspace, made complex on request. */
  inWorkspace(isComplex = this.isComplex): SymmetricBand {
    const { firsts, origins, entries } = this.profile;
    const profile = { ...this.profile, firsts: residentIndices(firsts), origins: residentIndices(origins) };
    const values = scratch(entries * (isComplex || this.isComplex ? 2 : 1));
    values.set(this.values);
    values.fill(0, this.values.length);
    return new SymmetricBand(profile, isComplex || this.isComplex, values);
  }

  /** y = (A ⊗ I) x for a real matrix and a real vector, where I makes the sizes agree. */
  multiply(x: Float64Array, y: Float64Array = new Float64Array(x.length)): Float64Array {
    withWorkspace(() => {
      const product = resident(y);
      bandedKernels.multiplySymmetric(
        this.size,
        residentIndices(this.profile.firsts).byteOffset,
        residentIndices(this.profile.origins).byteOffset,
        resident(this.values).byteOffset,
        resident(x).byteOffset,
        product.byteOffset,
        x.length / this.size,
      );
      writeBack(y, product);
    });
    return y;
  }

  /** y = (A ⊗ I) x for a complex vector. */
  multiplyComplex(x: Float64Array, y: Float64Array = new Float64Array(x.length)): Float64Array {
    const length = x.length / 2;
    const real = this.real();
    real.multiply(x.subarray(0, length), y.subarray(0, length));
    real.multiply(x.subarray(length), y.subarray(length));
    if (!this.isComplex) return y;
    const rotated = this.imaginary().multiplyComplex(x);
    for (let i = 0; i < length; i++) {
      y[i] -= rotated[length + i];
      y[length + i] += rotated[i];
    }
    return y;
  }
}
