import { cubedSphereFamily } from "./cubed-sphere.js";
import { delaunayFamily } from "./delaunay.js";
import type { GridFamily } from "./family.js";
import { healpixFamily } from "./healpix.js";
import { icosahedralFamily } from "./icosahedral.js";
import { latlonFamily } from "./latlon.js";
import { lonlatFamily } from "./lonlat.js";
import { platonicFamily } from "./platonic.js";
import { reducedFamily } from "./reduced.js";
import { stereographicFamily } from "./stereographic.js";
import { variableFamilies } from "./variable.js";

export const gridFamilies: readonly GridFamily[] = [
  icosahedralFamily,
  platonicFamily,
  cubedSphereFamily,
  latlonFamily,
  reducedFamily,
  healpixFamily,
  lonlatFamily,
  delaunayFamily,
  stereographicFamily,
  ...variableFamilies,
];
