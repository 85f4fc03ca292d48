/** The names that a figure's options take. They stand apart so that `--help` loads no drawing code. */

export const COLOUR_MAPS = [
  "viridis",
  "magma",
  "inferno",
  "plasma",
  "cividis",
  "greys",
  "blue-red",
  "brown-green",
  "purple-orange",
] as const;
export type ColourMap = (typeof COLOUR_MAPS)[number];

export const VIEWS = ["orthographic", "mollweide", "plate-carree", "polar"] as const;
export type ViewName = (typeof VIEWS)[number];

/** The parts of a map that may be drawn without being asked for. */
export const LAYERS = ["fill", "edges", "nodes", "coastlines", "graticule", "caption"] as const;
export type Layer = (typeof LAYERS)[number];

export const CURVES = ["errors", "drift", "spectrum"] as const;
export type Curves = (typeof CURVES)[number];
