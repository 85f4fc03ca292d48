/** Saying what a NetCDF file is, and what it lacks, when it describes no grid. */
import { InputError } from "../../base/errors.js";
import { type Dataset, textAttribute } from "./dataset.js";

const GIVE_GRID = "For remap and regrid, name it with --grid";

/** Each kind of file, by a dimension or variable that marks it. */
const KINDS: readonly [RegExp, string][] = [
  [/^(remap_matrix|n_s)$/, "is a map of weights, not a grid. Give it to regrid --map"],
  [/^nCells$/, `is MPAS output without its mesh, which is in the run's init or grid file. ${GIVE_GRID}`],
  [/^ncol$/, `is CAM or E3SM output without its grid, such as ne30pg2 or a SCRIP file. ${GIVE_GRID}`],
  [/^(ncells|ncells_\d)$/, `is ICON output without its grid file. ${GIVE_GRID}`],
  [/^(nod2|nod2d|elem)$/, `is FESOM output without its mesh, which is in nod2d.out and elem2d.out. ${GIVE_GRID}`],
  [/^grid_xt$/, `is one tile of FV3 output without its grid_spec or supergrid file. ${GIVE_GRID}`],
  [/^west_east$/, `is WRF output without XLONG and XLAT, which its wrfinput or geo_em file has. ${GIVE_GRID}`],
  [/^xi_rho$/, `is ROMS output without lon_rho and lat_rho, which its grid file has. ${GIVE_GRID}`],
  [/^nsp$/, "holds spectral coefficients, not values on a grid. Convert it with cdo sp2gp"],
  [/^rgrid$/, `is on a reduced Gaussian grid, and has no longitudes. Convert it with cdo setgridtype,regular`],
];

export function lacksGrid(dataset: Dataset, formats?: string): InputError {
  const { path, dimensions, variables } = dataset;
  const names = [...dimensions.keys(), ...variables.keys()];
  const known = KINDS.find(([mark]) => names.some((name) => mark.test(name)));
  if (known) return new InputError(`${path} ${known[1]}`);
  const axis = [...variables.values()].find((one) =>
    /^(grid_longitude|projection_x)/.test(textAttribute(one, "standard_name") ?? ""),
  );
  if (axis) {
    return new InputError(
      `${path} is on a rotated or projected grid ("${axis.name}"), and lacks both a grid_mapping and longitudes and latitudes. Add either`,
    );
  }
  return new InputError(
    `${path} is NetCDF, but holds no mesh that orbmesh reads${formats ? ` (${formats})` : ""}, and no longitudes and latitudes, ` +
      `which are known by the units degrees_east and degrees_north. If its grid is elsewhere: ${GIVE_GRID.replace("For", "for")}`,
  );
}
