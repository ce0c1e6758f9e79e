import { KantorError, quote } from "../core/errors.js";
import { type MimeBundle, RICH_DISPLAY } from "../core/host.js";
import { checkOptions } from "../core/options.js";
import { checkText } from "./checks.js";
import { type ProgressState, ProgressView } from "./progress-view.js";
import { Shown } from "./shown.js";

/** The options of `progress`. */
export interface ProgressOptions {
  /** What is being done. */
  readonly label?: string;
  /** The count at which the work is complete, if that is known. */
  readonly total?: number;
}

const OPTION_NAMES = ["total", "label"];

/** Milliseconds before a bar appears: shorter waits need no explanation. */
const DELAY = 1000;

/** Milliseconds between drawings. */
const INTERVAL = 200;

/**
 * The bars of the code that is running now, outermost first, and the one view that they share. An interrupt
 * skips `finally`, so nothing relies on a bar being closed: the nest is dropped when the event loop next
 * turns, and a bar that is still in use joins the new nest at its next tick.
 */
let nest: { bars: Progress[]; view: ProgressView } | undefined;

function currentNest(): NonNullable<typeof nest> {
  if (nest !== undefined) return nest;
  setImmediate(() => (nest = undefined)).unref();
  nest = { bars: [], view: new ProgressView() };
  return nest;
}

/** A progress bar. Make one with `progress`. */
export class Progress extends Shown {
  readonly #label: string;
  readonly #total?: number;
  readonly #start = performance.now();
  #count = 0;
  #isDone = false;
  /** The view and the time of its next drawing matter only while this bar is the outermost. */
  #view?: ProgressView;
  #nextDrawing = this.#start + DELAY;

  constructor(options: ProgressOptions) {
    super();
    checkOptions("progress", options, OPTION_NAMES);
    const { label = "", total } = options;
    if (total !== undefined && !(typeof total === "number" && total >= 0)) {
      throw new KantorError(`total must be a number of at least 0, but is ${quote(total)}`);
    }
    this.#label = checkText("label", label);
    this.#total = total === Infinity ? undefined : total;
    currentNest().bars.push(this);
  }

  /** Counts `amount` more units of work as done. It costs one reading of the clock. */
  tick(amount = 1): void {
    this.set(this.#count + amount);
  }

  /** Sets the amount of work done so far. */
  set(count: number): void {
    if (this.#isDone) return;
    this.#count = count;
    const { bars, view } = currentNest();
    if (bars[bars.length - 1] !== this) {
      // Whatever began inside this bar has ended, whether or not it said so.
      const depth = bars.indexOf(this);
      if (depth < 0) bars.push(this);
      else bars.length = depth + 1;
    }

    const outermost = bars[0];
    const now = performance.now();
    if (now < outermost.#nextDrawing) return;
    outermost.#nextDrawing = now + INTERVAL;
    const inner = bars.slice(1).filter((bar) => now - bar.#start >= DELAY);
    outermost.#view ??= view;
    outermost.#view.draw([outermost, ...inner.slice(-1)].map((bar) => bar.#state(now)));
  }

  /** Takes the bar away. */
  done(): void {
    if (this.#isDone) return;
    this.#isDone = true;
    const depth = nest?.bars.indexOf(this) ?? -1;
    if (depth >= 0) nest?.bars.splice(depth);
    this.#view?.clear(this.#label);
  }

  override toString(): string {
    return `${this.#label || "Progress"}: ${this.#count}${this.#total === undefined ? "" : ` of ${this.#total}`}`;
  }

  override [RICH_DISPLAY](): MimeBundle {
    return { "text/plain": this.toString() };
  }

  #state(now: number): ProgressState {
    return {
      label: this.#label,
      count: this.#count,
      total: this.#total,
      seconds: (now - this.#start) / 1000,
    };
  }
}

/** Runs synchronous work with a bar that is taken away however the work ends. This is the form for solvers. */
export function withProgress<Value>(options: ProgressOptions, work: (bar: Progress) => Value): Value {
  const bar = new Progress(options);
  try {
    return work(bar);
  } finally {
    bar.done();
  }
}

function* track<Item>(items: Iterable<Item>, options: ProgressOptions): Generator<Item, void, undefined> {
  const { length, size } = items as { length?: number; size?: number };
  const bar = new Progress({ ...options, total: options.total ?? length ?? size });
  try {
    for (const item of items) {
      yield item;
      bar.tick();
    }
  } finally {
    bar.done();
  }
}

/**
 * Shows the progress of a loop, once it has taken a second, in a notebook or on a terminal. Bars of solvers
 * inside the loop appear beneath it.
 *
 * @example
 * for (const stiffness of progress([1, 2, 4], "masses")) display(problem.with({ stiffness }).boundStates());
 */
export function progress<Item>(
  items: Iterable<Item>,
  options?: string | ProgressOptions,
): Generator<Item, void, undefined>;
/**
 * A progress bar to be advanced by hand. It appears once the work has taken a second.
 *
 * @example
 * const bar = progress({ label: "steps", total: 100 });
 * for (let i = 0; i < 100; i++) bar.tick();
 * bar.done();
 */
export function progress(options: ProgressOptions): Progress;
export function progress<Item>(
  first: Iterable<Item> | ProgressOptions,
  options: string | ProgressOptions = {},
): Generator<Item, void, undefined> | Progress {
  if (typeof first !== "object" || first === null || !(Symbol.iterator in first)) return new Progress(first);
  const named = typeof options === "string" ? { label: options } : options;
  checkOptions("progress", named, OPTION_NAMES);
  return track(first, named);
}
