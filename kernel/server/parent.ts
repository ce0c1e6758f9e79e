const POLLING_MILLISECONDS = 500;

function isAlive(processId: number): boolean {
  try {
    process.kill(processId, 0);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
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
