/** Users' text stays text, whatever format it is set in. */

const HTML_ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** Text for the content or a quoted attribute of an HTML or SVG element. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => HTML_ENTITIES[character]);
}

/** Text for a paragraph of Markdown. Jupyter looks for mathematics first, so its delimiters are set apart in spans. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/[&<>`*_[\]|~#]|^[-+=]|(?<=^\d+)[.)]/gm, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[$\\]/g, (character) => `<span>&#${character.charCodeAt(0)};</span>`);
}

const LATEX_WORDS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
};

/** Text for LaTeX in text mode, as inside `\text{…}`. */
export function escapeLatex(text: string): string {
  return text.replace(/[\\^~<>|{}$&#%_]/g, (character) => LATEX_WORDS[character] ?? `\\${character}`);
}
