// Bundles the viewer's page with three.js, and the worker that builds its meshes, so that an installed package
// needs no bundler. The bundles hold much of the library, so esbuild's list of their inputs says when they are stale.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { isStale } from "../stale.js";

const outdir = "dist/viewer/bundle";
const list = `${outdir}/.inputs`;
const inputs = existsSync(list) ? readFileSync(list, "utf8").split("\n") : [];

if (!inputs.every(existsSync) || isStale(list, [...inputs, "scripts/steps/viewer.js", "package-lock.json"])) {
  const { build } = await import("esbuild");
  const { metafile } = await build({
    entryPoints: ["main.ts", "builder.ts", "style.css"].map((file) => `src/viewer/page/${file}`),
    outdir,
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2023",
    metafile: true,
    logLevel: "warning",
  });
  writeFileSync(
    list,
    Object.keys(metafile.inputs)
      .filter((file) => file.startsWith("src/"))
      .join("\n"),
  );
}
