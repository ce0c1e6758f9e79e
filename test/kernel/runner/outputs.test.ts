import { expect, test } from "vitest";
import { codeCell } from "../../../kernel/notebook/notebook.js";
import { OutputRecorder } from "../../../kernel/runner/outputs.js";
import { PROGRESS_MIME_TYPE } from "../../../src/core/host.js";

const stream = (text, name = "stdout") => ["stream", { name, text }];
const shown = (type, text, id, extra = {}) => [
  type,
  { data: { "text/plain": text, ...extra }, metadata: {}, transient: { display_id: id } },
];
const textsOf = (cell) => cell.outputs.map((output) => output.text ?? output.data["text/plain"]);

function recorded(messages, recorder = new OutputRecorder()) {
  const cell = codeCell("");
  for (const [type, content] of messages) recorder.record(cell, type, content);
  return cell;
}

test("neighbouring pieces of one stream are merged", () => {
  const cell = recorded([stream("a"), stream("b"), stream("c", "stderr"), stream("d")]);
  expect(textsOf(cell)).toEqual(["ab", "c", "d"]);
});

test("an update replaces a display, also in an earlier cell, and its id is not saved", () => {
  const recorder = new OutputRecorder();
  const first = recorded([shown("display_data", "old", "x")], recorder);
  const second = recorded(
    [shown("update_display_data", "new", "x"), shown("update_display_data", "?", "y")],
    recorder,
  );
  expect(first.outputs).toEqual([
    { output_type: "display_data", data: { "text/plain": "new" }, metadata: {} },
  ]);
  expect(second.outputs).toEqual([]);
});

test("a progress bar is reported, and leaves no trace", () => {
  const fractions = [];
  const recorder = new OutputRecorder({ onProgress: ({ fraction }) => fractions.push(fraction) });
  const bar = (type, fraction) => shown(type, "bar", "p", { [PROGRESS_MIME_TYPE]: { fraction } });
  const cell = recorded(
    [stream("a"), bar("display_data", 0), bar("update_display_data", 1), stream("b")],
    recorder,
  );
  expect(textsOf(cell)).toEqual(["ab"]);
  expect(fractions).toEqual([0, 1]);
});

test("clear_output clears at once, or at the next output", () => {
  const clear = (wait) => ["clear_output", { wait }];
  expect(textsOf(recorded([stream("a"), clear(false)]))).toEqual([]);
  expect(textsOf(recorded([stream("a"), clear(true)]))).toEqual(["a"]);
  expect(textsOf(recorded([stream("a"), clear(true), stream("b"), stream("c")]))).toEqual(["bc"]);
});
