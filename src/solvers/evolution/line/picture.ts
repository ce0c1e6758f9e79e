import { type Plot, plot } from "../../../display/plot/plot.js";
import { variableName } from "../../../display/variable-name.js";
import type { Coefficients } from "../../../fem/line/coefficients.js";
import type { Frame } from "../../../magnus/march.js";
import { linspace } from "../../../numerics/range.js";
import { densitiesOf, Interpolation, weightAt } from "./interpolation.js";
import { conjugateDot, type Packet } from "./packet-space.js";

const ROWS = 200;

/** The map leaves out where the density never reaches this part of its largest value. */
const VISIBLE = 1e-4;

/** ⟨x⟩ and the standard deviation of x, for the state normalised. */
export function momentsOf({ home, vector }: Packet): { mean: number; spread: number } {
  const { sites, weights, space } = home;
  const masses = densitiesOf(home.atSites.apply(vector), space.channels).map(
    (density, i) => density * weights[i],
  );
  const total = masses.reduce((sum, mass) => sum + mass);
  const mean = masses.reduce((sum, mass, i) => sum + mass * sites[i], 0) / total;
  return {
    mean,
    spread: Math.sqrt(masses.reduce((sum, mass, i) => sum + mass * (sites[i] - mean) ** 2, 0) / total),
  };
}

function visibleStretch(coefficients: Coefficients, packets: readonly Packet[]): number[] {
  const { sites, atSites, space } = packets[0].home;
  const peaks = packets
    .map(({ vector }) => densitiesOf(atSites.apply(vector), space.channels))
    .reduce((most, densities) => most.map((density, i) => Math.max(density, densities[i])))
    .map((density, i) => density * weightAt(coefficients, sites[i]));
  const least = VISIBLE * peaks.reduce((most, peak) => Math.max(most, peak));
  const visible = sites.filter((_, i) => peaks[i] >= least).sort();
  return visible.length > 1
    ? [visible[0], visible[visible.length - 1]]
    : [space.mesh.nodes[0], space.mesh.nodes[space.cellCount]];
}

/** The density w|y|² over t and x with ⟨x⟩ drawn on it, and beside it the norm and the survival probability. */
export function evolutionPlot(coefficients: Coefficients, frames: readonly Frame<Packet>[]): Plot {
  const { home } = frames[frames.length - 1].state;
  const packets = home.adopt(frames.map(({ state }) => state));
  const times = frames.map(({ time }) => time);
  const [from, to] = visibleStretch(coefficients, packets);
  const positions = linspace(from, to, ROWS);
  const interpolation = new Interpolation(home.space, positions);
  const start = home.weigh(packets[0].vector);
  const scale = conjugateDot(start, packets[0].vector).re;
  const columns = packets.map(({ vector }) => densitiesOf(interpolation.apply(vector), home.space.channels));
  const values = positions.map((x, row) => {
    const weight = weightAt(coefficients, x) / scale;
    return columns.map((densities) => weight * densities[row]);
  });
  const survival = packets.map(({ vector }) => (conjugateDot(start, vector).abs() / scale) ** 2);
  const name = variableName(coefficients.sources.potential);
  return plot({
    x: { title: "t", domain: [times[0], times[times.length - 1]] },
    panels: [
      {
        y: { title: name, domain: [from, to] },
        heatmap: { x: times, y: positions, values, label: "density" },
        lines: [
          { label: `⟨${name}⟩`, x: times, y: packets.map((packet) => momentsOf(packet).mean), color: 1 },
        ],
      },
      {
        y: "probability",
        lines: [
          {
            label: "total",
            x: times,
            y: packets.map(({ vector }) => home.norm(vector) ** 2 / scale),
            color: 0,
          },
          { label: "in the initial state", x: times, y: survival, color: 2 },
        ],
      },
    ],
  });
}
