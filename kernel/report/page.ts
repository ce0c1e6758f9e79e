import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { packageVersion } from "../package-root.js";
import { Markup, markup } from "./markup.js";

/** The browser itself refuses scripts and the network, behind the sanitiser. */
const POLICY =
  "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

/** KaTeX's style sheet, with each font inside it in the one format that every current browser reads. */
function formulaStyles(): string {
  const path = createRequire(import.meta.url).resolve("katex/dist/katex.min.css");
  return readFileSync(path, "utf8").replace(/src:url\(([^)]+\.woff2)\)[^;}]*/g, (_, file: string) => {
    return `src:url(data:font/woff2;base64,${readFileSync(join(dirname(path), file), "base64")}) format("woff2")`;
  });
}

function readStyles(name: string): string {
  return readFileSync(new URL(`styles/${name}.css`, import.meta.url), "utf8");
}

/** A whole HTML document that needs no other file. `styles` names sheets in styles/ beside the common one. */
export function page(title: string, styles: readonly string[], body: Markup): string {
  const sheets = ["page", ...styles].map(readStyles);
  if (body.html.includes('class="katex')) sheets.unshift(formulaStyles());
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="kantor ${packageVersion}">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>
${new Markup(sheets.join("\n"))}</style>
</head>
<body>
${body}
</body>
</html>
`.html;
}
