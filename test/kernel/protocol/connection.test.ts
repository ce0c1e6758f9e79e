import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { addressOf, readConnectionFile } from "../../../kernel/protocol/connection.js";
import { temporaryFolder } from "../server/session.js";

const folder = temporaryFolder();
const valid = { key: "k", shell_port: 1, control_port: 2, stdin_port: 3, iopub_port: 4, hb_port: 5 };

function read(text) {
  folder.write("connection.json", text);
  return readConnectionFile(join(folder.path, "connection.json"));
}

describe("a connection file", () => {
  it("gives the addresses, on loopback by default", () => {
    expect(addressOf(read(JSON.stringify(valid)), "iopub")).toBe("tcp://127.0.0.1:4");
    expect(addressOf(read(JSON.stringify({ ...valid, transport: "ipc", ip: "kernel" })), "hb")).toBe(
      "ipc://kernel-5",
    );
  });

  it.each([
    { transport: "udp" },
    { ip: "" },
    { key: undefined },
    { signature_scheme: "rot13" },
    { hb_port: "5" },
  ])("is refused with %o", (change) => {
    expect(() => read(JSON.stringify({ ...valid, ...change }))).toThrow(`: ${Object.keys(change)[0]} `);
  });

  it("is named when it is not JSON", () => {
    expect(() => read("{")).toThrow("connection.json");
  });
});
