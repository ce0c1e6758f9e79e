import type { LineOptions } from "../../../display/plot/options.js";
import { type Plot, plot } from "../../../display/plot/plot.js";
import { inUnitOf, variableName } from "../../../display/variable-name.js";
import type { Coefficients } from "../../../fem/line/coefficients.js";
import { linspace } from "../../../numerics/range.js";
import { potentialLines } from "../potential-lines.js";
import { conventionalSign, realWaveFunction, visibleRange } from "../wave-function.js";
import type { BoundSolution } from "./solve.js";

const MOST_LEVELS = 20;
/** More levels than the palette has colours are drawn alike, without a legend. */
const MOST_NAMED_LEVELS = 8;
const MOST_PANELS = 4;
const MOST_COMPONENTS = 6;

/** One channel: each function drawn about its level, in the potential. Several: a panel of components for each state. */
export function boundStatePlot(solution: BoundSolution, coefficients: Coefficients): Plot {
  const { discretisation, domain, threshold } = solution;
  const states = solution.states.slice(0, coefficients.channels === 1 ? MOST_LEVELS : MOST_PANELS);
  const [from, to] = visibleRange(
    discretisation,
    states.map(({ vector }) => vector),
  );
  const x = { title: variableName(coefficients.sources.potential), domain: [from, to] };
  const waves = states.map(({ vector }) => {
    const sign = conventionalSign(discretisation, vector);
    return realWaveFunction<number[]>({
      discretisation,
      domain,
      vector: vector.map((entry) => sign * entry),
    });
  });
  if (coefficients.channels > 1) {
    const panels = states.map(({ index }, i) => ({
      title: `state ${index}`,
      lines: Array.from({ length: Math.min(coefficients.channels, MOST_COMPONENTS) }, (_, channel) => ({
        label: `channel ${channel}`,
        f: waves[i].component(channel),
      })),
    }));
    return panels.length === 1
      ? plot({ x, y: "wave function", ...panels[0] })
      : plot({ x, y: "wave function", panels });
  }

  const lowest = states[0].energy;
  const highest = states[states.length - 1].energy;
  const spread = Math.max(
    highest - lowest,
    Math.min(states[0].magnitude, states[0].confinement, threshold - lowest) / 2,
  );
  const height = (0.45 * spread) / Math.max(1, states.length - 1);
  const grid = linspace(from, to, 400);
  const isNamed = states.length <= MOST_NAMED_LEVELS;
  const lines: LineOptions[] = states.map(({ index, energy }, i) => {
    const wave = waves[i].component(0);
    const largest = Math.max(...grid.map((position) => Math.abs(wave(position))).filter(Number.isFinite));
    return {
      label: isNamed ? `state ${index}` : undefined,
      f: (position: number) => energy + (height * wave(position)) / largest,
      color: isNamed ? i : 0,
    };
  });
  const inner = [Math.max(from, discretisation.system.samples.points[0]), to];
  const [potential] = potentialLines(coefficients, inner);
  const floor = Math.min(
    lowest - height,
    ...grid.map((position) => potential.f?.(position) ?? NaN).filter(Number.isFinite),
  );
  const top = Math.max(highest + 2.5 * height, threshold < highest + spread ? threshold + height : -Infinity);
  const y = {
    title: inUnitOf(coefficients.sources.potential, "energy"),
    domain: [Math.max(floor, lowest - spread) - 0.2 * height, top],
  };
  return plot({ x, y, lines: [{ ...potential, color: "#888888", width: 2.2 }, ...lines] });
}
