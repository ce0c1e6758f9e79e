import { randomUUID } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { Publisher, Reply, Router } from "zeromq";
import { addressOf, CHANNELS, type ConnectionInfo } from "../protocol/connection.js";
import { type Content, createMessage, type Header } from "../protocol/messages.js";
import { decode, encode, type Received } from "../protocol/wire.js";
import { log } from "./log.js";

/** A message from a client, with the means to answer it. */
export interface Request {
  header: Header;
  content: Content;
  reply(content: object): void;
}

// With no limit on the queue a send never waits and never drops. The linger lets the last replies leave.
const SENDING = { sendHighWaterMark: 0, sendTimeout: 0, linger: 500 };

/** The kernel's five sockets. */
export class Sockets {
  private readonly session = randomUUID();
  private readonly sockets = {
    shell: new Router(SENDING),
    control: new Router(SENDING),
    stdin: new Router(SENDING),
    iopub: new Publisher(SENDING),
    hb: new Reply({ linger: 0 }),
  };
  private opening?: Promise<void>;

  constructor(private readonly connection: ConnectionInfo) {}

  /** Binds all of them and starts to answer the heartbeat. */
  async open(): Promise<void> {
    this.opening = this.bind();
    await this.opening;
    this.echoHeartbeats().catch((error: unknown) => log(`the heartbeat stopped: ${error}`));
  }

  /** Hands each properly signed request of a channel to `handle`, until the sockets close. */
  async listen(channel: "shell" | "control", handle: (request: Request) => void): Promise<void> {
    for await (const frames of this.sockets[channel]) {
      const received = this.read(frames);
      if (!received) continue;
      const { header, content } = received.message;
      const type = header.msg_type.replace(/_request$/, "_reply");
      handle({
        header,
        content,
        reply: (answer) => this.send(channel, received.identities, type, answer, header),
      });
    }
  }

  /** Tells all clients. */
  publish(type: string, content: object, parent?: Header): void {
    this.send("iopub", [Buffer.from(type)], type, content, parent);
  }

  /** Resolves when ZeroMQ has no more calls to make into this thread. */
  async close(): Promise<void> {
    await this.opening?.catch(() => {});
    for (const socket of Object.values(this.sockets)) socket.close();
    await setImmediate();
  }

  private async bind(): Promise<void> {
    for (const channel of CHANNELS) {
      const address = addressOf(this.connection, channel);
      await this.sockets[channel].bind(address).catch((cause: Error) => {
        throw new Error(`cannot listen at ${address}: ${cause.message}`, { cause });
      });
    }
  }

  private read(frames: Buffer[]): Received | undefined {
    try {
      return decode(frames, this.connection);
    } catch (error) {
      log(`ignored a message: ${(error as Error).message}`);
      return undefined;
    }
  }

  private send(
    channel: "shell" | "control" | "iopub",
    to: Buffer[],
    type: string,
    content: object,
    parent?: Header,
  ) {
    const socket = this.sockets[channel];
    if (socket.closed) return;
    const frames = encode(createMessage(type, this.session, content as Content, parent), this.connection, to);
    socket.send(frames).catch((error: unknown) => log(`could not send ${type}: ${error}`));
  }

  private async echoHeartbeats(): Promise<void> {
    for await (const frames of this.sockets.hb) await this.sockets.hb.send(frames);
  }
}
