import { type Plot, plot } from "../../display/plot/plot.js";
import { inUnitOf, variableName } from "../../display/variable-name.js";
import { Survey } from "../../fem/line/adaptive/survey.js";
import { SIDES } from "../../fem/line/equation.js";
import { linspace } from "../../numerics/range.js";
import type { LineModel } from "./model.js";
import { potentialLines } from "./potential-lines.js";

/** How many core lengths are drawn on each side of the core, where the domain is much longer. */
const MARGIN = 4;

/** A potential is drawn as far as it differs from its limit by this share of its height, unless that is very far. */
const VISIBLE = 0.05;
const MOST_LENGTHS = 100;

/** The outermost points at which the potential is visibly apart from the threshold of that side. */
function featureRange({ core, thresholds, witnesses }: Survey): number[] {
  const near = witnesses.filter(({ x }) => Math.abs(x - core.from) < MOST_LENGTHS * core.length);
  return SIDES.map((side) => {
    const departures = near.map(({ levels }) => Math.abs(levels[0] - thresholds[side]));
    // A wall or a pole would hide all else, so heights count only up to many times the energy of the core.
    const height = Math.min(
      MOST_LENGTHS * core.energy,
      departures.reduce((a, b) => Math.max(a, b), 0),
    );
    const visible = near.filter((_, i) => Number.isFinite(departures[i]) && departures[i] > VISIBLE * height);
    return visible.at(-side)?.x ?? core.from;
  });
}

function drawnRange({ equation }: LineModel): number[] {
  const survey = new Survey(equation);
  const { core } = survey;
  const { domain } = survey.equation;
  if (domain[1] - domain[0] < 50 * core.length) return [...domain];
  const [first, last] = featureRange(survey);
  const margin = (last - first) / 4;
  return [
    Math.max(domain[0], Math.min(core.from - MARGIN * core.length, first - margin)),
    Math.min(domain[1], Math.max(core.to + MARGIN * core.length, last + margin)),
  ];
}

/** The values to show of one curve: all of them, unless a wall or a pole at an end would flatten the rest. */
function shownValues(values: number[]): [number, number] {
  const sorted = values.toSorted((a, b) => a - b);
  const quantile = (part: number): number => sorted[Math.floor(part * (sorted.length - 1))];
  const ends = [values[0], values[values.length - 1]];
  const isPole = quantile(0) < quantile(0.05) - 10 * (quantile(1) - quantile(0.05));
  const bottom = isPole && ends.includes(quantile(0)) ? quantile(0.03) : quantile(0);
  // Above a well, as much again as its depth is shown; beside a bare wall, all but its highest part.
  const rim = Math.min(...ends);
  const peaks = values.filter((value, i) => value >= values[i - 1] && value >= values[i + 1]);
  const top = Math.max(rim > bottom ? 2 * rim - bottom : quantile(0.85), ...peaks);
  return [bottom, quantile(1) - bottom < 2 * (top - bottom) ? quantile(1) : top];
}

/** The potential where the problem happens. */
export function problemPlot(model: LineModel): Plot {
  const { potential } = model.equation.coefficients.sources;
  const range = drawnRange(model);
  const lines = potentialLines(model.equation.coefficients, range);
  const curves = lines.map(({ f }) =>
    linspace(range[0], range[1], 201)
      .map((x) => f?.(x) ?? NaN)
      .filter(Number.isFinite),
  );
  const shown = curves.flatMap(shownValues);
  const [bottom, top] = [Math.min(...shown), Math.max(...shown)];
  const padding = (top - bottom) / 20;
  const isCut = padding > 0 && curves.flat().some((value) => value < bottom || value > top);
  return plot({
    x: { title: variableName(potential), domain: range },
    y: {
      title: inUnitOf(potential, "potential"),
      domain: isCut ? [bottom - padding, top + padding] : undefined,
    },
    lines,
    rules: model.equation.deltas.map(({ at }) => ({ x: at, label: "δ" })),
    legend: lines.length > 1,
  });
}
