/** What memory a process may have: that of its machine, less by its control groups and its ulimits. */
import { once } from "./once.js";

export interface MemoryLimit {
  readonly bytes: number;
  /** What sets it, as words to follow a size. */
  readonly cause: string;
}

/** A file's text, or "" if it cannot be read. */
export type ReadText = (path: string) => string;

const BROWSER_BYTES = 2 ** 32;
/** V8 aborts if its own heap cannot grow, so this much is left to it under a ulimit. */
const HEAP_RESERVE = 2 ** 27;
const ULIMITS = {
  address: { limit: /^Max address space +(\d+)/m, used: /^VmSize:\s+(\d+) kB/m, cause: " left under ulimit -v" },
  data: { limit: /^Max data size +(\d+)/m, used: /^VmData:\s+(\d+) kB/m, cause: " left under ulimit -d" },
};

type Ulimit = keyof typeof ULIMITS;

const readSystem: ReadText = (path) => {
  try {
    return globalThis.process.getBuiltinModule("node:fs").readFileSync(path, "utf8");
  } catch {
    return "";
  }
};

const bytesIn = (text = ""): number => (/^\d+$/.test(text.trim()) ? Number(text) : Number.POSITIVE_INFINITY);

/** The bytes that a ulimit leaves for more work, which are infinite if it is not set. */
export function roomUnder(ulimit: Ulimit, read: ReadText = readSystem): number {
  const { limit, used } = ULIMITS[ulimit];
  const most = bytesIn(limit.exec(read("/proc/self/limits"))?.[1]);
  if (!Number.isFinite(most)) return most;
  return Math.max(0, most - 1024 * Number(used.exec(read("/proc/self/status"))?.[1] ?? 0) - HEAP_RESERVE);
}

/** The least limit of this process's control group and of all above it, in version 1 or 2. */
export function cgroupLimit(read: ReadText = readSystem): number {
  const groups = read("/proc/self/cgroup");
  const limits = [Number.POSITIVE_INFINITY];
  const mounts = /^(?:\S+ ){3}(\S+) (\S+) .* - (?:(cgroup2) |cgroup \S+ (?:\S*,)?memory(?:,|$))/gm;
  for (const [, root, mount, isUnified] of read("/proc/self/mountinfo").matchAll(mounts)) {
    const group = (isUnified ? /^0::(.*)/m : /^\d+:(?:[^:\n]*,)?memory(?:,[^:\n]*)?:(.*)/m).exec(groups)?.[1];
    if (group === undefined) continue;
    // A container mounts only its own part of the tree.
    const below = root === "/" ? group : `${group}/`.startsWith(`${root}/`) ? group.slice(root.length) : "";
    const names = below.split("/").filter(Boolean);
    for (let depth = names.length; depth >= 0; depth--) {
      const folder = [mount, ...names.slice(0, depth)].join("/");
      if (isUnified) limits.push(bytesIn(read(`${folder}/memory.max`)));
      else {
        const inherited = /^hierarchical_memory_limit (\d+)/m.exec(read(`${folder}/memory.stat`))?.[1];
        limits.push(bytesIn(read(`${folder}/memory.limit_in_bytes`)), bytesIn(inherited));
      }
    }
  }
  return Math.min(...limits);
}

const least = (limits: MemoryLimit[]): MemoryLimit => limits.reduce((a, b) => (b.bytes < a.bytes ? b : a));

/** The memory of the machine or of the job, which does not fall as the process takes some. */
export const fixedLimit: () => MemoryLimit = once(() =>
  least([
    { bytes: globalThis.process?.getBuiltinModule?.("node:os").totalmem() ?? BROWSER_BYTES, cause: "" },
    { bytes: cgroupLimit(), cause: " in this job's control group" },
  ]),
);

/** The tightest of all limits. */
export function memoryLimit(): MemoryLimit {
  const ulimits = (["address", "data"] as const).map((key) => ({ bytes: roomUnder(key), cause: ULIMITS[key].cause }));
  return least([fixedLimit(), ...ulimits]);
}
