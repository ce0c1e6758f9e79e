import { once } from "node:events";
import { join } from "node:path";
import { KernelManager, SessionManager } from "@jupyterlab/services";
import { expect, it, onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import { createMessage } from "../../../kernel/protocol/messages.js";
import { isAlive } from "../../support/command-line.js";
import { execute } from "../server/session.js";
import { labWith } from "./lab.js";

const PATIENCE = { timeout: 120_000 };

for (const method of ["debug", "warn", "error"]) vi.spyOn(console, method).mockImplementation(() => {});

function sessionsOf({ serverSettings }) {
  const kernelManager = new KernelManager({ serverSettings });
  const sessions = new SessionManager({ serverSettings, kernelManager });
  onTestFinished(() => [sessions, kernelManager].forEach((manager) => manager.dispose()));
  return sessions;
}

const open = (sessions, path) =>
  sessions.startNew({ path, name: path, type: "notebook", kernel: { name: "kantor" } });
const run = (session, code, options?) => execute({ client: session.kernel }, code, options);
const valueOf = async (session, code) => (await run(session, code)).text;

it("runs, interrupts, restarts and shuts down the kernels of two notebooks", async () => {
  const lab = await labWith({ "sub folder/a.ipynb": "" });
  const sessions = sessionsOf(lab);
  const [first, second] = await Promise.all([
    open(sessions, "sub folder/a.ipynb"),
    open(sessions, "b.ipynb"),
  ]);
  expect(await valueOf(first, "const kept = 7; process.cwd()")).toContain(join(lab.folder, "sub folder"));
  expect((await run(second, "kept")).error.ename).toBe("TypeScriptError");

  const modes =
    "[process.argv[2], require('node:path').dirname(process.argv[2])].map((path) => (require('node:fs').statSync(path).mode & 0o777).toString(8))";
  if (process.platform !== "win32") expect(await valueOf(first, modes)).toBe("[ '600', '700' ]");

  const onMessage = ({ type }) => type === "stream" && first.kernel.interrupt();
  expect((await run(first, "console.log(1); while (true) {}", { onMessage })).error.ename).toBe(
    "Interrupted",
  );
  expect(await valueOf(first, "kept")).toBe("7");

  const pids = await Promise.all([first, second].map((session) => valueOf(session, "process.pid")));
  await first.setPath("renamed.ipynb");
  await first.kernel.restart();
  expect((await run(first, "kept")).error.ename).toBe("TypeScriptError");
  await second.shutdown();
  expect(pids.map(isAlive)).toEqual([false, false]);
  const kernel = { name: "kantor", execution_state: "idle", connections: 1 };
  expect((await lab.call("GET", "/api/sessions")).json).toMatchObject([{ path: "renamed.ipynb", kernel }]);
});

it("shows a second client the busy kernel, and restarts one that dies", async () => {
  const lab = await labWith();
  const session = await open(sessionsOf(lab), "a.ipynb");
  const pid = Number(await valueOf(session, "process.pid"));
  session.kernel.requestExecute({ code: "await new Promise(() => {})" }).done.catch(() => {});
  await expect.poll(() => session.kernel.status, PATIENCE).toBe("busy");

  const reloaded = await open(sessionsOf(lab), "a.ipynb");
  expect(reloaded.kernel.id).toBe(session.kernel.id);
  await reloaded.kernel.info;
  await expect.poll(() => reloaded.kernel.status, PATIENCE).toBe("busy");

  const statuses = [];
  session.kernel.statusChanged.connect((_, status) => statuses.push(status));
  process.kill(pid, "SIGKILL");
  await expect.poll(() => statuses, PATIENCE).toContain("autorestarting");
  await expect.poll(() => session.kernel.status, PATIENCE).toBe("idle");
  expect(await valueOf(session, "6 * 7")).toBe("42");
});

it("speaks JSON too, keeps output over a broken connection, and survives nonsense", async () => {
  const lab = await labWith();
  const { json: kernel, status, headers } = await lab.call("POST", "/api/kernels", { name: "kantor" });
  expect([status, headers.location]).toEqual([201, `/api/kernels/${kernel.id}`]);
  const heard = [];
  async function connect() {
    const address = `${lab.origin.replace("http", "ws")}${headers.location}/channels?session_id=s`;
    const socket = new WebSocket(address, { headers: lab.authorised });
    await once(
      socket.on("message", (data) => heard.push(JSON.parse(data))),
      "open",
    );
    return socket;
  }

  const first = await connect();
  first.send(
    JSON.stringify({ ...createMessage("execute_request", "s", { code: "6 * 7" }), channel: "shell" }),
  );
  first.send("nonsense");
  expect((await once(first, "close"))[0]).toBe(1007);
  await expect
    .poll(async () => (await lab.call("GET", headers.location)).json.execution_state, PATIENCE)
    .toBe("idle");

  await connect();
  await expect.poll(() => heard.map(({ header }) => header.msg_type), PATIENCE).toContain("execute_reply");
  await expect.poll(() => heard.map(({ content }) => content.data?.["text/plain"]), PATIENCE).toContain("42");
  expect((await lab.call("DELETE", headers.location)).status).toBe(204);
  expect((await lab.call("GET", headers.location)).status).toBe(404);
  expect(await lab.upgrade(`${headers.location}/channels`, lab.authorised)).toBe(404);
});
