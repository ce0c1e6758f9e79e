import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bisect } from "../../../src/fem/plane/mesh/bisection.js";
import { PlaneMesh } from "../../../src/fem/plane/mesh/mesh.js";
import { cross, separation } from "../../../src/fem/plane/mesh/point.js";
import { polygon, rectangle } from "../../../src/fem/plane/mesh/polygon.js";
import { rectangles, triangles } from "../../../src/fem/plane/mesh/triangles.js";
import { expectClose } from "../../support/close.js";

const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

describe("meshes of polygons", () => {
  it("fill any star exactly, and stay conforming and named under refinement", () => {
    const radii = fc.array(fc.integer({ min: 2, max: 40 }), { minLength: 3, maxLength: 14 });
    fc.assert(
      fc.property(radii, fc.boolean(), (lengths, isClockwise) => {
        const angle = ((isClockwise ? -2 : 2) * Math.PI) / lengths.length;
        const ring = lengths.map((r, k) => [r * Math.cos(k * angle), r * Math.sin(k * angle)]);
        const next = (k) => ring[(k + 1) % ring.length];
        const area = Math.abs(ring.reduce((sum, point, k) => sum + cross([0, 0], point, next(k)) / 2, 0));
        const coarse = polygon(ring);
        for (const mesh of [coarse.refined(3), new PlaneMesh(bisect(coarse.topology, [0, 2]).topology)]) {
          expect(triangles({ nodes: mesh.nodes, cells: mesh.cells }).warnings).toEqual([]);
          expectClose(mesh.area / area, 1, 1e-12);
          const first = mesh.topology.boundary.filter(({ names }) => names.includes("0"));
          const length = first.reduce((sum, edge) => sum + separation(...mesh.topology.ends(edge)), 0);
          expectClose(length, separation(ring[0], ring[1]), 1e-11);
        }
      }),
      { numRuns: 25 },
    );
  });

  it("leave out holes, and name their parts", () => {
    const mesh = polygon(SQUARE, {
      holes: [
        [
          [0.2, 0.2],
          [0.6, 0.2],
          [0.2, 0.7],
        ],
      ],
    });
    expectClose(mesh.area, 0.9, 1e-14);
    expect(mesh.groups).toEqual(["0", "1", "2", "3", "4", "5", "6", "hole0", "outer"]);
    expect(String(rectangles([0, 1, 2], [0, 1]).triangulated())).toContain("4 triangles");
  });
});

describe("a bad polygon or mesh", () => {
  const cut =
    (cells, nodes = SQUARE) =>
    () =>
      triangles({ nodes, cells });
  it.each([
    [
      () =>
        polygon([
          [0, 0],
          [1, 1],
          [1, 0],
          [0, 1],
        ]),
      /intersects itself at \(0.5, 0.5\)/,
    ],
    [() => polygon([...SQUARE, [0, 0]]), /vertices\[4\] repeats vertices\[0\]/],
    [
      () =>
        polygon([
          [0, 0],
          [1, 0],
          [2, 0],
        ]),
      /intersects itself at \(1, 0\)/,
    ],
    [
      () =>
        polygon([
          [0, 0],
          [1, NaN],
          [2, 1],
        ]),
      /vertices\[1\]/,
    ],
    [
      () =>
        polygon(SQUARE, {
          holes: [
            [
              [2, 2],
              [3, 2],
              [2, 3],
            ],
          ],
        }),
      /holes\[0\].*outside/,
    ],
    [() => polygon(SQUARE, { hole: [] }), /did you mean "holes"/],
    [() => rectangle([1, 0], [0, 1]), /x range.*write \[0, 1\]/],
    [() => rectangle([0, Infinity], [0, 1]), /must be finite/],
    [() => rectangles([0, 1, 1], [0, 1]), /ascending/],
    [cut([[0, 1, 4]]), /cells\[0\]\[2\].*0 to 3/],
    [cut([[0, 1, 1]]), /cells\[0\].*repeats a node/],
    [
      cut(
        [[0, 1, 2]],
        [
          [0, 0],
          [1, 1],
          [2, 2],
        ],
      ),
      /cells\[0\].*zero area/,
    ],
    [
      cut([
        [0, 1, 2],
        [0, 1, 3],
      ]),
      /overlaps/,
    ],
    [
      cut(
        [
          [0, 1, 2],
          [0, 4, 3],
          [4, 2, 3],
        ],
        [...SQUARE, [0.5, 0.5]],
      ),
      /node 4.*hangs/,
    ],
    [
      () =>
        triangles({
          nodes: SQUARE,
          cells: [
            [0, 1, 2],
            [0, 2, 3],
          ],
          groups: { a: [[0, 2]] },
        }),
      /groups.a\[0\]/,
    ],
  ])("is refused with the place: case %#", (make, message) => expect(make).toThrow(message));
});
