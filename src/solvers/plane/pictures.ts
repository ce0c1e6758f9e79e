/** Functions of the plane as panels of a figure. */
import type { PanelOptions } from "../../display/plot/options.js";
import { meshFrame, meshLines, PlaneMesh } from "../../fem/plane/mesh/mesh.js";
import { Topology } from "../../fem/plane/mesh/topology.js";
import { linspace } from "../../numerics/range.js";

/** How a field is drawn. */
export interface FieldStyle {
  /** The title of the colour bar. */
  readonly label?: string;
  /** Along each axis. */
  readonly samples?: number;
}

const SAMPLES = 121;

/** A function as colours, inside the outline of a mesh. It should be NaN outside. */
export function fieldPanel(
  mesh: Topology,
  f: (x: number, y: number) => number,
  { label, samples = SAMPLES }: FieldStyle,
): PanelOptions {
  const [x, y] = [mesh.box().x, mesh.box().y].map(([from, to]) => linspace(from, to, samples));
  return { ...meshFrame(mesh), heatmap: { f, x, y, label }, polylines: meshLines(mesh, mesh.boundary) };
}

/** A figure with more edges than this is large, and shows only grey. */
const MOST_DRAWN_EDGES = 6000;

/** The cells of a mesh, or only its outline if they are too many to tell apart. */
export function meshPanel(mesh: Topology): PanelOptions {
  const edges = mesh.edges.length <= MOST_DRAWN_EDGES ? mesh.edges : mesh.boundary;
  return {
    ...meshFrame(mesh),
    polylines: meshLines(mesh, edges),
    title: `mesh of ${mesh.cells.length} cells`,
  };
}

/** A solver's mesh for the user, without the names that carry its boundary conditions. */
export function bareMesh({ nodes, cells }: Topology): PlaneMesh {
  return new PlaneMesh(new Topology(nodes, cells, new Map()));
}
