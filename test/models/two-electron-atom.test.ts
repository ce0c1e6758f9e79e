import { expect, test } from "vitest";
import { integrate } from "../../src/index.js";
import { twoElectronAtom } from "../../src/models/index.js";
import { expectClose } from "../support/close.js";

test("the repulsion matrix is the integral that it stands for", () => {
  const alpha = 0.9;
  const matrix = twoElectronAtom({ polynomials: 30 }).repulsion(alpha);
  const integrand = (x) => ((Math.sqrt(15) / 4) * x * (3 * x * x - 1)) / Math.sqrt(1 - Math.sin(alpha) * x);
  expectClose(matrix.get(1, 2), integrate(integrand, [-1, 1]).value, 1e-13);
  expectClose(matrix.get(0, 29), Math.tan(alpha / 2) ** 29 / (Math.cos(alpha / 2) * Math.sqrt(59)), 1e-14);
});

test("at R = 0 the angular states are the hyperspherical harmonics", () => {
  const levels = (spin) =>
    twoElectronAtom({ spin, polynomials: 6 }).angular(0).boundStates({ count: 4 }).energies;
  expectClose(levels("singlet"), [0, 3, 8, 8], 1e-9);
  expectClose(levels("triplet"), [3, 8, 15, 15], 1e-9);
});

test("far out the lowest curve is the ion's level, plus the attraction of the outer electron", () => {
  const atom = twoElectronAtom({ charge: 3, polynomials: 4, radius: 200 });
  const { energies, H } = atom.basis.at(200);
  expectClose(atom.curve(energies[0], 200), -4.5 - 2 / 200, 1e-4);
  expectClose(200 ** 2 * H.get(0, 0), 0.75, 1e-3);
});

// The accepted variational levels. Ten channels and twelve polynomials give an upper bound, a few 1e-5 above.
test.each([
  [{ charge: 1, radius: 40 }, -0.527751017, 3e-5],
  [{ charge: 2 }, -2.903724377, 4e-5],
  [{ charge: 3 }, -7.279913413, 5e-5],
  [{ charge: 2, spin: "triplet" }, -2.175229378, 4e-5],
])("%o lies just above its variational level", (options, level, excess) => {
  const states = twoElectronAtom(options).radial({ channels: 10, tolerance: 1e-6 }).boundStates();
  expect(states.warnings).toEqual([]);
  expectClose(states.energies[0] - level, excess / 2, excess / 2);
});

test("bad options are named", () => {
  expect(() => twoElectronAtom({ charge: -1 })).toThrow(/charge/);
  expect(() => twoElectronAtom({ spin: "doublet" })).toThrow(/spin/);
  expect(() => twoElectronAtom({ mesh: [0, 1] })).toThrow(/mesh runs from 0 to 1/);
  expect(() => twoElectronAtom().repulsion(2)).toThrow(/alpha/);
});
