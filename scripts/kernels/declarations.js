// Derives the kernels' side of each arguments.ts: a class for each declaration, and the entry of each module.
import { basename, dirname, relative, resolve } from "node:path";
import { build } from "esbuild";
import { filesUnder } from "../stale.js";

const TYPES = { count: "usize", integer: "i32", flag: "bool", real: "f64", doubles: "usize", integers: "usize" };

/** By the path of each arguments.ts, what it exports. One bundle holds them all, so a declaration has one identity. */
async function loadAll() {
  const files = filesUnder("src").filter((file) => basename(file) === "arguments.ts");
  const contents = files.map((file, k) => `export * as m${k} from ${JSON.stringify(resolve(file))};`).join("\n");
  const options = { bundle: true, platform: "node", format: "esm", write: false, logLevel: "warning" };
  const { outputFiles } = await build({ stdin: { contents, resolveDir: "." }, ...options });
  const modules = await import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].text).toString("base64")}`);
  return new Map(files.map((file, k) => [resolve(file), modules[`m${k}`]]));
}

/** Gives AssemblyScript by path: in place of each arguments.ts, and for the entry.ts beside each that has kernels. */
export async function derivedSources() {
  const modules = await loadAll();
  const homes = new Map();
  for (const [file, exported] of modules) {
    for (const [name, value] of Object.entries(exported)) if (value?.slots) homes.set(value, { file, name });
  }

  /** The text that `write` makes, after the imports of the classes that it asks for. */
  function source(file, write) {
    const imports = new Set();
    const text = write((declaration) => {
      const home = homes.get(declaration);
      if (!home) throw new Error(`${file} uses a declaration that no arguments.ts exports`);
      const path = relative(dirname(file), home.file).replaceAll("\\", "/").replace(/\.ts$/, "");
      if (home.file !== file) imports.add(`import { ${home.name} } from "./${path}.js";\n`);
      return home.name;
    });
    return [...imports, text].join("");
  }

  const sources = new Map();
  for (const [file, exported] of modules) {
    const declared = Object.entries(exported).filter(([, value]) => homes.get(value)?.file === file);
    sources.set(
      file,
      source(file, (nameOf) => declared.map(([name, { slots }]) => classOf(name, slots, nameOf)).join("")),
    );
    const entry = resolve(dirname(file), "entry.ts");
    if (exported.kernels) {
      sources.set(
        entry,
        source(entry, (nameOf) => entryOf(exported.kernels.table, nameOf)),
      );
    }
  }
  return sources;
}

function classOf(name, slots, nameOf) {
  const members = [...slots.values()].flatMap(({ name, form, offset }) => {
    const item = form.item ?? form;
    const type = TYPES[item.type] ?? nameOf(item.declaration);
    const self = "changetype<usize>(this)";
    const isInline = typeof form.count === "number";
    const listed = isInline
      ? `${self} + (<usize>k << 3), ${offset}`
      : `load<usize>(${self}, ${offset}) + (<usize>k << 3)`;
    const address = form.item ? listed : `${self}, ${offset}`;
    const member = (name, type, value) =>
      `  @inline ${form.item ? `${name}<K>(k: K)` : `get ${name}()`}: ${type} { return ${value}; }\n`;
    const value = item.declaration ? `changetype<${type}>(load<usize>(${address}))` : `load<${type}>(${address})`;
    const has = member(`has${name[0].toUpperCase()}${name.slice(1)}`, "bool", `load<usize>(${address}) != 0`);
    return [member(name, type, value), ...(item.optional ? [has] : [])];
  });
  return `@unmanaged export class ${name} {\n${members.join("")}}\n`;
}

/** Calling each kernel from here has the compiler check that it exists, and takes the arguments that were declared. */
function entryOf(table, nameOf) {
  const lines = Object.entries(table).flatMap(([name, { declaration }]) => [
    `import { ${name} as ${name}Kernel } from "./kernels.as";`,
    `export function ${name}(a: ${nameOf(declaration)}, thread: usize, begin: usize, end: usize): void {`,
    `  ${name}Kernel(a, thread, begin, end);`,
    "}",
  ]);
  return `${lines.join("\n")}\n`;
}
