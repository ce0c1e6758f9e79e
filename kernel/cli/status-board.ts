import type { ExecuteOptions } from "../runner/execute.js";

/** How often a terminal is redrawn. */
const REDRAW_MILLISECONDS = 200;

/** How often a log file gets a line for each notebook that is still running. */
const LOG_MILLISECONDS = 10_000;

const BAR_WIDTH = 20;

interface Row {
  name: string;
  start: number;
  finished: number;
  total: number;
  /** The progress bar that the running cell shows. */
  detail: string;
}

/** Follows one notebook's run. */
export interface Tracker extends Required<Pick<ExecuteOptions, "onCell" | "onProgress">> {
  /** Takes the notebook off the board. */
  end(): void;
}

/** Shows which notebooks are running: as live bars on a terminal, and as an occasional line elsewhere. */
export class StatusBoard {
  private readonly rows = new Set<Row>();
  private readonly isLive: boolean;
  private timer?: NodeJS.Timeout;
  private linesDrawn = 0;
  private isAtLineStart = true;

  constructor(private readonly stream: NodeJS.WriteStream = process.stderr) {
    this.isLive = stream.isTTY && process.env.TERM !== "dumb";
  }

  /** Puts a notebook on the board. */
  track(name: string): Tracker {
    const row: Row = { name, start: performance.now(), finished: 0, total: 0, detail: "" };
    this.rows.add(row);
    if (!this.isLive) this.write(`${name}: running\n`);
    this.timer ??= setInterval(() => this.draw(), this.isLive ? REDRAW_MILLISECONDS : LOG_MILLISECONDS);
    this.timer.unref();
    return {
      onCell: (finished, total) => Object.assign(row, { finished, total, detail: "" }),
      onProgress: ({ label, fraction, done }) => {
        const share = fraction === null ? "" : ` ${Math.floor(100 * fraction)}%`;
        row.detail = done ? "" : `, ${label.replace(/\p{Control}/gu, " ")}${share}`;
      },
      end: () => {
        this.rows.delete(row);
        this.erase();
      },
    };
  }

  /** Writes lasting text above the bars, to their stream or to another that may share the terminal. */
  write(text: string, stream: NodeJS.WriteStream = this.stream): void {
    this.erase();
    stream.write(text);
    if (stream.isTTY && text !== "") this.isAtLineStart = text.endsWith("\n");
  }

  private erase(): void {
    if (this.linesDrawn === 0) return;
    this.stream.moveCursor(0, -this.linesDrawn);
    this.stream.cursorTo(0);
    this.stream.clearScreenDown();
    this.linesDrawn = 0;
  }

  private draw(): void {
    // Bars below an unfinished line of output would take it with them when erased.
    if (!this.isAtLineStart) return;
    this.erase();
    for (const { name, start, finished, total, detail } of this.rows) {
      const place = total === 0 ? "starting the kernel" : `code cell ${finished + 1} of ${total}`;
      const text = `${name}: ${place}, ${Math.floor((performance.now() - start) / 1000)} s${detail}`;
      const bar = "█".repeat(Math.round((BAR_WIDTH * finished) / (total || 1))).padEnd(BAR_WIDTH, "░");
      // A line that wrapped would spoil the count of lines to erase.
      const line = this.isLive ? `${bar} ${text}`.slice(0, (this.stream.columns || 80) - 1) : text;
      this.stream.write(`${line}\n`);
    }
    if (this.isLive) this.linesDrawn = this.rows.size;
  }
}
