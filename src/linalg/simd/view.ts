/** Matrices in the workspace. One blocked algorithm written on views serves real and complex data alike. */
import { Complex } from "../../core/complex.js";
import { reserve, resident, scratch, withWorkspace } from "../workspace.js";
import { gemmKernels, kernels } from "./dense-kernels.js";

/** A window on a real or complex matrix in the workspace. Steps are in bytes. Whatever is written has unit column step. */
export class View {
  constructor(
    readonly address: number,
    readonly rows: number,
    readonly columns: number,
    readonly rowStep: number,
    readonly columnStep: number,
    /** The distance from a real part to its imaginary part; 0 for a real matrix. */
    readonly plane: number,
    /** -1 if the view stands for the conjugate of what is stored. */
    readonly sign: number,
  ) {}

  /** A view of row-major planes that lie in the workspace. */
  static over(rows: number, columns: number, re: Float64Array, im?: Float64Array, stride = columns): View {
    return new View(re.byteOffset, rows, columns, 8 * stride, 8, im ? im.byteOffset - re.byteOffset : 0, 1);
  }

  /** A view for reading planes that may lie anywhere. */
  static reading(rows: number, columns: number, re: Float64Array, im?: Float64Array): View {
    // Planes at no distance would pass for a real matrix, so one array cannot serve as both.
    return View.over(rows, columns, resident(re), im && (im === re ? workingCopy(im) : resident(im)));
  }

  /** A new matrix, uninitialised. */
  static blank(rows: number, columns: number, isComplex = false): View {
    const bytes = 8 * rows * columns;
    return new View(
      reserve(isComplex ? 2 * bytes : bytes),
      rows,
      columns,
      8 * columns,
      8,
      isComplex ? bytes : 0,
      1,
    );
  }

  /** The address of an entry. */
  at(row: number, column: number): number {
    return this.address + row * this.rowStep + column * this.columnStep;
  }

  /** One entry, for occasional use: loops belong on typed arrays or in kernels. */
  get(row: number, column: number): Complex {
    const at = this.at(row, column);
    return new Complex(kernels.read(at), this.plane === 0 ? 0 : this.sign * kernels.read(at + this.plane));
  }

  set(row: number, column: number, { re, im }: { re: number; im: number }): void {
    const at = this.at(row, column);
    kernels.write(at, re);
    if (this.plane !== 0) kernels.write(at + this.plane, this.sign * im);
  }

  realPart(): View {
    return new View(this.address, this.rows, this.columns, this.rowStep, this.columnStep, 0, 1);
  }

  /** The imaginary plane of a complex matrix, as it is stored. */
  imaginaryPart(): View {
    return new View(this.address + this.plane, this.rows, this.columns, this.rowStep, this.columnStep, 0, 1);
  }

  block(row: number, column: number, rows: number, columns: number): View {
    return new View(
      this.at(row, column),
      rows,
      columns,
      this.rowStep,
      this.columnStep,
      this.plane,
      this.sign,
    );
  }

  transpose(): View {
    return new View(
      this.address,
      this.columns,
      this.rows,
      this.columnStep,
      this.rowStep,
      this.plane,
      this.sign,
    );
  }

  adjoint(): View {
    return new View(
      this.address,
      this.columns,
      this.rows,
      this.columnStep,
      this.rowStep,
      this.plane,
      -this.sign,
    );
  }

  /** Overwrites this matrix with another of its shape and kind. */
  assign(source: View): this {
    const { rows, columns, address, rowStep, plane } = this;
    kernels.copy(rows, columns, source.address, source.rowStep, source.columnStep, address, rowStep);
    if (plane === 0) return this;
    kernels.copy(
      rows,
      columns,
      source.address + source.plane,
      source.rowStep,
      source.columnStep,
      address + plane,
      rowStep,
    );
    kernels.scaleRows(rows, columns, source.sign, address + plane, rowStep);
    return this;
  }

  /** Multiplies in place. Zero clears the matrix, whatever it held. */
  scale(factor: number): this {
    kernels.scaleRows(this.rows, this.columns, factor, this.address, this.rowStep);
    if (this.plane !== 0) {
      kernels.scaleRows(this.rows, this.columns, factor, this.address + this.plane, this.rowStep);
    }
    return this;
  }

  /** this += alpha A B. This matrix must be complex if either factor is. */
  addProduct(a: View, b: View, alpha = 1): this {
    if (this.rows === 0 || this.columns === 0 || a.columns === 0) return this;
    withWorkspace(() => {
      addPlanes(this, 0, a, 0, b, 0, alpha);
      if (a.plane !== 0) addPlanes(this, this.plane, a, a.plane, b, 0, alpha * a.sign);
      if (b.plane !== 0) addPlanes(this, this.plane, a, 0, b, b.plane, alpha * b.sign);
      if (a.plane !== 0 && b.plane !== 0) {
        addPlanes(this, 0, a, a.plane, b, b.plane, -alpha * a.sign * b.sign);
      }
    });
    return this;
  }

  /** this = A B. */
  setProduct(a: View, b: View): this {
    return this.scale(0).addProduct(a, b);
  }
}

/** C += alpha A B for one plane of each. Products with a vector skip the packing. */
function addPlanes(
  c: View,
  planeC: number,
  a: View,
  planeA: number,
  b: View,
  planeB: number,
  alpha: number,
): void {
  const { rows, columns } = c;
  const inner = a.columns;
  const left = a.address + planeA;
  const right = b.address + planeB;
  const sum = c.address + planeC;
  if (columns === 1 && b.rowStep === 8 && c.rowStep === 8) {
    if (a.columnStep === 8) kernels.gemv(rows, inner, alpha, left, a.rowStep, right, sum);
    else kernels.gemvTransposed(inner, rows, alpha, left, a.columnStep, right, sum);
  } else if (rows === 1 && a.columnStep === 8 && b.columnStep === 8) {
    kernels.gemvTransposed(inner, columns, alpha, right, b.rowStep, left, sum);
  } else if (inner === 1 && b.columnStep === 8) {
    for (let i = 0; i < rows; i++) {
      kernels.gemvTransposed(1, columns, alpha, right, 0, left + i * a.rowStep, sum + i * c.rowStep);
    }
  } else {
    const packing = reserve(gemmKernels.packingBytes(columns, inner));
    // prettier-ignore
    gemmKernels.gemm(
      rows, columns, inner, alpha, left, a.rowStep, a.columnStep, right, b.rowStep, b.columnStep,
      sum, c.rowStep, packing,
    );
  }
}

/** A copy in the workspace, which may be overwritten even if the original lies there too. */
export function workingCopy(values: Float64Array): Float64Array {
  const copy = scratch(values.length);
  copy.set(values);
  return copy;
}

/** Up to this order, substitution beats a further split into products (measured). */
const SUBSTITUTION_SIZE = { real: 32, complex: 12 };

/** Which triangle of a matrix is read, and whether its diagonal is taken as ones. */
export type Triangle = "lower" | "upper" | "unit lower" | "unit upper";

/** B = T⁻¹ B, where T and B are both real or both complex. */
export function solveTriangular(t: View, triangle: Triangle, b: View): void {
  const size = t.rows;
  const isLower = triangle === "lower" || triangle === "unit lower";
  if (size <= (t.plane === 0 ? SUBSTITUTION_SIZE.real : SUBSTITUTION_SIZE.complex)) {
    // An upper triangle is a lower one read backwards.
    const first = isLower ? 0 : size - 1;
    const way = isLower ? 1 : -1;
    const isUnit = triangle === "unit lower" || triangle === "unit upper";
    const corner = t.at(first, first);
    const [down, along] = [way * t.rowStep, way * t.columnStep];
    if (t.plane === 0) {
      gemmKernels.solveLower(size, b.columns, corner, down, along, isUnit, b.at(first, 0), way * b.rowStep);
    } else {
      // prettier-ignore
      kernels.solveLowerComplex(
        size, b.columns, corner, down, along, t.plane, t.sign, isUnit, b.at(first, 0), way * b.rowStep, b.plane,
      );
    }
    return;
  }
  const half = splitPoint(size);
  const [first, firstSize, second, secondSize] = isLower
    ? [0, half, half, size - half]
    : [half, size - half, 0, half];
  const solved = b.block(first, 0, firstSize, b.columns);
  const rest = b.block(second, 0, secondSize, b.columns);
  solveTriangular(t.block(first, first, firstSize, firstSize), triangle, solved);
  rest.addProduct(t.block(second, first, secondSize, firstSize), solved, -1);
  solveTriangular(t.block(second, second, secondSize, secondSize), triangle, rest);
}

/** About half of `size`, in whole register tiles. */
export function splitPoint(size: number): number {
  return 4 * Math.ceil(size / 8);
}

/** Rows updated at a time: few enough to waste little below the diagonal, enough to repay the packing. */
const TRIANGLE_STRIP = 64;

/** C -= A B on the upper triangle of C. Entries below the diagonal may change too. */
export function subtractUpperProduct(c: View, a: View, b: View): void {
  for (let row = 0; row < c.rows; row += TRIANGLE_STRIP) {
    const height = Math.min(TRIANGLE_STRIP, c.rows - row);
    const width = c.columns - row;
    c.block(row, row, height, width).addProduct(
      a.block(row, 0, height, a.columns),
      b.block(0, row, b.rows, width),
      -1,
    );
  }
}
