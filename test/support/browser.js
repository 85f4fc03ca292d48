// Drives the viewer in an installed Chromium. The tests, the benchmark and the pictures of docs/ share it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const OFF_THE_NETWORK = ["background-networking", "component-update", "quic", "sync"].map(
  (part) => `--disable-${part}`,
);

/** The browser that CHROMIUM names, or else the one on PATH. It draws in software where there is no graphics card. */
export function launchBrowser() {
  const folders = process.env.PATH.split(delimiter);
  const installed = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? installed.find(existsSync);
  if (!executablePath) throw new Error("there is no chromium on PATH. Install it, or set CHROMIUM to its path");
  return chromium.launch({ executablePath, args: [...OFF_THE_NETWORK, "--enable-unsafe-swiftshader"] });
}

/** Starts `orbmesh view`, and returns its `url` and `stop`, which gives its exit code. */
export async function serve(...words) {
  const bin = fileURLToPath(new URL("../../dist/orbmesh.cjs", import.meta.url));
  const server = spawn(process.execPath, [bin, "view", ...words.map(String)]);
  const ended = once(server, "close");
  let stderr = "";
  server.stderr.on("data", (text) => {
    stderr += text;
  });
  const [line] = await Promise.race([once(server.stdout, "data"), ended]);
  if (!Buffer.isBuffer(line)) throw new Error(stderr);
  const stop = async () => {
    server.kill("SIGINT");
    return (await ended)[0];
  };
  return { url: String(line).trim(), stop };
}

/** Waits until the page has drawn all that was asked of it. */
export async function settled(page) {
  await page.locator('.stage[aria-busy="false"]').waitFor({ state: "attached", timeout: 90_000 });
}
