import { View } from "../simd/view.js";
import { withWorkspace, zeros } from "../workspace.js";
import { applyReflectors, makeReflector } from "./householder.js";
import type { SchurForm } from "./schur-form.js";

/** Reflectors gathered before the rest of the matrix is updated by one product (measured). */
const PANEL_REFLECTORS = 12;

/**
 * Overwrites A with the upper Hessenberg Qᴴ A Q, and returns the reflectors of Q as rows. Each step is
 * A -= v u + y vᴴ with u = vᴴ A and y = A v - (u v) v. Within a panel the steps are only recorded, as A - P R with
 * columns v, y, … in P and rows u, vᴴ, … in R. A block triangular A keeps its zeros exactly.
 */
export function reduceToHessenberg(a: View): View {
  const size = a.rows;
  const isComplex = a.plane !== 0;
  const count = Math.max(0, size - 2);
  const re = zeros(count * size);
  const im = isComplex ? zeros(count * size) : undefined;
  const reflectors = View.over(count, size, re, im);
  const recordedColumns = View.blank(2 * PANEL_REFLECTORS, size, isComplex);
  const recordedRows = View.blank(2 * PANEL_REFLECTORS, size, isComplex);
  const weights = View.blank(1, 2 * PANEL_REFLECTORS, isComplex);
  const overlap = View.blank(1, 1, isComplex);
  let recorded = 0;

  for (let k = 0; k < count; k++) {
    const rest = size - k - 1;
    const p = recordedColumns.block(0, 0, recorded, size).transpose();
    const r = recordedRows.block(0, k + 1, recorded, rest);
    const w = weights.block(0, 0, 1, recorded);
    const line = reflectors.block(k, 0, 1, size).assign(a.block(0, k, size, 1).transpose());
    line.addProduct(w.assign(recordedRows.block(0, k, recorded, 1).transpose()), p.transpose(), -1);
    a.block(0, k, k + 1, 1).assign(line.block(0, 0, 1, k + 1).transpose());
    line.block(0, 0, 1, k + 1).scale(0);
    const beta = makeReflector(k * size + k + 1, (k + 1) * size, re, im);
    a.block(k + 1, k, rest, 1).scale(0);
    a.set(k + 1, k, beta);

    const v = line.block(0, k + 1, 1, rest).transpose();
    const u = recordedRows
      .block(recorded, k + 1, 1, rest)
      .setProduct(v.adjoint(), a.block(k + 1, k + 1, rest, rest));
    u.addProduct(w.setProduct(v.adjoint(), p.block(k + 1, 0, rest, recorded)), r, -1);
    const y = recordedColumns
      .block(recorded + 1, 0, 1, size)
      .scale(0)
      .transpose();
    y.addProduct(a.block(0, k + 1, size, rest), v);
    y.addProduct(p, w.scale(0).transpose().addProduct(r, v), -1);
    y.addProduct(line.transpose(), overlap.setProduct(u, v), -1);
    recordedColumns.block(recorded, 0, 1, size).assign(line);
    recordedRows.block(recorded + 1, k + 1, 1, rest).assign(v.adjoint());
    recorded += 2;

    if (recorded === recordedRows.rows || k === count - 1) {
      const columns = recordedColumns.block(0, 0, recorded, size).transpose();
      a.block(0, k + 1, size, rest).addProduct(columns, recordedRows.block(0, k + 1, recorded, rest), -1);
      recorded = 0;
    }
  }
  return reflectors;
}

/** Brings a form that still has Z = 1 to Hessenberg shape. */
export function makeHessenberg(form: SchurForm): void {
  withWorkspace(() => {
    const reflectors = reduceToHessenberg(form.matrix);
    if (!form.hasBasis) return;
    const q = View.blank(form.size, form.size, form.isComplex).assign(form.basis);
    applyReflectors(reflectors, q);
    form.basis.assign(q.adjoint());
  });
}
