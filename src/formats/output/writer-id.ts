/** Who has claimed a file, and whether that process is still running. */
import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";
import { once } from "../../base/once.js";

export interface WriterId {
  readonly host: string;
  /** The boot and the namespace within which `pid` means something. Empty where the system does not say. */
  readonly space: string;
  readonly pid: number;
  /** When it began, which tells it from a later process with its `pid`. Empty where the system does not say. */
  readonly start: string;
}

export const thisWriter = once((): WriterId => {
  const host = hostname()
    .replace(/[^\w.-]/g, "_")
    .slice(0, 64);
  try {
    const boot = readFileSync("/proc/sys/kernel/random/boot_id", "latin1").slice(0, 8);
    const space = boot + readlinkSync("/proc/self/ns/pid").replace(/\D/g, "");
    return { host, space, pid: process.pid, start: statusOf(process.pid)?.start ?? "" };
  } catch {
    return { host, space: "", pid: process.pid, start: "" };
  }
});

/** Undefined if that cannot be told from here, as for a process on another host or in another container. */
export function isRunning({ host, space, pid, start }: WriterId): boolean | undefined {
  if (host !== thisWriter().host || space !== thisWriter().space) return undefined;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ESRCH") return false;
  }
  const status = start === "" ? undefined : statusOf(pid);
  return status && status.start === start && !status.isZombie;
}

/** Fields 3 and 22 of proc_pid_stat(5). Field 2 is a name in brackets, which may hold anything. */
function statusOf(pid: number): { isZombie: boolean; start: string } | undefined {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
    return { isZombie: fields[0] === "Z", start: fields[19] };
  } catch {
    return undefined;
  }
}
