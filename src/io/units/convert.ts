import { Complex, isComplexLike } from "../../core/complex.js";
import { KantorError, quote } from "../../core/errors.js";
import { checkOptions, checkPositive } from "../../core/options.js";
import { isList } from "../../display/checks.js";
import { constants } from "./constants.js";
import { findUnit, isAtomic, lookUpUnit, type Quantity, type Unit } from "./units.js";

/** The size of a unit as a measure of `quantity`. A mass and its rest energy stand for each other. */
function sizeAs(quantity: Quantity, unit: Unit): number | undefined {
  if (unit.quantity === quantity) return unit.size;
  if (unit.quantity === "mass" && quantity === "energy") return unit.size * constants.speedOfLight ** 2;
  if (unit.quantity === "energy" && quantity === "mass") return unit.size / constants.speedOfLight ** 2;
  return undefined;
}

function factorBetween(from: string, to: string): number {
  if (isAtomic(from) && isAtomic(to)) return 1;
  const named = [from, to].map((name) => (typeof name === "string" ? lookUpUnit(name) : undefined));
  const quantity = (named[0] ?? named[1])?.quantity;
  const source = findUnit("from", from, quantity ?? "energy");
  const target = findUnit("to", to, quantity);
  const size = sizeAs(target.quantity, source);
  if (size !== undefined) return size / target.size;
  throw new KantorError(
    `${quote(from)} measures ${source.quantity} and ${quote(to)} measures ${target.quantity}, so no factor converts one to the other`,
  );
}

function scaled(value: unknown, factor: number): unknown {
  if (typeof value === "number") return value * factor;
  if (isList(value)) return Array.from(value, (entry) => scaled(entry, factor));
  if (typeof value === "object" && isComplexLike(value)) return Complex.from(value).mul(factor);
  throw new KantorError(
    `convert takes a number or a list of numbers, but got ${quote(value)}; of a table, give one .column(name)`,
  );
}

/**
 * A value in another unit, by CODATA 2022. Kelvin, hertz and cm^-1 are energies, as kT, hν and hc/λ.
 * "a.u." is the atomic unit of whatever the other unit measures.
 *
 * - energy: hartree, Ry, eV, meV, MeV, cm^-1, K, mK, Hz, MHz, J, kJ/mol, kcal/mol
 * - length: bohr, angstrom, nm, fm, m
 * - mass: dalton, me, MeV/c^2, kg
 * - time: fs, s; fields: tesla, gauss, V/m, V/cm
 *
 * @example
 * convert(1, "hartree", "eV"); // 27.211…
 * convert([0.7, 0.8], "angstrom", "bohr");
 * convert(4.7e4, "tesla", "a.u.");
 */
export function convert(value: number, from: string, to: string): number;
/** Each of a list of values in another unit. */
export function convert(values: ArrayLike<number>, from: string, to: string): number[];
/** A complex energy in another unit. */
export function convert(value: Complex, from: string, to: string): Complex;
/** Each of a list of complex energies in another unit. */
export function convert(values: readonly Complex[], from: string, to: string): Complex[];
/** Each entry of a list of lists in another unit. */
export function convert(values: readonly ArrayLike<number>[], from: string, to: string): number[][];
export function convert(value: unknown, from: string, to: string): unknown {
  return scaled(value, factorBetween(from, to));
}

function sizeOf(option: string, name: string, quantity: Quantity): number {
  const unit = findUnit(option, name, quantity);
  const size = quantity === "mass" || unit.quantity === quantity ? sizeAs(quantity, unit) : undefined;
  if (size !== undefined) return size;
  throw new KantorError(
    `${option} must be a unit of ${quantity}, but ${quote(name)} measures ${unit.quantity}`,
  );
}

/**
 * ħ²/2m in units of energy × length²: the `stiffness` with which a solver works in those units.
 * For two bodies, give their reduced mass.
 *
 * @example
 * hbar2Over2m(1, "dalton", { energy: "cm^-1", length: "angstrom" }); // 16.857…
 * hbar2Over2m(constants.neutronMass / 2, "kg", { energy: "MeV", length: "fm" }); // 41.44…
 */
export function hbar2Over2m(
  mass: number,
  massUnit: string,
  units: {
    /** The unit of the potential and of the energies. */
    readonly energy: string;
    /** The unit of the coordinate. */
    readonly length: string;
  },
): number {
  const kilograms = checkPositive("mass", mass) * sizeOf("massUnit", massUnit, "mass");
  checkOptions("hbar2Over2m", units, ["energy", "length"]);
  const energy = sizeOf("energy", units.energy, "energy");
  const length = sizeOf("length", units.length, "length");
  // In ratios to the atomic units, where ħ²/mₑ is one by definition and not only within the digits of CODATA.
  return (
    0.5 * (constants.electronMass / kilograms) * (constants.hartree / energy) * (constants.bohr / length) ** 2
  );
}
