import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ContentsManager, SettingManager, WorkspaceManager } from "@jupyterlab/services";
import { describe, expect, it } from "vitest";
import { packageRoot } from "../../../kernel/package-root.js";
import { ipynb, nbformatFaults } from "../../support/command-line.js";
import { labWith, notebookWith } from "./lab.js";

async function contentsWith(files?) {
  const lab = await labWith(files);
  const textOf = (name) => readFileSync(join(lab.folder, name), "utf8");
  return { ...lab, textOf, contents: new ContentsManager({ serverSettings: lab.serverSettings }) };
}

describe("through @jupyterlab/services", () => {
  it("names new files, folders and copies as Jupyter does", async () => {
    const { contents, textOf } = await contentsWith({ "data/a.b.txt": "mine" });
    const make = async (options) => (await contents.newUntitled(options)).path;
    expect(await make({ type: "notebook" })).toBe("Untitled.ipynb");
    expect(await make({ type: "notebook" })).toBe("Untitled1.ipynb");
    expect(await make({ type: "file", ext: "ts", path: "data" })).toBe("data/untitled.ts");
    expect(await make({ type: "directory" })).toBe("Untitled Folder");
    expect(await make({ type: "directory" })).toBe("Untitled Folder 1");
    expect((await contents.copy("data/a.b.txt", "")).path).toBe("a.b.txt");
    expect((await contents.copy("a.b.txt", "")).path).toBe("a.b-Copy1.txt");
    expect((await contents.copy("a.b-Copy1.txt", "")).path).toBe("a.b-Copy2.txt");
    expect((await contents.copy("data", "")).path).toBe("data-Copy1");
    expect([textOf("a.b-Copy2.txt"), textOf("data-Copy1/a.b.txt")]).toEqual(["mine", "mine"]);
    await expect(contents.copy("data", "data")).rejects.toThrow("into itself");
  });

  it.each(["two words", "Шрёдингер 波動 🎲", "50% #1 & a+b?", "checkpoints"])(
    "saves, renames, restores and deletes %s",
    async (name) => {
      const { contents, textOf, call, folder } = await contentsWith();
      await contents.save(name, { type: "directory" });
      await contents.save(`${name}/${name}`, { type: "file", format: "text", content: "ψ" });
      const { id } = await contents.createCheckpoint(`${name}/${name}`);
      await contents.save(`${name}/${name}`, { type: "file", format: "text", content: "later" });
      const path = `${name}.txt`;
      await contents.rename(`${name}/${name}`, path);
      expect(await contents.listCheckpoints(path)).toHaveLength(1);
      await contents.restoreCheckpoint(path, id);
      expect([textOf(path), (await contents.get(path)).content]).toEqual(["ψ", "ψ"]);

      const download = await call(
        "GET",
        `${new URL(await contents.getDownloadUrl(path)).pathname}?download=1`,
      );
      expect(download.text).toBe("ψ");
      expect(decodeURIComponent(download.headers["content-disposition"])).toContain(path);
      await contents.deleteCheckpoint(path, id);
      expect(await contents.listCheckpoints(path)).toEqual([]);
      await Promise.all([contents.delete(path), contents.delete(name)]);
      expect(readdirSync(folder).filter((entry) => !entry.startsWith("."))).toEqual([]);
    },
  );

  it("writes valid notebooks, and keeps their metadata and permissions", async ({ skip }) => {
    const { contents, textOf, folder } = await contentsWith({ "a.ipynb": ipynb("1") });
    chmodSync(join(folder, "a.ipynb"), 0o600);
    const content = { ...notebookWith("2\n3", { metadata: { tags: ["x"] } }), metadata: { mine: [1] } };
    await contents.save("a.ipynb", { type: "notebook", format: "json", content });
    expect((await contents.get("a.ipynb")).content).toMatchObject(content);
    expect(statSync(join(folder, "a.ipynb")).mode & 0o777).toBe(0o600);
    expect(nbformatFaults(textOf("a.ipynb"), skip)).toBe("");
  });

  it("replaces a file only when the last chunk of an upload has come", async () => {
    const { contents, textOf, folder, close } = await contentsWith({ "a.bin": "old" });
    const upload = (chunk, text) =>
      contents.save("a.bin", { type: "file", format: "base64", chunk, content: btoa(text) });
    await upload(1, "one ");
    await upload(2, "two ");
    await expect(upload(4, "four")).rejects.toThrow("out of order");
    expect(textOf("a.bin")).toBe("old");
    await upload(-1, "three");
    await upload(1, "abandoned");
    await close();
    expect(textOf("a.bin")).toBe("one two three");
    expect(readdirSync(folder).sort()).toEqual([".hidden", "a.bin"]);
  });

  it("keeps settings for the user, and layouts for the folder", async () => {
    const first = await labWith();
    const raw = '{ // mine\n "size": 3 }';
    await new SettingManager(first).save("@a/b:c", raw);
    await new WorkspaceManager(first).save("default", { data: { tabs: 2 }, metadata: { id: "default" } });
    await first.close();

    const again = await labWith({}, { folder: first.folder, stateFolder: first.stateFolder });
    const elsewhere = await labWith({}, { stateFolder: first.stateFolder });
    expect((await new SettingManager(elsewhere).list()).values).toMatchObject([
      { raw, settings: { size: 3 } },
    ]);
    expect((await new WorkspaceManager(again).fetch("default")).data).toEqual({ tabs: 2 });
    expect((await new WorkspaceManager(elsewhere).list()).ids).toEqual([]);
    await expect(new SettingManager(again).save("@a/b:c", "{ broken")).rejects.toThrow("400");
  });
});

it("answers with the statuses, headers and members of Jupyter Server's API description", async () => {
  const { call } = await labWith({ "a.txt": "text", "b.bin": Buffer.from([0xff]) });
  const contents = "type name path writable created last_modified mimetype format content";
  const file = { type: "file", format: "text", content: "" };
  const description = [
    ["GET /api/contents/a.txt", undefined, 200, contents, "last-modified"],
    ["POST /api/contents/", { ext: ".ipynb" }, 201, contents, "location"],
    ["PUT /api/contents/c.txt", file, 201, contents, "location"],
    ["PUT /api/contents/c.txt", file, 200, contents, "location"],
    ["PATCH /api/contents/c.txt", { path: "d.txt" }, 200, contents, "location"],
    ["PATCH /api/contents/d.txt", undefined, 400],
    ["POST /api/contents/d.txt/checkpoints", undefined, 201, "id last_modified", "location"],
    ["POST /api/contents/d.txt/checkpoints/checkpoint", undefined, 204],
    ["DELETE /api/contents/d.txt/checkpoints/checkpoint", undefined, 204],
    ["DELETE /api/contents/d.txt", undefined, 204],
    ["GET /api/contents/d.txt", undefined, 404],
    ["GET /api/kernelspecs", undefined, 200, "default kernelspecs"],
    ["POST /api/sessions", { path: "a", type: "notebook", kernel: { name: "python3" } }, 501, "message"],
    ["PATCH /api/config/x", { a: { b: 1 } }, 200, "a"],
    ["GET /api/config/x", undefined, 200, "a"],
    ["GET /api/me", undefined, 200, "identity permissions"],
    ["GET /api/status", undefined, 200, "started last_activity connections kernels"],
    ["GET /api/resolvePath?path=a", undefined, 200, "resolved"],
  ];
  for (const [route, body, status, members, header] of description) {
    const reply = await call(...route.split(" "), body);
    expect(reply.status, route).toBe(status);
    if (members) expect(Object.keys(reply.json), route).toEqual(expect.arrayContaining(members.split(" ")));
    if (header) expect(reply.headers, route).toHaveProperty(header);
  }
  const get = async (path) => (await call("GET", `/api/contents/${path}`)).json;
  expect(await get("b.bin")).toMatchObject({ format: "base64", content: "/w==" });
  expect(await get("b.bin?format=text")).toMatchObject({ reason: "bad format" });
  expect(await get("a.txt?type=directory")).toMatchObject({ reason: "bad type" });
  expect(await get("a.txt?content=0")).toMatchObject({ content: null, format: null, size: 4 });
});

describe("loses nothing", () => {
  it("to a bad request", async () => {
    const { call, textOf } = await contentsWith({ "a.ipynb": "broken", "b.txt": "b", "folder/c.txt": "c" });
    const status = async (method, path, body?) => (await call(method, `/api/contents/${path}`, body)).status;
    const bodies = ["{", "[]", {}, { type: "notebook" }, { type: "notebook", content: { nbformat: 4 } }];
    const files = [{ format: "text" }, { content: "" }, { format: "base64", content: "<>" }];
    for (const body of [
      ...bodies,
      { type: "directory" },
      ...files.map((file) => ({ type: "file", ...file })),
    ]) {
      expect(await status("PUT", "a.ipynb", body), JSON.stringify(body)).toBe(400);
    }
    expect(await status("GET", "a.ipynb")).toBe(400);
    expect(await status("GET", "%zz")).toBe(400);
    expect(await status("PATCH", "b.txt", { path: "a.ipynb" })).toBe(409);
    expect(await status("PATCH", "folder", { path: "folder/inner" })).toBe(400);
    expect(await status("DELETE", "")).toBe(400);
    expect(["a.ipynb", "b.txt", "folder/c.txt"].map(textOf)).toEqual(["broken", "b", "c"]);
  });

  it.skipIf(process.platform === "win32").each([
    ["folder", 0o555, 0o666],
    ["file", 0o777, 0o444],
  ])("to a read-only %s", async (_, folderMode, fileMode) => {
    const { saveText, textOf, folder, outside } = await contentsWith({ "locked/a.txt": "old" });
    chmodSync(outside, 0o755);
    chmodSync(join(folder, "locked/a.txt"), fileMode);
    chmodSync(join(folder, "locked"), folderMode);
    // Root may write anywhere, so it acts as the user "nobody".
    const isRoot = process.getuid() === 0;
    if (isRoot) process.seteuid(65534);
    const reply = await saveText("locked/a.txt", "new").finally(() => isRoot && process.seteuid(0));
    chmodSync(join(folder, "locked"), 0o755);
    expect([reply.status, reply.json.message]).toEqual([403, "Permission denied"]);
    expect([textOf("locked/a.txt"), readdirSync(join(folder, "locked"))]).toEqual(["old", ["a.txt"]]);
  });
});

describe("the papers and tutorials", () => {
  const EXAMPLES = "/kantor/api/examples";

  it("are offered only where there is no notebook", async () => {
    expect((await (await labWith()).call("GET", EXAMPLES)).json.isWanted).toBe(true);
    expect((await (await labWith({ "a.ipynb": "" })).call("GET", EXAMPLES)).json.isWanted).toBe(false);
  });

  it("are copied whole, and never over a user's file", async () => {
    const { call, folder, textOf } = await contentsWith();
    const { path } = (await call("POST", EXAMPLES)).json;
    const shipped = readdirSync(join(packageRoot, "notebooks"), { recursive: true });
    const missing = shipped.filter(
      (name) => !/(^|[/\\])\./.test(name) && !existsSync(join(folder, path, name)),
    );
    expect(missing).toEqual([]);
    expect((await call("GET", EXAMPLES)).json.isWanted).toBe(false);

    writeFileSync(join(folder, path, "kantbp.ipynb"), "mine");
    await call("DELETE", `/api/contents/${path}/odpevp.ipynb`);
    expect((await call("POST", EXAMPLES)).json.copied).toBe(1);
    expect(textOf(`${path}/kantbp.ipynb`)).toBe("mine");
  });

  it("are read-only where they are installed", async () => {
    const { call, saveText } = await labWith({}, { folder: join(packageRoot, "notebooks") });
    expect((await call("GET", "/api/contents/kantbp.ipynb?content=0")).json.writable).toBe(false);
    // Should the guard fail, these still harm no shipped file.
    expect((await saveText("absent/a.txt", "")).status).toBe(403);
    expect((await call("DELETE", "/api/contents/absent.ipynb")).status).toBe(403);
    expect((await call("PATCH", "/api/contents/absent.ipynb", { path: "b" })).status).toBe(403);
  });
});
