import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { GradedMesh } from "../../../src/fem/plane/adaptive/graded-mesh.js";
import { levelOf } from "../../../src/fem/plane/adaptive/level.js";
import { quadratureChanges } from "../../../src/fem/plane/adaptive/quadrature-change.js";
import { firstMesh } from "../../../src/fem/plane/adaptive/survey.js";
import { assemble } from "../../../src/fem/plane/assembler.js";
import { addGradientProducts, addProducts } from "../../../src/fem/plane/cell-forms.js";
import { rectangle } from "../../../src/fem/plane/mesh/polygon.js";
import { cellRule } from "../../../src/fem/plane/rules.js";
import { hierarchicalShape, planeTable, tensorShape } from "../../../src/fem/plane/shapes.js";
import { seededRandom } from "../../../src/linalg/random.js";
import { dot } from "../../../src/linalg/simd/blas.js";
import { readModel } from "../../../src/solvers/plane/model.js";
import { expectClose } from "../../support/close.js";

const randomArray = (length, random) => Float64Array.from({ length }, () => random() - 0.5);

describe("the integrals over a cell", () => {
  it("are the plain sums over the points, on triangles and one coordinate at a time on rectangles", () => {
    const cases = [fc.constantFrom(3, 4), fc.integer({ min: 1, max: 7 }), fc.integer({ min: 1, max: 6 })];
    fc.assert(
      fc.property(...cases, (corners, degree, points) => {
        const shape = corners === 3 ? hierarchicalShape(degree) : tensorShape(degree, 1);
        const { size } = shape;
        const rule = cellRule(corners, points);
        const random = seededRandom(degree + points);
        const [density, t11, t12, t22] = [0, 1, 2, 3].map(() => randomArray(points * points, random));
        const block = new Float64Array(size * size);
        addProducts(block, shape, rule, density);
        addGradientProducts(block, shape, rule, [t11, t12, t22]);

        rule.weights.forEach((weight, q) => {
          const all = shape.evaluate(rule.z1[q], rule.z2[q]);
          const [f, one, two] = [0, 1, 2].map((part) => all.subarray(part * size));
          block.forEach((_, at) => {
            const [i, j] = [Math.floor(at / size), at % size];
            const flux = [t11[q] * one[j] + t12[q] * two[j], t12[q] * one[j] + t22[q] * two[j]];
            block[at] -= weight * (density[q] * f[i] * f[j] + one[i] * flux[0] + two[i] * flux[1]);
          });
        });
        expect(Math.max(...block.map(Math.abs))).toBeLessThan(1e-13);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it("tabulate the functions of a triangle as they are at each point", () => {
    const shape = hierarchicalShape(14);
    const rule = cellRule(3, 3);
    const { values } = planeTable(shape, rule);
    const expected = values.map(
      (_, at) => shape.evaluate(rule.z1[at % 9], rule.z2[at % 9])[Math.floor(at / 9)],
    );
    expectClose([...values], [...expected], 1e-13);
  });

  it("change with a finer quadrature as a second assembly shows", () => {
    const { equation, mesh } = readModel({
      domain: rectangle([0, 1], [0, 1]),
      potential: (x, y) => (x * x + y * y < 0.4 ? -5 : 0) + Math.sin(90 * x * y),
      weight: (x, y) => 2 + Math.cos(70 * y + x),
      stiffness: (x, y) => [
        [2 + Math.sin(80 * x), 0.3 * Math.cos(60 * y)],
        [0.3 * Math.cos(60 * y), 1],
      ],
      boundary: { robin: (x, y) => Math.sin(100 * (x + y)) },
    });
    const first = firstMesh(equation, mesh, 1, []).mesh;
    const graded = new GradedMesh(
      first,
      first.cells.map(() => ({ degree: 4, roughness: 0 })),
    );
    const level = levelOf(equation, graded, () => {});
    const { space } = level.system;
    const trials = [3, -40].map((energy) => ({ energy, vector: randomArray(space.size, seededRandom(7)) }));
    const systems = [level.system, assemble(equation, space, level.finer)];
    quadratureChanges(level, trials).forEach((changes, k) => {
      const { energy, vector } = trials[k];
      const [coarse, fine] = systems.map(
        ({ matrix, mass }) =>
          dot(vector, matrix.multiply(vector)) - energy * dot(vector, mass.multiply(vector)),
      );
      expect(Math.abs(fine - coarse)).toBeGreaterThan(1e-4);
      expectClose(
        changes.reduce((sum, change) => sum + change),
        fine - coarse,
        1e-11,
      );
    });
  });
});
