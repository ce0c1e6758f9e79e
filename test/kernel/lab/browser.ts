import { existsSync, mkdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { startLab } from "../../../kernel/lab/server.js";
import { packageRoot } from "../../../kernel/package-root.js";
import { temporaryFolder } from "../server/session.js";

/** The path of Chromium, if it is on the PATH. */
export const chromiumPath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  .find(existsSync);

/** No step is timed; this only ends a wait for what will never come. */
export const PATIENCE = { timeout: Number(process.env.LAB_PATIENCE ?? 120_000) };

/** Rejections that JupyterLab lets go unheard: a kernel ends under a cell, or a toolbar is closed as it is shown. */
const HARMLESS = [/^Canceled future/, /null \(reading 'promise'\)\s+at \S+\.invoke/];

const SCREENSHOTS = join(packageRoot, "dist", "screenshots");

/** JupyterLab over an empty folder, in one tab for all the tests of a suite. Each test ends with a screenshot. */
export function sharedTab() {
  const folder = temporaryFolder();
  const stateFolder = temporaryFolder().path;
  let browser;

  const tab = {
    folder,
    lab: undefined,
    page: undefined,
    /** Uncaught errors, failed requests, and requests to anywhere else. */
    faults: [],

    /** Runs a command of JupyterLab to its end. */
    command: (id, options = {}) =>
      tab.page.evaluate(
        async ([id, options]) => void (await jupyterapp.commands.execute(id, options)),
        [id, options],
      ),

    /** Clicks through the main menu. */
    async choose(menu, ...items) {
      await tab.page.locator(".lm-MenuBar-item").getByText(menu, { exact: true }).click();
      for (const item of items) {
        await tab.page.locator(".lm-Menu-itemLabel").getByText(item, { exact: true }).click();
      }
    },

    /** Presses a button of the dialog that is open, or about to be. */
    answer: (label) => tab.page.locator(".jp-Dialog-button").getByText(label, { exact: true }).click(),

    /** The notebook in front. */
    notebook: () => tab.page.locator(".jp-NotebookPanel:not(.lm-mod-hidden)"),

    kernelIs: (status) =>
      tab.page.waitForFunction(
        (status) => jupyterapp.shell.currentWidget?.sessionContext?.kernelDisplayStatus === status,
        status,
        { polling: 100 },
      ),

    /** Puts code into a new cell, and returns that cell. */
    async write(code) {
      await tab.command("notebook:insert-cell-below");
      await tab.command("notebook:enter-edit-mode");
      const cell = tab.notebook().locator(".jp-Cell.jp-mod-active");
      await cell.locator(".cm-content").fill(code);
      return cell;
    },

    /** Starts a new cell, and returns its output area. */
    async run(code) {
      const cell = await tab.write(code);
      await tab.page.keyboard.press("Control+Enter");
      return cell.locator(".jp-OutputArea");
    },

    screenshot: (name) =>
      tab.page.screenshot({ path: join(SCREENSHOTS, `${name.replace(/\W+/g, "-")}.png`) }),
  };

  beforeAll(async () => {
    mkdirSync(SCREENSHOTS, { recursive: true });
    tab.lab = await startLab({ folder: folder.path, stateFolder, port: 0 });
    browser = await chromium.launch({
      executablePath: chromiumPath,
      args: ["--disable-gpu", "--disable-quic"],
    });
    const context = await browser.newContext({ viewport: { width: 1280, height: 860 } });
    context.setDefaultTimeout(PATIENCE.timeout);
    const isOurs = (url) => url.startsWith(tab.lab.origin) || /^(data|blob):/.test(url);
    context.on("request", (request) => isOurs(request.url()) || tab.faults.push(`left for ${request.url()}`));
    context.on("response", (reply) => {
      // This is how JupyterLab asks whether a file exists.
      const isProbe = reply.status() === 404 && reply.url().includes("content=0");
      if (reply.status() >= 400 && !isProbe) tab.faults.push(`${reply.status()} ${reply.url()}`);
    });
    tab.page = await context.newPage();
    tab.page.on("dialog", (dialog) => dialog.accept());
    tab.page.on(
      "console",
      (line) => /failed to activate|Content Security/.test(line.text()) && tab.faults.push(line.text()),
    );
    tab.page.on("pageerror", ({ message, stack = "" }) => {
      if (!HARMLESS.some((pattern) => pattern.test(`${message}\n${stack}`))) {
        tab.faults.push(stack || message);
      }
    });
    await tab.page.goto(tab.lab.url);
  });

  afterEach(async ({ task }) => {
    await tab.screenshot(task.name);
    expect(tab.faults.splice(0)).toEqual([]);
  });

  afterAll(async () => {
    await browser?.close();
    await tab.lab?.close();
  });
  return tab;
}

/**
 * Runs in the page. Chooses each item of the main menu that is enabled while the document at `path` is in front,
 * and cancels any dialog. Returns the commands that it ran, and what went wrong.
 */
export async function chooseEveryItem({ path, skipped, timeout }) {
  const { commands, shell } = jupyterapp;
  const bar = [...shell.widgets("menu"), ...shell.widgets("top")].find((widget) => widget.menus);
  const itemsOf = (menu) => menu.items.flatMap((item) => (item.submenu ? itemsOf(item.submenu) : [item]));
  const chosen = [];
  const errors = [];

  async function dismissDialogsUntil(isDone) {
    const deadline = Date.now() + timeout;
    for (let dialog; dialog || !isDone(); dialog = document.querySelector(".jp-Dialog")) {
      if (Date.now() > deadline) throw new Error(`Stuck after ${chosen.at(-1)}, with ${errors}`);
      if (/error|fail|cannot/i.test(dialog?.querySelector(".jp-Dialog-header")?.textContent)) {
        errors.push(`${chosen.at(-1)}: ${dialog.textContent}`);
      }
      dialog?.querySelector(".jp-Dialog-button").click();
      // Printing ends when the mouse next moves.
      document.dispatchEvent(new MouseEvent("mousemove"));
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }

  async function execute(command, options) {
    let isDone = false;
    commands
      .execute(command, options)
      .catch((error) => errors.push(`${command}: ${error}`))
      .finally(() => (isDone = true));
    await dismissDialogsUntil(() => isDone);
  }

  const isInFront = () => shell.currentWidget?.context?.path === path && shell.currentWidget.context.isReady;
  for (const { command, args } of bar.menus.flatMap(itemsOf)) {
    if (!commands.hasCommand(command) || [...skipped, ...chosen].includes(command)) continue;
    // A dialog that comes late takes the focus, so once may not be enough.
    await dismissDialogsUntil(() => isInFront() || void commands.execute("docmanager:open", { path }));
    // Each item meets the same document, and no splash screen.
    const { context, content } = shell.currentWidget;
    if (context.model.dirty) await context.revert();
    content.activeCellIndex = 2;
    await dismissDialogsUntil(() => !document.querySelector("#jupyterlab-splash"));
    if (!commands.isEnabled(command, args) || !commands.isVisible(command, args)) continue;
    chosen.push(command);
    await execute(command, args);
  }
  return { chosen, errors };
}
