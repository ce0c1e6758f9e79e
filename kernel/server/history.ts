import type { Content } from "../protocol/messages.js";

interface Entry {
  line: number;
  input: string;
  output: string | null;
}

/** History is not kept across restarts, so there is only ever this session. */
const SESSION = 1;

function globToPattern(glob: string): RegExp {
  const escaped = glob.replace(/[.+^${}()|[\]\\]/g, "\\$&");
  return new RegExp(`^${escaped.replace(/\*+/g, ".*").replaceAll("?", ".")}$`, "su");
}

/** The cells that have been run, for consoles. */
export class History {
  private readonly entries: Entry[] = [];

  add(line: number, input: string, output: string | null): void {
    this.entries.push({ line, input, output });
  }

  /** The `history` of the reply to a request. */
  query(request: Content): unknown[] {
    return this.select(request).map(({ line, input, output }) => [
      SESSION,
      line,
      request.output ? [input, output] : input,
    ]);
  }

  private select({ hist_access_type: access, session, start, stop, n, pattern, unique }: Content): Entry[] {
    if (access === "range") {
      // Session 0 means the current one.
      if (session && session !== SESSION) return [];
      return this.entries.filter(({ line }) => line >= Number(start ?? 0) && line < Number(stop || Infinity));
    }
    let found = this.entries;
    if (access === "search") {
      const matcher = globToPattern(String(pattern ?? "*"));
      found = found.filter(({ input }) => matcher.test(input));
      const latest = new Map(found.map((entry) => [entry.input, entry]));
      if (unique) found = found.filter((entry) => latest.get(entry.input) === entry);
    }
    return typeof n === "number" ? found.slice(Math.max(found.length - n, 0)) : found;
  }
}
