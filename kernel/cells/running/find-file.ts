import { statSync } from "node:fs";

/** Whether an import names a path, and not a package. */
export function isPathSpecifier(specifier: string): boolean {
  return /^(\.{0,2}\/|\.{1,2}$|file:)/.test(specifier);
}

/** The file that a path names, by TypeScript's rules. */
export function findFile(specifier: string, parent: string): URL | undefined {
  const endings = [".ts", ".js", "/index.ts", "/index.js"];
  const candidates = [
    specifier.replace(/\.(m?)js$/, ".$1ts"),
    specifier,
    ...endings.map((end) => specifier + end),
  ];
  return candidates
    .map((path) => new URL(path, parent))
    .find((url) => statSync(url, { throwIfNoEntry: false })?.isFile());
}
