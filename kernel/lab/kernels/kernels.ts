import { statSync } from "node:fs";
import { dirname } from "node:path";
import { quote } from "../../../src/core/errors.js";
import { KERNEL_NAME, kernelspec } from "../../kernelspec.js";
import type { Root } from "../files/root.js";
import { HttpError } from "../http/http-error.js";
import { json, NO_CONTENT } from "../http/reply.js";
import { optionalText } from "../http/request.js";
import type { Routes } from "../http/router.js";
import { ManagedKernel } from "./managed-kernel.js";

/** The kernels of one server. */
export class Kernels {
  private readonly byId = new Map<string, ManagedKernel>();
  private readonly endings = new Set<Promise<void>>();

  constructor(private readonly root: Root) {}

  get all(): ManagedKernel[] {
    return [...this.byId.values()];
  }

  has({ id }: ManagedKernel): boolean {
    return this.byId.has(id);
  }

  get(id: string): ManagedKernel {
    const kernel = this.byId.get(id);
    if (kernel === undefined) throw new HttpError(404, `There is no kernel ${quote(id)}`);
    return kernel;
  }

  /** Where the cells of a document run: the nearest folder that exists when it is asked. */
  folderOf(path: string): () => string {
    const { target } = this.root.find(path);
    return () => {
      let folder = target;
      while (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) folder = dirname(folder);
      return folder;
    };
  }

  /** Starts a kernel for the document or folder at `path`. */
  start(name: string | undefined, path: string): ManagedKernel {
    if (name && name !== KERNEL_NAME) {
      throw new HttpError(501, `There is no kernel ${quote(name)} here; choose ${KERNEL_NAME}`);
    }
    const kernel = new ManagedKernel(this.folderOf(path));
    this.byId.set(kernel.id, kernel);
    return kernel;
  }

  async shutdown(kernel: ManagedKernel): Promise<void> {
    if (!this.byId.delete(kernel.id)) return;
    const ending = kernel.shutdown();
    this.endings.add(ending);
    await ending;
    this.endings.delete(ending);
  }

  /** Resolves when no process is left. */
  async close(): Promise<void> {
    await Promise.all([...this.endings, ...this.all.map((kernel) => this.shutdown(kernel))]);
  }
}

/** The routes under /api/kernels and /api/kernelspecs. */
export function kernelRoutes(kernels: Kernels): Routes {
  const offered = { name: KERNEL_NAME, spec: kernelspec(), resources: {} };
  return {
    "GET /api/kernelspecs": () => json({ default: KERNEL_NAME, kernelspecs: { [KERNEL_NAME]: offered } }),
    [`GET /api/kernelspecs/${KERNEL_NAME}`]: () => json(offered),
    "GET /api/kernels": () => json(kernels.all),
    "GET /api/kernels/:id": ({ parts }) => json(kernels.get(parts.id)),

    async "POST /api/kernels"(request) {
      const body = await request.json();
      const kernel = kernels.start(optionalText(body, "name"), optionalText(body, "path") ?? "");
      return json(kernel, 201, `/api/kernels/${kernel.id}`);
    },

    async "DELETE /api/kernels/:id"({ parts }) {
      await kernels.shutdown(kernels.get(parts.id));
      return NO_CONTENT;
    },

    async "POST /api/kernels/:id/interrupt"({ parts }) {
      await kernels.get(parts.id).interrupt();
      return NO_CONTENT;
    },

    async "POST /api/kernels/:id/restart"({ parts }) {
      const kernel = kernels.get(parts.id);
      if (!(await kernel.restart())) {
        throw new HttpError(500, "The kernel did not start; the terminal says why");
      }
      return json(kernel, 200, `/api/kernels/${kernel.id}`);
    },
  };
}
