import { counted, KantorError } from "../../../core/errors.js";
import { checkMemory } from "../../../core/memory.js";
import { checkChoice, checkInteger } from "../../../core/options.js";
import type { PanelOptions } from "../../../display/plot/options.js";
import { type Plot, plot } from "../../../display/plot/plot.js";
import { Result } from "../../../display/result.js";
import { type Table, table } from "../../../display/table.js";
import { halveRectangles, subdivide } from "./bisection.js";
import type { Point } from "./point.js";
import type { Topology } from "./topology.js";
import type { Outline } from "./triangulation.js";

/** What a cell takes in memory with its edges and its map, in floating-point numbers. */
export const CELL_FOOTPRINT = 150;

/** What a mesh knows of its origin. */
export interface MeshDetails {
  /** The polygon that it was made for, which can be meshed again around given points and lines. */
  readonly outline?: Outline;
  /** The number of edges of that polygon. They have the names "0", "1", … */
  readonly sides?: number;
  readonly warnings?: readonly string[];
}

/**
 * A region of the plane, cut into triangles or rectangles, with named pieces of boundary. It serves as the `domain` or
 * as the `mesh` of `elliptic`. Make one with `polygon`, `rectangle`, `rectangles`, `triangles` or `readGmsh`.
 */
export class PlaneMesh extends Result {
  readonly warnings: readonly string[];

  constructor(
    /** @internal */ readonly topology: Topology,
    /** @internal */ readonly details: MeshDetails = {},
  ) {
    super();
    this.warnings = details.warnings ?? [];
    Object.freeze(this);
  }

  /** The points [x, y]. */
  get nodes(): [number, number][] {
    return this.topology.nodes.map(([x, y]) => [x, y]);
  }

  /** The nodes of each cell, ascending. */
  get cells(): number[][] {
    return this.topology.cells.map((corners) => [...corners]);
  }

  /** The names of the pieces of the boundary. */
  get groups(): string[] {
    const names = new Set(this.topology.boundary.flatMap((edge) => edge.names));
    return [...names].sort(new Intl.Collator("en", { numeric: true }).compare);
  }

  /** That of all cells together. */
  get area(): number {
    return this.topology.cells.reduce((sum, _, cell) => sum + this.topology.area(cell), 0);
  }

  /** The mesh with every triangle cut into parts² similar ones. */
  refined(parts = 2): PlaneMesh {
    checkInteger("the number of parts in refined", parts);
    if (this.topology.corners !== 3) {
      throw new KantorError(
        "refined cuts triangles; give rectangles finer grids, or call triangulated() first",
      );
    }
    const count = this.topology.cells.length * parts ** 2;
    checkMemory(`a mesh of ${count} cells`, CELL_FOOTPRINT * count, "use fewer parts");
    return this.derived(subdivide(this.topology, parts));
  }

  /** The mesh with every rectangle cut in two, by default from its lower left corner to its upper right. */
  triangulated(diagonal: "rising" | "falling" = "rising"): PlaneMesh {
    const isRising = checkChoice("diagonal", diagonal, ["rising", "falling"]) === "rising";
    return this.derived(halveRectangles(this.topology, isRising));
  }

  /** The same mesh with one more warning, which the results on it repeat. @internal */
  withWarning(warning: string): PlaneMesh {
    return new PlaneMesh(this.topology, { ...this.details, warnings: [...this.warnings, warning] });
  }

  /** Such as "54 triangles". @internal */
  get summary(): string {
    const { cells, corners } = this.topology;
    return counted(cells.length, corners === 3 ? "triangle" : "rectangle");
  }

  table(): Table {
    const { nodes, boundary } = this.topology;
    const row = { nodes: nodes.length, "boundary edges": boundary.length, area: this.area };
    const notes = this.groups.length > 0 ? [`Boundary groups: ${listed(this.groups)}`] : [];
    return table([row], { caption: `A mesh of ${this.summary}`, notes });
  }

  plot(): Plot {
    return plot({ ...meshFrame(this.topology), polylines: meshLines(this.topology), title: this.summary });
  }

  private derived(topology: Topology): PlaneMesh {
    return new PlaneMesh(topology, { ...this.details, outline: undefined });
  }
}

const MOST_LISTED = 12;

/** Names for a message, with the middle of a long list left out. */
export function listed(names: readonly string[]): string {
  const half = MOST_LISTED / 2;
  return (names.length > MOST_LISTED ? [...names.slice(0, half), "…", ...names.slice(-half)] : names).join(
    ", ",
  );
}

/** Beyond this ratio of its sides, a region drawn to scale is too thin to read. */
const MOST_ELONGATION = 8;

/** Axes that hold a mesh. */
export function meshFrame(mesh: Topology): PanelOptions {
  const { x, y } = mesh.box();
  const ratio = (x[1] - x[0]) / (y[1] - y[0]);
  const aspect = Math.max(ratio, 1 / ratio) <= MOST_ELONGATION ? "equal" : "free";
  return { x: { title: "x", domain: x }, y: { title: "y", domain: y }, aspect };
}

/** Edges, by default all, joined into polylines, which are far smaller in a figure than single segments. */
export function meshLines(
  mesh: Topology,
  edges: readonly { from: number; to: number }[] = mesh.edges,
): Point[][] {
  const neighbours = mesh.nodes.map(() => new Set<number>());
  for (const { from, to } of edges) {
    neighbours[from].add(to);
    neighbours[to].add(from);
  }
  const lines: Point[][] = [];
  neighbours.forEach((unused, start) => {
    while (unused.size > 0) {
      const line = [mesh.nodes[start]];
      for (let node = start; neighbours[node].size > 0;) {
        const [next] = neighbours[node];
        neighbours[node].delete(next);
        neighbours[next].delete(node);
        line.push(mesh.nodes[next]);
        node = next;
      }
      lines.push(line);
    }
  });
  return lines;
}
