import { Complex } from "../core/complex.js";
import { KantorError } from "../core/errors.js";
import { checkFinite, checkFunction, checkNumbers, checkOptions, checkPositive } from "../core/options.js";
import { linspace } from "../numerics/range.js";
import { magnus } from "../solvers/evolution/magnus.js";
import { readKicks } from "../solvers/evolution/timing.js";
import { schrodinger, type SchrodingerProblem } from "../solvers/line/schrodinger.js";
import type { DriveTerm } from "../solvers/evolution/line/options.js";

/** H = p²/2 + ω²(t) x²/2 + f(t) x + Σ F δ(t - time) x, and the Gaussian that it starts from at t = 0. */
export interface OscillatorOptions {
  /** ω², a number or a function of time; by default 1. It may be zero or negative. */
  readonly squaredFrequency?: number | ((time: number) => number);
  /** f(t); by default none. */
  readonly field?: (time: number) => number;
  /** Each multiplies the state by exp(-i · strength · x). The kicks of `kickTrain` serve; their shape is not read. */
  readonly kicks?: readonly { readonly time: number; readonly strength?: number; readonly shape?: unknown }[];
  /** q in the initial state ψ = (πσ²)^(-1/4) exp(-(x - q)²/2σ² + ip(x - q)); by default 0. */
  readonly position?: number;
  /** Its p; by default 0. */
  readonly momentum?: number;
  /** Its σ; by default 1. */
  readonly width?: number;
}

/** The Gaussian at one time. */
export interface GaussianPacket {
  (x: number): Complex;
  /** q = ⟨x⟩. */
  readonly position: number;
  /** ⟨p⟩. */
  readonly momentum: number;
  /** The σ of |ψ|² ∝ exp(-(x - q)²/σ²). */
  readonly width: number;
}

/** A driven or kicked oscillator with its exact solution. Make one with `drivenOscillator`. */
export interface DrivenOscillator {
  /** H at t = 0 without the field, on the whole line. Use `.with({ mesh, element })` for a given mesh. */
  readonly problem: SchrodingerProblem<number>;
  /** What `evolve` takes besides `times`, as in `problem.evolve({ ...oscillator.setting, times })`. */
  readonly setting: {
    initial: GaussianPacket;
    drive?: DriveTerm[];
    kicks: { time: number; strength: number; shape: (x: number) => number }[];
  };
  /** The exact state at a time from 0 on; at a kick, that just after it. */
  at(time: number): GaussianPacket;
  /** The same at many times, from one run. */
  readonly history: (times: readonly number[] | Float64Array) => GaussianPacket[];
  /** The same as a function of both variables, for `distance`. */
  readonly exact: (x: number, time: number) => Complex;
}

/** The classical state (q, p, 1, s, u, u') at a time, with the phase of u followed continuously. */
interface Orbit {
  readonly time: number;
  readonly state: readonly Complex[];
  readonly phase: number;
}

const TOLERANCE = 1e-12;
const FREQUENCY_SAMPLES = 64;

/** i G for y' = G y:  q' = p,  p' = -ω²q - f,  s' = -fq/2,  u'' = -ω²u. A kick has no drift. */
function generator(drift: number, squaredFrequency: number, field: number): Complex[][] {
  const rows = [
    [0, drift, 0, 0, 0, 0],
    [-squaredFrequency, 0, -field, 0, 0, 0],
    [0, 0, 0, 0, 0, 0],
    [-field / 2, 0, 0, 0, 0, 0],
    [0, 0, 0, 0, 0, drift],
    [0, 0, 0, 0, -squaredFrequency, 0],
  ];
  return rows.map((row) => row.map((entry) => new Complex(0, entry)));
}

/** ψ = (πu²)^(-1/4) exp(i (u'/2u)(x - q)² + ip(x - q) + i(pq/2 + s)). */
function packetOf({ state, phase }: Orbit): GaussianPacket {
  const [position, momentum, , action] = state.map(({ re }) => re);
  const width = state[4].abs();
  const curvature = state[5].div(state[4]).mul(new Complex(0, 0.5));
  const constant = new Complex(
    -Math.log(Math.PI * width ** 2) / 4,
    (momentum * position) / 2 + action - phase / 2,
  );
  const wave = (x: number): Complex =>
    curvature
      .mul((x - position) ** 2)
      .add(new Complex(0, momentum * (x - position)))
      .add(constant)
      .exp();
  return Object.assign(wave, { position, momentum, width });
}

/**
 * An oscillator under a field, kicks and a changing frequency. A Gaussian stays a Gaussian, so its exact state follows
 * from linear ordinary equations, which are solved to 1e-12.
 *
 * @example
 * const oscillator = drivenOscillator({ field: (t) => Math.sin(2 * t) });
 * oscillator.problem.evolve({ ...oscillator.setting, times: [0, 10] }).distance(oscillator.exact);
 */
export function drivenOscillator(options: OscillatorOptions = {}): DrivenOscillator {
  checkOptions("drivenOscillator", options, [
    "field",
    "squaredFrequency",
    "kicks",
    "position",
    "momentum",
    "width",
  ]);
  const { field, squaredFrequency: given = 1 } = options;
  if (field !== undefined) checkFunction("field", field, "(t) => Math.sin(t)");
  const squaredFrequency = (time: number): number =>
    checkFinite("squaredFrequency", typeof given === "function" ? given(time) : given);
  const [position, momentum] = (["position", "momentum"] as const).map((name) =>
    checkFinite(name, options[name] ?? 0),
  );
  const width = checkPositive("width", options.width ?? 1);
  const kicks = readKicks((options.kicks ?? []).map((kick) => ({ ...kick, shape: undefined })));
  const equations = magnus({
    hamiltonian: (time) => generator(1, squaredFrequency(time), checkFinite("field", field?.(time) ?? 0)),
  });
  const start = [position, momentum, 1, (-position * momentum) / 2, width, new Complex(0, 1 / width)];
  let orbits: Orbit[] = [{ time: 0, state: start.map(Complex.from), phase: 0 }];

  // u turns one way only, by π in no less than π/ω, so samples 1/ω apart follow its phase.
  const extend = (from: Orbit, wanted: readonly number[]): Orbit[] => {
    const end = wanted[wanted.length - 1];
    const fastest = Math.sqrt(
      Math.max(0, ...linspace(from.time, end, FREQUENCY_SAMPLES).map(squaredFrequency)),
    );
    const samples = linspace(from.time, end, 2 + Math.ceil(fastest * (end - from.time)));
    const times = [...new Set([...samples, ...wanted])].sort((a, b) => a - b);
    const { states } = equations.evolve({
      initial: from.state,
      times,
      kicks: kicks
        .filter((kick) => from.time === 0 || kick.time > from.time * (1 + 32 * Number.EPSILON))
        .map(({ time: at, strength }) => ({ time: at, shape: generator(0, 0, strength) })),
      tolerance: TOLERANCE,
    });
    let { phase } = from;
    return states.slice(1).map((state, k) => {
      phase += Math.abs(state[4].div(states[k][4]).arg());
      return { time: times[k + 1], state, phase };
    });
  };
  const indexBefore = (time: number): number => orbits.findLastIndex((orbit) => orbit.time <= time);
  const packets = new Map<number, GaussianPacket>();
  const history = (times: readonly number[] | Float64Array): GaussianPacket[] => {
    const asked = checkNumbers("times", times);
    const negative = asked.find((time) => time < 0);
    if (negative !== undefined) throw new KantorError(`time must not be negative, but is ${negative}`);
    const missing = asked
      .filter((time) => time - orbits[indexBefore(time)].time > TOLERANCE * time)
      .sort((a, b) => a - b);
    if (missing.length > 0) {
      orbits = [...orbits, ...extend(orbits[indexBefore(missing[0])], missing)].sort(
        (a, b) => a.time - b.time,
      );
    }
    return asked.map((time) => packetOf(orbits[indexBefore(time)]));
  };
  const at = (time: number): GaussianPacket => {
    const packet = packets.get(time) ?? history([checkFinite("time", time)])[0];
    packets.set(time, packet);
    return packet;
  };

  const stiffnessAtStart = squaredFrequency(0);
  const linear = (x: number): number => x;
  const drive: DriveTerm[] = field ? [{ amplitude: field, shape: linear }] : [];
  if (typeof given === "function") {
    drive.push({ amplitude: (time) => squaredFrequency(time) - stiffnessAtStart, shape: (x) => (x * x) / 2 });
  }
  return {
    problem: schrodinger({
      potential: (x) => (stiffnessAtStart * x * x) / 2,
      stiffness: 0.5,
      domain: [-Infinity, Infinity],
    }),
    setting: {
      initial: at(0),
      drive: drive.length > 0 ? drive : undefined,
      kicks: kicks.map(({ time, strength }) => ({ time, strength, shape: linear })),
    },
    at,
    history,
    exact: (x, time) => at(time)(x),
  };
}
