import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { requireWithCache } from "../../../kernel/cells/code-cache.js";
import { temporaryFolder } from "../server/session.js";

const { path, write } = temporaryFolder();
const file = join(path, "module.cjs");
const folder = join(path, "cache");
write("module.cjs", "module.exports = { twice: (x) => 2 * x, __filename };");

describe("the code cache", () => {
  it("loads the module that require then gives", async () => {
    await requireWithCache(file, folder).save();
    const { exports } = requireWithCache(file, folder).module;
    expect([exports.twice(2), exports.__filename]).toEqual([4, file]);
    expect(createRequire(file)(file)).toBe(exports);
  });

  it("replaces a store that V8 rejects", async () => {
    const [store] = readdirSync(folder);
    write(`cache/${store}`, "stale");
    write("module.cjs", "module.exports = { twice: (y) => 2 * y, __filename };");
    await requireWithCache(file, folder).save();
    expect(readFileSync(join(folder, store), "utf8")).not.toBe("stale");
  });

  it("does without a store that cannot be written", async () => {
    const { module, save } = requireWithCache(file, join(file, "below-a-file"));
    await save();
    expect(module.exports.twice(3)).toBe(6);
  });
});
