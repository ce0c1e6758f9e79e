import { type Plot, plot } from "../../display/plot/plot.js";
import { range } from "../../numerics/range.js";
import type { Stack } from "./layers.js";

const MOST_CHANNELS = 6;

/** The lowest eigenvalues of V as steps, with levels across them. */
export function stackPlot({ channels, edges, layers, ends }: Stack, levels: readonly number[] = []): Plot {
  const margin = (ends[1].position - ends[0].position) / 3 || 1;
  const drawn = edges.map((edge) =>
    Math.min(Math.max(edge, ends[0].position - margin), ends[1].position + margin),
  );
  const lines = range(Math.min(channels, MOST_CHANNELS)).map((j) => ({
    ...(channels > 1 ? { label: `channel ${j}` } : {}),
    x: layers.flatMap((_, i) => [drawn[i], drawn[i + 1]]),
    y: layers.flatMap(({ thresholds }) => [thresholds[j].re, thresholds[j].re]),
  }));
  return plot({
    x: "x",
    y: channels > 1 ? "eigenvalues of V" : "V(x)",
    lines,
    rules: levels.map((y) => ({ y })),
  });
}
