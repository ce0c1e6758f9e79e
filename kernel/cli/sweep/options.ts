/** The options of sbatch that `kantor sweep` has under the same names. */
export const RESOURCES = [
  { key: "partition", name: "partition", value: "name", description: "the partition" },
  { key: "account", name: "account", value: "name", description: "the account to charge" },
  { key: "qos", name: "qos", value: "name", description: "the quality of service" },
  { key: "time", name: "time", value: "limit", description: "for each task, as in 30 (minutes) or 2:00:00" },
  { key: "mem", name: "mem", value: "size", description: "memory for each task, as in 2G" },
  { key: "cpusPerTask", name: "cpus-per-task", value: "count", description: "cores for each task" },
  { key: "constraint", name: "constraint", value: "features", description: "what the nodes must have" },
] as const;

/** The options of `kantor sweep`. */
export interface SweepOptions extends Partial<Record<(typeof RESOURCES)[number]["key"], string>> {
  /** Each as name=values. */
  parameter?: string[];
  table?: string;
  out?: string;
  jobs?: number;
  /** In seconds. */
  timeout?: number;
  retry?: boolean;
  status?: boolean;
  resume?: boolean;
  gather?: boolean;
  cancel?: boolean;
  slurm?: boolean;
  runsPerTask?: number;
  sbatch?: string[];
  task?: string;
}
