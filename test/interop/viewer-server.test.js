import { once } from "node:events";
import { existsSync } from "node:fs";
import { get } from "node:http";
import { createServer } from "node:net";
import { expect, test } from "vitest";
import { mailable } from "../../src/viewer/content.ts";
import { deserialise } from "../../src/viewer/serialise.ts";
import { serve } from "../support/browser.js";
import { refused, scratch } from "../support/cli.js";

const path = scratch();

/** The status of a request whose path is sent as it is written. */
async function statusOf(url, options) {
  const [response] = await once(get(url, options), "response");
  response.resume();
  return response.statusCode;
}

test("the server gives the page and its data, to this machine, and nothing else", async () => {
  const { url, stop } = await serve("ne2np3");
  try {
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(await (await fetch(url)).text()).toMatch(/^<!doctype html>/);
    const { title, mesh } = deserialise(await (await fetch(`${url}data/contents`)).arrayBuffer());
    expect([title, mesh.faceOffsets.length - 1, mesh.nodes.positions.length / 3]).toEqual(["ne2np3", 24, 98]);
    for (const other of ["/package.json", "/../package.json", "/data/../html.js", "/data/level-0", "/data/__proto__"])
      expect(await statusOf(url, { path: other }), other).toBe(404);
    expect(await statusOf(url, { method: "POST" })).toBe(405);
    for (const host of ["elsewhere.test", "localhost.elsewhere.test", "127.0.0.1.elsewhere.test:80"])
      expect(await statusOf(url, { headers: { host } }), host).toBe(403);
    expect(await statusOf(url, { headers: { host: "localhost:8080" } })).toBe(200);
  } finally {
    expect(await stop()).toBe(0);
  }
});

test("a run too long for one file keeps evenly spaced levels, with its first and last", () => {
  const times = Float64Array.from({ length: 1001 }, (_, level) => level);
  const field = (name, level) => ({ name, location: "face", values: new Float64Array(750_000).fill(level) });
  const run = { times, fieldNames: ["h"], series: [{ name: "drift_mass", values: times }], field };
  const notes = [];
  const { source } = mailable({ title: "run.nc", source: run }, (text) => notes.push(text));
  expect(notes).toEqual([expect.stringMatching(/keeps 49 of 1001 time levels/)]);
  expect([0, 24, 48].map((k) => [source.times[k], source.series[0].values[k], source.field("h", k).values[0]])).toEqual(
    [0, 500, 1000].map((level) => [level, level, level]),
  );
});

test("a busy port gets a plain message", async () => {
  const holder = createServer().listen(0, "127.0.0.1");
  await once(holder, "listening");
  const { port } = holder.address();
  const message = refused("view", "ne2", "--port", port);
  holder.close();
  expect(message).toMatch(`port ${port} is in use. Choose another with --port`);
});

test("bad input is refused before anything is served or written", () => {
  expect(refused("view", path("absent.nc"), "-o", path("page.html"))).toMatch(/absent\.nc: no such file/);
  expect(refused("view", "ne2", "-o", path("page.html"), "--port", 1)).toMatch(/only one/);
  expect(refused("view", "ne2", "-o", path("mesh.nc"))).toMatch(/\.html/);
  expect(existsSync(path("page.html"))).toBe(false);
});
