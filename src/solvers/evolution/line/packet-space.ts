import { type ComplexLike, Complex, isComplexLike } from "../../../core/complex.js";
import { brief, KantorError, quote } from "../../../core/errors.js";
import type { Discretisation } from "../../../fem/line/discretisation.js";
import { SIDES } from "../../../fem/line/equation.js";
import type { LineSpace } from "../../../fem/line/space.js";
import { bandLdl } from "../../../linalg/banded/band-ldl.js";
import { SymmetricBand } from "../../../linalg/banded/symmetric-band.js";
import { dot } from "../../../linalg/simd/blas.js";
import { withWorkspace } from "../../../linalg/workspace.js";
import { Interpolation } from "./interpolation.js";
import type { StateFunction } from "./options.js";

/** A state on a mesh: complex, with the imaginary parts after the real ones. */
export interface Packet {
  readonly home: PacketSpace;
  readonly vector: Float64Array;
}

/** Σ conj(x) y for complex arrays. */
export function conjugateDot(x: Float64Array, y: Float64Array): Complex {
  const half = x.length / 2;
  return new Complex(
    dot(x, y),
    dot(x.subarray(0, half), y.subarray(half)) - dot(x.subarray(half), y.subarray(0, half)),
  );
}

/** A user's state at some points, laid out as `Interpolation` does. Values that are not finite are an error if `isStrict`. */
export function sampleState(
  name: string,
  state: StateFunction,
  points: ArrayLike<number>,
  channels: number,
  isStrict = true,
): Float64Array {
  const half = points.length * channels;
  const values = new Float64Array(2 * half);
  for (let point = 0; point < points.length; point++) {
    const value = state(points[point]);
    const entries = (isComplexLike(value) ? [value] : value) as ArrayLike<ComplexLike> | undefined;
    let isSound = entries?.length === channels;
    for (let channel = 0; channel < channels && isSound; channel++) {
      const entry = entries?.[channel];
      const { re, im } = isComplexLike(entry) ? Complex.from(entry) : new Complex(NaN);
      isSound = isStrict ? Number.isFinite(re + im) : isComplexLike(entry);
      values[point * channels + channel] = re;
      values[half + point * channels + channel] = im;
    }
    if (isSound) continue;
    const wanted =
      channels === 1
        ? "a finite real or complex number"
        : `${channels} finite amplitudes, one for each channel`;
    throw new KantorError(`${name}(${brief(points[point], 10)}) must be ${wanted}, but is ${quote(value)}`);
  }
  return values;
}

/** A discretised problem, with what states need: their norm, and their projection on it. */
export class PacketSpace {
  readonly space: LineSpace;
  /** The quadrature points, followed by the node of each cap, which stands for the stretch that the cap covers. */
  readonly sites: Float64Array;
  /** ∫ w f ≈ Σ weights · f(sites). */
  readonly weights: Float64Array;
  /** The diagonal of the mass matrix B, for each unknown. */
  readonly massDiagonal: Float64Array;
  private readonly capFunctions: number[];
  private interpolation?: Interpolation;

  constructor(readonly discretisation: Discretisation) {
    const { system, caps } = discretisation;
    const { space, samples, assembler } = system;
    const weightless = samples.weight.indexOf(0);
    if (weightless >= 0) {
      throw new KantorError(
        `evolve needs a positive weight, but weight(${brief(samples.points[weightless])}) is 0; end the domain there`,
      );
    }
    const capped = SIDES.flatMap((side) =>
      caps[side] ? [{ node: side * space.cellCount, cap: caps[side] }] : [],
    );
    this.space = space;
    this.sites = Float64Array.from([...samples.points, ...capped.map(({ node }) => space.mesh.nodes[node])]);
    this.weights = Float64Array.from([
      ...assembler.rules.weights.map((weight, point) => weight * samples.weight[point]),
      ...capped.map(({ cap }) => cap.mass),
    ]);
    this.capFunctions = capped.map(({ node }) => space.functionAt(node));
    const diagonal = system.mass.diagonalSizes();
    this.massDiagonal = new Float64Array(space.size).map(
      (_, at) => diagonal[Math.floor(at / space.channels)],
    );
  }

  /** The scalar band of ∫ w f u y, for f at the sites. */
  bandOf(values: Float64Array): Float64Array {
    const { assembler, samples } = this.discretisation.system;
    const band = new SymmetricBand(this.space.scalarProfile);
    const factor = new Float64Array(samples.weight.length);
    for (let point = 0; point < factor.length; point++) factor[point] = samples.weight[point] * values[point];
    assembler.addScalar(band, "mass", factor);
    this.capFunctions.forEach((number, k) => {
      band.add(number, number, this.weights[factor.length + k] * values[factor.length + k]);
    });
    return band.values;
  }

  /** B x. */
  weigh(x: Float64Array): Float64Array {
    return this.discretisation.system.mass.multiplyComplex(x);
  }

  norm(vector: Float64Array): number {
    return Math.sqrt(dot(vector, this.weigh(vector)));
  }

  /** Within a small factor of the norm, at a part of its cost. */
  roughNorm(vector: Float64Array): number {
    const scales = this.massDiagonal;
    const size = scales.length;
    let sum = 0;
    for (let at = 0; at < size; at++) {
      sum += scales[at] * (vector[at] * vector[at] + vector[size + at] * vector[size + at]);
    }
    return Math.sqrt(sum);
  }

  /** Takes vectors to their values at the sites. */
  get atSites(): Interpolation {
    return (this.interpolation ??= new Interpolation(this.space, this.sites));
  }

  /** ∫ w u f for every basis function u, given f at the sites. */
  loadOf(values: Float64Array): Float64Array {
    return this.atSites.transposed(values, this.weights);
  }

  /** The states nearest to functions that are given at the sites. */
  project(functions: readonly Float64Array[]): Packet[] {
    const { channels, functionCount } = this.space;
    return withWorkspace(() => {
      const factor = bandLdl(this.discretisation.system.mass.inWorkspace());
      const part = new Float64Array(functionCount);
      return functions.map((values) => {
        const vector = this.loadOf(values);
        for (let k = 0; k < 2 * channels; k++) {
          const start = k < channels ? k : this.space.size + k - channels;
          for (let i = 0; i < functionCount; i++) part[i] = vector[start + i * channels];
          factor.solve(part);
          for (let i = 0; i < functionCount; i++) vector[start + i * channels] = part[i];
        }
        return { home: this, vector };
      });
    });
  }

  /** States of any meshes, on this one. */
  adopt(packets: readonly Packet[]): Packet[] {
    const adopted = [...packets];
    for (const home of new Set(packets.map((packet) => packet.home))) {
      if (home === this) continue;
      const interpolation = new Interpolation(home.space, this.sites);
      const indices = [...packets.keys()].filter((i) => packets[i].home === home);
      this.project(indices.map((i) => interpolation.apply(packets[i].vector))).forEach((packet, k) => {
        adopted[indices[k]] = packet;
      });
    }
    return adopted;
  }
}
