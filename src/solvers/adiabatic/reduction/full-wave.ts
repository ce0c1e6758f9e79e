import { Complex } from "../../../core/complex.js";
import { KantorError } from "../../../core/errors.js";
import { type MimeBundle, RICH_DISPLAY } from "../../../core/host.js";
import { checkFinite, checkFunction } from "../../../core/options.js";
import { type Plot, plot } from "../../../display/plot/plot.js";
import { progress } from "../../../display/progress.js";
import { linspace } from "../../../numerics/range.js";
import type { Reduction } from "./reduction.js";

/** A solution of the slow equation: its components at r. */
export type SlowWave<Entry> = ((r: number) => Entry | Entry[]) & {
  readonly range: readonly [number, number];
};

type FastValue<Wave> = Wave extends (...point: never[]) => infer Value ? Value : never;

/**
 * Ψ(r, z) = Σ χ_j(r) ψ_j(z; r). It is complex if χ is, and a list if the fast problem has several channels. Each new r
 * solves the fast problem, so vary z in the inner loop. It plots itself.
 */
export interface FullWave<Wave, Entry = number> {
  (r: number, ...point: number[]): FastValue<Wave> extends number ? Entry : Entry[];
  /** A map over r and z: of Ψ if it is one real number, else of |Ψ|. */
  plot(): Plot;
}

type FastWave = ((...point: number[]) => number | number[]) & { readonly range?: readonly [number, number] };

const PLOT_COLUMNS = 60;
const PLOT_ROWS = 81;

/** The full function of a slow solution. */
export function fullWave<Wave, Entry>(
  reduction: Reduction<Wave>,
  slow: SlowWave<Entry>,
): FullWave<Wave, Entry> {
  checkFunction("the slow function", slow, "states.functions[0]");
  const fastAt = (r: number): FastWave[] => reduction.functionsAt(checkFinite("r", r)) as FastWave[];
  const combined = (
    amplitudes: (number | Complex)[],
    waves: FastWave[],
    point: number[],
  ): (number | Complex)[] => {
    const parts = amplitudes.map((_, j) => [waves[j](...point)].flat());
    return parts[0].map((_, i) => {
      const sum = amplitudes.reduce<Complex>(
        (total, amplitude, j) => total.add(new Complex(parts[j][i]).mul(amplitude)),
        new Complex(0),
      );
      return typeof amplitudes[0] === "number" ? sum.re : sum;
    });
  };
  const amplitudesAt = (r: number): (number | Complex)[] => [slow(r)].flat() as (number | Complex)[];
  const evaluate = (r: number, ...point: number[]): unknown => {
    const values = combined(amplitudesAt(r), fastAt(r), point);
    return values.length === 1 ? values[0] : values;
  };

  const draw = (): Plot => {
    // The fast problem may be degenerate at an end, so the columns stand half a step inside.
    const inset = (slow.range[1] - slow.range[0]) / (2 * PLOT_COLUMNS);
    const x = linspace(slow.range[0] + inset, slow.range[1] - inset, PLOT_COLUMNS);
    const columns = Array.from(progress(x, "wave function"), (r) => ({
      amplitudes: amplitudesAt(r),
      waves: fastAt(r),
    }));
    const ranges = columns.map(({ waves }) => waves[0].range);
    if (!ranges.every((range) => range !== undefined)) {
      throw new KantorError(
        "only a function of two coordinates can be drawn; plot a section, such as (x, y) => full(1, x, y)",
      );
    }
    const y = linspace(
      Math.min(...ranges.map(([from]) => from)),
      Math.max(...ranges.map(([, to]) => to)),
      PLOT_ROWS,
    );
    let label = "Ψ";
    const shown = (z: number, { amplitudes, waves }: (typeof columns)[number]): number => {
      const values = combined(amplitudes, waves, [z]);
      if (values.length === 1 && typeof values[0] === "number") return values[0];
      label = "|Ψ|";
      return Math.hypot(...values.map((value) => (typeof value === "number" ? value : value.abs())));
    };
    const values = y.map((z) => columns.map((column) => shown(z, column)));
    return plot({
      x: "slow coordinate r",
      y: "fast coordinate z",
      heatmap: { x, y, values, label },
    });
  };
  return Object.assign(evaluate, {
    plot: draw,
    [RICH_DISPLAY]: (): MimeBundle | Promise<MimeBundle> => draw()[RICH_DISPLAY](),
    [Symbol.for("nodejs.util.inspect.custom")]: () => "[wave function of the slow and the fast coordinates]",
  }) as FullWave<Wave, Entry>;
}
