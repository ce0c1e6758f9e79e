import type { ComplexLike } from "../../core/complex.js";
import { brief, KantorError, quote } from "../../core/errors.js";
import { checkMemory } from "../../core/memory.js";
import { largestEntry, readMatrix, sizeOf, type SquareMatrix, symmetrise } from "./matrix-reader.js";
import { leadingChannels, type Samples } from "./samples.js";

/** A value, or a function of x that gives one. */
export type Coefficient<Value> = Value | ((x: number) => Value);

/** The coefficients of -(1/w)(p y')' + V y + (p/w) Q y' + (1/w)(p Q y)', as the user gave them. */
export interface CoefficientSources {
  readonly potential?: Coefficient<ComplexLike | SquareMatrix>;
  readonly stiffness?: Coefficient<number>;
  readonly weight?: Coefficient<number>;
  readonly coupling?: Coefficient<SquareMatrix>;
}

/** Samples, with the points marked at which a coefficient is not finite or p has underflowed. */
export interface Probe extends Samples {
  readonly isValid: boolean[];
}

function valueAt(source: unknown, x: number): unknown {
  return typeof source === "function" ? source(x) : source;
}

/** Calls the user's functions, and checks what they return. */
export class Coefficients {
  private constructor(
    readonly sources: CoefficientSources,
    /** The size of the user's matrices. */
    readonly allChannels: number,
    /** How many of their leading rows and columns are kept. */
    readonly channels: number,
    /** Outside this range the coefficients are those of its ends. */
    private readonly range: readonly [number, number],
  ) {}

  /** Learns the number of channels from one call at `x`. */
  static from(sources: CoefficientSources, x: number): Coefficients {
    const name = sources.potential === undefined ? "coupling" : "potential";
    const channels = sizeOf(valueAt(sources[name] ?? 0, x), { name, x });
    return new Coefficients(sources, channels, channels, [-Infinity, Infinity]);
  }

  /** Whether no coefficient is a function. */
  get isConstant(): boolean {
    return Object.values(this.sources).every((source) => typeof source !== "function");
  }

  withChannels(channels: number): Coefficients {
    return new Coefficients(this.sources, this.allChannels, channels, this.range);
  }

  /** The same, but constant beyond `x` on one side: for a potential that has settled before its formula overflows. */
  frozenBeyond(x: number, outward: number): Coefficients {
    const range = outward < 0 ? ([x, this.range[1]] as const) : ([this.range[0], x] as const);
    return new Coefficients(this.sources, this.allChannels, this.channels, range);
  }

  /** The coefficients at points where they must be valid. */
  sample(points: ArrayLike<number>, onPoint?: () => void): Samples {
    const probe = this.probe(points, onPoint);
    const invalid = probe.isValid.indexOf(false);
    if (invalid >= 0) throw invalidPoint(probe, invalid);
    return probe;
  }

  /** The coefficients at points where they may be infinite or NaN. A wrong shape, type or sign is still an error. */
  probe(points: ArrayLike<number>, onPoint?: () => void): Probe {
    const count = points.length;
    const entries = count * this.allChannels ** 2;
    checkMemory(
      `sampling ${this.allChannels} channels at ${count} points`,
      2 * entries,
      "use fewer channels or elements",
    );
    const samples: Samples = {
      channels: this.allChannels,
      points: Float64Array.from(points),
      stiffness: new Float64Array(count),
      weight: new Float64Array(count),
      potential: { re: new Float64Array(entries) },
      coupling: this.sources.coupling === undefined ? undefined : { re: new Float64Array(entries) },
    };
    const isValid: boolean[] = [];
    for (let point = 0; point < count; point++) {
      isValid.push(this.read(samples, point));
      onPoint?.();
    }
    return Object.assign(leadingChannels(samples, this.channels), { isValid });
  }

  private read(samples: Samples, point: number): boolean {
    const x = Math.min(Math.max(samples.points[point], this.range[0]), this.range[1]);
    const stiffness = readPositive("stiffness", this.sources.stiffness, x);
    const weight = readPositive("weight", this.sources.weight, x);
    samples.stiffness[point] = stiffness;
    samples.weight[point] = weight;

    const size = this.allChannels;
    const start = point * size * size;
    const value = this.sources.potential === undefined ? undefined : valueAt(this.sources.potential, x);
    let largest = 0;
    if (size === 1 && typeof value === "number") {
      samples.potential.re[point] = value;
      largest = Math.abs(value);
    } else if (this.sources.potential !== undefined) {
      const source = { name: "potential", x };
      readMatrix(value, size, samples.potential, start, source);
      largest = largestEntry(samples.potential, size, start);
      symmetrise(samples.potential, size, start, 1, largest, source);
    }
    if (samples.coupling) {
      const source = { name: "coupling", x };
      readMatrix(valueAt(this.sources.coupling, x), size, samples.coupling, start, source);
      // Where Q is all but zero its entries are noise, so they are judged against the wave number of V too.
      const scale = largestEntry(samples.coupling, size, start);
      symmetrise(
        samples.coupling,
        size,
        start,
        -1,
        scale + Math.sqrt((largest * weight) / stiffness),
        source,
      );
      largest += scale;
    }
    return stiffness > 0 && Number.isFinite(stiffness + weight + largest * weight);
  }
}

function readPositive(name: string, source: unknown, x: number): number {
  const value = source === undefined ? 1 : valueAt(source, x);
  if (typeof value === "number" && !(value < 0)) return value;
  const fault = typeof value === "number" ? "positive" : "a real number";
  const remedy = typeof value === "number" ? "; check its sign or shorten the domain" : "";
  throw new KantorError(`${name} must be ${fault}, but ${name}(${brief(x, 10)}) is ${quote(value)}${remedy}`);
}

function invalidPoint(samples: Samples, point: number): KantorError {
  const at = `(${brief(samples.points[point], 10)})`;
  const remedy = "inside the domain it must be finite. Mend the formula, or end the domain there";
  for (const name of ["stiffness", "weight"] as const) {
    const value = samples[name][point];
    if (!Number.isFinite(value)) return new KantorError(`${name}${at} is ${value}, but ${remedy}`);
  }
  if (samples.stiffness[point] === 0) {
    return new KantorError(
      `stiffness must be positive inside the domain, but stiffness${at} is 0; end the domain there`,
    );
  }
  const size = samples.channels ** 2;
  for (const name of ["potential", "coupling"] as const) {
    for (const plane of [samples[name]?.re, samples[name]?.im]) {
      const fault = plane
        ?.subarray(point * size, (point + 1) * size)
        .find((entry) => !Number.isFinite(entry));
      if (fault !== undefined) {
        return new KantorError(`${name}${at} ${size > 1 ? "holds" : "is"} ${fault}, but ${remedy}`);
      }
    }
  }
  return new KantorError(`potential${at} overflows, but ${remedy}`);
}
