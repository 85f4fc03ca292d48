import { expect, test } from "vitest";
import { cgroupLimit, roomUnder } from "../../src/base/memory-limit.ts";

const UNLIMITED_V1 = "9223372036854771712\n";
const V2 = "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";
const v1 = (root) =>
  `37 36 0:33 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n40 36 0:36 ${root} /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n`;

const tree = (mountinfo, cgroup, files) => (path) =>
  ({ "/proc/self/mountinfo": mountinfo, "/proc/self/cgroup": cgroup })[path] ??
  files[path.replace("/sys/fs/cgroup/", "")] ??
  "";

test.each([
  ["version 2", V2, "0::/job/step\n", { "job/step/memory.max": "2000\n", "job/memory.max": "max\n" }, 2000],
  ["a parent in version 2", V2, "0::/job/step\n", { "job/step/memory.max": "max\n", "job/memory.max": "3000\n" }, 3000],
  ["a container in version 2", V2, "0::/\n", { "memory.max": "500\n", "other/memory.max": "1\n" }, 500],
  ["no limit", V2, "0::/job\n", { "job/memory.max": "max\n", "other/memory.max": "1\n" }, Number.POSITIVE_INFINITY],
  [
    "a parent in version 1",
    v1("/") + V2,
    "5:cpu:/other\n4:memory:/job/step\n0::/\n",
    {
      "memory/job/step/memory.limit_in_bytes": UNLIMITED_V1,
      "memory/job/memory.limit_in_bytes": "4000\n",
      "memory/other/memory.limit_in_bytes": "1\n",
    },
    4000,
  ],
  ["a container in version 1", v1("/pod/a"), "4:memory:/pod/a/b\n", { "memory/b/memory.limit_in_bytes": "600\n" }, 600],
  [
    "a parent beyond the container",
    v1("/pod/a"),
    "4:memory:/pod/a\n",
    { "memory/memory.limit_in_bytes": UNLIMITED_V1, "memory/memory.stat": "rss 5\nhierarchical_memory_limit 700\n" },
    700,
  ],
  ["a system without them", "", "", {}, Number.POSITIVE_INFINITY],
])("the limit of a control group: %s", (_, mountinfo, cgroup, files, bytes) => {
  expect(cgroupLimit(tree(mountinfo, cgroup, files))).toBe(bytes);
});

test("a ulimit leaves its soft limit, less what is in use and a reserve", () => {
  const read = tree("", "", {
    "/proc/self/limits":
      "Max data size   1000000000   unlimited   bytes\nMax address space   unlimited   unlimited   bytes\n",
    "/proc/self/status": "VmSize:\t  700000 kB\nVmData:\t   50000 kB\n",
  });
  expect(roomUnder("data", read)).toBe(1e9 - 50000 * 1024 - 2 ** 27);
  expect(roomUnder("address", read)).toBe(Number.POSITIVE_INFINITY);
});
