import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  complex,
  constants,
  convert,
  hbar2Over2m,
  linspace,
  readTable,
  schrodinger,
  tabulated,
} from "../../../src/index.js";

const expectNear = (value, expected, share) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);

// CODATA 2022 lists these relations beside the constants that we hold. Each agrees to the digits that either has.
test.each([
  ["hartree", "eV", 27.211386245981, 1e-13],
  ["Eh", "cm^-1", 219474.63136314, 1e-13],
  ["a.u.", "kelvin", 315775.02480398, 1e-13],
  ["Hartrees", "MHz", 6.5796839204999e9, 1e-13],
  ["Ry", "meV", 13605.69312299, 1e-13],
  ["K", "cm⁻¹", 0.6950348004, 1e-9],
  ["bohr", "\u212b", 0.529177210544, 1e-15],
  ["Ångström", "fm", 1e5, 1e-15],
  ["dalton", "MeV", 931.49410372, 2e-11],
  ["u", "MeV/c²", 931.49410372, 2e-11],
  ["a.u.", "amu", 5.485799090441e-4, 2e-11],
  ["a.u.", "tesla", 2.35051757077e5, 1e-11],
  ["a.u.", "as", 24.188843265864, 1e-13],
  ["a.u.", "V/cm", 5.14220675112e9, 1e-11],
  ["T", "gauss", 1e4, 1e-15],
  ["kcal/mol", "kJ/mol", 4.184, 1e-15],
  ["\u00b5K", "nK", 1e3, 1e-15],
])("one %s in %s", (from, to, expected, share) => {
  expectNear(convert(1, from, to), expected, share);
  expectNear(convert(expected, to, from), 1, share);
});

test("the constants agree with each other, and with the masses that CODATA lists in MeV", () => {
  const { bohr, electronMass, elementaryCharge, fineStructure, hartree, hbar, planck, speedOfLight } =
    constants;
  expectNear(electronMass * (fineStructure * speedOfLight) ** 2, hartree, 3e-11);
  expectNear(hbar / (electronMass * fineStructure * speedOfLight), bohr, 3e-11);
  expectNear(2 * constants.rydberg * planck * speedOfLight, hartree, 1e-13);
  expectNear((elementaryCharge * hbar) / (2 * electronMass), constants.bohrMagneton, 3e-11);
  expectNear((elementaryCharge * hbar) / (2 * constants.protonMass), constants.nuclearMagneton, 3e-11);
  const masses = {
    proton: 938.27208943,
    neutron: 939.56542194,
    deuteron: 1875.612945,
    triton: 2808.92113668,
    helion: 2808.39161112,
    alphaParticle: 3727.3794118,
  };
  for (const [name, mass] of Object.entries(masses)) {
    expectNear(convert(constants[`${name}Mass`], "kg", "MeV"), mass, 3e-11);
  }
  expectNear(convert(constants.muonMass, "kg", "MeV"), 105.6583755, 1e-9);
});

test("lists and complex energies are converted entry by entry", () => {
  expect(convert(Float64Array.of(1, NaN), "hartree", "Ry")).toEqual([2, NaN]);
  expect(convert([[1], [2, 3]], "hartree", "Ry")).toEqual([[2], [4, 6]]);
  expect(convert([complex(1, -0.25)], "hartree", "Ry")).toEqual([complex(2, -0.5)]);
  expect(convert(0.1, "cm^-1", "1/cm")).toBe(0.1);
});

test("hbar²/2m", () => {
  expect(hbar2Over2m(1, "a.u.", { energy: "a.u.", length: "a.u." })).toBe(0.5);
  expectNear(hbar2Over2m(3, "kg", { energy: "J", length: "m" }), constants.hbar ** 2 / 6, 3e-11);
  expectNear(hbar2Over2m(500, "MeV", { energy: "MeV", length: "fm" }), 197.3269804 ** 2 / 1000, 1e-9);
});

test.each([
  [() => convert(1, "mev", "K"), /did you mean "meV" or "MeV"/],
  [() => convert(1, "a.u.", "angstom"), /did you mean "angstrom"/],
  [() => convert(1, "eV", "nm"), /"eV" measures energy and "nm" measures length/],
  [() => convert(1, "eV"), /to must be text/],
  [() => convert("1", "eV", "K"), /takes a number/],
  [() => hbar2Over2m(0, "u", { energy: "K", length: "Å" }), /mass must be a positive/],
  [() => hbar2Over2m(1, "u", { energy: "Å", length: "K" }), /energy must be a unit of energy/],
  [() => hbar2Over2m(1, "u", { energy: "K" }), /length must be text/],
])("a slip is named: %#", (call, message) => expect(call).toThrow(message));

test("a table in ångström and cm^-1 gives the levels of its Morse curve", () => {
  const [depth, range, minimum] = [38292, 1.9426, 0.7416];
  const lines = linspace(0.2, 3, 281).map(
    (r) => `${r};${depth * (1 - Math.exp(-range * (r - minimum))) ** 2}`,
  );
  const folder = mkdtempSync(join(tmpdir(), "kantor-units-"));
  writeFileSync(join(folder, "h2.csv"), ["r;V", "Å;cm⁻¹", ...lines].join("\r\n").replaceAll(".", ","));
  const data = readTable(join(folder, "h2.csv"));
  rmSync(folder, { recursive: true });

  const V = tabulated(data);
  const [length, energy] = data.units;
  const stiffness = hbar2Over2m(0.50391, "dalton", { energy, length });
  const { energies } = schrodinger({ potential: V, domain: V.domain, stiffness }).boundStates({ count: 3 });
  const quantum = 2 * range * Math.sqrt(depth * stiffness);
  expectNear(quantum, 4397, 1e-3);
  energies.forEach((level, v) =>
    expectNear(level, quantum * (v + 0.5) - (quantum * (v + 0.5)) ** 2 / (4 * depth), 1e-8),
  );
});
