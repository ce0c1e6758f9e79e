import { expect, it } from "vitest";
import { complex, grid, lagrange, range, schrodinger } from "../../../src/index.js";
import { bandLdl } from "../../../src/linalg/banded/band-ldl.js";
import { seededRandom } from "../../../src/linalg/random.js";
import { withWorkspace } from "../../../src/linalg/workspace.js";
import { Fields } from "../../../src/solvers/evolution/line/fields.js";
import { PacketSpace } from "../../../src/solvers/evolution/line/packet-space.js";
import { Stages } from "../../../src/solvers/evolution/line/stages.js";
import { SchrodingerProblem } from "../../../src/solvers/line/schrodinger.js";
import { expectClose } from "../../support/close.js";

function spaceOf(potential, degree) {
  const problem = schrodinger({
    potential,
    mesh: grid("0(5)2"),
    element: lagrange(degree),
    left: "periodic",
  });
  const { mesh, equation } = SchrodingerProblem.modelOf(problem);
  return { home: new PacketSpace(mesh.discretise(equation)), coefficients: equation.coefficients };
}

it.each([
  [1, 3],
  [1, 10],
  [3, 3],
  [5, 3],
  [9, 5],
])(
  "the paired kernels agree with the general band solver in %i channels at degree %i",
  (channels, degree) => {
    const matrixOf = (entry) => (x) =>
      range(channels).map((i) => range(channels).map((j) => entry(x, Math.abs(i - j))));
    const stationary = (x, gap) => complex(gap % 2 === 0 ? x + gap : 0, gap === 0 ? -x : 0);
    const added = (x, gap) => (gap <= 3 ? Math.sin(x) / (1 + gap) : gap === 4 ? x / 9 : 0);
    const { home, coefficients } = spaceOf(matrixOf(stationary), degree);
    const whole = spaceOf(
      matrixOf((x, gap) => stationary(x, gap).add(added(x, gap))),
      degree,
    ).home.discretisation.system;
    const random = seededRandom(channels);
    const load = Float64Array.from({ length: 2 * home.space.size }, () => random() - 0.5);
    const shift = complex(5, -30);
    withWorkspace(() => {
      const stages = new Stages(home, home.discretisation.system.matrix);
      const { pairs } = stages;
      const [x, solution] = [pairs.allocate(), pairs.allocate()];
      pairs.load(load, x);
      expectClose(pairs.unload(stages.weigh(x)), home.weigh(load), 1e-15);
      const shifted = whole.matrix.inWorkspace(true);
      shifted.addScaled(whole.mass, shift);
      const expected = load.slice();
      bandLdl(shifted).solve(expected);
      const operator = {
        hasHamiltonian: true,
        blocks: new Fields(home, coefficients).shape("added", matrixOf(added)).blocks,
      };
      const resolvents = [
        stages.lasting(operator, shift),
        stages.transient(operator, shift),
        stages.once(operator)(shift),
      ];
      for (const resolve of resolvents) {
        pairs.load(load, x);
        resolve(x, solution);
        expectClose(pairs.unload(solution), expected, 1e-14);
      }
      expect(stages.prefersIteration).toBe(channels > 3);
    });
  },
);
