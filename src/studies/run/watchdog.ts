/** A process that is killed outright cannot end its children, so another waits to do that for it. */
import { type ChildProcess, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { once } from "../../base/once.js";

/** It is told of each child that starts, and with a minus of each that ends. Its input closes when we are gone. */
const SCRIPT = `
const children = new Set();
require("node:readline").createInterface({ input: process.stdin })
  .on("line", (pid) => (pid > 0 ? children.add(+pid) : children.delete(-pid)))
  .on("close", () => children.forEach((pid) => { try { process.kill(pid, "SIGTERM"); } catch {} }));`;

const watchdog = once((): Socket => {
  const child = spawn(process.execPath, ["-e", SCRIPT], { stdio: ["pipe", "ignore", "ignore"], detached: true });
  child.on("error", () => {}).unref();
  return (child.stdin as Socket).on("error", () => {}).unref();
});

/** Has the process that `start` makes end when this one does, however that comes about. */
export function tied<T extends ChildProcess>(start: () => T): T {
  const input = watchdog();
  const child = start();
  if (child.pid === undefined) return child;
  input.write(`${child.pid}\n`);
  return child.once("exit", () => input.write(`-${child.pid}\n`));
}
