/** Coefficients as the user gives them, checked wherever they are read. */
import { isComplexLike } from "../../core/complex.js";
import { KantorError, quote } from "../../core/errors.js";
import { pointText } from "./mesh/point.js";
import type { AffineMap } from "./mesh/topology.js";
import type { PlaneRule } from "./rules.js";

/** A constant, or a function of position. */
export type PlaneCoefficient<Value> = Value | ((x: number, y: number) => Value);

/** Writes the parts of a value at `at`, `at + step`, …, or returns what the value must be. */
type Reader = (value: unknown, parts: Float64Array, at: number, step: number) => string | undefined;

/** A coefficient of one real part or more: [re, im] for a number, [xx, xy, yy] for a symmetric tensor. */
export class Field {
  /** The parts, if they are the same everywhere. */
  readonly constant?: Float64Array;
  private readonly probed = new Float64Array(3);

  constructor(
    readonly name: string,
    private readonly given: unknown,
    private readonly parts: number,
    private readonly read: Reader,
  ) {
    if (typeof given !== "function") this.constant = this.at(0, 0);
  }

  /** The parts at one point. */
  at(x: number, y: number): Float64Array {
    const parts = new Float64Array(this.parts);
    this.write(x, y, parts, 0, 1);
    return parts;
  }

  /** The same, or NaN where the field is not valid, as at its singular points. The next call overwrites the result. */
  tryAt(x: number, y: number): Float64Array {
    const isValid = this.read(this.valueAt(x, y), this.probed, 0, 1) === undefined;
    return isValid ? this.probed : this.probed.fill(NaN, 0, this.parts);
  }

  /** One number that jumps where any part does. */
  probe(x: number, y: number): number {
    const parts = this.tryAt(x, y);
    return parts[0] + Math.SQRT2 * parts[1] + Math.PI * parts[2];
  }

  /** Each part at every point of a rule on a cell. */
  sample(map: AffineMap, { z1, z2 }: PlaneRule): Float64Array[] {
    const count = z1.length;
    const all = new Float64Array(this.parts * count);
    const planes: Float64Array[] = [];
    for (let k = 0; k < this.parts; k++) planes.push(all.subarray(k * count, (k + 1) * count));
    if (this.constant) this.constant.forEach((part, k) => planes[k].fill(part));
    else for (let q = 0; q < count; q++) this.write(map.x(z1[q], z2[q]), map.y(z1[q], z2[q]), all, q, count);
    return planes;
  }

  private valueAt(x: number, y: number): unknown {
    return typeof this.given === "function" ? this.given(x, y) : this.given;
  }

  private write(x: number, y: number, parts: Float64Array, at: number, step: number): void {
    const value = this.valueAt(x, y);
    const demand = this.read(value, parts, at, step);
    if (demand === undefined) return;
    const subject = typeof this.given === "function" ? `${this.name}${pointText([x, y])}` : "it";
    const remedy = value === Infinity ? "; for a hard wall, end the domain there" : "";
    throw new KantorError(`${this.name} must be ${demand}, but ${subject} is ${quote(value)}${remedy}`);
  }
}

/** A real or complex number. */
export function complexField(name: string, given: unknown): Field {
  return new Field(name, given, 2, (value, parts, at, step) => {
    if (isComplexLike(value)) {
      parts[at] = typeof value === "number" ? value : value.re;
      parts[at + step] = typeof value === "number" ? 0 : value.im;
      if (Number.isFinite(parts[at] + parts[at + step])) return undefined;
    }
    return "a finite number or { re, im }";
  });
}

/** A positive number. It may tend to zero on the boundary, where it is never read. */
export function weightField(name: string, given: unknown): Field {
  return new Field(name, given, 1, (value, parts, at) => {
    if (typeof value !== "number" || !(value > 0 && value < Infinity)) return "a positive number";
    parts[at] = value;
    return undefined;
  });
}

/** The two off-diagonal entries may differ by this much, relative to the diagonal, through rounding. */
const SYMMETRIC = 1e-12;

function entriesOf(value: unknown): unknown[] {
  if (typeof value === "number") return [value, 0, 0, value];
  const matrix = value as { to2DArray?: () => unknown } | null | undefined;
  const rows = typeof matrix?.to2DArray === "function" ? matrix.to2DArray() : value;
  const isPair = (list: unknown): list is unknown[] => Array.isArray(list) && list.length === 2;
  return isPair(rows) && isPair(rows[0]) && isPair(rows[1])
    ? [rows[0][0], rows[0][1], rows[1][0], rows[1][1]]
    : [];
}

function readTensor(isDefinite: boolean): Reader {
  return (value, parts, at, step) => {
    const entries = entriesOf(value);
    const [xx, xy, yx, yy] = [entries[0], entries[1], entries[2], entries[3]] as number[];
    if (!(Number.isFinite(xx) && Number.isFinite(xy) && Number.isFinite(yx) && Number.isFinite(yy))) {
      return "a finite number or a 2 × 2 matrix of them";
    }
    if (Math.abs(xy - yx) > SYMMETRIC * (Math.abs(xx) + Math.abs(xy) + Math.abs(yy))) return "symmetric";
    if (isDefinite && !(xx > 0 && yy > 0 && Math.abs(xy) < Math.sqrt(xx) * Math.sqrt(yy))) {
      return typeof value === "number" ? "positive" : "positive definite";
    }
    parts[at] = xx;
    parts[at + step] = xy;
    parts[at + 2 * step] = yy;
    return undefined;
  };
}

/** A positive number, or a symmetric positive definite 2 × 2 matrix. */
export function tensorField(name: string, given: unknown): Field {
  return new Field(name, given, 3, readTensor(true));
}

/** Any number or symmetric 2 × 2 matrix, such as the derivative of a stiffness. */
export function symmetricField(name: string, given: unknown): Field {
  return new Field(name, given, 3, readTensor(false));
}
