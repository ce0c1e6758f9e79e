/** Pictures of kernels and of functions of one variable or two. */
import type { Point } from "../../blending/product-grid.js";
import { brief, KantorError } from "../../core/errors.js";
import type { PanelOptions } from "../../display/plot/options.js";
import type { Axis } from "./axis.js";

/** Each value of a solution costs an integral, so curves and surfaces have fixed, modest numbers of samples. */
const CURVE_SAMPLES = 301;
const SURFACE_SAMPLES = 33;

/** f, with a gap wherever it has no finite value. */
function drawable(f: (point: Point) => number): (...point: number[]) => number {
  return (...point) => {
    try {
      return f(point);
    } catch (error) {
      if (error instanceof KantorError) return NaN;
      throw error;
    }
  };
}

/** The graphs of functions of one variable. */
export function curves(
  axis: Axis,
  title: string,
  functions: readonly { f: (s: Point) => number; label?: string; color?: number; dash?: boolean }[],
): PanelOptions {
  const x = axis.samples(CURVE_SAMPLES);
  return { x: "s", y: title, lines: functions.map((line) => ({ ...line, x, f: drawable(line.f) })) };
}

/** A function of two variables as colours. */
export function surface(axes: readonly Axis[], label: string, f: (point: Point) => number): PanelOptions {
  const [x, y] = axes.map((axis) => axis.samples(SURFACE_SAMPLES));
  return { x: "s", y: "t", heatmap: { x, y, f: drawable(f), label } };
}

/** A kernel as colours. In two variables it is the section through the middle of the domain. */
export function kernelFigure(
  axes: readonly Axis[],
  name: string,
  kernel: (s: Point, t: Point) => number,
): PanelOptions {
  if (axes.length === 1) {
    const domain = axes[0].window();
    const heatmap = { f: drawable(([s, t]) => kernel([s], [t])), label: `${name}(s, t)` };
    return { x: { title: "s", domain }, y: { title: "t", domain }, heatmap, aspect: "equal" };
  }
  const middle = axes.map(({ map, box }) => map.toPoint((box[0] + box[1]) / 2));
  return {
    title: `${name} at (s, t) = (${middle.map((x) => brief(x, 3)).join(", ")})`,
    x: { title: "s₂", domain: axes[0].window() },
    y: { title: "t₂", domain: axes[1].window() },
    heatmap: { f: drawable((point) => kernel(middle, point)), label: name },
  };
}
