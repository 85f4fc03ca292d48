import { existsSync } from "node:fs";
import { InputError } from "../../base/errors.js";
import { flagOf, readOptions, splitOptions, toggle } from "../../base/options.js";
import { shellCommand, shellPath } from "../../base/shell.js";
import { originOf, setOrigin } from "../../formats/origin.js";
import { checkOutputs } from "../../formats/output/replace.js";
import { realPathOf } from "../../formats/output/target.js";
import { readingOptions } from "../../formats/read-options.js";
import { outputFormat, writeMesh, writingOptions } from "../../formats/write.js";
import { meshOptions } from "../../mesh/mesh-options.js";
import { remesher, remeshOptions } from "../../pipeline/remesh.js";
import { shaperFor } from "../../pipeline/shape-mesh.js";
import type { CommandSpec } from "../command.js";
import { commandLine, note } from "../print.js";

const wholeRun = toggle("copy a run with all its time levels and its state, as to --compress it");
const fileOptions = { ...writingOptions, wholeRun, ...readingOptions };

export const command: CommandSpec = {
  arguments: { "<in>": "a mesh file in any format, or a grid's name", "<out>": "the file to write" },
  options: { ...writingOptions, wholeRun, ...remeshOptions, ...meshOptions, ...readingOptions },
  details: "The input's format is told from its content. `orbmesh list formats` lists them all.",
  examples: [
    "orbmesh convert theirs.nc mesh.nc --order 4",
    "orbmesh convert mesh.nc grid.nc --to scrip",
    "orbmesh convert global.nc region.nc --cut -15,35,35,65 --to mpas",
    "orbmesh convert fort.14 finer.14 --refine -72.6,40.65,6km,400m --improve",
    "orbmesh convert ne30np4 nodes.csv",
    "orbmesh convert run.nc plain.nc --to cf",
    "orbmesh convert run.nc small.nc --whole-run --compress",
  ],
  async run([input, output], given) {
    const [remeshing, unedited] = splitOptions(remeshOptions, given);
    const [shaping, rest] = splitOptions(meshOptions, unedited);
    const { to, compress, wholeRun, ...reading } = readOptions(fileOptions, rest, "convert");
    const writing = { format: to, compress, note };
    const format = outputFormat(output, writing);
    if (wholeRun) {
      const [extra] = Object.keys(given).filter((key) => !["wholeRun", "compress", "to"].includes(key));
      if (extra) throw new InputError(`--whole-run copies a run as it is. Leave out ${flagOf(extra)}`);
      if (format.name !== "ugrid") throw new InputError(`a run is UGRID NetCDF, not ${format.name}. Write it as .nc`);
      return (await import("../../formats/run-copy.js")).copyRun(input, output, writing);
    }
    if (format.name === "cf" && Object.keys({ ...remeshing, ...shaping }).length === 0 && existsSync(input)) {
      const { isRunFile } = await import("../../formats/run-file.js");
      const { withLateBar } = await import("../progress.js");
      const { convertToCf } = await import("../../pipeline/regrid/regrid.js");
      const options = { ...reading, compress, note, history: commandLine() };
      if (await isRunFile(input))
        return withLateBar("convert", "slice", (progress) => convertToCf(input, output, { ...options, progress }));
    }
    const remesh = remesher(remeshing, shaping.triangulate === true, note);
    const shape = shaperFor(shaping, { note }, format);
    checkOutputs(output);
    const { openMesh } = await import("../../pipeline/open-mesh.js");
    const read = await openMesh(input, { ...reading, note });
    const origin = originOf(read);
    const mesh = setOrigin(await shape(await remesh(read)), origin);
    const write = (): Promise<void> =>
      writeMesh(output, { ...mesh, history: [...mesh.history, commandLine()] }, writing);
    if (!origin) return write();

    const { leftBehind, unreadVariables } = await import("../../formats/in-place.js");
    const { isRunFile } = await import("../../formats/run-file.js");
    const [others, isRun] = [await leftBehind(input, read), await isRunFile(input)];
    const files = [input, format.name === "ugrid" ? output : "copy.nc"].map(shellPath);
    const copy = shellCommand(["orbmesh", "convert", ...files, "--whole-run", ...(compress ? ["--compress"] : [])]);
    const isInPlace = realPathOf(input) === realPathOf(output);
    if (isRun && isInPlace)
      throw new InputError(
        `cannot write ${output}: it is also an input, and would lose ${others.join("; ")}. Give the output another name, or add --whole-run`,
      );
    if (shaping.cut !== undefined && isInPlace)
      throw new InputError(
        `cannot write ${output}: it is also an input, and would lose all that is outside the cut. Give the output another name`,
      );
    await write();
    const leftOut = [...others, ...(await unreadVariables(origin, output))];
    if (leftOut.length > 0)
      note(`the conversion leaves out ${leftOut.join("; ")}${isRun ? `. To keep all, give: ${copy}` : ""}`);
  },
};
