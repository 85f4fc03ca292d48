import { choice, integer } from "../base/options.js";
import { healpix, ORDERINGS } from "../mesh/healpix.js";
import { type GridFamily, gridFamily } from "./family.js";

export { type HealpixOptions, healpix } from "../mesh/healpix.js";

export const healpixFamily: GridFamily = gridFamily(
  "healpix",
  "the HEALPix pixels as faces",
  {
    nside: integer("pixels along each side of the twelve base pixels", 1, undefined, 1),
    ordering: choice("the numbering of the pixels", ORDERINGS, "ring"),
  },
  ({ nside, ordering }) => healpix(nside, { ordering }),
);
