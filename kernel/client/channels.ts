import { randomUUID } from "node:crypto";
import { Dealer, Subscriber } from "zeromq";
import { addressOf, type Channel, type ConnectionInfo } from "../protocol/connection.js";
import { type Content, createMessage, type Message } from "../protocol/messages.js";
import { decode, encode } from "../protocol/wire.js";

/** A message with the name of its socket, as Jupyter's WebSocket protocol carries it. */
export interface ChannelMessage extends Message {
  channel: Exclude<Channel, "hb">;
}

/** A client's end of a kernel's sockets. */
export interface Channels {
  /** Signs and sends a message. Does nothing once closed. */
  send(message: ChannelMessage): void;
  /** Sends a new request, and resolves with its reply if one comes. */
  request(channel: "shell" | "control", type: string, content: Content): Promise<Message>;
  /** Calls `listener` with every message from the kernel, until the returned function is called. */
  listen(listener: (message: ChannelMessage) => void): () => void;
  close(): void;
}

/** ZeroMQ's default of 100 ms between attempts to connect would be added to every start. */
const RECONNECT_MILLISECONDS = 10;

/** Connects to a kernel, which need not be listening yet. */
export function openChannels(connection: ConnectionInfo): Channels {
  const session = randomUUID();
  const listeners = new Set<(message: ChannelMessage) => void>();

  // Unbounded queues: no output is dropped, and no send waits. Shell and stdin must share an identity.
  const options = { linger: 0, receiveHighWaterMark: 0, reconnectInterval: RECONNECT_MILLISECONDS };
  const dealer = () => new Dealer({ ...options, routingId: session, sendHighWaterMark: 0, sendTimeout: 0 });
  const sockets = { shell: dealer(), control: dealer(), stdin: dealer(), iopub: new Subscriber(options) };
  sockets.iopub.subscribe();

  async function receive(channel: ChannelMessage["channel"]): Promise<void> {
    for await (const frames of sockets[channel]) {
      let message: Message;
      try {
        ({ message } = decode(frames, connection));
      } catch {
        // The protocol has a client ignore what is malformed or wrongly signed.
        continue;
      }
      for (const listener of listeners) listener({ ...message, channel });
    }
  }

  for (const channel of ["shell", "control", "stdin", "iopub"] as const) {
    sockets[channel].connect(addressOf(connection, channel));
    void receive(channel);
  }

  function send(message: ChannelMessage): void {
    if (message.channel === "iopub" || sockets[message.channel].closed) return;
    // A send fails only if the kernel has gone, and that is noticed from its process.
    sockets[message.channel].send(encode(message, connection)).catch(() => {});
  }

  function listen(listener: (message: ChannelMessage) => void): () => void {
    listeners.add(listener);
    return () => listeners.delete(listener);
  }

  function request(channel: "shell" | "control", type: string, content: Content): Promise<Message> {
    const question = createMessage(type, session, content);
    return new Promise((resolve) => {
      const stopListening = listen((answer) => {
        if (answer.channel !== channel || answer.parent_header.msg_id !== question.header.msg_id) return;
        stopListening();
        resolve(answer);
      });
      send({ ...question, channel });
    });
  }

  return { send, request, listen, close: () => Object.values(sockets).forEach((socket) => socket.close()) };
}
