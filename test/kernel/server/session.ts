import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { startKernel } from "../../../kernel/client/start-kernel.js";

/** A folder far from the installation, removed after the tests of the file. */
export function temporaryFolder() {
  const path = realpathSync(mkdtempSync(join(tmpdir(), "kantor kernel-")));
  afterAll(() => rmSync(path, { recursive: true, force: true }));
  const write = (name, text) => {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), text);
  };
  return { path, write };
}

/** Runs a cell and gathers all that came back. */
export async function execute(kernel, code, { onMessage = (_message) => {}, ...options } = {}) {
  const messages = [];
  const future = kernel.client.requestExecute({ code, ...options });
  future.onIOPub = ({ header, content }) => {
    messages.push({ type: header.msg_type, ...content });
    onMessage(messages.at(-1));
  };
  const { content: reply } = await future.done;
  const ofType = (wanted) => messages.filter(({ type }) => type === wanted);
  const stream = (wanted) => ofType("stream").flatMap(({ name, text }) => (name === wanted ? [text] : []));
  const data = ofType("execute_result")[0]?.data;
  const [error] = ofType("error");
  return {
    reply,
    messages,
    ofType,
    data,
    text: data?.["text/plain"],
    error,
    traceback: error?.traceback.join("\n"),
    stdout: stream("stdout").join(""),
    stderr: stream("stderr").join(""),
  };
}

/** One kernel for all the tests of a file. */
export function sharedKernel(cwd = temporaryFolder().path) {
  const session = {
    kernel: undefined,
    run: (code, options?) => execute(session.kernel, code, options),

    /** Runs cells that must all succeed, and gives the text of the last one's result. */
    async valueOf(...cells) {
      let text;
      for (const cell of cells) {
        const outcome = await session.run(cell);
        expect(outcome.traceback, cell).toBeUndefined();
        text = outcome.text;
      }
      return text;
    },
  };
  beforeAll(async () => {
    session.kernel = await startKernel({ cwd });
  });
  afterAll(() => session.kernel?.shutdown());
  return session;
}
