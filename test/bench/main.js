// `npm run bench [-- id...]`. Each file of rows/ is one benchmark. Its `run()` returns rows of
// { problem, cold, warm, peer?, peerTime?, error? }, with times in milliseconds.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const IN_CHILD = "--child";
const known = readdirSync(new URL("rows", import.meta.url)).map((file) => file.replace(/\.js$/, ""));

function line(cells) {
  const [id, problem, ...figures] = cells;
  return id.padEnd(10) + problem.padEnd(34) + figures.map((figure) => figure.padStart(12)).join("");
}

async function runHere(id) {
  const { run } = await import(`./rows/${id}.js`);
  const shown = (value) => (value === undefined ? "" : String(Number(value.toPrecision(3))));
  for (const { problem, cold, warm, peer = "", peerTime, error } of await run()) {
    const speedUp = peerTime === undefined ? "" : `${shown(peerTime / warm)}x`;
    const accuracy = error?.toExponential(0) ?? "";
    console.log(line([id, problem, shown(cold), shown(warm), accuracy, peer, shown(peerTime), speedUp]));
  }
}

// A process each, so that "cold" is cold.
function runEach(ids) {
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown !== undefined) {
    console.error(`There is no benchmark "${unknown}". The benchmarks are ${known.join(", ")}.`);
    process.exit(2);
  }
  console.log(line(["id", "problem", "cold ms", "warm ms", "error", "peer", "peer ms", "speed-up"]));
  for (const id of ids) {
    const script = fileURLToPath(import.meta.url);
    const { status } = spawnSync(process.execPath, [script, IN_CHILD, id], { stdio: "inherit" });
    if (status !== 0) process.exitCode = 1;
  }
}

const requested = process.argv.slice(2);
if (requested[0] === IN_CHILD) await runHere(requested[1]);
else runEach(requested.length > 0 ? requested : known);
