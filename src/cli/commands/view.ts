import { basename } from "node:path";
import { InputError } from "../../base/errors.js";
import { integer, optional, readOptions, text } from "../../base/options.js";
import { type ReadOptions, readingOptions } from "../../formats/read-options.js";
import { selectOption } from "../../formats/select.js";
import { levelOption } from "../../mesh/layers.js";
import type { Viewed } from "../../viewer/content.js";
import type { CommandSpec } from "../command.js";
import { note, print } from "../print.js";

const options = {
  output: optional(text("HTML", "write one self-contained page, which works offline, instead of serving it")),
  port: optional(integer("serve on this port of 127.0.0.1 (default: a free one)", 0, 65535)),
  level: levelOption,
  select: selectOption,
  ...readingOptions,
};

async function open(name: string, level: number | undefined, reading: ReadOptions): Promise<Viewed> {
  const { openMeshOrRun } = await import("../../figures/open.js");
  const { onLevel } = await import("../../figures/levels.js");
  return { title: basename(name), source: onLevel(await openMeshOrRun(name, reading), level) };
}

export const command: CommandSpec = {
  arguments: { "[file]": "a mesh, a run or a grid's name. Without one, the page is a workbench for making meshes" },
  options,
  examples: [
    "orbmesh view ne30np4",
    "orbmesh view run.nc --port 8080",
    "orbmesh view jet.nc --level 0.5",
    "orbmesh view mesh.nc -o mesh.html",
    "orbmesh view",
  ],
  async run([name], given) {
    const { output, port, level, ...reading } = readOptions(options, given, "view");
    if (output !== undefined && port !== undefined)
      throw new InputError("-o writes the page to a file, and --port serves it. Give only one of them");
    if (output !== undefined && !/\.html?$|^\/dev\//i.test(output))
      throw new InputError(`-o ${output}: the page is HTML, so end its name with .html. For PNG or SVG, use plot`);
    if (name === undefined && level !== undefined) throw new InputError("--level needs a run with layers: name one");
    const viewed = name === undefined ? undefined : await open(name, level, { ...reading, note });
    if (output !== undefined) {
      const { writeView } = await import("../../viewer/html.js");
      return writeView(output, viewed, { note });
    }
    const { serveView } = await import("../../viewer/server.js");
    const server = await serveView(viewed, { port, note });
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, server.close);
    print(server.url);
    note("open this address in a browser. Ctrl-C stops the server");
  },
};
