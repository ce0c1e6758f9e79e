import type { CellOutput, StreamName } from "../cells/running/outputs.js";
import type { Header } from "../protocol/messages.js";
import type { Sockets } from "./sockets.js";

/** Text is gathered for this long, so that a loop that prints makes a few messages and still looks live. */
const GATHERING_MILLISECONDS = 50;

/** Publishes messages in order, merging the text that cells print. */
export class Broadcast {
  /** The request below which output shows: that of the latest cell, even once it has ended. */
  private cell?: Header;
  private gathered?: { name: StreamName; text: string; timer: NodeJS.Timeout };
  /** Whether output is dropped, as it is during a silent request. */
  isMuted = false;

  constructor(private readonly sockets: Pick<Sockets, "publish">) {}

  publish(type: string, content: object, parent?: Header): void {
    this.flush();
    this.sockets.publish(type, content, parent);
  }

  /** Sends all further output to another cell. */
  directTo(cell: Header): void {
    this.flush();
    this.cell = cell;
  }

  show(output: CellOutput): void {
    if (this.isMuted) return;
    if (output.type === "clear_output") {
      this.publish(output.type, { wait: false }, this.cell);
      return;
    }
    if (output.type !== "stream") {
      const content = { data: output.data, metadata: {}, transient: { display_id: output.id } };
      this.publish(output.type, content, this.cell);
      return;
    }
    if (this.gathered?.name !== output.name) this.flush();
    this.gathered ??= {
      name: output.name,
      text: "",
      timer: setTimeout(() => this.flush(), GATHERING_MILLISECONDS),
    };
    this.gathered.text += output.text;
  }

  /** Publishes the text gathered so far. */
  flush(): void {
    if (!this.gathered) return;
    const { name, text, timer } = this.gathered;
    clearTimeout(timer);
    this.gathered = undefined;
    this.sockets.publish("stream", { name, text }, this.cell);
  }
}
