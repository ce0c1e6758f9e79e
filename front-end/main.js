// Starts JupyterLab. The module "extensions" is written by bundle.js from the lists in extensions.js.
import { JupyterLab } from "@jupyterlab/application";
import { IServiceManager } from "@jupyterlab/services";
import { PluginRegistry } from "@lumino/coreutils";
import { extensions, mimeExtensions } from "extensions";
import { examples } from "./examples.js";
import { OMITTED_PLUGINS } from "./extensions.js";

const pluginRegistry = new PluginRegistry();
const plugins = [...extensions.flat(), examples].filter(({ id }) => !OMITTED_PLUGINS.includes(id));
pluginRegistry.registerPlugins(plugins);

// The services are plugins too, and the application cannot be constructed without them.
const serviceManager = await pluginRegistry.resolveRequiredService(IServiceManager);
const lab = new JupyterLab({ pluginRegistry, serviceManager, mimeExtensions });
// The name by which JupyterLab offers itself to the console, and to tests.
globalThis.jupyterapp = lab;
await lab.start();
