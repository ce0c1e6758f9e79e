import { KantorError, quote } from "../../../core/errors.js";
import { checkChoice, checkFunction, checkOptions } from "../../../core/options.js";
import { SIDE_NAMES, SIDES } from "../../../fem/line/equation.js";
import { checkOrder, GREATEST_GAUGE_ORDER } from "../../../magnus/series.js";
import type { LineModel } from "../../line/model.js";
import { readTiming, STEP_OPTIONS, type Timing } from "../timing.js";
import { type Layer, readLayers } from "./absorber.js";
import type { Commutators, Drive, EvolveOptions, Shape, StateFunction } from "./options.js";

/** The options of `evolve`, checked. */
export interface Request extends Timing<Shape> {
  readonly initial: StateFunction;
  readonly drive?: Drive;
  readonly derivatives: readonly Drive[];
  readonly commutators?: Commutators;
  readonly layers: readonly Layer[];
  readonly order: number;
  readonly isGauged: boolean;
  /** Whether the user has left the method and its order to the solver. */
  readonly isMethodFree: boolean;
}

/** The order with which a tolerance is met soonest. */
export const BEST_ORDER = 16;
const GREATEST_ORDER = 16;

/** The operator form holds a fourth derivative, which takes this many points of an element. */
const LEAST_POINTS = 5;

const OPTION_NAMES = [
  "initial",
  "times",
  "drive",
  "order",
  "method",
  "derivatives",
  "commutators",
  "absorber",
];
const BRACKETS = ["001", "002", "101"] as const;

function checkShape(name: string, shape: unknown): void {
  if (shape === undefined) checkFunction(name, shape, "(x) => x");
}

function readDrive(name: string, drive: Drive): Drive {
  if (!Array.isArray(drive)) {
    checkFunction(name, drive, "(x, t) => x * Math.sin(t), or a list of { amplitude, shape },");
    return drive;
  }
  return drive.map((term, i) => {
    checkOptions(`${name}[${i}]`, term, ["amplitude", "shape"]);
    checkFunction(`${name}[${i}].amplitude`, term.amplitude, "(t) => Math.sin(t)");
    checkShape(`${name}[${i}].shape`, term.shape);
    return { ...term };
  });
}

function readCommutators(commutators: Commutators): Commutators {
  checkOptions("commutators", commutators, BRACKETS);
  const entries = BRACKETS.map((key) => [key, readDrive(`commutators["${key}"]`, commutators[key])]);
  return Object.fromEntries(entries) as Commutators;
}

function readMethod(
  { equation, mesh }: LineModel,
  options: EvolveOptions,
): { order: number; isGauged: boolean } {
  const hasDerivatives = options.derivatives !== undefined || options.commutators !== undefined;
  const isLow = options.order === 2 || options.order === 4;
  const usual = isLow || hasDerivatives ? "gauge" : "collocation";
  const isGauged = checkChoice("method", options.method ?? usual, ["gauge", "collocation"]) === "gauge";
  const order = checkOrder(
    options.order ?? (isGauged || options.steps !== undefined ? GREATEST_GAUGE_ORDER : BEST_ORDER),
    isGauged ? GREATEST_GAUGE_ORDER : GREATEST_ORDER,
  );
  if (hasDerivatives && !(isGauged && options.drive)) {
    throw new KantorError('derivatives and commutators need a drive and method "gauge"; leave them out');
  }

  const needsForm = isGauged && order === GREATEST_GAUGE_ORDER && options.drive && !options.commutators;
  if (needsForm && (equation.coefficients.channels > 1 || (mesh && mesh.pointCount < LEAST_POINTS))) {
    throw new KantorError(
      "the gauge method of order 6 finds its own commutators only in one channel, on elements of degree 4 or more; " +
        "give commutators, or leave out method and derivatives to reach order 6 by collocation",
    );
  }
  return { order, isGauged };
}

export function readRequest(model: LineModel, options: EvolveOptions): Request {
  checkOptions("evolve", options, [...OPTION_NAMES, ...STEP_OPTIONS]);
  for (const side of SIDES.filter((each) => model.equation.ends[each].kind === "open")) {
    throw new KantorError(
      `evolve needs closed ends, but ${SIDE_NAMES[side]} is open; make that end infinite, or close it and add absorber: { width }`,
    );
  }
  checkFunction("initial", options.initial, "(x) => Math.exp(-x * x / 2)");
  const { drive, derivatives = [], commutators, absorber } = options;
  if (!Array.isArray(derivatives)) {
    throw new KantorError(`derivatives must be a list of drives, but is ${quote(derivatives)}`);
  }
  const timing = readTiming(options);
  for (const { name, shape } of timing.kicks) checkShape(`${name}.shape`, shape);
  return {
    ...timing,
    ...readMethod(model, options),
    isMethodFree: [options.order, options.method, options.derivatives, commutators].every(
      (each) => each === undefined,
    ),
    initial: options.initial,
    drive: drive === undefined ? undefined : readDrive("drive", drive),
    derivatives: derivatives.map((each, k) => readDrive(`derivatives[${k}]`, each)),
    commutators: commutators === undefined ? undefined : readCommutators(commutators),
    layers: absorber === undefined ? [] : readLayers(model, absorber),
  };
}
