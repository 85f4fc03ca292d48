import { InputError } from "../../base/errors.js";
import { integer, optional, readOptions, text, toggle } from "../../base/options.js";
import { partsPath, writeGraphInfo } from "../../formats/graph-info.js";
import { checkOutputs, writeTogether } from "../../formats/output/replace.js";
import { readingOptions } from "../../formats/read-options.js";
import { outputFormat, writingOptions } from "../../formats/write.js";
import { type Partition, partitionFor, partitionOptions } from "../../pipeline/partition-mesh.js";
import type { CommandSpec } from "../command.js";
import { commandLine, note, printJson, printTable } from "../print.js";

const options = {
  parts: integer("the number of parts", 1),
  ...partitionOptions,
  output: optional(text("FILE", 'the mesh to write, with the field "part"')),
  graph: optional(text("FILE", "write the graph and FILE.part.K, as MPAS takes them")),
  json: toggle("print one JSON object"),
  ...writingOptions,
  ...readingOptions,
};

export const command: CommandSpec = {
  arguments: { "<mesh>": "a mesh file or a grid name" },
  options,
  details: "Parts count from 0. A name after -o that ends in graph.info, or graph.info.part.K, is taken as --graph.",
  examples: [
    "orbmesh partition ne30 --parts 24 -o parts.nc",
    "orbmesh partition x1.40962.grid.nc --parts 128 --method metis --halo 2 --graph graph.info",
  ],
  async run([source], given) {
    const { parts, method, at, halo, json, to, compress, output, graph, ...reading } = readOptions(
      options,
      given,
      "partition",
    );
    const [, graphOutput, count = parts] =
      (!to && !graph && output?.match(/^(.*graph\.info)(?:\.part\.(\d+))?$/)) || [];
    if (Number(count) !== parts)
      throw new InputError(`${output} names ${count} parts, and --parts is ${parts}. Make them agree`);
    const [meshPath, graphPath] = graphOutput ? [undefined, graphOutput] : [output, graph];
    const writing = { format: to, compress, note };
    const format = meshPath !== undefined || to ? outputFormat(meshPath ?? "", writing) : undefined;
    checkOutputs(meshPath, graphPath, graphPath && partsPath(graphPath, parts));
    const { openMesh } = await import("../../pipeline/open-mesh.js");
    const { writeWithField } = await import("../../pipeline/write-field.js");
    const read = await openMesh(source, { ...reading, note });
    const result = await partitionFor(format, read, parts, {
      method,
      at,
      halo,
      note,
      hasGraph: graphPath !== undefined,
    });
    const { mesh, owners, report } = result;
    await writeTogether({}, async () => {
      if (meshPath !== undefined)
        await writeWithField(meshPath, { ...mesh, history: [...mesh.history, commandLine()] }, writing);
      if (graphPath !== undefined) await writeGraphInfo(graphPath, result.graph, owners, parts);
    });
    if (json) printJson(report);
    else printReport(report);
  },
};

function printReport(report: Partition["report"]): void {
  const { parts, method, at, halo, sizes, imbalance, edgeCut, halos, neighbours, pieces } = report;
  const members = at === "face" ? "faces" : "vertices";
  const range = (counts: number[]): string => {
    const [least, most] = [Math.min, Math.max].map((pick) => counts.reduce((a, b) => pick(a, b)));
    return least === most ? `${least}` : `${least} to ${most}`;
  };
  const rows = [
    ["parts", `${parts}, by ${method === "metis" ? "METIS" : "a Hilbert curve"}`],
    ["size", `${range(sizes)} ${members}, imbalance ${imbalance.toFixed(3)}`],
    ["edge cut", edgeCut],
    ["halo", `${range(halos)} ${members} at depth ${halo}, ${halos.reduce((a, b) => a + b)} in all`],
    ["neighbours", `${range(neighbours)} parts`],
    ["split parts", pieces.filter((count) => count > 1).length],
  ];
  // Without a cut, as in a set of points, there are no halos to describe.
  printTable(edgeCut === 0 ? rows.slice(0, 3) : rows);
}
