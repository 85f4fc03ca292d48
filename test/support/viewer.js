// The viewer's page as tests use it: one browser for a file, and one small page at a time.
import { pathToFileURL } from "node:url";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { writeView } from "../../src/viewer/html.ts";
import { launchBrowser, settled } from "./browser.js";
import { scratch } from "./cli.js";

/** Call it at the top level. After each test, the page must have logged no error and asked nothing of anyone else. */
export function viewerPages() {
  const path = scratch();
  let browser;
  let page;
  let errors;
  beforeAll(async () => {
    browser = await launchBrowser();
    page = await browser.newPage({ viewport: { width: 800, height: 445 }, reducedMotion: "reduce" });
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(error.stack));
    page.on("request", (request) => {
      const url = request.url();
      if (!request.isNavigationRequest() && !url.startsWith(`${page.url()}data/`) && !/^(blob|data):/.test(url))
        errors.push(url);
    });
    errors = [];
  });
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(() => browser.close());

  const visit = async (address) => {
    await page.goto(address.startsWith("http") ? address : pathToFileURL(address).href);
    await settled(page);
    return page;
  };
  const view = async (source, title = "mesh.nc") => {
    await writeView(path("page.html"), source && { title, source });
    return visit(path("page.html"));
  };
  return { visit, view, blank: () => browser.newPage(), path };
}

export async function press(page, ...keys) {
  for (const key of keys) {
    await page.locator(".surface").press(key);
    await settled(page);
  }
}

/** What the picture shows, without the cards over it: its `width`, `height`, `bytes` and the colour `at` a pixel. */
export async function picture(page) {
  await settled(page);
  const style = ".stage > :not(.surface), .surface::after { visibility: hidden }";
  const bytes = await page.screenshot({ clip: await page.locator(".surface").boundingBox(), style });
  const image = await loadImage(bytes);
  const { width, height } = image;
  const context = createCanvas(width, height).getContext("2d");
  context.drawImage(image, 0, 0);
  const { data } = context.getImageData(0, 0, width, height);
  return { width, height, bytes, at: (x, y) => [0, 1, 2].map((k) => data[4 * (y * width + x) + k]) };
}

/** A function that says whether the picture has changed since it last looked. */
export async function watch(page) {
  let last = await picture(page);
  return async () => {
    const before = last;
    last = await picture(page);
    return !last.bytes.equals(before.bytes);
  };
}

/** The card of what is picked: its `title`, and each of its rows by name. */
export async function picked(page) {
  await settled(page);
  const card = page.getByRole("status", { name: "Picked" });
  const [names, values] = await Promise.all(["dt", "dd"].map((tag) => card.locator(tag).allTextContents()));
  const rows = names.map((name, k) => [name, values[k].replace("−", "-")]);
  return { title: await card.locator("h3").textContent(), ...Object.fromEntries(rows) };
}
