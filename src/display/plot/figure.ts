/** A whole figure, of one panel or several, as a vega-lite specification. */
import { KantorError } from "../../core/errors.js";
import { checkInteger, checkOptions } from "../../core/options.js";
import { checkList, checkOptionalText } from "../checks.js";
import { fieldDatasets } from "./exact.js";
import {
  PANEL_OPTIONS,
  PLOT_OPTIONS,
  type PanelOptions,
  type PlotOptions,
  SPEC_KEYS,
  type VegaLiteSpec,
} from "./options.js";
import { type Drawing, drawPanel } from "./panel.js";
import { mergeOptions, panelOptions } from "./restyle.js";
import { CONFIG, PRINT_CONFIG } from "./style.js";

/** JupyterLab 4 draws vega-lite up to version 5, so specifications keep to that. */
const SCHEMA = "https://vega.github.io/schema/vega-lite/v5.json";

/** The pixels that a row of panels may take, and those that the axis of each takes beside its frame. */
const PAGE_WIDTH = 760;
const AXIS_WIDTH = 80;

/** A figure of panels, in rows of `columns`. */
function assemble(
  panels: readonly ReturnType<typeof drawPanel>[],
  columns: number,
  summary: readonly string[],
  arrange: (specs: VegaLiteSpec[]) => VegaLiteSpec,
): Drawing {
  const total = (side: 0 | 1, isCounted: (i: number) => boolean): number =>
    panels.reduce((sum, { size }, i) => sum + (isCounted(i) ? size[side] : 0), 0);
  return {
    summary,
    size: [total(0, (i) => i < columns), total(1, (i) => i % columns === 0)],
    spec: (view) => ({
      $schema: SCHEMA,
      background: "white",
      padding: 10,
      ...arrange(panels.map((panel) => panel.spec(view))),
      config: view.detail === undefined ? CONFIG : PRINT_CONFIG,
      ...(view.isExact && fieldDatasets(panels.map(({ fields }) => fields))),
    }),
  };
}

function drawPanels({ panels, columns: givenColumns, title, ...shared }: PlotOptions): Drawing {
  const list = checkList("panels", panels) as NonNullable<PlotOptions["panels"]>;
  if (list.length === 0) throw new KantorError("panels is empty; give at least one");
  const columns = Math.min(list.length, checkInteger("columns", givenColumns ?? 2));
  const width = Math.max(140, Math.min(480, Math.round(PAGE_WIDTH / columns) - AXIS_WIDTH));
  const defaults: PanelOptions = { width, height: Math.min(220, width), ...shared };
  const options = list.map((panel, i) => {
    checkOptions(`panels[${i}]`, panelOptions(panel), PANEL_OPTIONS);
    return mergeOptions(defaults, panelOptions(panel));
  });
  const drawings = options.map((panel) => drawPanel(panel, columns === 1 ? "right" : "bottom"));
  const heading =
    checkOptionalText("title", title) === undefined
      ? {}
      : { title: { text: title, anchor: "middle", frame: "bounds", fontSize: 14, offset: 12 } };
  const summary = drawings.map(
    ({ summary }, i) => `${options[i].title ?? `panel ${i + 1}`}: ${summary.join("; ")}`,
  );
  return assemble(drawings, columns, summary, (concat) => ({ ...heading, columns, spacing: 24, concat }));
}

/** Checks the options of a figure and samples its functions. */
export function drawFigure(options: PlotOptions): Drawing {
  checkOptions("plot", options, PLOT_OPTIONS);
  const { columns, panels, ...rest } = options;
  if (panels !== undefined) return drawPanels(options);
  const panel = drawPanel(rest);
  return assemble([panel], 1, panel.summary, ([spec]) => spec);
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
  return { spec: () => ({ background: "white", ...spec, $schema: SCHEMA }), summary: ["a vega-lite chart"] };
}
