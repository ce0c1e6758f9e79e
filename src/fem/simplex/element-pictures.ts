/** Pictures of elements: where their conditions are, and what a basis function looks like. */
import { KantorError } from "../../core/errors.js";
import type { PanelOptions, PointOptions } from "../../display/plot/options.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import type { PlacedElement } from "./placed-element.js";
import { type Condition, pointOf } from "./scheme.js";

interface Titles {
  readonly title: string;
  readonly axes: readonly string[];
}

const SIZE = 300;

/** The frame leaves this part of the simplex free on each side, so that markers are whole. */
const MARGIN = 0.05;

/** Axes beyond the second are drawn obliquely, at this part of their length. */
const FORESHORTENING = 0.45;

function projected([x, y = 0, ...rest]: readonly number[]): number[] {
  const angle = (k: number): number => Math.PI + ((k + 0.8) * Math.PI) / (2 * rest.length + 2);
  return [Math.cos, Math.sin].map((f, axis) =>
    rest.reduce((sum, z, k) => sum + FORESHORTENING * z * f(angle(k)), [x, y][axis]),
  );
}

function frameOf({ vertices }: PlacedElement, { title, axes }: Titles): PanelOptions {
  const corners = vertices.map(projected);
  const [x, y] = axes.map((name, axis) => {
    const from = Math.min(...corners.map((corner) => corner[axis]));
    const to = Math.max(...corners.map((corner) => corner[axis]));
    const margin = MARGIN * (to - from || 1);
    return { title: name, domain: [from - margin, to + margin] };
  });
  const polylines = corners.flatMap((corner, k) => corners.slice(k + 1).map((other) => [corner, other]));
  return { title, x, y, polylines, aspect: "equal", width: SIZE, height: SIZE };
}

function markers(placed: PlacedElement, conditions: readonly Condition[]): PointOptions[] {
  const highest = Math.max(...conditions.map(({ derivative }) => derivative[0]));
  const series = new Map<string, { points: Map<string, number[]>; condition: Condition }>();
  for (const condition of conditions) {
    const label = {
      AP1: highest === 0 ? "value" : `derivatives to order ${highest}`,
      AP2: `normal derivative of order ${condition.order}`,
      AP3: "inner value",
    }[condition.kind];
    if (!series.has(label)) series.set(label, { points: new Map(), condition });
    series.get(label)?.points.set(String(condition.weights), projected(placed.physical(pointOf(condition))));
  }
  return [...series].map(([label, { points, condition }]) => {
    const [x, y] = [0, 1].map((axis) => [...points.values()].map((point) => point[axis]));
    const shape = ({ AP1: "circle", AP2: "triangle", AP3: "square" } as const)[condition.kind];
    return { label, x, y, shape, size: 6 + 2 * Math.max(1, condition.order), open: condition.order > 1 };
  });
}

/** The points of the conditions. */
export function conditionPlot(placed: PlacedElement, conditions: readonly Condition[], titles: Titles): Plot {
  return plot({ ...frameOf(placed, titles), points: markers(placed, conditions) });
}

/** One basis function of an interval or a triangle. */
export function functionPlot(
  placed: PlacedElement,
  conditions: readonly Condition[],
  index: number,
  titles: Titles,
): Plot {
  const { vertices, functions } = placed;
  if (vertices.length > 3) {
    throw new KantorError(
      "functions are drawn in one and two dimensions; leave the index out to see the nodes",
    );
  }
  if (vertices.length === 2) {
    return plot(
      functions[index],
      vertices.flat().sort((a, b) => a - b),
      { title: titles.title, x: titles.axes[0], y: "φ" },
    );
  }
  const f = (x: number, y: number): number => {
    const [z1, z2] = placed.local([x, y]);
    return Math.min(z1, z2, 1 - z1 - z2) < 0 ? NaN : functions[index](x, y);
  };
  const points = markers(placed, conditions).map((series) => ({
    ...series,
    label: undefined,
    color: "black",
    size: 5,
  }));
  return plot({
    ...frameOf(placed, titles),
    heatmap: { f, label: "φ", scale: "diverging" },
    contours: { color: "black" },
    points,
  });
}
