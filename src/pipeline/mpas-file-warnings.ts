/** What an MPAS file lacks that the model needs, and that its mesh does not show. */
import { statSync } from "node:fs";
import { isNetcdfFile, withDataset } from "../formats/netcdf/open.js";
import type { Warning } from "../mesh/quality/faults.js";
import type { MeshReport } from "../mesh/quality/report.js";
import { MESH_DENSITY } from "../mesh/size-field.js";

/** A mesh whose cells differ in width by more than this needs a density. */
const GRADED_RATIO = 2;

/** None unless `source` is an MPAS file. The warnings point at the finest cell. */
export async function mpasFileWarnings(source: string, { quality, fields }: MeshReport): Promise<Warning[]> {
  const { resolution } = quality;
  if (!resolution || !statSync(source, { throwIfNoEntry: false })?.isFile() || !isNetcdfFile(source)) return [];
  return withDataset(source, ({ variables }) => {
    if (!variables.has("verticesOnCell") || !variables.has("dcEdge")) return [];
    const place = { position: resolution.worstPosition, faces: [resolution.worstFace] };
    const warnings: Warning[] = [];
    if (!(Number(variables.get("nominalMinDc")?.read()[0]) > 0)) {
      const message = "there is no nominalMinDc, so MPAS-Atmosphere stops unless config_len_disp is set";
      warnings.push({ kind: "nominal-min-dc", message, ...place });
    }
    const ratio = Number(resolution.max) / Number(resolution.min);
    if (ratio > GRADED_RATIO && !fields.some(({ name }) => name === MESH_DENSITY)) {
      const message = `meshDensity is 1 or missing, though cells differ ${ratio.toPrecision(2)} times in width, so MPAS would not scale its mixing`;
      warnings.push({ kind: "mesh-density", message, ...place });
    }
    return warnings;
  });
}
