/** A mesh may be written over the file that it came from, as long as that file loses nothing. */
import { statSync } from "node:fs";
import type { Mesh } from "../mesh/mesh.js";
import { BARRIERS, hasBarriers, named } from "./left-out.js";
import { isNetcdfFile, withDataset } from "./netcdf/open.js";
import { type Origin, originOf, type Unread } from "./origin.js";
import { type FileJob, outsideJob, versionOf } from "./output/job.js";
import { attempt } from "./output/lock.js";
import { allowUpdate } from "./output/replace.js";
import { targetOf } from "./output/target.js";
import { readMesh } from "./read.js";

/** How every reader says that it passed over a part of a file. */
const PASSED_OVER = /left out|the last was kept/;
/** Whether those variables are in the new file is seen in that file. */
const UNREAD = /variables with more than one value/;

/** Call it before `mesh` is written to `path`. */
export function allowMeshUpdate(job: FileJob, path: string, mesh: Mesh): void {
  const origin = originOf(mesh);
  const old = origin && attempt(() => statSync(path, { bigint: true }));
  if (!old || versionOf(old) !== origin.version) return;
  job.inputs.set(origin.version, origin.path);
  allowUpdate(job, path, (temporary) => lossOf(path, temporary, mesh, origin));
}

/** What a native file holds besides the `mesh` that was read from it. */
export function leftBehind(path: string, mesh: Mesh): Promise<string[]> {
  return outsideJob(async () => {
    if (!isNetcdfFile(path)) return [];
    return withDataset(path, async ({ attributes, dimensions, variables }) => {
      if ("orbmesh_run_format" in attributes) {
        const earlier = (dimensions.get("time") ?? 1) - 1;
        return [
          ...(earlier > 0 ? [`the run's ${earlier} earlier time level${earlier > 1 ? "s" : ""}`] : []),
          ...(dimensions.has("sigma") ? ["all layers but the lowest"] : []),
          "the run's time series, and the state that sample and --resume need",
        ];
      }
      if (!("orbmesh_format" in attributes)) return [];
      const own = new Set(
        (await import("./netcdf/native.js")).nativeContent(mesh, {}).variables.map(({ name }) => name),
      );
      for (const { name } of mesh.fields) own.add(name);
      const others = [...variables.values()].filter(
        ({ name, attributes }) => !own.has(name) && !attributes.orbmesh_field,
      );
      return named("variable", "variables", others);
    });
  });
}

/** Both files are read, so that this holds for every format. What was taken off `mesh` on purpose is no loss. */
async function lossOf(path: string, temporary: string, mesh: Mesh, origin: Origin): Promise<string[]> {
  const { options } = origin;
  const notes: string[] = [];
  const before = await readMesh(path, { ...options, note: (text) => notes.push(text) });
  const unread = isNetcdfFile(path)
    ? [...(await leftBehind(path, before)), ...(await unreadVariables(origin, temporary))]
    : [];
  if (unread.length > 0) return unread;
  const passedOver = notes.filter((text) => PASSED_OVER.test(text) && !UNREAD.test(text));
  if (passedOver.length > 0) return [`what was not read (${passedOver.join("; ")})`];

  const after = await readMesh(temporary).catch(() => readMesh(temporary, { ...options, note: undefined }));
  const missing = (key: "fields" | "boundaries"): { name: string }[] => {
    const has = (one: Mesh, name: string): boolean => one[key].some((item) => item.name === name);
    return [...before[key]].filter(({ name }) => has(mesh, name) && !has(after, name));
  };
  const parts = {
    "the faces": (one: Mesh) => one.faceVertices.length,
    "the nodes": (one: Mesh) => one.nodes,
    [BARRIERS]: hasBarriers,
    "the table of rings": (one: Mesh) => one.rings,
  };
  return [
    ...Object.entries(parts).flatMap(([name, part]) => (part(before) && part(mesh) && !part(after) ? [name] : [])),
    ...named("boundary", "boundaries", missing("boundaries")),
    ...named("field", "fields", missing("fields")),
  ];
}

/** Those variables of another tool's file that its reader passed over, and that the file `output` lacks. */
export async function unreadVariables({ unread = [] }: Origin, output: string): Promise<string[]> {
  if (unread.length === 0) return [];
  const rank = ({ shape }: Pick<Unread, "shape">): number => shape.filter((length) => length > 1).length;
  const lost = await outsideJob(async () =>
    !targetOf(output).isStream && isNetcdfFile(output)
      ? withDataset(output, ({ variables }) =>
          unread.filter((variable) => {
            const kept = variables.get(variable.name);
            return !kept || rank(kept) < rank(variable);
          }),
        )
      : unread,
  );
  const [whole, part] = [false, true].map((inPart) => lost.filter((variable) => variable.inPart === inPart));
  return [
    ...named("variable", "variables", whole),
    ...named("variable", "variables", part).map((text) => `a part of ${text}, such as earlier times`),
  ];
}
