import { SymmetricBand } from "../../linalg/banded/symmetric-band.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import { generalisedSymmetricEigen } from "../../linalg/dense/symmetric-eigen.js";
import { axpy, gemm } from "../../linalg/simd/blas.js";
import { kernels } from "../../linalg/simd/dense-kernels.js";
import { scratch, withWorkspace } from "../../linalg/workspace.js";
import { range } from "../../numerics/range.js";
import { LineSpace, REMOVED } from "./space.js";
import type { LineSystem } from "./system.js";

/** The interior of one cell in its own modes Φ, with Φᵀ(A + σB)Φ = 1 and ΦᵀBΦ = diag(μ). */
interface CellModes {
  readonly shift: number;
  readonly masses: Float64Array;
  readonly modes: RealMatrix;
  /** ΦᵀA and ΦᵀB, in the columns of the cell's ends. */
  readonly matrixCoupling: Float64Array;
  readonly massCoupling: Float64Array;
  /** The first interior unknown, and the unknowns of the ends in the reduced system. */
  readonly firstInterior: number;
  readonly ends: number[];
}

/** Nearer than this to a level of one cell's interior, condensing it would lose four digits. */
const NEAREST_POLE = 1e-4;

/**
 * A real system with the interior of every cell eliminated, at any energy, for the price of one small product a cell:
 *
 *     S(E) = (A - E B)_ends - Cᵀ diag(1/(1 - (E + σ) μ)) C,    C = Φᵀ(A - E B)_interior,ends
 *
 * Finding the modes costs about as much as fifteen factorisations, so this is for scans.
 */
export class CondensedSystem {
  /** The functions of the nodes alone. */
  readonly space: LineSpace;
  readonly matrix: SymmetricBand;
  readonly mass: SymmetricBand;
  private readonly cells: CellModes[] = [];
  /** The unknown of the whole system that each reduced one is. */
  private readonly unknowns: Int32Array;

  constructor(
    private readonly system: LineSystem,
    onCell?: () => void,
  ) {
    const { mesh, channels, constraints } = system.space;
    this.space = new LineSpace(
      { ...mesh, degrees: mesh.degrees.map(() => 2 * mesh.shared - 1) },
      channels,
      constraints,
    );
    const functions = new Int32Array(this.space.functionCount);
    for (let cell = 0; cell < this.space.cellCount; cell++) {
      const whole = system.space.functionsOf(cell);
      this.space.functionsOf(cell).forEach((number, local) => {
        if (number !== REMOVED) {
          functions[number] = whole[local < mesh.shared ? local : whole.length - 2 * mesh.shared + local];
        }
      });
    }
    this.unknowns = Int32Array.from(
      { length: this.space.size },
      (_, i) => functions[Math.floor(i / channels)] * channels + (i % channels),
    );
    this.matrix = restricted(system.matrix, this.space.profile, this.unknowns);
    this.mass = restricted(system.mass, this.space.scalarProfile, functions);
    for (let cell = 0; cell < this.space.cellCount; cell++) {
      if (mesh.degrees[cell] >= 2 * mesh.shared) this.cells.push(this.modesOf(cell));
      onCell?.();
    }
  }

  private modesOf(cell: number): CellModes {
    const { space, matrix, mass } = this.system;
    const { channels } = space;
    const numbers = space.functionsOf(cell);
    const firstInterior = numbers[space.mesh.shared] * channels;
    const size = (numbers.length - 2 * space.mesh.shared) * channels;
    const ends = [...this.space.functionsOf(cell)].flatMap((number) =>
      number === REMOVED ? [] : Array.from({ length: channels }, (_, channel) => number * channels + channel),
    );
    const interior = range(firstInterior, firstInterior + size);
    const blocksIn = (columns: readonly number[]): RealMatrix[] =>
      [matrix, mass].map((band) => blockOf(band, space.size, interior, columns));

    // Solving for μ, not for its inverse, gives the low modes, which matter, their full precision.
    const shift = definiteShift(this.system, cell);
    const [interiorMatrix, interiorMass] = blocksIn(interior);
    const { values, vectors } = generalisedSymmetricEigen(
      interiorMass,
      interiorMatrix.add(interiorMass.scale(shift)),
    );
    const projection = vectors.transpose();
    const [matrixCoupling, massCoupling] = blocksIn(ends.map((end) => this.unknowns[end])).map(
      (block) => projection.mul(block).data,
    );
    return {
      shift,
      masses: values,
      modes: vectors,
      matrixCoupling,
      massCoupling,
      firstInterior,
      ends,
    };
  }

  /** The number of levels of the cells' interiors below an energy, or undefined if one is too near it. */
  interiorLevelsBelow(energy: number): number | undefined {
    let count = 0;
    for (const { shift, masses } of this.cells) {
      for (const mass of masses) {
        const pivot = 1 - (energy + shift) * mass;
        if (Math.abs(pivot) < NEAREST_POLE) return undefined;
        if (pivot < 0) count++;
      }
    }
    return count;
  }

  /** C, and the amplitudes -C/(1 - (E + σ) μ) that unit values at the ends give the modes; in the workspace. */
  private response(
    { shift, masses, matrixCoupling, massCoupling, ends }: CellModes,
    energy: number,
  ): [Float64Array, Float64Array] {
    const coupling = scratch(matrixCoupling.length);
    const amplitudes = scratch(coupling.length);
    coupling.set(matrixCoupling);
    axpy(-energy, massCoupling, coupling);
    amplitudes.set(coupling);
    for (let mode = 0; mode < masses.length; mode++) {
      const factor = 1 / ((energy + shift) * masses[mode] - 1);
      kernels.scale(ends.length, factor, amplitudes.byteOffset + 8 * mode * ends.length);
    }
    return [coupling, amplitudes];
  }

  /** Adds the second term of S(E) to a matrix of the reduced space. */
  addInteriors(target: SymmetricBand, energy: number): void {
    for (const cell of this.cells) {
      withWorkspace(() => {
        const { ends } = cell;
        const [coupling, amplitudes] = this.response(cell, energy);
        const block = scratch(ends.length ** 2);
        gemm({
          rows: ends.length,
          columns: ends.length,
          inner: cell.masses.length,
          a: coupling,
          b: amplitudes,
          c: block,
          transposeA: true,
        });
        for (let i = 0; i < ends.length; i++) {
          const row = target.profile.origins[ends[i]];
          for (let j = 0; j <= i; j++) target.values[row + ends[j]] += block[i * ends.length + j];
        }
      });
    }
  }

  /** The whole solutions of which the rows of `reduced` are the values at the nodes. */
  expand(reduced: Float64Array, energy: number): Float64Array {
    const reducedSize = this.space.size;
    const { size } = this.system.space;
    const count = reduced.length / reducedSize;
    const whole = new Float64Array(count * size);
    for (let row = 0; row < count; row++) {
      for (let i = 0; i < reducedSize; i++) {
        whole[row * size + this.unknowns[i]] = reduced[row * reducedSize + i];
      }
    }
    for (const cell of this.cells) {
      withWorkspace(() => {
        const { ends, masses, modes, firstInterior } = cell;
        const values = scratch(count * ends.length);
        for (let row = 0; row < count; row++) {
          for (let end = 0; end < ends.length; end++) {
            values[row * ends.length + end] = reduced[row * reducedSize + ends[end]];
          }
        }
        const modal = scratch(count * masses.length);
        const interior = scratch(modal.length);
        gemm({
          rows: count,
          columns: masses.length,
          inner: ends.length,
          a: values,
          b: this.response(cell, energy)[1],
          c: modal,
          transposeB: true,
        });
        gemm({
          rows: count,
          columns: masses.length,
          inner: masses.length,
          a: modal,
          b: modes.data,
          c: interior,
          transposeB: true,
        });
        for (let row = 0; row < count; row++) {
          whole.set(
            interior.subarray(row * masses.length, (row + 1) * masses.length),
            row * size + firstInterior,
          );
        }
      });
    }
    return whole;
  }
}

/** Some rows and columns of A ⊗ I, where I makes the size `size`. */
function blockOf(
  matrix: SymmetricBand,
  size: number,
  rows: readonly number[],
  columns: readonly number[],
): RealMatrix {
  const copies = Math.round(size / matrix.size);
  const block = new RealMatrix(rows.length, columns.length);
  const functions = columns.map((column) => Math.floor(column / copies));
  const channels = columns.map((column) => column % copies);
  rows.forEach((row, i) => {
    const own = Math.floor(row / copies);
    const channel = row % copies;
    for (let j = 0; j < columns.length; j++) {
      if (channels[j] === channel) block.data[i * columns.length + j] = matrix.realAt(own, functions[j]);
    }
  });
  return block;
}

/** The entries of a matrix among some of its rows and columns. */
function restricted(
  matrix: SymmetricBand,
  profile: SymmetricBand["profile"],
  kept: Int32Array,
): SymmetricBand {
  const result = new SymmetricBand(profile);
  for (let i = 0; i < profile.size; i++) {
    for (let j = profile.firsts[i]; j <= i; j++) result.add(i, j, matrix.realAt(kept[i], kept[j]));
  }
  return result;
}

/** A σ that makes A + σB positive inside a cell: it lifts V - (p/w) QᵀQ above zero, by Gershgorin's theorem. */
function definiteShift({ samples, assembler }: LineSystem, cell: number): number {
  const { channels, potential, coupling, stiffness, weight } = samples;
  const rowSum = (values: Float64Array, row: number): number =>
    values.subarray(row * channels, (row + 1) * channels).reduce((sum, entry) => sum + Math.abs(entry), 0);
  let shift = 0;
  for (
    let row = assembler.rules.starts[cell] * channels;
    row < assembler.rules.starts[cell + 1] * channels;
    row++
  ) {
    const point = Math.floor(row / channels);
    const diagonal = potential.re[row * channels + (row % channels)];
    const rotation =
      coupling && weight[point] > 0
        ? (4 * stiffness[point] * rowSum(coupling.re, row) ** 2) / weight[point]
        : 0;
    shift = Math.max(shift, rowSum(potential.re, row) - Math.abs(diagonal) - diagonal + rotation);
  }
  return shift;
}
