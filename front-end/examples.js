// Offers copies of the papers and tutorials: once in a folder without notebooks, and always in the launcher.
import { Dialog, ICommandPalette, showDialog, showErrorMessage } from "@jupyterlab/apputils";
import { URLExt } from "@jupyterlab/coreutils";
import { ILauncher } from "@jupyterlab/launcher";
import { ServerConnection } from "@jupyterlab/services";
import { IStateDB } from "@jupyterlab/statedb";
import { copyIcon } from "@jupyterlab/ui-components";

const COMMAND = "kantor:copy-examples";
const WAS_OFFERED = "kantor:examples-offered";

async function ask({ serviceManager: { serverSettings } }, method) {
  const url = URLExt.join(serverSettings.baseUrl, "kantor/api/examples");
  const response = await ServerConnection.makeRequest(url, { method }, serverSettings);
  if (!response.ok) throw await ServerConnection.ResponseError.create(response);
  return response.json();
}

async function copy(app) {
  try {
    const { path } = await ask(app, "POST");
    await app.commands.execute("filebrowser:go-to-path", { path });
  } catch (error) {
    await showErrorMessage("The notebooks were not copied", error);
  }
}

async function offer(app, state) {
  const { path, isWanted } = await ask(app, "GET");
  if (!isWanted || (await state.fetch(WAS_OFFERED))) return;
  const { button } = await showDialog({
    title: "Start from the papers and tutorials?",
    body: `This folder has no notebooks. kantor can put copies of its own in ${path}, for you to run and change.`,
    buttons: [Dialog.cancelButton({ label: "Not now" }), Dialog.okButton({ label: "Copy" })],
  });
  await state.save(WAS_OFFERED, true);
  if (button.accept) await copy(app);
}

/** The one plugin that is kantor's own. */
export const examples = {
  id: "kantor:examples",
  description: "Offers copies of the papers and tutorials.",
  autoStart: true,
  requires: [ILauncher, ICommandPalette, IStateDB],
  activate(app, launcher, palette, state) {
    app.commands.addCommand(COMMAND, {
      label: ({ isPalette }) => (isPalette ? "Copy the Papers and Tutorials" : "Papers and Tutorials"),
      caption: "Copy kantor's notebooks into this folder. No file is overwritten.",
      icon: ({ isPalette }) => (isPalette ? undefined : copyIcon),
      execute: () => copy(app),
    });
    launcher.add({ command: COMMAND, category: "Other", rank: 0 });
    palette.addItem({ command: COMMAND, category: "kantor", args: { isPalette: true } });
    void app.restored.then(() => offer(app, state));
  },
};
