import { join, resolve } from "node:path";
import { writeText } from "../notebook/files.js";
import { formatIpynb } from "../notebook/ipynb.js";
import type { PaperResult } from "../runner/papers.js";
import { indexPage } from "./index-page.js";
import { paperPage } from "./notebook-page.js";

/** The absolute path of the first page of a report in the folder `out`. */
export function reportIndex(out: string): string {
  return resolve(out, "index.html");
}

/** Writes a page and an executed notebook for each paper into `out`. `folder` is where the papers came from. */
export async function writeReport(
  results: readonly PaperResult[],
  { out, folder }: { out: string; folder: string },
): Promise<void> {
  for (const result of results) {
    await writeText(join(out, `${result.name}.html`), paperPage(result, folder));
    await writeText(join(out, `${result.name}.ipynb`), formatIpynb(result.notebook));
  }
  // Last, so that it never links to a page that is not there.
  await writeText(reportIndex(out), indexPage(results, folder));
}
