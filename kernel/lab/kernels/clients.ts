import { deserialize, serialize } from "@jupyterlab/services/lib/kernel/serialize.js";
import type { WebSocket } from "ws";
import type { ChannelMessage } from "../../client/channels.js";
import { isJsonObject } from "../../notebook/notebook.js";

/** How long, and how many, messages are kept for a client whose connection broke. */
const ABSENCE_MILLISECONDS = 120_000;
const LONGEST_BACKLOG = 10_000;

/** The WebSocket close codes of a kernel that has ended, and of a message that cannot be read. */
const NORMAL_CLOSURE = 1000;
const INVALID_PAYLOAD = 1007;

interface Client {
  socket?: WebSocket;
  backlog: ChannelMessage[];
  expiry?: NodeJS.Timeout;
}

function parse(data: Buffer, isBinary: boolean, protocol: string): ChannelMessage | undefined {
  try {
    const frame = isBinary ? new Uint8Array(data).buffer : data.toString();
    const message = deserialize(frame as ArrayBuffer, protocol);
    const { header, parent_header: parent, metadata, content, channel = "shell" } = message;
    const isValid = typeof header.msg_id === "string" && typeof header.msg_type === "string";
    if (!isValid || !isJsonObject(content) || !["shell", "control", "stdin"].includes(channel)) {
      return undefined;
    }
    // The kernel has no comms, so nothing would read a message's buffers.
    return {
      header,
      parent_header: parent ?? {},
      metadata: metadata ?? {},
      content,
      channel,
    } as ChannelMessage;
  } catch {
    return undefined;
  }
}

/** The front ends that are attached to one kernel. All hear iopub, and each hears the replies to its requests. */
export class Clients {
  private readonly clients = new Map<string, Client>();
  private readonly askers = new Map<
    string | undefined,
    { client: Client; channel: ChannelMessage["channel"] }
  >();

  constructor(private readonly onRequest: (message: ChannelMessage) => void) {}

  /** How many are connected. */
  get count(): number {
    return [...this.clients.values()].filter(({ socket }) => socket !== undefined).length;
  }

  /** Takes on a socket. A client that comes back under its session id is sent what it missed. */
  attach(sessionId: string, socket: WebSocket): void {
    const client = this.clients.get(sessionId) ?? { backlog: [] };
    this.clients.set(sessionId, client);
    clearTimeout(client.expiry);
    client.socket?.close(NORMAL_CLOSURE);
    client.socket = socket;
    for (const message of client.backlog.splice(0)) this.sendTo(client, message);

    socket.on("message", (data: Buffer, isBinary) => {
      const message = parse(data, isBinary, socket.protocol);
      if (message === undefined) return socket.close(INVALID_PAYLOAD, "Not a Jupyter message");
      const { header, channel } = message;
      if (header.msg_type.endsWith("_request")) this.askers.set(header.msg_id, { client, channel });
      this.onRequest(message);
    });
    socket.on("close", () => {
      if (client.socket !== socket) return;
      client.socket = undefined;
      client.expiry = setTimeout(() => this.clients.delete(sessionId), ABSENCE_MILLISECONDS).unref();
    });
  }

  /** Passes on a message from the kernel. A reply goes out on the channel on which it was asked for. */
  deliver(message: ChannelMessage): void {
    if (message.channel === "iopub") return this.clients.forEach((client) => this.sendTo(client, message));
    const asker = this.askers.get(message.parent_header.msg_id);
    if (asker === undefined) return;
    if (message.channel === "stdin") return this.sendTo(asker.client, message);
    this.askers.delete(message.parent_header.msg_id);
    this.sendTo(asker.client, { ...message, channel: asker.channel });
  }

  /** Closes every socket, in the way that tells a front end not to reconnect. */
  close(): void {
    for (const { socket } of this.clients.values()) socket?.close(NORMAL_CLOSURE);
  }

  private sendTo({ socket, backlog }: Client, message: ChannelMessage): void {
    if (socket !== undefined && socket.readyState === socket.OPEN) {
      socket.send(serialize(message as never, socket.protocol));
    } else if (backlog.push(message) > LONGEST_BACKLOG) {
      // The latest messages matter most: they say that the cell has ended.
      backlog.shift();
    }
  }
}
