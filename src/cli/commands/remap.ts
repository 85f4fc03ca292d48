import { InputError } from "../../base/errors.js";
import { choice, integer, optional, parsed, positive, readOptions, repeated, text } from "../../base/options.js";
import { parseLength, parseTime } from "../../base/units.js";
import { noteNetcdfOnly } from "../../formats/ending.js";
import type { GridMap } from "../../formats/maps/grid-map.js";
import { checkOutputs, writeTogether } from "../../formats/output/replace.js";
import { readingOptions } from "../../formats/read-options.js";
import { selectOption } from "../../formats/select.js";
import { outputFormat, writingOptions } from "../../formats/write.js";
import { MAP_CONVENTIONS, type RemapMethod, remapOptions } from "../../regrid/choices.js";
import type { Remapped } from "../../regrid/remap.js";
import { staticOptions } from "../../regrid/static/choices.js";
import type { CommandSpec } from "../command.js";
import { commandLine, note } from "../print.js";
import { asksDerived, checkShaping, derivedOptions, noteNoDepth, withDerived } from "../remap-static.js";

const options = {
  field: repeated(text("NAME", "the variable or field, if the file has several")),
  onto: text("MESH", "a mesh file or a grid name"),
  grid: optional(text("SOURCE", "the grid that the data are on, if their file does not hold it")),
  ...remapOptions,
  ...staticOptions,
  ...derivedOptions,
  select: selectOption,
  time: optional(parsed("T", "the time of a run, such as 5d or 36h (default the last)", parseTime)),
  smooth: optional(
    positive(parsed("LENGTH", "filter the field first: waves this long, such as 500km, are halved", parseLength)),
  ),
  smoothOrder: optional(integer("the order of that filter, 2 by default: a higher one cuts more sharply", 1, 6)),
  output: optional(text("FILE", "the mesh to write, with the field")),
  weights: optional(text("FILE", "also write the weights, as a map file")),
  weightsFormat: optional(
    choice("the map file's names: ESMF's by default, SCRIP's, which CDO reads, or both", MAP_CONVENTIONS),
  ),
  ...writingOptions,
  ...readingOptions,
};

export const command: CommandSpec = {
  arguments: { "<file>": "a CF longitude-latitude file, a mesh with fields, a run, or earth for its land" },
  options,
  details: `Conservative results go on the faces, or on the points of a ring grid.
Linear and nearest results go on the nodes, or else on the vertices.`,
  examples: [
    "orbmesh remap etopo.nc --field z --onto C48 -o orography.nc",
    "orbmesh remap etopo.nc --field z --onto T85 --smooth 700km -o orography.nc",
    "orbmesh remap era.nc --field u --field v --select level=500,month=1 --onto ne30np4 --method linear -o wind.nc",
    "orbmesh remap etopo.nc --onto C48 --clip-source 0, --as terrain --variance --smooth-cells 4 -o terrain.nc",
    "orbmesh remap earth --onto terrain.nc -o static.nc",
    "orbmesh remap run.nc --field h --onto F64 --weights map.nc -o h.nc",
  ],
  async run([path], given) {
    const {
      field,
      onto,
      grid,
      bounded,
      method,
      select,
      time,
      at,
      normalisation,
      fill,
      smooth,
      smoothOrder,
      output,
      weights,
      weightsFormat,
      to,
      compress,
      ...rest
    } = readOptions(options, given, "remap");
    const { as, scale, units, clip, clipSource, depth, variance, smoothCells, fraction, normal, ...reading } = rest;
    const shaping = { as, scale, units, clip, clipSource, depth, variance, smoothCells };
    const choices = { ...shaping, method, at, normalisation, bounded, fill, note };
    const isDerived = asksDerived(path, { fraction, normal }, given);
    checkShaping(choices, field.length, smooth !== undefined);
    const names = field.length > 0 ? field : [undefined];
    const writing = { format: to, compress, note };
    if (output === undefined && weights === undefined)
      throw new InputError("-o FILE is required: the mesh to write, with the field");
    if (weightsFormat && weights === undefined) throw new InputError("--weights-format needs --weights FILE");
    if (weights !== undefined && names.length > 1)
      throw new InputError("--weights depend on a field's missing values: give one --field");
    if (bounded && weights !== undefined)
      throw new InputError("--bounded depends on the values, which --weights cannot hold. Leave one out");
    if (smoothOrder && !smooth) throw new InputError("--smooth-order needs --smooth LENGTH");
    if (smooth && weights !== undefined)
      throw new InputError("--smooth mixes all values, which --weights cannot hold. Leave one out");
    if (output !== undefined) outputFormat(output, writing);
    checkOutputs(output, weights);
    if (weights !== undefined) noteNetcdfOnly("a map", weights, note);
    const { boxesOf, mapOf } = await import("../../pipeline/regrid/remap-files.js");
    const { openSlice } = await import("../../pipeline/open-field.js");
    const { openMesh } = await import("../../pipeline/open-mesh.js");
    const { clippedSource, staticRemapping } = await import("../../regrid/static/static-field.js");
    const { writeWithField } = await import("../../pipeline/write-field.js");
    let mesh = await openMesh(onto, { ...reading, note });
    const boxes = await boxesOf(onto, mesh, reading);
    let map: GridMap | undefined;
    if (isDerived)
      mesh = await withDerived(path, mesh, { fraction, normal }, choices, { ...reading, grid, select, time, note });
    for (const name of isDerived ? [] : names) {
      const slice = await openSlice(path, name, { ...reading, grid, onto: mesh, select, time, note });
      let { source } = slice;
      if (smooth) {
        const { smoothedSource } = await import("../../pipeline/elliptic/resample.js");
        const filter = { wavelength: smooth, order: smoothOrder, method: method as RemapMethod, fill, note };
        source = smoothedSource(clippedSource(source, clipSource), mesh, filter);
      }
      const remapped = staticRemapping(source, mesh, {
        ...choices,
        ...(smooth && { clipSource: undefined }),
        boxes,
        weights: weights !== undefined,
      });
      note(summary(remapped, method));
      mesh = remapped.mesh;
      if (weights !== undefined) map = await mapOf(remapped, slice.grid, onto, reading);
      if (
        at === undefined &&
        remapped.field.location === "vertex" &&
        mesh.centres &&
        !mesh.rings &&
        depth === undefined &&
        name === names[0]
      )
        note(`the values are at the corners of the cells of ${onto}. --at face puts them at the centres`);
    }
    if (output !== undefined) noteNoDepth(outputFormat(output, writing).name, mesh);
    await writeTogether({}, async () => {
      if (weights !== undefined && map) {
        const { writeMapFile } = await import("../../formats/maps/write.js");
        await writeMapFile(weights, map, {
          convention: weightsFormat ?? "esmf",
          normalisation,
          history: commandLine(),
        });
      }
      if (output !== undefined)
        await writeWithField(output, { ...mesh, history: [...mesh.history, commandLine()] }, writing);
    });
  },
};

function summary({ field, source, target, ...done }: Remapped, method: string = done.method): string {
  const places = field.location === "vertex" ? "vertices" : `${field.location}s`;
  const integrals =
    source.integral === undefined
      ? ""
      : `: where the grids meet, its integral was ${source.integral}, and is ${target.integral}`;
  return `"${field.name}" is on ${field.values.length} ${places} by ${method} remapping${integrals}`;
}
