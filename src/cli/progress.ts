import { SingleBar } from "cli-progress";

/** A bar on standard error. In a log it is a line every ten seconds. */
export function progressBar(label: string, unit = "step"): { update(done: number, total: number): void; stop(): void } {
  const bar = new SingleBar({
    format: `${label} [{bar}] {percentage}%, ${unit} {value} of {total}, {eta_formatted} left`,
    formatTime: clockTime,
    etaBuffer: 500,
    barsize: 30,
    stream: process.stderr,
    noTTYOutput: true,
    notTTYSchedule: 10_000,
    clearOnComplete: true,
    linewrap: true,
  });
  let started = false;
  return {
    update(done, total) {
      if (started) bar.update(done);
      else bar.start(total, done);
      started = true;
    },
    stop: () => bar.stop(),
  };
}

/** Work shorter than this many milliseconds shows no bar. */
const PATIENCE = 1000;

/** Runs `work`, with a bar if it is still going after a moment. The bar is gone before its last notes. */
export async function withLateBar(
  label: string,
  unit: string,
  work: (progress: (done: number, total: number) => void) => Promise<void>,
): Promise<void> {
  const [bar, start] = [progressBar(label, unit), performance.now()];
  try {
    await work((done, total) => {
      if (done === total) bar.stop();
      else if (performance.now() - start > PATIENCE) bar.update(done, total);
    });
  } finally {
    bar.stop();
  }
}

/** Such as 1:05:00. The bar's own format rounds up to "14m60s", and prints "NULLs" before it has an estimate. */
function clockTime(seconds: number): string {
  if (!Number.isFinite(seconds)) return "-:--:--";
  const twoDigits = (value: number): string => String(Math.floor(value) % 60).padStart(2, "0");
  return `${Math.floor(seconds / 3600)}:${twoDigits(seconds / 60)}:${twoDigits(seconds)}`;
}
