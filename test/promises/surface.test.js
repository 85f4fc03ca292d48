import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { FIXTURES, surfaceOf } from "./surface.js";

test("every export, command, flag, setting and JSON key of a release is still there", async () => {
  const surface = await surfaceOf(ROOT);
  const releases = readdirSync(FIXTURES).filter((name) => name.startsWith("surface-"));
  expect(releases).toContain("surface-0.1.0.json");
  for (const release of releases) {
    const { names } = JSON.parse(readFileSync(join(FIXTURES, release), "utf8"));
    const gone = Object.entries(names).flatMap(([owner, kept]) =>
      surface[owner] ? kept.filter((name) => !surface[owner].includes(name)).map((name) => `${owner}: ${name}`) : owner,
    );
    expect(gone).toEqual([]);
  }
});
