import { existsSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL(".", import.meta.url));

/**
 * Tests name source files, and run what the build made of them. Kernels and workers exist only there, and Node runs
 * the numerical loops several times as fast as a transformed module would. Source maps lead back.
 */
const builtSource = {
  name: "built source",
  enforce: "pre",
  resolveId(name, importer) {
    if (!importer || !name.startsWith(".") || !name.endsWith(".ts")) return null;
    const source = resolve(dirname(importer), name);
    const [folder, ...rest] = relative(root, source).split(sep);
    return folder === "src" && existsSync(source) ? resolve(root, "dist", ...rest).replace(/\.ts$/, ".js") : null;
  },
};

const project = (test) => ({
  plugins: [builtSource],
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    setupFiles: ["test/support/seed.js"],
    isolate: false,
    server: { deps: { external: [/\/dist\//] } },
    ...test,
  },
});

export default defineConfig({
  test: {
    projects: [
      project({ name: "unit", include: ["test/**/*.test.js"], exclude: ["test/interop/**"] }),
      project({ name: "interop", include: ["test/interop/**/*.test.js"] }),
    ],
    maxWorkers: 2,
    coverage: {
      include: ["dist/**/*.js"],
      exclude: ["dist/viewer/bundle/**"],
      reporter: ["text-summary", "html"],
      reportsDirectory: "out/coverage",
    },
  },
});
