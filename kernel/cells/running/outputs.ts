import { randomUUID } from "node:crypto";
import { StringDecoder } from "node:string_decoder";
import { inspect } from "node:util";
import {
  type Host,
  isDisplayable,
  type MimeBundle,
  type Output,
  RICH_DISPLAY,
} from "../../../src/core/host.js";
import { describeThrown } from "./tracebacks.js";

/** The name of a text stream. */
export type StreamName = "stdout" | "stderr";

/** Something to show below a cell. */
export type CellOutput =
  | { type: "stream"; name: StreamName; text: string }
  | { type: "clear_output" }
  | { type: "display_data" | "update_display_data"; id: string; data: MimeBundle };

// What one cell may show: more than anyone reads, and less than stalls a browser.
const MOST_CHARACTERS = 4_000_000;
const MOST_DISPLAYS = 2000;
const MOST_DISPLAYED_MEGABYTES = 100;

/** About what the headers and the signature add to a message. */
const ENVELOPE_BYTES = 600;

const INSPECT_OPTIONS = { depth: 4, breakLength: 100 };

/** A copy that is sure to survive both the way to another thread and JSON. */
function asJson(bundle: MimeBundle): MimeBundle {
  if (typeof bundle !== "object" || bundle === null || Array.isArray(bundle)) {
    throw new TypeError(`A rich form must be an object keyed by MIME types, not ${inspect(bundle)}.`);
  }
  return JSON.parse(JSON.stringify(bundle)) as MimeBundle;
}

/** How the value of a cell is shown. */
export async function bundleOf(value: unknown): Promise<MimeBundle> {
  const bundle = isDisplayable(value) ? asJson(await value[RICH_DISPLAY]()) : undefined;
  return { ...bundle, "text/plain": bundle?.["text/plain"] ?? inspect(value, INSPECT_OPTIONS) };
}

/** Gathers what cells print and display, up to a limit for each cell. */
export class Outputs implements Host {
  private characters = 0;
  private displays = 0;
  private megabytes = 0;
  private pending = new Set<Promise<void>>();

  constructor(private readonly send: (output: CellOutput) => void) {}

  /** Takes over process.stdout and process.stderr, and with them the console. */
  captureStreams(): void {
    for (const name of ["stdout", "stderr"] as const) {
      const decoder = new StringDecoder();
      // This replaces `write` rather than `_write`: a stream interrupted in mid-write would stay blocked.
      const write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
        const encoding = rest.find((entry) => typeof entry === "string") as BufferEncoding | undefined;
        const bytes = typeof chunk === "string" && encoding ? Buffer.from(chunk, encoding) : chunk;
        this.print(name, decoder.write(bytes));
        const callback = rest.find((entry) => typeof entry === "function");
        if (callback) process.nextTick(callback);
        return true;
      };
      Object.assign(process[name], { write, isTTY: false });
    }
    // Otherwise the console passes a callback with every line, and a long loop would pile up millions.
    Object.assign(console, { _ignoreErrors: false });
    console.clear = () => {
      if (this.admitsDisplay()) this.send({ type: "clear_output" });
    };
  }

  /** Starts the allowance of a new cell. */
  reset(): void {
    this.characters = 0;
    this.displays = 0;
    this.megabytes = 0;
    this.pending = new Set();
  }

  print(name: StreamName, text: string): void {
    const room = MOST_CHARACTERS - this.characters;
    if (text === "" || room < 0) return;
    this.characters += text.length;
    this.send({ type: "stream", name, text: text.slice(0, room) });
    if (text.length > room) this.announceLimit(`${MOST_CHARACTERS} characters`);
  }

  /** Prints an error that no cell is waiting for. */
  printError(thrown: unknown): void {
    this.print("stderr", `${describeThrown(thrown).traceback.join("\n")}\n`);
  }

  show(bundle: MimeBundle): Output {
    if (!this.admitsDisplay()) return { update: (next) => void Promise.resolve(next).catch(() => {}) };

    const id = randomUUID();
    this.sendBundle("display_data", id, bundle);
    let updates = 0;
    const update = (next: MimeBundle | Promise<MimeBundle>) => {
      const turn = ++updates;
      const replace = (data: MimeBundle) => {
        // A slow drawing must not cover a later one.
        if (turn === updates) this.sendBundle("update_display_data", id, data);
      };
      if (next instanceof Promise) this.track(next.then(replace));
      else replace(next);
    };
    return { update };
  }

  /** Waits for every update that has been promised. */
  async settle(): Promise<void> {
    const { pending } = this;
    while (pending.size > 0) await Promise.all(pending);
  }

  private sendBundle(type: "display_data" | "update_display_data", id: string, bundle: MimeBundle): void {
    if (this.megabytes > MOST_DISPLAYED_MEGABYTES) return;
    const data = asJson(bundle);
    this.megabytes += (JSON.stringify(data).length + ENVELOPE_BYTES) / 1e6;
    if (this.megabytes > MOST_DISPLAYED_MEGABYTES) {
      this.announceLimit(`${MOST_DISPLAYED_MEGABYTES} MB of displays`);
    } else this.send({ type, id, data });
  }

  private admitsDisplay(): boolean {
    this.displays++;
    if (this.displays === MOST_DISPLAYS + 1) this.announceLimit(`${MOST_DISPLAYS} displays`);
    return this.displays <= MOST_DISPLAYS;
  }

  private track(work: Promise<void>): void {
    const { pending } = this;
    const tracked: Promise<void> = work
      .catch((error: unknown) => this.printError(error))
      .then(() => void pending.delete(tracked));
    pending.add(tracked);
  }

  private announceLimit(limit: string): void {
    const text = `\nOutput is cut off at the limit of ${limit} for one cell. The cell keeps running.\n`;
    this.send({ type: "stream", name: "stderr", text });
  }
}
