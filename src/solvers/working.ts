import { withProgress } from "../display/progress.js";

/** Runs work of unknown length under a progress bar. The work calls `beat` now and then, so that the bar can appear. */
export function working<Value>(label: string, work: (beat: () => void) => Value): Value {
  return withProgress({ label }, (bar) => {
    let beats = 0;
    let last = performance.now();
    return work(() => {
      // Reading the clock costs more than sampling a simple potential, so quick beats are passed over.
      if (beats-- > 0) return;
      const now = performance.now();
      beats = now - last < 1 ? 64 : 0;
      last = now;
      bar.tick();
    });
  });
}
