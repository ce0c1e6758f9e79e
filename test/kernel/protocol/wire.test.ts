import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createMessage } from "../../../kernel/protocol/messages.js";
import { decode, encode } from "../../../kernel/protocol/wire.js";

const signing = { key: "secret", signature_scheme: "hmac-sha256" };
const framesOf = (message, how = signing, identities = []) =>
  encode(message, how, identities).map((frame) => Buffer.from(frame));
const request = createMessage("execute_request", "session", { code: "1" });

describe("the wire format", () => {
  it("carries any text, identities and buffers", () => {
    fc.assert(
      fc.property(fc.string({ unit: "binary" }), fc.array(fc.uint8Array()), (code, arrays) => {
        const buffers = arrays.map((array) => Buffer.from(array));
        const message = { ...createMessage("stream", "session", { code }, request.header), buffers };
        expect(decode(framesOf(message, signing, buffers), signing)).toEqual({
          identities: buffers,
          message,
        });
      }),
    );
  });

  it("refuses another key, and a change to any signed frame", () => {
    expect(() => decode(framesOf(request, { ...signing, key: "other" }), signing)).toThrow("signature");
    expect(() => decode(framesOf(request, { ...signing, key: "" }), signing)).toThrow("signature");
    for (const index of [1, 2, 3, 4, 5]) {
      const frames = framesOf(request).with(index, Buffer.from('{"a":1}'));
      expect(() => decode(frames, signing)).toThrow("signature");
    }
  });

  it("does not sign with an empty key", () => {
    const unsigned = { ...signing, key: "" };
    expect(framesOf(request, unsigned)[1]).toHaveLength(0);
    expect(decode(framesOf(request, unsigned), unsigned).message.content).toEqual({ code: "1" });
  });

  it("refuses malformed messages", () => {
    expect(() => decode(framesOf(request).slice(1), signing)).toThrow("delimiter");
    expect(() => decode(framesOf(request).slice(0, -1), signing)).toThrow("missing");
    expect(() => decode(framesOf({ ...request, content: [] }), signing)).toThrow("object");
    expect(() => decode(framesOf({ ...request, header: {} }), signing)).toThrow("msg_type");
  });
});
