import type { Note } from "../base/errors.js";
import type { Location, Mesh } from "../mesh/mesh.js";

const MOST_NAMED = 8;

/** The parts of a mesh, beyond its vertices and faces, that a format can hold. */
export interface Held {
  readonly nodes?: boolean;
  readonly centres?: boolean;
  readonly boundaries?: boolean;
  readonly barriers?: boolean;
  readonly fields?: readonly Location[];
}

export const BARRIERS = "the heights and coefficients of the barriers";

export function hasBarriers({ listing }: Mesh): boolean {
  return listing?.segments?.some(({ values }) => values) ?? false;
}

/** Says in one note what `mesh` has and `format` does not hold. */
export function noteLeftOut(format: string, mesh: Mesh, held: Held, note?: Note): void {
  const fields = mesh.fields.filter(({ location }) => !held.fields?.includes(location));
  const lost = [
    mesh.nodes && !held.nodes && `the nodes of order ${mesh.nodes.order}`,
    mesh.centres && !held.centres && "the faces' centres",
    mesh.rings && "the table of rings",
    hasBarriers(mesh) && !held.barriers && BARRIERS,
    ...named("boundary", "boundaries", held.boundaries ? [] : mesh.boundaries),
    ...named("field", "fields", fields),
  ].filter(Boolean);
  if (lost.length > 0) note?.(`the ${format} file leaves out ${lost.join("; ")}. The ugrid format keeps everything`);
}

/** Such as `the fields "a", "b"`, or nothing if there are no items. */
export function named(kind: string, kinds: string, items: readonly { name: string }[]): string[] {
  return items.length > 0 ? [`the ${items.length > 1 ? kinds : kind} ${listed(items)}`] : [];
}

function listed(items: readonly { name: string }[]): string {
  const names = items.slice(0, MOST_NAMED).map(({ name }) => `"${name}"`);
  return names.join(", ") + (items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : "");
}
