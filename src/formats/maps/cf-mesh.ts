import { InputError, type Noting } from "../../base/errors.js";
import type { Mesh } from "../../mesh/mesh.js";
import { locationsOf, meshGrid } from "../data/grids.js";
import { noteLeftOut } from "../left-out.js";
import type { Content, NewVariable } from "../netcdf/dataset.js";
import { provenance, withFields } from "../netcdf/variables.js";
import { asRaster } from "./as-raster.js";
import { cfGridContent } from "./cf-grid.js";
import { placesOf } from "./places.js";

/** The cells of a mesh's newest field, or else its usual ones, with all the fields that are there. */
export function cfMeshContent(mesh: Mesh, { note }: Noting): Content {
  if (mesh.surface === "plane")
    throw new InputError("the cf format holds only meshes of the sphere. Choose ugrid, esmf or exodus");
  const location = mesh.fields.findLast((field) => field.location !== "edge")?.location ?? locationsOf(mesh)[0];
  noteLeftOut(
    "cf",
    { ...mesh, rings: undefined },
    { centres: true, nodes: location === "node", fields: [location] },
    note,
  );
  const places = placesOf(asRaster(meshGrid("the mesh", mesh, location)));
  const { dimensions, variables, spanned, coordinates } = cfGridContent(places, { variables: [], dimensions: {} });
  const content = withFields(
    { dimensions, attributes: { Conventions: "CF-1.8", ...provenance(mesh) }, variables: variables as NewVariable[] },
    mesh.fields.filter((field) => field.location === location),
    { [location]: spanned[0] },
    { note },
  );
  const placed = (field: NewVariable): NewVariable => ({
    ...field,
    dimensions: spanned,
    attributes: { ...field.attributes, coordinates: coordinates.join(" ") || undefined },
  });
  return { ...content, variables: content.variables.map((one, k) => (k < variables.length ? one : placed(one))) };
}
