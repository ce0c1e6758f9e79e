import { type Plot, plot } from "../../display/plot/plot.js";
import { Survey } from "../../fem/line/adaptive/survey.js";
import { SIDES } from "../../fem/line/equation.js";
import { linspace } from "../../numerics/range.js";
import type { LineModel } from "./model.js";
import { potentialLines } from "./potential-lines.js";

/** How many core lengths are drawn on each side of the core, where the domain is much longer. */
const MARGIN = 4;

function drawnRange({ equation }: LineModel): number[] {
  const { core, equation: surveyed } = new Survey(equation);
  const { domain } = surveyed;
  if (domain[1] - domain[0] < 50 * core.length) return [...domain];
  return [
    Math.max(domain[0], core.from - MARGIN * core.length),
    Math.min(domain[1], core.to + MARGIN * core.length),
  ];
}

/** The potential where the problem happens, with walls and poles cut off. */
export function problemPlot(model: LineModel): Plot {
  const range = drawnRange(model);
  const lines = potentialLines(model.equation.coefficients, range);
  const values = lines
    .flatMap(({ f }) => linspace(range[0], range[1], 101).map((x) => f?.(x) ?? NaN))
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const [low, high] = [0.1, 0.85].map((quantile) => values[Math.floor(quantile * values.length)]);
  const extremes = [values[0], values[values.length - 1]];
  // A wall or a pole stands far outside the bulk of the values; a lone well or barrier on a flat background is kept whole.
  const reach = Math.max(high - low, Math.min(low - extremes[0], extremes[1] - high));
  const limits = SIDES.map((side) =>
    Math.abs(extremes[side] - [low, high][side]) > 200 * reach &&
    high > low &&
    isPole(lines, range, extremes[side])
      ? [low - 4 * reach, high + 2 * reach][side]
      : extremes[side],
  );
  const padding = (limits[1] - limits[0]) / 20;
  const isCut = limits.some((limit, side) => limit !== extremes[side]);
  const rules = model.equation.deltas.map(({ at }) => ({ x: at, label: "δ" }));
  return plot({
    x: { title: "x", domain: range },
    y: { title: "V(x)", domain: isCut ? [limits[0] - padding, limits[1] + padding] : undefined },
    lines,
    rules,
    legend: lines.length > 1,
  });
}

/** Whether an extreme value is taken at an end of the range. */
function isPole(lines: ReturnType<typeof potentialLines>, range: number[], extreme: number): boolean {
  return lines.some(({ f }) => range.some((x) => f?.(x) === extreme));
}
