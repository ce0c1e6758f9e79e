/**
 * The QR algorithm, with the early deflation of Braman, Byers and Mathias ("The multishift QR algorithm. Part II:
 * aggressive early deflation").
 */
import { Complex } from "../../core/complex.js";
import { KantorError } from "../../core/errors.js";
import { View } from "../simd/view.js";
import { withWorkspace } from "../workspace.js";
import { modulus } from "./entries.js";
import { makeHessenberg } from "./hessenberg.js";
import { sweepQr } from "./qr-sweep.js";
import { SchurForm } from "./schur-form.js";
import { moveBlockUp } from "./schur-order.js";

/** An entry below this is nothing beside 1, whatever its neighbours are. */
const NEGLIGIBLE = 1e-140;

// An eigenvalue takes two or three sweeps. One that resists gets an unrelated shift now and then, as in LAPACK,
// and later goes without early deflation, and is judged against the whole matrix instead of its neighbours.
const SWEEPS_TO_NEW_SHIFT = 10;
const PATIENT_SWEEPS = 30;
const MOST_SWEEPS = 600;

/** From this many lines on, early deflation saves more sweeps than it costs (measured). */
const EARLY_DEFLATION_SIZE = 120;
const LARGEST_WINDOW = 64;

/** Finishes a form that holds A itself. */
export function makeSchur(form: SchurForm): void {
  makeHessenberg(form);
  iterate(form);
}

function iterate(form: SchurForm): void {
  let last = form.size - 1;
  let sweeps = 0;
  let shifts: Complex[] = [];
  while (last > 0) {
    const first = blockStart(form, last, sweeps < PATIENT_SWEEPS ? NEGLIGIBLE : Number.EPSILON);
    const lines = last - first + 1;
    if (lines <= 2) {
      if (lines === 2) form.finishBlock(first);
      last = first - 1;
      sweeps = 0;
    } else if (++sweeps > MOST_SWEEPS) {
      throw new KantorError(`the QR iteration did not converge on a matrix of order ${form.size}`);
    } else if (sweeps >= PATIENT_SWEEPS) {
      sweepQr(form, first, last, cornerShift(form, last, sweeps));
    } else if (lines >= EARLY_DEFLATION_SIZE && shifts.length === 0) {
      shifts = withWorkspace(() => deflateEarly(form, first, last));
    } else {
      sweepQr(form, first, last, shifts.pop() ?? cornerShift(form, last, sweeps));
    }
  }
}

/** The first line of the unreduced block that ends at `last`. The entry that cuts it off is cleared. */
function blockStart(form: SchurForm, last: number, floor: number): number {
  for (let k = last; k > 0; k--) {
    const beside = form.magnitude(k - 1, k - 1) + form.magnitude(k, k);
    if (form.magnitude(k, k - 1) > 0.5 * Number.EPSILON * beside + floor) continue;
    form.set(k, k - 1, 0);
    return k;
  }
  return 0;
}

/** Wilkinson's shift, or one that breaks the symmetry on which it stalls. */
function cornerShift(form: SchurForm, last: number, sweeps: number): Complex {
  if (sweeps % SWEEPS_TO_NEW_SHIFT !== 0) return form.cornerValue(last - 1);
  const reach = form.magnitude(last, last - 1) + form.magnitude(last - 1, last - 2);
  return form.get(last, last).add(Complex.polar(reach, sweeps));
}

/**
 * In the Schur basis of a trailing window, the one entry that joins it to the rest becomes a spike. Eigenvalues at
 * which the spike is negligible have converged, and are split off. The others are returned, as the next shifts.
 */
function deflateEarly(form: SchurForm, first: number, last: number): Complex[] {
  const size = Math.min(LARGEST_WINDOW, Math.round(2 * Math.sqrt(last - first)));
  const start = last - size + 1;
  const window = SchurForm.of(form.matrix.block(start, start, size, size));
  iterate(window);

  const link = form.get(start, start - 1);
  const spike = (k: number): Complex =>
    link.mul(new Complex(window.basisRe[k * window.stride], window.basisIm[k * window.stride]));
  let open = size;
  for (let tested = 0; tested < open;) {
    const lines = window.blockBefore(open);
    const { re, im } = window.valueAt(open - lines);
    const height = Math.max(spike(open - lines).abs(), spike(open - 1).abs());
    if (height <= Number.EPSILON * modulus(re, im) + NEGLIGIBLE) open -= lines;
    else if (moveBlockUp(window, open - lines, tested) === tested) tested += lines;
    else break;
  }

  if (open < size) {
    const bordered = new SchurForm(size + 1, form.isComplex, true);
    bordered.matrix.block(1, 1, size, size).assign(window.matrix);
    for (let k = 0; k < open; k++) bordered.matrix.set(k + 1, 0, spike(k));
    makeHessenberg(bordered);
    form.matrix.block(start, start - 1, size, size + 1).assign(bordered.matrix.block(1, 0, size, size + 1));
    const turn = View.blank(size, size, form.isComplex).setProduct(
      bordered.basis.block(1, 1, size, size),
      window.basis,
    );
    turnOutside(form, turn, start, form.hasBasis ? 0 : first);
  }
  // The first tested lay lowest in the window and are the nearest to convergence. They are used first.
  const candidates = window.values().slice(0, Math.min(open, Math.ceil(size / 2)));
  return candidates.filter(({ im }) => form.isComplex || im >= 0).reverse();
}

/** Applies the unitary `turn` of the window at `start` to the rest of T, from row `top` on, and to the basis. */
function turnOutside(form: SchurForm, turn: View, start: number, top: number): void {
  const size = turn.rows;
  const copy = (part: View): View => View.blank(part.rows, part.columns, form.isComplex).assign(part);
  const above = form.matrix.block(top, start, start - top, size);
  above.setProduct(copy(above), turn.adjoint());
  if (!form.hasBasis) return;
  const beside = form.matrix.block(start, start + size, size, form.size - start - size);
  beside.setProduct(turn, copy(beside));
  const basis = form.basis.block(start, 0, size, form.size);
  basis.setProduct(turn, copy(basis));
}
