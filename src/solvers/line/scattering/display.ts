/** How scattering at one energy shows itself. */
import type { Plot } from "../../../display/plot/plot.js";
import { type Table, table } from "../../../display/table.js";
import type { WaveFunction } from "../wave-function.js";
import type { Match } from "./matching.js";
import type { Scattering } from "./scattering.js";

/** Beyond some tens of wavelengths a wave is a blur, so a picture keeps to so many radians nearest the origin. */
const LONGEST_PHASE = 80;

/** A row for each entry of S, with the phase shifts below if one end is open. */
export function scatteringTable(result: Scattering): Table {
  const { rows } = result.S;
  const pairs = Array.from({ length: rows * rows }, (_, i) => ({
    to: i % rows,
    from: Math.floor(i / rows),
  }));
  const entries = pairs.map(({ to, from }) => result.S.get(to, from));
  const columns = {
    from: pairs.map(({ from }) => result.channelName(from)),
    to: pairs.map(({ to }) => result.channelName(to)),
    S: entries,
    "|S|²": entries.map((entry) => entry.abs() ** 2),
  };
  const digits = Math.max(1, Math.min(10, Math.floor(-Math.log10(2 * result.error + 1e-16))));
  const notes = !result.isTwoSided
    ? [
        `Phase shift${rows > 1 ? "s" : ""}: ${result.phaseShifts.map((shift) => shift.toFixed(digits)).join(", ")}`,
      ]
    : [];
  const rounded = columns["|S|²"].map((probability) => Number(probability.toFixed(digits)));
  return table(
    { ...columns, "|S|²": rounded },
    { caption: `Scattering at E = ${result.energy}`, errors: { S: entries.map(() => result.error) }, notes },
  );
}

/** A solution on the mesh and, where its waves are known, half as far again beyond each open end. */
export function wavePlot(
  wave: Pick<WaveFunction<unknown>, "plot" | "range">,
  match: Match,
  title: string,
): Plot {
  const picture = wave.plot();
  const { range } = wave;
  const isContinued = (side: number): boolean =>
    match.exteriors.some((exterior) => exterior.side === side && exterior.wavesAt);
  const [from, to] = range.map(
    (end, side) => end + (isContinued(side) ? (side - 0.5) * (range[1] - range[0]) : 0),
  );
  const phase = Math.max(...match.waves.map((waves) => Math.abs(waves.phase ?? 0)));
  const shrink = Math.min(1, LONGEST_PHASE / phase);
  const domain = from <= 0 && to >= 0 ? [from * shrink, to * shrink] : [from, from + (to - from) * shrink];
  return picture.with({ title, x: { domain } });
}
