/** Draws progress below a cell or on a terminal. */
import { currentHost, type Output, PROGRESS_MIME_TYPE } from "../core/host.js";
import { escapeHtml } from "./escape.js";
import { NO_MATHEMATICS } from "./typeset.js";

/** The state of one piece of work. */
export interface ProgressState {
  readonly label: string;
  readonly count: number;
  readonly total?: number;
  readonly seconds: number;
}

const BAR_CHARACTERS = 20;
const ERASE_LINE = "\r\x1b[K";

function fractionOf({ count, total }: ProgressState): number | null {
  return total === undefined ? null : Math.max(0, Math.min(1, count / total || 0));
}

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function detailOf(state: ProgressState): string {
  const { count, total, seconds } = state;
  const fraction = fractionOf(state);
  if (fraction === null) {
    return `${count > 0 ? `${Math.floor(count)} done, ` : ""}${duration(seconds)} so far`;
  }
  const isCounted = Number.isInteger(count) && Number.isInteger(total) && total !== 1;
  const amount = isCounted ? `${count}/${total}` : `${Math.floor(100 * fraction)}%`;
  return fraction === 0 || fraction === 1
    ? amount
    : `${amount}, about ${duration(seconds / fraction - seconds)} left`;
}

function lineOf([outer, ...inner]: readonly ProgressState[]): string {
  const fraction = fractionOf(outer);
  const bar =
    fraction === null ? "" : "█".repeat(Math.round(BAR_CHARACTERS * fraction)).padEnd(BAR_CHARACTERS, "░");
  const parts = [
    outer.label,
    bar,
    detailOf(outer),
    ...inner.map((state) => `· ${state.label} ${detailOf(state)}`),
  ];
  return parts
    .filter((part) => part !== "")
    .join(" ")
    .replace(/\p{Control}/gu, " ");
}

function htmlOf(state: ProgressState): string {
  const fraction = fractionOf(state);
  const bar = `<progress${fraction === null ? "" : ` max="1" value="${fraction.toFixed(3)}"`}></progress>`;
  return `<div class="${NO_MATHEMATICS}">${bar} ${escapeHtml(state.label)} <small>${detailOf(state)}</small></div>`;
}

function eraseLine(): void {
  process.stderr.write(ERASE_LINE);
  process.off("exit", eraseLine);
}

/** One place where progress is shown. It takes no room until it is first drawn. */
export class ProgressView {
  #output?: Output;
  #isOnTerminal = false;

  /** Shows a piece of work, followed by work inside it. */
  draw(states: readonly ProgressState[]): void {
    const host = currentHost();
    if (host === undefined) {
      this.#drawOnTerminal(lineOf(states));
      return;
    }
    const bundle = {
      "text/plain": lineOf(states),
      "text/html": states.map(htmlOf).join(""),
      [PROGRESS_MIME_TYPE]: { label: states[0].label, fraction: fractionOf(states[0]), done: false },
    };
    if (this.#output === undefined) this.#output = host.show(bundle);
    else this.#output.update(bundle);
  }

  /** Takes away what was drawn. */
  clear(label: string): void {
    this.#output?.update({
      "text/plain": "",
      "text/html": "<span></span>",
      [PROGRESS_MIME_TYPE]: { label, fraction: 1, done: true },
    });
    if (this.#isOnTerminal) eraseLine();
    this.#isOnTerminal = false;
  }

  #drawOnTerminal(line: string): void {
    if (!process.stderr.isTTY) return;
    // A line that wrapped could not be erased.
    process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    process.off("exit", eraseLine).on("exit", eraseLine);
    this.#isOnTerminal = true;
  }
}
