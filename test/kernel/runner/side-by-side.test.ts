import { setTimeout as delay } from "node:timers/promises";
import { expect, test } from "vitest";
import { sideBySide } from "../../../kernel/runner/side-by-side.js";

test("results keep their order, with just as many jobs at once as allowed", async () => {
  let running = 0;
  let most = 0;
  const results = await sideBySide([30, 1, 20, 2, 3], 2, async (milliseconds) => {
    most = Math.max(most, ++running);
    await delay(milliseconds);
    running--;
    return milliseconds;
  });
  expect(results).toEqual([30, 1, 20, 2, 3]);
  expect(most).toBe(2);
});

test("a rejection starts nothing new, and waits for what is under way", async () => {
  const finished = [];
  const all = sideBySide(["slow", "bad", "never"], 2, async (item) => {
    if (item === "bad") throw new Error(item);
    await delay(10);
    finished.push(item);
  });
  await expect(all).rejects.toThrow("bad");
  expect(finished).toEqual(["slow"]);
});
