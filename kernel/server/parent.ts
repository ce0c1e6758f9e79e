const POLLING_MILLISECONDS = 500;

/** Whether there is a process with this id. */
export function isAlive(processId: number): boolean {
  try {
    process.kill(processId, 0);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** The environment variable in which kantor's own commands give their process id to a kernel. */
export const PARENT_VARIABLE = "KANTOR_PARENT_PID";

/** The process that started this kernel. If it has died since, `process.ppid` is already that of another. */
export function originalParent(): number {
  const id = Number(process.env[PARENT_VARIABLE]) || process.ppid;
  // It would mislead a kernel that a cell starts by other means.
  Reflect.deleteProperty(process.env, PARENT_VARIABLE);
  return id;
}

/** Calls `onDeath` once the process that started the kernel has gone. */
export function watchParent(parentId: number, onDeath: () => void): void {
  // Jupyter names itself here, in case a wrapper script stands in between. On Windows the value is a handle.
  const jupyterId = process.platform === "win32" ? NaN : Number(process.env.JPY_PARENT_PID);
  const watched = [parentId, jupyterId].filter((id) => id > 0 && (id === parentId || isAlive(id)));
  const timer = setInterval(() => {
    if (process.ppid === parentId && watched.every(isAlive)) return;
    clearInterval(timer);
    onDeath();
  }, POLLING_MILLISECONDS);
}
