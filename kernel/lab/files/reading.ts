/** Files and folders as the contents API describes them. */
import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { constants, type Stats } from "node:fs";
import { access, readdir, readFile, stat } from "node:fs/promises";
import { quote } from "../../../src/core/errors.js";
import { parseIpynb } from "../../notebook/ipynb.js";
import { type Notebook, withCellIds } from "../../notebook/notebook.js";
import { mediaTypeOf } from "../http/file-reply.js";
import { HttpError } from "../http/http-error.js";
import { LARGEST_REQUEST_BYTES } from "../http/request.js";
import type { Place, Root } from "./root.js";
import { type TrustedNotebooks, withTrust } from "./trust.js";

/** The API's model of a file or folder. */
export interface ContentsModel {
  name: string;
  path: string;
  type: "directory" | "file" | "notebook";
  writable: boolean;
  created: Date;
  last_modified: Date;
  size: number | null;
  mimetype: string | null;
  format: "json" | "text" | "base64" | null;
  content: unknown;
  hash: string | null;
  hash_algorithm: string | null;
}

/** Whether a name is that of a notebook. */
export function isNotebookName(name: string): boolean {
  return name.toLowerCase().endsWith(".ipynb");
}

/** The status of a file or folder. A pipe or a device is refused, as reading it might never end. */
export async function statusOf(place: Place): Promise<Stats> {
  const status = await stat(place.target).catch((cause: NodeJS.ErrnoException) => {
    throw cause.code === "ENOENT"
      ? new HttpError(404, `There is no file or folder ${quote(place.path)}`)
      : cause;
  });
  if (status.isFile() || status.isDirectory()) return status;
  throw new HttpError(404, `${quote(place.path)} is neither a file nor a folder`);
}

/** The bytes of a file that is small enough to be saved again. */
export async function bytesOf(place: Place): Promise<Buffer> {
  if ((await statusOf(place)).size <= LARGEST_REQUEST_BYTES) return readFile(place.target);
  throw new HttpError(
    413,
    `${quote(place.path)} is too large to open here; download it, or read it in a cell`,
  );
}

/** The notebook in the bytes of a file. */
export function notebookIn(bytes: Buffer, { path }: Place): Notebook {
  try {
    return parseIpynb(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch (cause) {
    throw new HttpError(400, `${quote(path)} cannot be read as a notebook: ${(cause as Error).message}`);
  }
}

/** The model of a place, without its content. */
export async function describe(root: Root, place: Place): Promise<ContentsModel> {
  const status = await statusOf(place);
  const mayWrite = await access(place.target, constants.W_OK).then(
    () => true,
    () => false,
  );
  const fileType = isNotebookName(place.name) ? "notebook" : "file";
  const type = status.isDirectory() ? "directory" : fileType;
  return {
    name: place.name,
    path: place.path,
    type,
    writable: mayWrite && !root.isInstalled(place),
    created: status.birthtimeMs > 0 ? status.birthtime : status.ctime,
    last_modified: status.mtime,
    size: type === "directory" ? null : status.size,
    mimetype: type === "file" ? (mediaTypeOf(place.name) ?? null) : null,
    format: null,
    content: null,
    hash: null,
    hash_algorithm: null,
  };
}

/** The entries of a folder that can be served. */
export async function list(root: Root, folder: Place): Promise<ContentsModel[]> {
  const names = await readdir(folder.target);
  const entries = names.map(async (name) => describe(root, root.find(`${folder.path}/${name}`)));
  return (await Promise.allSettled(entries)).flatMap((entry) => ("value" in entry ? [entry.value] : []));
}

function fileContent(bytes: Buffer, model: ContentsModel, format: string | null): Partial<ContentsModel> {
  if (format !== null && format !== "text" && format !== "base64") {
    throw new HttpError(400, `format must be "text" or "base64", but is ${quote(format)}`, "bad format");
  }
  if (format !== "base64" && isUtf8(bytes)) {
    return { format: "text", content: bytes.toString(), mimetype: model.mimetype ?? "text/plain" };
  }
  if (format === "text") throw new HttpError(400, `${quote(model.path)} is not UTF-8 text`, "bad format");
  const mimetype = model.mimetype ?? "application/octet-stream";
  return { format: "base64", content: bytes.toString("base64"), mimetype };
}

function chooseType(model: ContentsModel, wanted: string | null): ContentsModel["type"] {
  if (wanted === null || wanted === model.type) return model.type;
  if (model.type !== "directory" && (wanted === "file" || wanted === "notebook")) return wanted;
  throw new HttpError(400, `${quote(model.path)} is a ${model.type}, not a ${quote(wanted)}`, "bad type");
}

/** The model of a place, with what the query's `type`, `format`, `content` and `hash` ask for. */
export async function read(
  root: Root,
  trusted: TrustedNotebooks,
  place: Place,
  query: URLSearchParams,
): Promise<ContentsModel> {
  const model = await describe(root, place);
  model.type = chooseType(model, query.get("type"));
  const wantsContent = query.get("content") !== "0";
  const wantsHash = query.get("hash") === "1";
  if (model.type === "directory") {
    return wantsContent ? { ...model, format: "json", content: await list(root, place) } : model;
  }
  if (!wantsContent && !wantsHash) return model;

  const bytes = await bytesOf(place);
  // JupyterLab compares this before each save, to notice a change on the disk.
  model.hash = createHash("sha256").update(bytes).digest("hex");
  model.hash_algorithm = "sha256";
  if (!wantsContent) return model;
  if (model.type === "file") return { ...model, ...fileContent(bytes, model, query.get("format")) };

  const notebook = notebookIn(bytes, place);
  const cells = withTrust(withCellIds(notebook.cells), trusted.has(bytes));
  return { ...model, format: "json", content: { ...notebook, cells, nbformat: 4, nbformat_minor: 5 } };
}
