// Bundles the command into one file. Node takes longer to load its hundreds of modules than a small job takes to run.
import { appendFileSync, chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { relative, sep } from "node:path";
import { build } from "esbuild";

const BUNDLE = "dist/orbmesh.cjs";

/** Modules find kernels, workers and data beside themselves, so each keeps the URL that it has outside the bundle. */
const ownUrls = {
  name: "own URLs",
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const url = `urlOf(${JSON.stringify(relative("dist", path).replaceAll(sep, "/"))})`;
      return { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", url) };
    });
  },
};

const { metafile } = await build({
  entryPoints: ["dist/cli/main.js"],
  outfile: BUNDLE,
  bundle: true,
  platform: "node",
  format: "cjs",
  external: ["@napi-rs/canvas", "geotiff", "h5wasm", "shpjs", "world-atlas", "yaml", "zod"],
  minifyWhitespace: true,
  lineLimit: 160,
  sourcemap: true,
  sourcesContent: false,
  plugins: [ownUrls],
  banner: {
    js: '"use strict";\nconst urlOf = (path) => new URL(path, require("node:url").pathToFileURL(__filename)).href;',
  },
  metafile: true,
  logLevel: "warning",
});

const packages = Object.keys(metafile.inputs).flatMap(
  (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [],
);
for (const folder of new Set(packages)) {
  for (const file of readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name))) {
    const lines = [folder.split("node_modules/").at(-1), ...readFileSync(`${folder}/${file}`, "utf8").split(/\r?\n/)];
    appendFileSync(BUNDLE, `\n${lines.map((line) => `// ${line}\n`).join("")}`);
  }
}
// One letter beyond ASCII, as in a regular expression, would double the size of the source that V8 scans.
const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
writeFileSync(BUNDLE, readFileSync(BUNDLE, "utf8").replace(/[\u0080-\uffff]/g, escaped));
chmodSync(BUNDLE, 0o755);
