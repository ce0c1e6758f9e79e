import { describe, expect, it } from "vitest";
import { Complex, grid, integrate, lagrange, range } from "../../src/index.js";
import {
  drivenOscillator,
  kickedHydrogen,
  planarOscillator,
  poschlTellerAtom,
} from "../../src/models/index.js";
import { expectClose } from "../support/close.js";

describe("exact oscillators", () => {
  it("follow the classical orbit, and the phase through many turns", () => {
    expectClose(
      drivenOscillator({ field: (t) => Math.sin(2 * t) }).at(5).position,
      (Math.sin(10) - 2 * Math.sin(5)) / 3,
      1e-11,
    );
    expectClose(drivenOscillator().exact(0, 30), Complex.polar(Math.PI ** -0.25, -15), 1e-11);
  });

  it("count a kick once, in whatever order times are asked for", () => {
    const { at } = drivenOscillator({ squaredFrequency: 0, kicks: [{ time: 1, strength: 2 }] });
    expectClose(
      [1, 3, 0.5, 2].map((t) => at(t).momentum),
      [-2, -2, 0, -2],
      1e-12,
    );
  });

  it("are what the channels of the plane give, by the gauge method", () => {
    const plane = planarOscillator({ frequency: 2, field: (t) => [Math.sin(3 * t), t], channels: 13 });
    const radial = plane.problem.with({ mesh: grid("0(6)5"), element: lagrange(9) });
    const run = radial.evolve({
      ...plane.setting,
      commutators: plane.commutators,
      times: [0, 0.6],
      steps: 20,
    });
    expectClose(plane.inPlane(run.states[1])(0.3, -0.4), plane.exact(0.3, -0.4, 0.6), 1e-7);
    expect(run.distance(plane.exactChannels)[1]).toBeLessThan(1e-7);
  });
});

describe("the Pöschl-Teller atom", () => {
  it("has its known levels and ground state", () => {
    const { problem, energies, ground } = poschlTellerAtom({ strength: 2.5 });
    const states = problem.boundStates({ count: 3 });
    expectClose(states.energies, energies, 1e-9);
    expectClose(states.functions[0](0.7), ground(0.7), 1e-8);
  });
});

describe("hydrogen in a field", () => {
  const mesh = { mesh: grid("0(6)20(8)140"), element: lagrange(10) };

  it.each([
    [2, 0, 0],
    [0, 3, 1],
    [2, 1, 2],
  ])("has the dipole of the parabolic state (%i, %i, %i)", (n1, n2, m) => {
    const atom = kickedHydrogen({ maxL: 6, m });
    const state = atom.parabolic(n1, n2);
    const moment = (matrix) => (r) => {
      const values = state(r);
      return (
        r *
        r *
        matrix(r).reduce(
          (sum, row, i) => sum + values[i] * row.reduce((part, entry, j) => part + entry * values[j], 0),
          0,
        )
      );
    };
    expectClose(Math.hypot(...state.amplitudes), 1, 1e-14);
    expectClose(integrate(moment(atom.z), [0, 400]).value, 1.5 * (n1 + n2 + m + 1) * (n1 - n2), 1e-9);
  });

  it("gives the known Zeeman series of the ground state", () => {
    const [{ first, second }] = kickedHydrogen({ maxL: 2, field: 1 }).perturbation(1);
    expectClose([first, second], [1 / 4, -53 / 192], 1e-13);
  });

  it.each([
    [0, 0],
    [2, 1],
  ])("has the same levels by three methods, for anisotropy %i and m = %i", (anisotropy, m) => {
    const atom = kickedHydrogen({ maxL: 7, field: 2e-4, anisotropy, m, ...mesh });
    const shifts = atom.perturbation(3).map(({ first, second }) => first + second);
    expectClose(
      atom.levels(3).map(({ shift }) => shift),
      shifts,
      1e-12,
    );
    expectClose(
      atom.adiabaticLevels(3, 3).map(({ shift }) => shift),
      shifts,
      1e-12,
    );
  });

  it("survives one kick as the form factor says", () => {
    const atom = kickedHydrogen({ maxL: 8, mesh: grid("0(10)30"), element: lagrange(9) });
    const kicks = atom.kicks({ period: 1, count: 1, strength: 0.3 });
    const run = atom.problem.evolve({ initial: atom.spherical(1, 0), kicks, times: range(2), steps: 4 });
    expectClose(atom.shellPopulation(run, 1), [1, (1 + 0.3 ** 2 / 4) ** -4], 1e-8);
  });
});
