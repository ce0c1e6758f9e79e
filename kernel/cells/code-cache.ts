import { readFileSync, statSync } from "node:fs";
import { createRequire, Module } from "node:module";
import { basename, dirname, join } from "node:path";
import { Script } from "node:vm";
import { replaceFileSync } from "../../src/core/files.js";
import { packageRoot } from "../package-root.js";

/** A loaded module, with the means to make its next loading faster. */
export interface CachedModule {
  module: NodeJS.Module;
  /** Stores the code that V8 has compiled so far, unless it was loaded from a valid store. It never fails. */
  save(): Promise<void>;
}

function readIfPossible(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/**
 * Loads a large CommonJS file as `require` does, but from V8's bytecode where an earlier run has stored it.
 * The store lies inside the package, so that only those who could change the code can change it.
 */
export function requireWithCache(
  fileName: string,
  folder = join(packageRoot, "dist", ".cache"),
): CachedModule {
  const store = join(
    folder,
    [basename(fileName), statSync(fileName).size, process.version, process.arch].join("-"),
  );
  const cachedData = readIfPossible(store);
  const script = new Script(Module.wrap(readFileSync(fileName, "utf8")), { filename: fileName, cachedData });

  const require = createRequire(fileName);
  const module = Object.assign(new Module(fileName), { filename: fileName, loaded: true });
  script.runInThisContext()(module.exports, require, module, fileName, dirname(fileName));
  require.cache[fileName] = module;

  async function save(): Promise<void> {
    if (cachedData && !script.cachedDataRejected) return;
    try {
      replaceFileSync(store, script.createCachedData());
    } catch {
      // A read-only installation merely starts more slowly.
    }
  }
  return { module, save };
}
