import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { Readable } from "node:stream";
import { describe, expect, it, onTestFinished } from "vitest";
import { listen } from "../../../kernel/lab/http/listen.js";
import { LARGEST_REQUEST_BYTES } from "../../../kernel/lab/http/request.js";
import { labWith, notebookWith, SCRIPTED_OUTPUT } from "./lab.js";

const ROUTES =
  `GET /lab, GET /static/lab/main.js, GET /api, GET /api/status, GET /api/me, GET /api/kernelspecs,
  GET /api/contents, PUT /api/contents/a.txt, POST /api/contents, PATCH /api/contents/a.txt,
  DELETE /api/contents/a.txt, POST /api/contents/a.txt/checkpoints, GET /files/a.txt, GET /nbconvert/html/a.ipynb,
  GET /api/kernels, POST /api/kernels, GET /api/sessions, POST /api/sessions, GET /lab/api/settings,
  GET /lab/api/workspaces, POST /kantor/api/examples, POST /api/shutdown, GET /unknown`
    .split(/,\s+/)
    .map((route) => route.split(" "));

const EVENTS = "/api/events/subscribe";

/** The cookies that a browser gets from the first address. */
async function logIn(lab) {
  const reply = await lab.send("GET", `/lab?token=${lab.token}`);
  const [login, xsrf] = reply.headers["set-cookie"].map((cookie) => cookie.split(";")[0]);
  return { reply, Cookie: `${login}; ${xsrf}`, xsrf: xsrf.split("=")[1] };
}

describe("the token", () => {
  it("is needed on every route, and nothing happens without it", async () => {
    const lab = await labWith({ "a.txt": "mine" });
    const nearly = `${lab.token.slice(0, -1)}x`;
    const guesses = ["", "token ", `token ${nearly}`, `token ${lab.token}0`, `Basic ${lab.token}`];
    for (const [method, path] of ROUTES) {
      for (const Authorization of guesses) {
        expect((await lab.send(method, path, { headers: { Authorization } })).status, path).toBe(403);
      }
      expect((await lab.send(method, `${path}?token=${nearly}`)).status, path).toBe(403);
    }
    expect(readdirSync(lab.folder).sort()).toEqual([".hidden", "a.txt"]);
    expect((await lab.call("GET", "/api/kernels")).json).toEqual([]);
  });

  it("is needed on every WebSocket", async () => {
    const lab = await labWith();
    const { id } = (await lab.call("POST", "/api/kernels")).json;
    const { Cookie } = await logIn(lab);
    for (const path of [EVENTS, `/api/kernels/${id}/channels`]) {
      expect(await lab.upgrade(path, {})).toBe(403);
      expect(await lab.upgrade(`${path}?token=wrong`, {})).toBe(403);
      expect(await lab.upgrade(path, { Cookie, Origin: "http://127.0.0.1:1" })).toBe(403);
      expect(await lab.upgrade(path, { ...lab.authorised, Host: "example.org" })).toBe(403);
      expect(await lab.upgrade(path, lab.authorised)).toBe(101);
      expect(await lab.upgrade(`${path}?token=${lab.token}`, {})).toBe(101);
      expect(await lab.upgrade(path, { Cookie, Origin: lab.origin })).toBe(101);
    }
  });

  it("is long, new for each server, and in no page", async () => {
    const [lab, other] = [await labWith(), await labWith()];
    expect(lab.token).toMatch(/^[\da-f]{48}$/);
    expect((await other.send("GET", "/api", { headers: lab.authorised })).status).toBe(403);
    expect((await lab.call("GET", "/lab")).text).not.toContain(lab.token);
    const asking = await lab.send("GET", "/lab", { headers: { Accept: "text/html" } });
    expect(asking.text).toContain("paste its token");
    expect(asking.text).not.toContain(lab.token);
    expect(asking.headers["set-cookie"]).toBeUndefined();
  });
});

describe("the cookie", () => {
  it("replaces the token of the first address", async () => {
    const lab = await labWith();
    const { reply, Cookie } = await logIn(lab);
    expect([reply.status, reply.headers.location]).toEqual([302, "/lab"]);
    expect(reply.headers["set-cookie"][0]).toMatch(/SameSite=Lax; HttpOnly/);
    expect(Cookie).not.toContain(lab.token);
    expect((await lab.send("GET", "/api/contents", { headers: { Cookie } })).status).toBe(200);
    const forged = { Cookie: Cookie.replace("=", "=0") };
    expect((await lab.send("GET", "/api/contents", { headers: forged })).status).toBe(403);
  });

  it("changes nothing without the XSRF header", async () => {
    const lab = await labWith();
    const { Cookie, xsrf } = await logIn(lab);
    const post = async (headers) => (await lab.send("POST", "/api/contents", { headers })).status;
    expect(await post({ Cookie })).toBe(403);
    expect(await post({ Cookie, "X-XSRFToken": "guess" })).toBe(403);
    expect(await post({ Cookie: `${Cookie.split(";")[0]}; _xsrf=`, "X-XSRFToken": "" })).toBe(403);
    expect(await post({ Cookie: `_xsrf=${xsrf}`, "X-XSRFToken": xsrf })).toBe(403);
    expect(await post({ Cookie, "X-XSRFToken": xsrf })).toBe(201);
  });

  it("does not serve a page on another port that embeds a file", async () => {
    const lab = await labWith({ "a.js": "" });
    const headers = {
      Cookie: (await logIn(lab)).Cookie,
      "Sec-Fetch-Site": "same-site",
      "Sec-Fetch-Dest": "script",
    };
    expect((await lab.send("GET", "/files/a.js", { headers })).status).toBe(403);
  });
});

describe("addresses", () => {
  it("are loopback only", async () => {
    const server = createServer();
    onTestFinished(() => void server.close());
    await listen(server, 0);
    expect(server.address().address).toBe("127.0.0.1");
  });

  it("are checked in Host and Origin, even beside the token", async () => {
    const lab = await labWith();
    const status = async (headers) => {
      return (await lab.send("GET", "/api", { headers: { ...lab.authorised, ...headers } })).status;
    };
    for (const Host of ["example.org", "localhost.example.org", "127.0.0.1.example.org:80"]) {
      expect(await status({ Host }), Host).toBe(403);
    }
    for (const Origin of ["http://example.org", "null", "http://127.0.0.1:1", `${lab.origin}0`]) {
      expect(await status({ Origin }), Origin).toBe(403);
    }
    expect(await status({ Origin: lab.origin })).toBe(200);
    expect(await status({ Host: "localhost:9000", Origin: "http://localhost:9000" })).toBe(200);
  });
});

describe("paths", () => {
  async function labWithLinks() {
    const lab = await labWith({ "a.txt": "mine" });
    symlinkSync(lab.outside, join(lab.folder, "folder-link"));
    symlinkSync(join(lab.outside, "secret.txt"), join(lab.folder, "file-link"));
    symlinkSync(join(lab.outside, "new.txt"), join(lab.folder, "broken-link"));
    symlinkSync("a.txt", join(lab.folder, "inner-link"));
    return lab;
  }

  it.each([
    "../secret.txt",
    "%2e%2e/secret.txt",
    "%2e%2e%2fsecret.txt",
    "x/../../secret.txt",
    "folder-link/secret.txt",
    "folder-link/new.txt",
    "file-link",
    "broken-link",
    "a.txt%00",
    ".hidden",
  ])("do not lead out by %s", async (path) => {
    const lab = await labWithLinks();
    const decoded = decodeURIComponent(path);
    const replies = [
      await lab.call("GET", `/api/contents/${path}`),
      await lab.call("GET", `/files/${path}`),
      await lab.call("GET", `/nbconvert/html/${path}`),
      await lab.saveText(path, "changed"),
      await lab.call("POST", `/api/contents/${path}/checkpoints`),
      await lab.call("POST", "/api/contents", { copy_from: decoded }),
      await lab.call("PATCH", "/api/contents/a.txt", { path: decoded }),
      await lab.call("PATCH", `/api/contents/${path}`, { path: "taken.txt" }),
      await lab.call("DELETE", `/api/contents/${path}`),
      await lab.call("POST", "/api/sessions", { path: decoded, type: "notebook" }),
      await lab.call("GET", `/static/lab/${path}`),
    ];
    expect(replies.map(({ status }) => status)).toEqual(replies.map(() => 404));
    expect(readFileSync(join(lab.outside, "secret.txt"), "utf8")).toBe("secret");
    expect(readdirSync(lab.outside).sort()).toEqual(["root", "secret.txt"]);
  });

  it("follow a link that stays inside, and list no other", async () => {
    const lab = await labWithLinks();
    const { content } = (await lab.call("GET", "/api/contents")).json;
    expect(content.map(({ name }) => name).sort()).toEqual(["a.txt", "inner-link"]);
    await lab.saveText("inner-link", "changed");
    await lab.call("DELETE", "/api/contents/inner-link");
    expect(readFileSync(join(lab.folder, "a.txt"), "utf8")).toBe("changed");
  });

  it("do not lead out by a checkpoint, an extension, a workspace or an exported image", async () => {
    const cells = [{ cell_type: "markdown", metadata: {}, source: "![](../secret.png) ![](mine.png)" }];
    const lab = await labWith({ "a.ipynb": JSON.stringify({ cells, nbformat: 4 }), "mine.png": "inside" });
    writeFileSync(join(lab.outside, "secret.png"), "secret");
    symlinkSync(lab.outside, join(lab.folder, ".ipynb_checkpoints"));
    expect((await lab.call("POST", "/api/contents/a.ipynb/checkpoints")).status).toBe(404);
    expect((await lab.call("POST", "/api/contents", { ext: "/../../b" })).status).toBe(400);
    await lab.call("PUT", "/lab/api/workspaces/..%2F..%2F..%2Fout", { data: {} });
    expect(existsSync(join(lab.outside, "out.json"))).toBe(false);
    const { text } = await lab.call("GET", "/nbconvert/html/a.ipynb");
    expect(text).toContain(btoa("inside"));
    expect(text).not.toContain(btoa("secret"));
  });

  it("stay text in the application's page", async () => {
    const { text } = await (await labWith()).call("GET", `/lab/tree/${encodeURIComponent("</script><b>")}`);
    expect(text).not.toContain("<b>");
  });
});

it.each(["a.html", "a.svg"])("serves %s in a sandbox without an origin", async (name) => {
  const { headers } = await (await labWith({ [name]: "<script></script>" })).call("GET", `/files/${name}`);
  expect(headers["content-security-policy"]).toMatch(/^sandbox allow-scripts;/);
  expect(headers["x-content-type-options"]).toBe("nosniff");
});

it("trusts only the content that this user saved as trusted", async () => {
  const claiming = notebookWith("", { outputs: [SCRIPTED_OUTPUT], metadata: { trusted: true } });
  const lab = await labWith({ "a.ipynb": JSON.stringify(claiming) });
  const file = join(lab.folder, "a.ipynb");
  const open = async () => (await lab.call("GET", "/api/contents/a.ipynb")).json.content;
  const isTrusted = async () => (await open()).cells[0].metadata.trusted;
  const save = (content) => lab.call("PUT", "/api/contents/a.ipynb", { type: "notebook", content });

  expect(await isTrusted()).toBe(false);
  await save(await open());
  expect(await isTrusted()).toBe(false);
  await save(claiming);
  expect(await isTrusted()).toBe(true);
  expect(readFileSync(file, "utf8")).not.toContain("trusted");
  writeFileSync(file, readFileSync(file, "utf8").replace("hasRun", "other"));
  expect(await isTrusted()).toBe(false);
});

describe("a request beyond the limit", () => {
  it("is refused by its stated length", async () => {
    const lab = await labWith();
    const headers = { ...lab.authorised, "Content-Length": LARGEST_REQUEST_BYTES + 1 };
    const { status, json } = await lab.send("PUT", "/api/contents/a.txt", { headers });
    expect([status, json.message]).toEqual([413, expect.stringContaining("256 MiB")]);
  });

  it("is refused as it arrives, if it states none", async () => {
    const lab = await labWith();
    const outgoing = request(`${lab.origin}/api/contents/a.txt`, { method: "PUT", headers: lab.authorised });
    Readable.from(Array(LARGEST_REQUEST_BYTES / 2 ** 20 + 1).fill(Buffer.alloc(2 ** 20))).pipe(outgoing);
    const response = await new Promise((resolve) => outgoing.on("response", resolve).on("error", resolve));
    expect(response.statusCode).toBe(413);
    outgoing.destroy();
  });
});
