/** Apart from the remapping itself, so that help can list them without loading it. */
export const REMAP_METHODS = ["conservative", "linear", "nearest"] as const;
export type RemapMethod = (typeof REMAP_METHODS)[number];

export const NORMALISATIONS = ["fracarea", "destarea"] as const;
export type Normalisation = (typeof NORMALISATIONS)[number];

export const LOCATIONS = ["face", "vertex", "node"] as const;

export const MAP_CONVENTIONS = ["esmf", "scrip"] as const;
export type MapConvention = (typeof MAP_CONVENTIONS)[number];
