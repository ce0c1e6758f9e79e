/** The layers of a saved specification, which hold every number as it was given or sampled. */
import type { Field } from "./field.js";
import { CAP, type Frame, lineMark, pointMark } from "./marks.js";
import type { VegaLiteSpec } from "./options.js";
import type { Rule, Series } from "./series.js";

/** Vega-lite leaves a gap at null, and JSON has no other word for what is not finite. */
function finite(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

function errorBarLayers(color: string, { y }: Frame): VegaLiteSpec[] {
  // On a log axis a bar that reaches zero runs out of the frame.
  const low = y.options.log ? `max(datum.y - datum.error, ${y.range[0] / 10})` : "datum.y - datum.error";
  const transform = [
    { filter: "isValid(datum.y) && datum.error > 0" },
    { calculate: low, as: "low" },
    { calculate: "datum.y + datum.error", as: "high" },
  ];
  const cap = {
    type: "point",
    shape: "stroke",
    size: 4 * CAP * CAP,
    color,
    strokeWidth: 1,
    opacity: 1,
    clip: true,
  };
  return [
    {
      transform,
      mark: { type: "rule", color, clip: true },
      encoding: { y: { field: "low" }, y2: { field: "high" } },
    },
    ...["low", "high"].map((field) => ({ transform, mark: cap, encoding: { y: { field } } })),
  ];
}

function seriesLayer({ label, color, line, marker, x, y, errors }: Series, frame: Frame): VegaLiteSpec {
  const values = x.map((_, i) => ({ x: finite(x[i]), y: finite(y[i]), error: errors && finite(errors[i]) }));
  const logarithmic = (["x", "y"] as const).filter((side) => frame[side].options.log);
  // A clipped marker would be cut in half on the frame, so markers beyond it are filtered out instead.
  const isInside = (["x", "y"] as const).map((field) => ({ field, range: frame[field].range }));
  return {
    description: label,
    data: { values },
    transform: logarithmic.map((side) => ({
      calculate: `datum.${side} > 0 ? datum.${side} : null`,
      as: side,
    })),
    layer: [
      ...(line ? [{ mark: { ...lineMark(color, line), clip: true } }] : []),
      ...(errors ? errorBarLayers(color, frame) : []),
      ...(marker ? [{ transform: [{ filter: { and: isInside } }], mark: pointMark(color, marker) }] : []),
    ],
  };
}

/** A layer for each rule and each series. That of a series has its label as `description`. */
export function exactLayers(series: readonly Series[], rules: readonly Rule[], frame: Frame): VegaLiteSpec[] {
  const ruled = rules.map(({ axis, value, ...style }): Series => {
    return { ...style, x: [...frame.x.range], y: [...frame.y.range], [axis]: [value, value] };
  });
  return [...ruled, ...series].map((one) => seriesLayer(one, frame));
}

/** The grids of all panels as rows `{ x, y, value }`, named by their kind and their panel: "heatmap0". */
export function fieldDatasets(panels: readonly Readonly<Record<string, Field | undefined>>[]): VegaLiteSpec {
  const rowsOf = ({ x, y, values }: Field): object[] =>
    values.map((value, k) => ({ x: x[k % x.length], y: y[Math.floor(k / x.length)], value: finite(value) }));
  const named = panels.flatMap((fields, i) =>
    Object.entries(fields).flatMap(([kind, field]) => (field ? [[`${kind}${i}`, rowsOf(field)]] : [])),
  );
  return named.length === 0 ? {} : { datasets: Object.fromEntries(named) };
}
