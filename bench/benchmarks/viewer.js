// A million cells in the viewer. With no graphics card Chromium draws in software, which is the slowest case.
import { pathToFileURL } from "node:url";
import { launchBrowser, serve, settled } from "../../test/support/browser.js";
import { measureOrbmesh } from "../measure.js";

const STEPS = 20;

async function timed(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** The median time between frames while the globe is dragged. */
async function dragFrame(page) {
  await page.mouse.move(700, 400);
  await page.mouse.down();
  const seconds = [];
  for (let step = 1; step <= STEPS; step++) {
    seconds.push(
      await timed(async () => {
        await page.mouse.move(700 + 5 * step, 400);
        await page.evaluate(() => new Promise(requestAnimationFrame));
      }),
    );
  }
  await page.mouse.up();
  return seconds.sort((a, b) => a - b)[STEPS / 2];
}

export async function benchmark(path) {
  measureOrbmesh("grid", "ne409", "-o", path("million.nc"));
  measureOrbmesh("view", path("million.nc"), "-o", path("million.html"));
  const browser = await launchBrowser();
  let server;
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    const open = (url) => page.goto(url).then(() => settled(page));
    const served = await timed(async () => {
      server = await serve(path("million.nc"));
      await open(server.url);
    });
    const frame = await dragFrame(page);
    await page.goto("about:blank");
    const offline = await timed(() => open(pathToFileURL(path("million.html")).href));
    return [
      { figure: "view: a million cells, seconds from the command to the picture", value: served, atMost: 5 },
      { figure: "view: a million cells, seconds to open the offline file", value: offline, atMost: 5 },
      { figure: "view: a million cells, frames a second while turning", value: 1 / frame },
    ];
  } finally {
    await browser.close();
    await server?.stop();
  }
}
