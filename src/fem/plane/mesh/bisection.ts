/** Refinement of triangles that keeps the mesh conforming. */
import { between, type Point } from "./point.js";
import { ascending, edgeKey, SIDES, Topology } from "./topology.js";

/** A finer mesh, and for each of its cells the one that it was cut from. Nodes keep their numbers. */
export interface Refinement {
  readonly topology: Topology;
  readonly parents: number[];
}

/**
 * Halves the given edges, and as many more as conformity needs. A triangle is always cut through its longest edge first,
 * which keeps its angles away from zero (Rivara, "Algorithms for refining triangular grids suitable for adaptive and
 * multigrid techniques").
 */
export function bisect(mesh: Topology, edges: Iterable<number>): Refinement {
  const longestSide = (cell: number): number => {
    const lengths = mesh.cellEdges[cell].map((edge) => mesh.length(edge));
    return lengths.indexOf(Math.max(...lengths));
  };
  // A set visits what is added to it on the way.
  const marked = new Set(edges);
  for (const edge of marked) {
    for (const cell of mesh.edges[edge].cells) marked.add(mesh.cellEdges[cell][longestSide(cell)]);
  }

  const nodes = [...mesh.nodes];
  const names = new Map(mesh.names);
  const middles = new Map<number, number>();
  for (const edge of marked) {
    const { from, to } = mesh.edges[edge];
    const middle = nodes.push(between(nodes[from], nodes[to])) - 1;
    middles.set(edge, middle);
    const inherited = names.get(edgeKey(from, to));
    if (inherited) names.set(edgeKey(from, middle), inherited).set(edgeKey(middle, to), inherited);
  }

  const cells: (readonly number[])[] = [];
  const parents: number[] = [];
  mesh.cells.forEach((corners, cell) => {
    const cuts = mesh.cellEdges[cell].map((edge) => middles.get(edge));
    const apex = cuts.some((cut) => cut !== undefined) ? longestSide(cell) : 0;
    const middle = cuts[apex];
    if (middle === undefined) cells.push(corners);
    else {
      for (const end of SIDES[3][apex]) {
        const second = cuts[3 - apex - end];
        const bases =
          second === undefined
            ? [[apex, end].map((k) => corners[k])]
            : [apex, end].map((k) => [corners[k], second]);
        for (const base of bases) cells.push(ascending([...base, middle]));
      }
    }
    while (parents.length < cells.length) parents.push(cell);
  });
  return { topology: new Topology(nodes, cells, names), parents };
}

/** Cuts every triangle into parts² similar ones. */
export function subdivide(mesh: Topology, parts: number): Topology {
  const nodes: Point[] = [...mesh.nodes];
  const names = new Map<number, readonly string[]>();
  const chains = mesh.edges.map(({ from, to }) => {
    const chain = [from];
    for (let k = 1; k < parts; k++) chain.push(nodes.push(between(nodes[from], nodes[to], k / parts)) - 1);
    chain.push(to);
    const inherited = mesh.names.get(edgeKey(from, to));
    if (inherited) chain.slice(1).forEach((node, k) => names.set(edgeKey(chain[k], node), inherited));
    return chain;
  });

  const cells: number[][] = [];
  mesh.maps.forEach((map, cell) => {
    const [slanted, left, bottom] = mesh.cellEdges[cell].map((edge) => chains[edge]);
    const nodeAt = (i: number, j: number): number => {
      if (j === 0) return bottom[i];
      if (i === 0) return left[j];
      if (i + j === parts) return slanted[j];
      return nodes.push([map.x(i / parts, j / parts), map.y(i / parts, j / parts)]) - 1;
    };
    const rows = bottom.map((_, j) => Array.from({ length: parts + 1 - j }, (_, i) => nodeAt(i, j)));
    for (let j = 0; j < parts; j++) {
      for (let i = 0; i + j < parts; i++) {
        cells.push(ascending([rows[j][i], rows[j][i + 1], rows[j + 1][i]]));
        if (i > 0) cells.push(ascending([rows[j][i], rows[j + 1][i], rows[j + 1][i - 1]]));
      }
    }
  });
  return new Topology(nodes, cells, names);
}

/** Cuts every rectangle in two. A rising diagonal runs from the lower left corner to the upper right. */
export function halveRectangles(mesh: Topology, isRising = true): Topology {
  if (mesh.corners === 3) return mesh;
  const cells = mesh.cells.flatMap(([a, b, c, d]) =>
    isRising
      ? [
          [a, b, d],
          [a, c, d],
        ]
      : [
          [a, b, c],
          [b, c, d],
        ],
  );
  return new Topology(mesh.nodes, cells, mesh.names);
}
