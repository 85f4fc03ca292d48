/** What the two conventions for map files call each part. */
export type Role = "src" | "dst";
export type Names = "esmf" | "scrip";

/** In ESMF's files each comes before `_a` or `_b`, and in SCRIP's after `src_grid_` or `dst_grid_`. */
const GRID_NAMES = {
  size: ["n", "size"],
  width: ["nv", "corners"],
  lon: ["xc", "center_lon"],
  lat: ["yc", "center_lat"],
  cornerLon: ["xv", "corner_lon"],
  cornerLat: ["yv", "corner_lat"],
  mask: ["mask", "imask"],
  area: ["area", "area"],
  fraction: ["frac", "frac"],
};

export type GridPart = keyof typeof GRID_NAMES;

export function partName(names: Names, role: Role, part: GridPart): string {
  return names === "esmf"
    ? `${GRID_NAMES[part][0]}_${role === "src" ? "a" : "b"}`
    : `${role}_grid_${GRID_NAMES[part][1]}`;
}

export const MATRIX_NAMES = {
  esmf: { links: "n_s", rows: "row", columns: "col", values: "S" },
  scrip: { links: "num_links", rows: "dst_address", columns: "src_address", values: "remap_matrix" },
} as const;
