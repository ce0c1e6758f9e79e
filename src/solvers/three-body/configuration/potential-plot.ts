import { plot, type Plot } from "../../../display/plot/plot.js";
import { linspace } from "../../../numerics/range.js";
import type { Forces } from "./forces.js";

/** The figure reaches to this many sizes of the longest force. */
const SIZES_SHOWN = 6;

const PAIR_NAMES = ["particles 1, 2", "particles 2, 0", "particles 0, 1"];

/** The different potentials of a system, if it has any. */
export function plotPotentials({ pairs, particles }: Forces, hbar2: number): Plot | undefined {
  const curves = particles.independent
    .filter((i) => pairs[i].size < Infinity)
    .map((i) => {
      const scale = particles.pairScales[i];
      const f = (r: number): number => hbar2 * pairs[i].at(r * scale, Number.MAX_SAFE_INTEGER);
      return { label: PAIR_NAMES[i], f, size: pairs[i].size / scale };
    });
  if (curves.length === 0) return undefined;
  const end = SIZES_SHOWN * Math.max(...curves.map(({ size }) => size));
  // A core or a 1/r would flatten the wells, so the range of V comes from beyond the size of each force.
  const height =
    1.5 *
    Math.max(...curves.flatMap(({ f, size }) => linspace(1.01 * size, end, 60).map((r) => Math.abs(f(r)))));
  return plot({
    x: { title: "r", domain: [end / 1000, end] },
    y: height > 0 ? { title: "V(r)", domain: [-height, height] } : "V(r)",
    lines: curves.map(({ label, f }) => (curves.length > 1 ? { label, f } : { f })),
  });
}
