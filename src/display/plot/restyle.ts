/** How changes are laid over the options of a plot. */
import {
  axisOptions,
  type LineOptions,
  PANEL_OPTIONS,
  type PanelOptions,
  type PlotOptions,
  type PointOptions,
} from "./options.js";

/** Changes to a panel. A line or a set of points without data restyles the one in its place. */
export interface PanelChanges extends Omit<PanelOptions, "points"> {
  /** Changes to each set of points, in order. */
  readonly points?: readonly Partial<PointOptions>[];
}

/** Changes to a figure. A panel without data restyles the one in its place. */
export interface PlotChanges extends PanelChanges, Pick<PlotOptions, "columns"> {
  /** Changes to each panel, in order. */
  readonly panels?: readonly (PanelChanges | { readonly options: PlotOptions })[];
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** The options of a panel that may be given as a plot. */
export function panelOptions<Options>(
  panel: Options | { readonly options: PlotOptions },
): Options | PlotOptions {
  return isObject(panel) && "options" in panel ? panel.options : panel;
}

/** `changes` laid over `base`. An axis keeps what the change does not mention. */
export function mergeOptions(base: PlotOptions, changes: PlotOptions): PlotOptions {
  const merged = { ...base, ...changes };
  for (const name of ["x", "y"] as const) {
    if (base[name] === undefined || changes[name] === undefined || Array.isArray(changes[name])) continue;
    merged[name] = { ...axisOptions(base[name]), ...axisOptions(changes[name]) };
  }
  return merged;
}

/** Whether the options of a series or a field say only how it looks. */
function isStyle(mark: unknown): mark is object {
  const { f, y, values } = (mark ?? {}) as LineOptions & { values?: unknown };
  return isObject(mark) && f === undefined && y === undefined && values === undefined;
}

function isPanelStyle(panel: unknown): boolean {
  if (!isObject(panel) || "options" in panel) return false;
  const { lines = [], points = [], heatmap = {}, contours = {}, polylines } = panel as PanelChanges;
  return polylines === undefined && [lines, points, heatmap, contours || {}].flat().every(isStyle);
}

/** Whether a list is one of changes to the first entries of `base`, rather than a list in its place. */
function restyles(list: unknown, base: readonly unknown[], test: (entry: unknown) => boolean): boolean {
  return Array.isArray(list) && list.length > 0 && list.length <= base.length && list.every(test);
}

function restylePanel(base: PlotOptions, changes: PlotChanges): PlotOptions {
  const merged: Record<string, unknown> = { ...mergeOptions(base, changes as PlotOptions) };
  for (const name of ["lines", "points"] as const) {
    const series = base[name] ?? [];
    if (!restyles(changes[name], series, isStyle)) continue;
    merged[name] = series.map((one, i) => ({ ...one, ...changes[name]?.[i] }));
  }
  for (const name of ["heatmap", "contours"] as const) {
    const [field, change] = [base[name], changes[name]];
    if (isObject(field) && isStyle(change)) merged[name] = { ...field, ...change };
  }
  return merged;
}

/** The options of a figure after `changes`, which reach into its panels, whose own options would hide them. */
export function restyle(base: PlotOptions, changes: PlotChanges): PlotOptions {
  if (base.panels === undefined) return restylePanel(base, changes);
  const isRestyled = restyles(changes.panels, base.panels, isPanelStyle);
  if (changes.panels !== undefined && !isRestyled) return restylePanel(base, changes);
  const shared = Object.entries(changes).filter(([name]) => name !== "title" && PANEL_OPTIONS.includes(name));
  const panels = base.panels.map((panel, i) => {
    const own = panelOptions(panel);
    const hidden = Object.fromEntries(shared.filter(([name]) => name in own));
    return restylePanel(restylePanel(own, hidden), (changes.panels?.[i] ?? {}) as PanelChanges);
  });
  return { ...restylePanel(base, changes), panels };
}
