/** The units that are known, by their spellings. */
import { KantorError, quote } from "../../core/errors.js";
import { nearestName } from "../../core/options.js";
import { checkText } from "../../display/checks.js";
import { constants } from "./constants.js";

const {
  avogadro,
  bohr,
  boltzmann,
  dalton,
  electronMass,
  elementaryCharge,
  hartree,
  hbar,
  planck,
  speedOfLight,
} = constants;

/** What a unit measures. */
export type Quantity = "energy" | "length" | "mass" | "time" | "magnetic field" | "electric field";

/** A unit, by its size in SI. */
export interface Unit {
  readonly quantity: Quantity;
  readonly size: number;
}

const ATOMIC_UNITS: Record<Quantity, number> = {
  energy: hartree,
  length: bohr,
  mass: electronMass,
  time: hbar / hartree,
  "magnetic field": hbar / (elementaryCharge * bohr ** 2),
  "electric field": hartree / (elementaryCharge * bohr),
};

const PREFIXES = {
  a: 1e-18,
  f: 1e-15,
  p: 1e-12,
  n: 1e-9,
  μ: 1e-6,
  u: 1e-6,
  m: 1e-3,
  c: 1e-2,
  k: 1e3,
  M: 1e6,
  G: 1e9,
  T: 1e12,
};

/** Joules in the thermochemical calorie, by definition. */
const CALORIE = 4.184;

/** The quantity, the size, the spellings, and the prefixes that the first spelling takes. */
const DEFINITIONS: [Quantity, number, string[], string?][] = [
  ["energy", hartree, ["Eh", "hartree", "Ha", "E_h"], "mμu"],
  ["energy", hartree / 2, ["Ry", "rydberg"]],
  ["energy", elementaryCharge, ["eV", "electronvolt"], "nμumkMG"],
  ["energy", 100 * planck * speedOfLight, ["cm^-1", "1/cm", "wavenumber"]],
  ["energy", boltzmann, ["K", "kelvin"], "nμum"],
  ["energy", planck, ["Hz", "hertz"], "kMGT"],
  ["energy", 1, ["J", "joule"]],
  ["energy", 1e3 / avogadro, ["kJ/mol"]],
  ["energy", (1e3 * CALORIE) / avogadro, ["kcal/mol"]],
  ["length", bohr, ["bohr", "a0", "a_0"]],
  ["length", 1e-10, ["Å", "angstrom", "ångström", "ångstrom", "angström", "Ang"]],
  ["length", 1, ["m", "metre", "meter"], "fpnμumc"],
  ["length", 1e-15, ["fermi"]],
  ["mass", dalton, ["Da", "dalton", "u", "amu"]],
  ["mass", electronMass, ["me", "m_e"]],
  ["mass", elementaryCharge / speedOfLight ** 2, ["eV/c^2"], "kMG"],
  ["mass", 1, ["kg", "kilogram"]],
  ["time", 1, ["s", "second"], "afpnμum"],
  ["magnetic field", 1, ["T", "tesla"], "mkM"],
  ["magnetic field", 1e-4, ["G", "gauss"], "mkM"],
  ["electric field", 1, ["V/m"], "kMG"],
  ["electric field", 100, ["V/cm"], "kM"],
];

const UNITS = new Map<string, Unit>(
  DEFINITIONS.flatMap(([quantity, size, spellings, prefixes = ""]): [string, Unit][] => [
    ...spellings.map((spelling): [string, Unit] => [spelling, { quantity, size }]),
    ...Array.from(prefixes, (prefix): [string, Unit] => [
      prefix + spellings[0],
      { quantity, size: size * PREFIXES[prefix as keyof typeof PREFIXES] },
    ]),
  ]),
);

/** Whether a name stands for the atomic unit of whichever quantity is meant. */
export function isAtomic(name: unknown): boolean {
  return typeof name === "string" && /^(?:a\.? ?u\.?|atomic)$/i.test(name.trim());
}

/** A symbol keeps its case, since meV is not MeV. A word may have capitals and a plural. */
export function lookUpUnit(name: string): Unit | undefined {
  const plain = name
    .normalize("NFKC")
    .replaceAll("\u2212", "-")
    .replace(/[\s{}]/g, "")
    .replace(/(?<=\p{L})(?=-1$|2$)/u, "^");
  const word = /^\p{L}{4,}$/u.test(plain) ? plain.toLowerCase().replace(/(?<=.{4})(?<!s)s$/, "") : plain;
  return UNITS.get(plain) ?? UNITS.get(word);
}

/** The unit of a name. `quantity` says which atomic unit "a.u." is, and which units a message lists. */
export function findUnit(option: string, name: string, quantity?: Quantity): Unit {
  if (isAtomic(name) && quantity) return { quantity, size: ATOMIC_UNITS[quantity] };
  const unit = lookUpUnit(checkText(option, name));
  if (unit) return unit;
  const alike = [...UNITS.keys()].filter((known) => known.toLowerCase() === name.toLowerCase());
  const likely = alike.length > 0 ? alike : [nearestName(name, [...UNITS.keys()]) ?? []].flat();
  const hint = likely.length > 0 ? ` did you mean ${likely.map((each) => quote(each)).join(" or ")}?` : "";
  const listed = DEFINITIONS.filter(([measured]) => (quantity ?? measured) === measured).map(
    ([, , [first]]) => first,
  );
  throw new KantorError(
    `${option} must be a unit, but is ${quote(name)};${hint} The units are a.u., ${listed.join(", ")}`,
  );
}
