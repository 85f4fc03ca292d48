/** The page's side of `content.ts`. */
import type { Field, Mesh } from "../../mesh/mesh.js";
import type { Run } from "../../mesh/run.js";
import type { LevelFields } from "../content.js";
import { deserialise } from "../serialise.js";

/** Enough for the levels that set a colour scale, the one shown and the next. */
const KEPT_LEVELS = 8;

/** A run whose `field` may be called for a level once `load` has fetched it. */
export interface LoadingRun extends Run {
  load(level: number): Promise<void>;
}

export async function loadPart<T>(name: string): Promise<T> {
  const pieces = [...document.querySelectorAll(`script[data-part="${name}"]`)];
  if (pieces.length > 0) return deserialise(decode(pieces.map((piece) => piece.textContent)));
  const response = await fetch(`data/${name}`).catch(() => {
    throw new Error("The server has stopped. Start orbmesh view again, then reload this page.");
  });
  if (!response.ok) throw new Error(await response.text());
  return deserialise(await response.arrayBuffer());
}

/** Browsers since 2025 decode base64 straight into an array, which is several times faster. */
type Bytes = Uint8Array<ArrayBuffer> & { setFromBase64?(text: string): { written: number } };

function decode(pieces: string[]): ArrayBuffer {
  const bytes: Bytes = new Uint8Array(pieces.reduce((total, piece) => total + 0.75 * piece.length, 0));
  let filled = 0;
  for (const piece of pieces) {
    if (bytes.setFromBase64) filled += bytes.setFromBase64.call(bytes.subarray(filled), piece).written;
    else for (let i = 0, text = atob(piece); i < text.length; i++) bytes[filled++] = text.charCodeAt(i);
  }
  return bytes.buffer;
}

export function loadingRun(mesh: Mesh, run: Omit<Run, "mesh" | "field">): LoadingRun {
  const levels = new Map<number, Field[]>();
  const fetchLevel = async (level: number): Promise<Field[]> =>
    (await loadPart<LevelFields>(`level-${level}`)).map((field) => ({
      ...field,
      values: new Float64Array(field.values),
    }));
  return {
    ...run,
    mesh,
    async load(level) {
      const fields = levels.get(level) ?? (await fetchLevel(level));
      levels.delete(level);
      levels.set(level, fields);
      if (levels.size > KEPT_LEVELS) levels.delete([...levels.keys()][0]);
    },
    field(name, level) {
      const field = levels.get(level)?.find((one) => one.name === name);
      if (!field) throw new Error(`time level ${level} is not loaded`);
      return field;
    },
  };
}
