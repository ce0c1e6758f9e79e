import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ipynb } from "../../support/command-line.js";
import { chooseEveryItem, chromiumPath, PATIENCE, sharedTab } from "./browser.js";
import { notebookWith, SCRIPTED_OUTPUT } from "./lab.js";

if (!chromiumPath) {
  process.stderr.write("There is no chromium on the PATH, so the lab's browser tests are skipped.\n");
}

// One visit, in order: each test begins where the one before it ended.
describe.skipIf(!chromiumPath)("JupyterLab in Chromium", () => {
  const tab = sharedTab();
  const onDisk = (name) => join(tab.folder.path, name);
  const textOf = (name) => (existsSync(onDisk(name)) ? readFileSync(onDisk(name), "utf8") : undefined);
  const listed = (name) => tab.page.locator(".jp-DirListing-itemText").getByText(name, { exact: true });
  const see = (area, text) => area.getByText(text).first().waitFor();
  const NAME = "моя яма.ipynb";

  async function download(action) {
    const [file] = await Promise.all([tab.page.waitForEvent("download"), action()]);
    return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
  }

  it("offers the papers", async () => {
    await tab.answer("Copy");
    expect(tab.page.url()).not.toContain(tab.lab.token);
    await listed("references").waitFor();
  });

  it("runs a paper from top to bottom", async () => {
    await listed("odpevp.ipynb").dblclick();
    await tab.notebook().locator("mjx-container").first().waitFor();
    await tab.kernelIs("idle");
    await tab.command("notebook:clear-all-cell-outputs");
    await tab.command("notebook:run-all-cells");
    await tab.command("docmanager:save");
    const cells = JSON.parse(textOf("kantor-notebooks/odpevp.ipynb")).cells.filter((cell) => cell.outputs);
    expect(cells.map((cell) => cell.execution_count)).toEqual(cells.map((_, index) => index + 1));
    expect(JSON.stringify(cells)).toContain('"verdict":"matches"');
    expect(JSON.stringify(cells)).not.toMatch(/"output_type":"error"|"verdict":"fails"/);
  });

  it("shows formulas, tables and live charts in a new notebook", async () => {
    await tab.command("filebrowser:go-to-path", { path: "/" });
    await tab.choose("File", "New", "Notebook");
    await listed("Untitled.ipynb").waitFor();
    await tab.kernelIs("idle");
    await tab.choose("File", "Save Notebook");
    await tab.page.locator(".jp-Dialog input[type=text], .jp-Dialog input:not([type])").fill("well.ipynb");
    await tab.page.keyboard.press("Enter");
    await listed("well.ipynb").waitFor();
    const problem = await tab.run(
      "const well = schrodinger({ potential: (x) => x * x, domain: [-8, 8] });\nwell",
    );
    await problem.locator("mjx-container").first().waitFor();
    const table = await tab.run("const states = well.boundStates({ count: 3 });\nstates.table()");
    await see(table.locator("table"), /^5\.0000/);

    const colours = await tab
      .notebook()
      .locator(".jp-mod-active .cm-line span")
      .evaluateAll((spans) => {
        return spans.map((span) => getComputedStyle(span).color);
      });
    expect(new Set(colours).size).toBeGreaterThan(2);

    const chart = await tab.run("states.plot()");
    await chart.locator(".vega-embed").waitFor();
    await tab.screenshot("chart");
    const hoverable = await tab.run(
      'plot({ data: { values: [{ word: "hovered" }] }, mark: "rect", width: 200, height: 80, encoding: { tooltip: { field: "word" } } })',
    );
    await hoverable.locator(".vega-embed .marks").hover();
    await see(tab.page.locator("#vg-tooltip-element"), "hovered");
  });

  it("completes, explains, and points at a type error", async () => {
    await tab.write("states.ener");
    await tab.page.keyboard.press("Tab");
    await tab.page.locator(".jp-Completer-item", { hasText: "energies" }).first().waitFor();
    await tab.page.keyboard.press("Escape");
    await tab.write("schrodinger");
    await tab.page.keyboard.press("Shift+Tab");
    await see(tab.page.locator(".jp-Tooltip"), "potential");
    await tab.screenshot("help");
    await tab.page.keyboard.press("Escape");
    const output = await tab.run("const a = 1;\nconst b: string = a;");
    await see(output, "not assignable");
    expect(await output.innerText()).toMatch(/line 2\s+const b/);
  });

  it("shows progress while a cell runs, finds it again after a reload, and interrupts it", async () => {
    const output = await tab.run(
      'for (const _ of progress(Array(1e4).fill(0), "waiting")) await new Promise((go) => setTimeout(go, 100))',
    );
    await see(output, "waiting");
    const before = await output.innerText();
    await expect.poll(() => output.innerText(), PATIENCE).not.toBe(before);
    await tab.screenshot("progress");

    await tab.choose("Settings", "Theme", "JupyterLab Dark");
    await tab.page.locator('body[data-jp-theme-light="false"]').waitFor({ state: "attached" });
    await tab.command("docmanager:save");
    await tab.page.reload();
    await tab.page.locator('body[data-jp-theme-light="false"]').waitFor({ state: "attached" });
    await tab.page.evaluate(() => jupyterapp.restored.then(() => {}));
    await tab.kernelIs("busy");
    await tab.choose("Kernel", "Interrupt Kernel");
    await tab.kernelIs("idle");
    await see(await tab.run("`kept ${states.energies.length}`"), "kept 3");
    await (await tab.run("states.plot()")).locator(".vega-embed").waitFor();
  });

  it("reports a dead kernel and restarts it, and restarts and shuts down on request", async () => {
    await tab.run("process.exit(3)");
    await see(tab.page.locator(".jp-Dialog"), "appears to have died");
    await tab.answer("Ok");
    await tab.kernelIs("idle");
    await see(await tab.run("const fresh = 6 * 7; fresh"), "42");
    await tab.choose("Kernel", "Restart Kernel…");
    await Promise.all([tab.page.waitForResponse(/restart/), tab.answer("Restart")]);
    await tab.kernelIs("idle");
    await see(await tab.run("fresh"), "Cannot find name");
    await tab.choose("Kernel", "Shut Down Kernel");
    await see(tab.notebook(), "No Kernel");
  });

  it("renames, copies, downloads, exports, uploads and deletes", async () => {
    await tab.choose("File", "Rename Notebook…");
    await tab.page.locator(".jp-Dialog input").fill(NAME);
    await tab.answer("Rename");
    await listed(NAME).waitFor();
    await tab.command("docmanager:save");
    expect(await download(() => tab.choose("File", "Download"))).toEqual({ name: NAME, text: textOf(NAME) });

    const exported = tab.page.waitForEvent("download");
    await tab.choose("File", "Save and Export Notebook As", "HTML");
    expect(readFileSync(await (await exported).path(), "utf8")).toContain("<table");

    await tab.choose("File", "Duplicate Notebook");
    await listed("моя яма-Copy1.ipynb").click({ button: "right" });
    await tab.page.locator(".lm-Menu-itemLabel").getByText("Delete", { exact: true }).click();
    await tab.answer("Delete");
    await expect.poll(() => textOf("моя яма-Copy1.ipynb"), PATIENCE).toBeUndefined();

    // Large enough to go in chunks.
    const buffer = randomBytes(2.5e6);
    const choosing = tab.page.waitForEvent("filechooser");
    await tab.page.locator(".jp-FileBrowser-toolbar").getByTitle("Upload Files").first().click();
    await (await choosing).setFiles({ name: "data.bin", mimeType: "application/octet-stream", buffer });
    await listed("data.bin").waitFor();
    expect(readFileSync(onDisk("data.bin")).equals(buffer)).toBe(true);
  });

  it("edits a text file, and asks before saving over a change on the disk", async () => {
    tab.folder.write("notes.ts", "// first");
    await tab.command("docmanager:open", { path: "notes.ts" });
    const editor = tab.page.locator(".jp-FileEditor .cm-content");
    await see(editor, "first");
    await editor.fill("// mine");
    tab.folder.write("notes.ts", "// theirs");
    await tab.page.keyboard.press("Control+s");
    await see(tab.page.locator(".jp-Dialog"), "File Changed");
    expect(textOf("notes.ts")).toBe("// theirs");
    await tab.answer("Overwrite");
    await expect.poll(() => textOf("notes.ts"), PATIENCE).toBe("// mine");
  });

  it("shows why a save failed, and keeps the text", async () => {
    tab.folder.write("gone/draft.ts", "// draft");
    await tab.command("docmanager:open", { path: "gone/draft.ts" });
    const editor = tab.page.locator(".jp-Document:not(.lm-mod-hidden) .jp-FileEditor .cm-content");
    await see(editor, "draft");
    await tab.page.waitForFunction(() => jupyterapp.shell.currentWidget?.context?.isReady);
    await expect.poll(() => textOf("gone/.ipynb_checkpoints/draft-checkpoint.ts"), PATIENCE).toBe("// draft");
    await editor.fill("// saved");
    await tab.command("docmanager:save");
    await editor.fill("// unsaved");
    rmSync(onDisk("gone"), { recursive: true });
    await tab.page.keyboard.press("Control+s");
    await see(tab.page.locator(".jp-Dialog"), "No such file or directory");
    await tab.page.locator(".jp-Dialog-button").click();
    await see(editor, "unsaved");
    await tab.page.evaluate(() => jupyterapp.shell.currentWidget.dispose());
    tab.faults = tab.faults.filter((fault) => !/gone\/draft|No such file/.test(fault));
  });

  it("lets neither a foreign output nor a user's page act as the application", async () => {
    const foreign = notebookWith("", { outputs: [SCRIPTED_OUTPUT], metadata: { trusted: true } });
    tab.folder.write("foreign.ipynb", JSON.stringify(foreign));
    await tab.command("docmanager:open", { path: "foreign.ipynb", kernelPreference: { shouldStart: false } });
    await see(tab.notebook(), "From elsewhere");
    expect(await tab.page.evaluate(() => window.hasRun)).toBeUndefined();

    const script =
      'fetch("/api/contents").then(() => "read", () => "refused").then((word) => document.write(word))';
    tab.folder.write("page.html", `<script>${script}</script>`);
    const other = await tab.page.context().newPage();
    await other.goto(`${tab.lab.origin}/files/page.html`);
    await other.getByText("refused", { exact: true }).waitFor();
    await other.close();
    tab.faults = tab.faults.filter((fault) => fault !== `403 ${tab.lab.origin}/api/contents`);
  });

  it("finds text in a notebook", async () => {
    tab.folder.write("words.ipynb", ipynb("// psi", "// psi"));
    await tab.command("docmanager:open", { path: "words.ipynb" });
    await tab.kernelIs("idle");
    await tab.choose("Edit", "Find and Replace…");
    await tab.notebook().getByPlaceholder("Find").fill("psi");
    await see(tab.notebook(), "1/2");
    await tab.choose("Edit", "Find Next");
    await see(tab.notebook(), "2/2");
    await tab.choose("Edit", "Find Previous");
    await see(tab.notebook(), "1/2");
  });

  it("has no menu item that leads to an error", async () => {
    // Closing would ask about each document that has changed.
    await tab.page.evaluate(() =>
      [...jupyterapp.shell.widgets("main")].forEach((widget) => widget.dispose()),
    );
    tab.folder.write("menus.ipynb", ipynb("1", "2", "3", "4", "5", "6"));
    await tab.command("docmanager:open", { path: "menus.ipynb" });
    await tab.kernelIs("idle");
    // These need text to be typed, leave the page, or need a real click.
    const skipped = [
      "documentsearch:start",
      "documentsearch:startWithReplace",
      "filemenu:logout",
      "jupyterlab-translation:install-languages",
      "application:toggle-fullscreen-mode",
    ];
    const { chosen, errors } = await tab.page.evaluate(chooseEveryItem, {
      path: "menus.ipynb",
      skipped,
      ...PATIENCE,
    });
    expect(errors).toEqual([]);
    expect(chosen.length).toBeGreaterThan(80);
  });
});
