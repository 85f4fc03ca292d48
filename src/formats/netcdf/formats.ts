import type { Noting } from "../../base/errors.js";
import type { Mesh } from "../../mesh/mesh.js";
import { fv3Companions } from "../companions.js";
import type { NetcdfFormat } from "../format.js";
import type { Content, Dataset } from "./dataset.js";

type ContentOf = (mesh: Mesh, options: Noting) => Content;

function writer(load: () => Promise<ContentOf>): NetcdfFormat["write"] {
  return async (path, mesh, options) => {
    const { writeDataset } = await import("./file.js");
    await writeDataset(path, (await load())(mesh, options), options);
  };
}

function has(...names: string[]): (dataset: Dataset) => boolean {
  return ({ variables }) => names.some((name) => variables.has(name));
}

const isNative = (dataset: Dataset): boolean => "orbmesh_format" in dataset.attributes;

/** The NetCDF conventions, in the order in which they are tried on a file. */
export const netcdfFormats: readonly NetcdfFormat[] = [
  {
    name: "ugrid",
    summary: "UGRID 1.0 NetCDF: the native file, which keeps everything",
    extensions: [".nc", ".nc4", ".ug"],
    recognise: async (dataset) => isNative(dataset) || (await import("./ugrid.js")).isUgrid(dataset),
    read: async (dataset, options) => {
      if (!isNative(dataset)) return (await import("./ugrid.js")).readUgrid(dataset, options);
      return Object.keys(options.select ?? {}).length > 0
        ? (await import("./native-select.js")).readNativeAt(dataset, options)
        : (await import("./native-read.js")).readNative(dataset);
    },
    write: writer(async () => (await import("./native.js")).nativeContent),
  },
  {
    name: "scrip",
    summary: "SCRIP grid file, for CDO, NCO and ESMF_RegridWeightGen",
    extensions: [".scrip"],
    recognise: has("grid_corner_lon", "grid_corner_lat"),
    read: async (dataset, options) => (await import("./scrip.js")).readScrip(dataset, options),
    write: writer(async () => (await import("./scrip.js")).scripContent),
  },
  {
    name: "esmf",
    summary: "ESMF unstructured mesh file, for CESM and NUOPC models",
    extensions: [".esmf"],
    recognise: has("nodeCoords"),
    read: async (dataset, options) => (await import("./esmf.js")).readEsmf(dataset, options),
    write: writer(async () => (await import("./esmf.js")).esmfContent),
  },
  {
    name: "exodus",
    summary: "Exodus II, for HOMME, TempestRemap and ParaView",
    extensions: [".g", ".exo", ".e", ".ex2", ".gen"],
    recognise: ({ dimensions }) => dimensions.has("num_el_blk"),
    read: async (dataset, options) => (await import("./exodus-read.js")).readExodus(dataset, options),
    write: writer(async () => (await import("./exodus.js")).exodusContent),
  },
  {
    name: "mpas",
    summary: "MPAS Voronoi mesh, with its edge weights and kite areas",
    extensions: [".mpas"],
    recognise: has("verticesOnCell"),
    read: async (dataset, options) => (await import("./mpas-read.js")).readMpas(dataset, options),
    write: async (path, mesh, options) => (await import("./mpas-write.js")).writeMpas(path, mesh, options),
    cells: async (mesh, note) => (await import("./mpas-write.js")).mpasFaces(mesh, note),
    rim: 7,
  },
  {
    name: "icon",
    summary: "ICON grid file",
    extensions: [],
    recognise: has("vertex_of_cell"),
    read: async (dataset, options) => (await import("./icon.js")).readIcon(dataset, options),
    write: async (path, mesh, options) => (await import("./icon-write.js")).writeIcon(path, mesh, options),
    cells: async (mesh) => (await import("./icon-write.js")).iconCells(mesh),
  },
  {
    name: "geos",
    summary: "GEOS output on its native cubed sphere",
    extensions: [],
    recognise: has("corner_lons", "corner_lats"),
    read: async (dataset, options) => (await import("./cubed.js")).readGeos(dataset, options),
  },
  {
    name: "fv3",
    summary: "FV3 or MOM supergrid, mosaic or grid_spec file",
    extensions: [],
    recognise: ({ variables }) =>
      variables.get("x")?.dimensions.join() === "nyp,nxp" ||
      variables.has("gridfiles") ||
      (variables.has("grid_lon") && variables.has("grid_lont")),
    read: async (dataset, options) => (await import("./cubed.js")).readFv3(dataset, options),
    write: async (path, mesh, options) => (await import("../fv3/write.js")).writeFv3(path, mesh, options),
    companions: fv3Companions,
  },
  {
    name: "fvcom",
    summary: "FVCOM grid or output",
    extensions: [],
    recognise: ({ variables }) => !!variables.get("nv")?.dimensions.includes("nele"),
    read: async (dataset, options) => (await import("./coastal.js")).readFvcom(dataset, options),
  },
  {
    name: "dflowfm",
    summary: "D-Flow FM net or map file, from before UGRID",
    extensions: [],
    recognise: has("NetNode_x"),
    read: async (dataset, options) => (await import("./coastal.js")).readDflow(dataset, options),
  },
  {
    name: "oasis",
    summary: "the OASIS coupler's grids.nc, with corners",
    extensions: [],
    recognise: ({ variables }) => [...variables.keys()].some((name) => name.endsWith(".clo")),
    read: async (dataset, options) => (await import("./oasis.js")).readOasis(dataset, options),
  },
  {
    name: "cf",
    summary: "CF grid with or without cell bounds, ICON output, or a NetCDF list of points",
    extensions: [],
    recognise: async (dataset) => (await import("./cf.js")).isCf(dataset),
    read: async (dataset, options) => (await import("./cf.js")).readCf(dataset, options),
    write: writer(async () => (await import("../maps/cf-mesh.js")).cfMeshContent),
  },
];
