import { type Kernel, KernelConnection, ServerConnection } from "@jupyterlab/services";
import { KERNEL_NAME } from "../kernelspec.js";
import type { Channels } from "./channels.js";

/**
 * A `KernelConnection` that needs no Jupyter server. It expects a WebSocket to one, and gets a stand-in that
 * passes each message straight to and from the kernel's channels.
 */
export function connectLocally(channels: Channels, id: string): Kernel.IKernelConnection {
  class Relay {
    readonly protocol = "";
    onopen?: (event: object) => void;
    onmessage?: (event: { data: unknown }) => void;
    readonly close = channels.listen((message) => this.onmessage?.({ data: message }));
    readonly send = channels.send;

    constructor() {
      // The handlers are attached only after construction.
      setImmediate(() => this.onopen?.({}));
    }
  }

  const serverSettings = ServerConnection.makeSettings({
    WebSocket: Relay as unknown as typeof WebSocket,
    serializer: { serialize: (message) => message as never, deserialize: (message) => message as never },
    fetch: () => Promise.reject(new Error("There is no Jupyter server: use interrupt() and shutdown()")),
  });

  // The constructor announces its WebSocket on stdout, where our JSON goes.
  const { debug } = console;
  console.debug = () => {};
  try {
    return new KernelConnection({ model: { id, name: KERNEL_NAME }, serverSettings, handleComms: false });
  } finally {
    console.debug = debug;
  }
}
