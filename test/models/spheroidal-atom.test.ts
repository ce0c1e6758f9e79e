import { describe, expect, it } from "vitest";
import { grid, lagrange, rectangles } from "../../src/index.js";
import { spheroidalAtom, twoElectronAtom } from "../../src/models/index.js";

describe("spheroidalAtom", () => {
  it("has the hyperspherical harmonics of each spin at R = 0", () => {
    const levels = (spin) => spheroidalAtom({ spin }).surface(0).boundStates({ count: 3 }).energies;
    levels("singlet").forEach((level, i) => expect(level).toBeCloseTo([3, 15, 35][i], 8));
    levels("triplet").forEach((level, i) => expect(level).toBeCloseTo([15, 35, 63][i], 8));
  });

  it("agrees with the other angles on a triplet of Li⁺", () => {
    const atom = { charge: 3, spin: "triplet", radius: 12 };
    const radial = { channels: 2, mesh: grid("0(12)12"), element: lagrange(6) };
    const [here, there] = [spheroidalAtom, twoElectronAtom].map((make) =>
      make(atom).radial(radial).boundStates(),
    );
    expect(here.energies[0]).toBeCloseTo(there.energies[0], 6);
  });

  it("refuses a mesh of another region", () => {
    expect(() => spheroidalAtom({ mesh: rectangles([0, 2], [0, 1]) })).toThrow(/different regions/);
  });
});
