import type { MessagePort } from "node:worker_threads";

type Call = { id: number; method: string; parameters: unknown[] };
type Answer = { id: number; value?: unknown; failure?: string };

/** An object in another thread, whose methods therefore all return promises. */
export type Remote<Target> = {
  [Method in keyof Target]: Target[Method] extends (...parameters: infer Parameters) => infer Value
    ? (...parameters: Parameters) => Promise<Awaited<Value>>
    : never;
};

/** Answers the calls that arrive on a port with the methods of an object. */
export function serve(port: MessagePort, target: object): void {
  port.on("message", async ({ id, method, parameters }: Call) => {
    try {
      const value: unknown = await Reflect.apply(Reflect.get(target, method), target, parameters);
      port.postMessage({ id, value } satisfies Answer);
    } catch (error) {
      port.postMessage({ id, failure: String(error) } satisfies Answer);
    }
  });
}

/** The object that is served at the other end of a port. Messages that are no answers go to `onEvent`. */
export function connect<Target, Event = never>(
  port: MessagePort,
  onEvent?: (event: Event) => void,
): Remote<Target> {
  const waiting = new Map<number, (answer: Answer) => void>();
  let calls = 0;
  port.on("message", (message: Answer | { event: Event }) => {
    if ("event" in message) return onEvent?.(message.event);
    waiting.get(message.id)?.(message);
    waiting.delete(message.id);
  });

  const call = (method: string, parameters: unknown[]) =>
    new Promise((resolve, reject) => {
      const id = ++calls;
      waiting.set(id, ({ value, failure }) =>
        failure === undefined ? resolve(value) : reject(new Error(failure)),
      );
      port.postMessage({ id, method, parameters } satisfies Call);
    });
  return new Proxy({} as Remote<Target>, {
    get:
      (_, method: string) =>
      (...parameters: unknown[]) =>
        call(method, parameters),
  });
}

/** Sends an event from the serving end. It keeps its place in the order of the answers. */
export function emit<Event>(port: MessagePort, event: Event): void {
  port.postMessage({ event });
}
