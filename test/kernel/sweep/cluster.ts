// A private Slurm of one node, on loopback, with its own configuration, ports and munge key.
import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { vi } from "vitest";
import { newConnection } from "../../../kernel/client/kernel-process.js";

const PATH = [process.env.PATH, "/usr/sbin"].join(delimiter);
const PROGRAMS = ["munged", "slurmctld", "slurmd", "sbatch", "scancel", "scontrol", "sinfo", "squeue"];
const PATIENCE = { timeout: 120_000, interval: 200 };

/** Why no cluster can be started here, if none can. */
export function obstacleToSlurm() {
  const absent = PROGRAMS.find(
    (name) => !PATH.split(delimiter).some((folder) => existsSync(join(folder, name))),
  );
  if (absent !== undefined) return `${absent} is not installed`;
  return process.getuid?.() === 0 ? undefined : "only root can start slurmd";
}

function configuration(folder, [controllerPort, nodePort], maxArraySize) {
  const [host] = hostname().split(".");
  return `
ClusterName=kantor
SlurmUser=root
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd.log
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize=${maxArraySize}
NodeName=${host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=main Nodes=ALL Default=YES State=UP
PartitionName=other Nodes=ALL State=UP
`;
}

/** Starts a cluster. `env` leads Slurm's commands to it, and `stop` ends its jobs and daemons. */
export async function startCluster({ maxArraySize }) {
  const folder = mkdtempSync(join(tmpdir(), "kantor-slurm-"));
  // munged requires that everyone can reach its socket.
  chmodSync(folder, 0o755);
  for (const name of ["state", "spool"]) mkdirSync(join(folder, name));
  const { shell_port, iopub_port } = await newConnection();
  writeFileSync(join(folder, "slurm.conf"), configuration(folder, [shell_port, iopub_port], maxArraySize));
  writeFileSync(join(folder, "munge.key"), randomBytes(128), { mode: 0o600 });

  // Nothing may lead to a cluster that the machine belongs to.
  const own = Object.entries(process.env).filter(([name]) => !/^(SLURM|SBATCH|SQUEUE|SCANCEL)_/.test(name));
  const env = { ...Object.fromEntries(own), PATH, SLURM_CONF: join(folder, "slurm.conf") };
  const run = (command, ...rest) =>
    execFileSync(command, rest, { env, encoding: "utf8", stdio: "pipe" }).trim();
  const untilIdle = () => vi.waitUntil(() => run("squeue", "--noheader") === "", PATIENCE);

  const daemons = [];
  const launch = (command, ...rest) => daemons.push(spawn(command, rest, { env, stdio: "ignore" }));
  async function stopDaemons() {
    for (const daemon of daemons.toReversed()) {
      if (daemon.kill()) await once(daemon, "exit");
    }
    rmSync(folder, { recursive: true, force: true });
  }

  try {
    const files = ["socket", "key-file", "pid-file", "log-file", "seed-file"];
    launch(
      "munged",
      "--foreground",
      ...files.map((name) => `--${name}=${folder}/munge.${name.split("-")[0]}`),
    );
    await vi.waitUntil(() => existsSync(join(folder, "munge.socket")), PATIENCE);
    launch("slurmctld", "-D");
    launch("slurmd", "-D");
    await vi.waitUntil(() => run("sinfo", "--noheader", "--format=%T") === "idle", PATIENCE);
  } catch (cause) {
    const logs = ["slurmctld.log", "slurmd.log"].map((name) => join(folder, name)).filter(existsSync);
    const text = logs.map((log) => readFileSync(log, "utf8")).join("");
    await stopDaemons();
    throw new Error(`Slurm did not start:\n${text}`, { cause });
  }

  async function stop() {
    try {
      run("scancel", "--user=root");
      await untilIdle();
    } finally {
      await stopDaemons();
    }
  }
  return { env, run, untilIdle, stop, processIds: daemons.map(({ pid }) => pid) };
}
