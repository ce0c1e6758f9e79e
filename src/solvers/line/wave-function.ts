import { Complex } from "../../core/complex.js";
import { counted, KantorError, quote } from "../../core/errors.js";
import { type MimeBundle, RICH_DISPLAY } from "../../core/host.js";
import { checkInteger } from "../../core/options.js";
import { type Plot, plot } from "../../display/plot/plot.js";
import { variableName } from "../../display/variable-name.js";
import type { Discretisation } from "../../fem/line/discretisation.js";
import { outward, type Side } from "../../fem/line/equation.js";

/** One component of a wave function. */
export interface WaveComponent<Value> {
  (x: number): Value;
  /** The derivative in x. */
  derivative(x: number): Value;
}

/** A solution, callable at any x of the domain. It gives one value for one channel, else a list. It plots itself. */
export interface WaveFunction<Value> extends WaveComponent<Value> {
  /** One channel, counted from 0. */
  component(channel: number): WaveComponent<Value extends (infer Entry)[] ? Entry : Value>;
  /** The range outside which it is negligible or is given by its asymptotic form. */
  readonly range: readonly [number, number];
  plot(): Plot;
}

/** A solution or its derivative beyond an end of the mesh. */
export type Continuation = (x: number, isDerivative: boolean) => Complex[];

/** A solution as the solver holds it. */
export interface DiscreteWave {
  readonly discretisation: Discretisation;
  readonly domain: readonly [number, number];
  /** Real, or complex with the imaginary parts after the real ones. */
  readonly vector: Float64Array;
  readonly continuations?: readonly (Continuation | undefined)[];
}

/** Below this part of its largest value a function is not worth drawing, and its sign is not to be trusted. */
const VISIBLE = 1e-3;

/** The components of a real or complex vector at one end of the mesh. */
export function endValues(
  { system: { space } }: Discretisation,
  vector: Float64Array,
  side: Side,
): Complex[] {
  const [re, im] = space.planesOf(vector).map((plane) => space.valuesAt(plane, side * space.cellCount));
  return Array.from(re, (value, channel) => new Complex(value, im?.[channel]));
}

function evaluate(
  { discretisation, domain, vector, continuations }: DiscreteWave,
  x: number,
  isDerivative: boolean,
): Complex[] {
  if (typeof x !== "number" || Number.isNaN(x)) {
    throw new KantorError(`a wave function takes a number x, but got ${quote(x)}`);
  }
  const { space } = discretisation.system;
  const { nodes } = space.mesh;
  const width = nodes[space.cellCount] - nodes[0];
  const periods = space.constraints.isPeriodic ? Math.floor((x - nodes[0]) / width) : 0;
  const position = x - width * periods;
  const sign = space.constraints.changesSign && periods % 2 !== 0 ? -1 : 1;
  const side: Side = position < nodes[0] ? 0 : 1;
  const excess = outward(side) * (position - nodes[side * space.cellCount]);
  const cap = discretisation.caps[side];
  // Rounding in a user's loop over x may step a little past an end.
  const slack =
    1e-12 * space.lengthOf(side * (space.cellCount - 1)) +
    4 * Number.EPSILON * Math.abs(nodes[side * space.cellCount]);
  if (excess <= (cap ? 0 : slack)) {
    const re = space.evaluate(vector, position, isDerivative);
    const im =
      vector.length > space.size
        ? space.evaluate(vector.subarray(space.size), position, isDerivative)
        : undefined;
    return re.map((value, channel) => new Complex(sign * value, im && sign * im[channel]));
  }

  const continuation = continuations?.[side];
  if (continuation) return continuation(x, isDerivative);
  if (outward(side) * (x - domain[side]) > 1e-12 * width) {
    throw new KantorError(
      `x = ${x} is outside the domain [${domain[0]}, ${domain[1]}] of this wave function`,
    );
  }
  if (!cap) return Array.from({ length: space.channels }, () => new Complex(0));
  const matrix = cap.continuation(x, isDerivative);
  const values = endValues(discretisation, vector, side);
  return values.map((_, i) =>
    values.reduce((sum, value, j) => sum.add(value.mul(matrix.get(i, j).re)), new Complex(0)),
  );
}

/** The stretch of the mesh on which any of the vectors is visible, with a margin. */
export function visibleRange({ system }: Discretisation, vectors: readonly Float64Array[]): [number, number] {
  const { space, assembler, samples } = system;
  const { nodes } = space.mesh;
  let from = Infinity;
  let to = -Infinity;
  for (const plane of vectors.flatMap((vector) => space.planesOf(vector))) {
    const sizes = assembler
      .atPoints(plane)
      .values.map((value, i) => Math.abs(value) * Math.sqrt(samples.weight[Math.floor(i / space.channels)]));
    const least = VISIBLE * sizes.reduce((largest, size) => Math.max(largest, size));
    if (least === 0) continue;
    from = Math.min(
      from,
      samples.points[Math.floor(sizes.findIndex((size) => size > least) / space.channels)],
    );
    to = Math.max(
      to,
      samples.points[Math.floor(sizes.findLastIndex((size) => size > least) / space.channels)],
    );
  }
  const margin = (to - from) / 20;
  return margin > 0
    ? [Math.max(nodes[0], from - margin), Math.min(nodes[space.cellCount], to + margin)]
    : [nodes[0], nodes[space.cellCount]];
}

/** ±1: the sign that makes the largest component of a real vector positive where it is last visible, on the right. */
export function conventionalSign({ system }: Discretisation, vector: Float64Array): number {
  const { channels } = system.space;
  const amplitudes = system.assembler.atPoints(vector).values;
  let peak = 0;
  for (let i = 0; i < amplitudes.length; i++) {
    amplitudes[i] *= Math.sqrt(system.samples.weight[Math.floor(i / channels)]);
    if (Math.abs(amplitudes[i]) > (1 + 1e-9) * Math.abs(amplitudes[peak])) peak = i;
  }
  const least = VISIBLE * Math.abs(amplitudes[peak]);
  for (let i = amplitudes.length - channels + (peak % channels); i >= 0; i -= channels) {
    if (Math.abs(amplitudes[i]) > least) return Math.sign(amplitudes[i]);
  }
  return 1;
}

function waveFunction<Value>(wave: DiscreteWave, isComplex: boolean): WaveFunction<Value> {
  const { channels } = wave.discretisation.system.space;
  const entry = (value: Complex): Complex | number => (isComplex ? value : value.re);
  const callable = <Part>(pick: (values: Complex[]) => unknown): WaveComponent<Part> =>
    Object.assign((x: number) => pick(evaluate(wave, x, false)) as Part, {
      derivative: (x: number) => pick(evaluate(wave, x, true)) as Part,
    });
  const range = (): [number, number] => visibleRange(wave.discretisation, [wave.vector]);

  const draw = (): Plot => {
    const parts = isComplex ? (["re", "im"] as const) : (["re"] as const);
    const lines = Array.from({ length: channels }, (_, channel) =>
      parts.map((part) => ({
        label:
          [isComplex ? (part === "re" ? "Re" : "Im") : "", channels > 1 ? `channel ${channel}` : ""]
            .join(" ")
            .trim() || undefined,
        f: (x: number) => evaluate(wave, x, false)[channel][part],
        color: channel,
        dash: part === "im",
      })),
    );
    const x = { title: variableName(wave.discretisation.coefficients.sources.potential), domain: range() };
    return plot({ x, y: "wave function", lines: lines.flat() });
  };
  const members = {
    component(channel: number) {
      checkInteger("the channel", channel, 0, channels - 1);
      return callable((values) => entry(values[channel]));
    },
    plot: draw,
    [RICH_DISPLAY]: (): MimeBundle | Promise<MimeBundle> => draw()[RICH_DISPLAY](),
    [Symbol.for("nodejs.util.inspect.custom")]: () =>
      `[wave function of ${counted(channels, "channel")} on [${wave.domain.join(", ")}]]`,
  };
  const whole = callable<Value>((values) => (channels === 1 ? entry(values[0]) : values.map(entry)));
  return Object.defineProperty(Object.assign(whole, members), "range", {
    get: range,
  }) as unknown as WaveFunction<Value>;
}

/** The function of a real solution. */
export function realWaveFunction<Value>(wave: DiscreteWave): WaveFunction<Value> {
  return waveFunction(wave, false);
}

/** The function of a complex solution. */
export function complexWaveFunction<Value>(wave: DiscreteWave): WaveFunction<Value> {
  return waveFunction(wave, true);
}
