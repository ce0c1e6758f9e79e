/** A whole figure, of one panel or several, as a vega-lite specification. */
import { KantorError } from "../../core/errors.js";
import { checkInteger, checkOptions } from "../../core/options.js";
import { checkList, checkOptionalText } from "../checks.js";
import {
  mergeOptions,
  PANEL_OPTIONS,
  PLOT_OPTIONS,
  type PanelOptions,
  type PlotOptions,
  SPEC_KEYS,
  type VegaLiteSpec,
} from "./options.js";
import { type Drawing, drawPanel } from "./panel.js";
import { CONFIG } from "./style.js";

/** JupyterLab 4 draws vega-lite up to version 5, so specifications keep to that. */
const SCHEMA = "https://vega.github.io/schema/vega-lite/v5.json";

/** The pixels that a row of panels may take, and those that the axis of each takes beside its frame. */
const PAGE_WIDTH = 760;
const AXIS_WIDTH = 80;

function finish(spec: VegaLiteSpec): VegaLiteSpec {
  return { $schema: SCHEMA, background: "white", padding: 10, ...spec, config: CONFIG };
}

function drawPanels({ panels, columns: givenColumns, title, ...shared }: PlotOptions): Drawing {
  const list = checkList("panels", panels) as NonNullable<PlotOptions["panels"]>;
  if (list.length === 0) throw new KantorError("panels is empty; give at least one");
  const columns = Math.min(list.length, checkInteger("columns", givenColumns ?? 2));
  const width = Math.max(140, Math.min(480, Math.round(PAGE_WIDTH / columns) - AXIS_WIDTH));
  const defaults: PanelOptions = {
    width,
    height: Math.min(220, width),
    legend: columns === 1 ? "right" : "bottom",
  };
  const drawings = list.map((panel, i) => {
    const options = typeof panel === "object" && panel !== null && "options" in panel ? panel.options : panel;
    checkOptions(`panels[${i}]`, options, PANEL_OPTIONS);
    return drawPanel(mergeOptions({ ...defaults, ...shared }, options));
  });
  const heading =
    checkOptionalText("title", title) === undefined
      ? {}
      : { title: { text: title, anchor: "middle", frame: "bounds", fontSize: 14, offset: 12 } };
  return {
    spec: { ...heading, columns, spacing: 24, concat: drawings.map(({ spec }) => spec) },
    summary: drawings.map(
      ({ spec, summary }, i) => `${String(spec.title ?? `panel ${i + 1}`)}: ${summary.join("; ")}`,
    ),
  };
}

/** Checks the options of a figure, samples its functions and draws it. */
export function drawFigure(options: PlotOptions): Drawing {
  checkOptions("plot", options, PLOT_OPTIONS);
  const { columns, panels, ...panel } = options;
  const { spec, summary } = panels === undefined ? drawPanel(panel) : drawPanels(options);
  return { spec: finish(spec), summary };
}

/** Whether the argument of `plot` is a vega-lite specification rather than options. */
export function isVegaLite(value: unknown): value is VegaLiteSpec {
  return (
    typeof value === "object" &&
    value !== null &&
    !Array.isArray(value) &&
    SPEC_KEYS.some((key) => key in value)
  );
}

/** A user's own specification, on white and labelled as version 5. */
export function adoptSpec(spec: VegaLiteSpec): Drawing {
  return { spec: { background: "white", ...spec, $schema: SCHEMA }, summary: ["a vega-lite chart"] };
}
