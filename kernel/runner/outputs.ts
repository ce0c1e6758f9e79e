import { PROGRESS_MIME_TYPE } from "../../src/core/host.js";
import type { CellOutput, CodeCell, JsonObject, RichOutput } from "../notebook/notebook.js";

/** The state of a progress bar that a cell shows. */
export interface Progress {
  label: string;
  /** Null if the total is not known. */
  fraction: number | null;
  done: boolean;
}

/** Who wants to know of outputs as they arrive. */
export interface OutputListeners {
  /** Called with each new piece of output, and with a display whose plain text has changed. */
  onOutput?(output: CellOutput): void;
  onProgress?(progress: Progress): void;
}

/** Builds the outputs of cells from a kernel's iopub messages, as a front end does, leaving out progress bars. */
export class OutputRecorder {
  private readonly displays = new Map<string, RichOutput[]>();
  private readonly awaitingClear = new Set<CodeCell>();

  constructor(private readonly listeners: OutputListeners = {}) {}

  /** Takes in a message that `cell` caused. */
  record(cell: CodeCell, type: string, content: JsonObject): void {
    switch (type) {
      case "execute_input":
        cell.execution_count = content.execution_count as number;
        break;
      case "stream":
        this.append(cell, { output_type: type, name: content.name as string, text: content.text as string });
        break;
      case "error": {
        const { ename, evalue, traceback } = content;
        this.append(cell, { output_type: type, ename, evalue, traceback } as CellOutput);
        break;
      }
      case "clear_output":
        if (content.wait) this.awaitingClear.add(cell);
        else cell.outputs = [];
        break;
      case "display_data":
      case "execute_result":
      case "update_display_data":
        this.show(cell, type, content);
    }
  }

  private show(cell: CodeCell, type: RichOutput["output_type"] | "update_display_data", content: JsonObject) {
    const { data, metadata = {}, transient } = content as Record<string, JsonObject>;
    if (PROGRESS_MIME_TYPE in data) {
      this.listeners.onProgress?.(data[PROGRESS_MIME_TYPE] as Progress);
      return;
    }

    // A display id names every output that was shown under it, in whichever cell.
    const id = transient?.display_id as string | undefined;
    const namesakes = (id === undefined ? undefined : this.displays.get(id)) ?? [];
    const isNewText = namesakes.some((output) => output.data["text/plain"] !== data["text/plain"]);
    for (const output of namesakes) Object.assign(output, { data, metadata });
    if (type === "update_display_data") {
      if (isNewText) this.listeners.onOutput?.(namesakes[0]);
      return;
    }

    const output: RichOutput = { output_type: type, data, metadata };
    if (type === "execute_result") output.execution_count = content.execution_count as number;
    if (id !== undefined) this.displays.set(id, [...namesakes, output]);
    this.append(cell, output);
  }

  private append(cell: CodeCell, output: CellOutput): void {
    this.listeners.onOutput?.(output);
    if (this.awaitingClear.delete(cell)) cell.outputs = [];
    // Where the kernel cuts a stream into messages depends on timing, and must not show in the file.
    const last = cell.outputs.at(-1);
    if (output.output_type === "stream" && last?.output_type === "stream" && last.name === output.name) {
      last.text += output.text;
    } else {
      cell.outputs.push(output);
    }
  }
}
