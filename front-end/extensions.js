/**
 * The packages `@jupyterlab/NAME-extension` that make up the application. Each is a dependency. The HTML viewer is
 * not among them: its button "Trust HTML" would let a file's scripts act as the application.
 */
export const EXTENSIONS = [
  "application",
  "apputils",
  "cell-toolbar",
  "celltags",
  "codemirror",
  "completer",
  "console",
  "csvviewer",
  "docmanager",
  "documentsearch",
  "filebrowser",
  "fileeditor",
  "imageviewer",
  "launcher",
  "mainmenu",
  "markdownviewer",
  "markedparser",
  "mathjax",
  "metadataform",
  "notebook",
  "rendermime",
  "running",
  "services",
  "settingeditor",
  "shortcuts",
  "statusbar",
  "theme-dark",
  "theme-light",
  "toc",
  "tooltip",
  "translation",
  "ui-components",
];

/** The same for renderers of outputs. */
export const MIME_EXTENSIONS = ["json", "vega5"];

/** Plugins that need the internet, or a service that the server does not have. */
export const OMITTED_PLUGINS = [
  "@jupyterlab/apputils-extension:announcements",
  "@jupyterlab/apputils-extension:licenses-client",
  "@jupyterlab/apputils-extension:licenses-plugin",
  "@jupyterlab/filebrowser-extension:open-url",
  "@jupyterlab/fileeditor-extension:language-server",
  "@jupyterlab/notebook-extension:language-server",
];

/** Left out of the menus. In JupyterLab 4.6 this command throws in an empty cell. */
export const OMITTED_MENU_ITEMS = ["notebook:run-in-console"];

/** Where our defaults differ from JupyterLab's, by plugin and setting. */
export const DEFAULT_SETTINGS = {
  // The first completion of a kernel may have to read all typings, which takes over the usual second.
  "@jupyterlab/completer-extension:manager": { providerTimeout: 30_000 },
  "@jupyterlab/notebook-extension:tracker": {
    // There is one kernel, so there is nothing to ask.
    autoStartDefaultKernel: true,
    // In JupyterLab 4.6 the default mode throws when a cell is added to a notebook that a reload has restored.
    windowingMode: "defer",
  },
};
