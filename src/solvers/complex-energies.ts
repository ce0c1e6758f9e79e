/** What the solvers of resonances share: where they start, and how they show complex energies. */
import { checkComplex, type Complex } from "../core/complex.js";
import { type Plot, plot } from "../display/plot/plot.js";
import { type Table, table } from "../display/table.js";

interface ComplexEnergies {
  readonly energies: readonly Complex[];
  readonly errors: number[];
}

/** The option `near`, which is one start or a list of them. */
export function readStarts(near: unknown): Complex[] {
  return Array.isArray(near)
    ? near.map((start, i) => checkComplex(`near[${i}]`, start))
    : [checkComplex("near", near)];
}

export function energyTable({ energies, errors }: ComplexEnergies): Table {
  return table({ level: [...energies.keys()], energy: energies }, { errors: { energy: errors } });
}

/** The energies in the complex plane, without those that were not found. */
export function energyPlot({ energies, errors }: ComplexEnergies): Plot {
  const found = [...energies.keys()].filter((i) => Number.isFinite(energies[i].abs()));
  const x = found.map((i) => energies[i].re);
  // An imaginary part within its error is noise, which the axis would magnify.
  const y = found.map((i) => (Math.abs(energies[i].im) > errors[i] ? energies[i].im : 0));
  return plot({ x: "Re E", y: "Im E", points: [{ x, y }], rules: [{ y: 0 }], height: 220 });
}
