import { fesomCompanions } from "../companions.js";
import type { Format, Source } from "../format.js";
import {
  fesomStart,
  fort14Start,
  GMSH_START,
  headLines,
  isObj,
  JSON_START,
  VTK_START,
  VTK_XML_START,
} from "./recognise.js";

const hasLine =
  (pattern: RegExp) =>
  ({ head }: Source): boolean =>
    headLines(head).some((line) => pattern.test(line));

/** The text formats, in the order in which they are tried on a file: those with a signature come first. */
export const textFormats: readonly Format[] = [
  {
    name: "gmsh",
    summary: "Gmsh's MSH 4.1 and 2.2, with high-order elements, physical curves and fields",
    extensions: [".msh"],
    recognise: hasLine(GMSH_START),
    read: async ({ path }, options) => (await import("../gmsh/read.js")).readGmsh(path, options),
    write: async (...given) => (await import("../gmsh/write.js")).writeGmsh(...given),
  },
  {
    name: "msh2",
    summary: "MSH 2.2 in longitude, latitude and depth, as WAVEWATCH III reads it",
    extensions: [],
    read: async ({ path }, options) => (await import("../gmsh/read.js")).readGmsh(path, options),
    write: async (...given) => (await import("../gmsh/write-2.js")).writeMsh2(...given),
  },
  {
    name: "jigsaw",
    summary: "JIGSAW's .msh of triangles and quadrilaterals",
    extensions: [],
    recognise: hasLine(/^[\s;]*MSHID[\s;]*=/i),
    read: async ({ path }, options) => (await import("../jigsaw.js")).readJigsaw(path, options),
  },
  {
    name: "2dm",
    summary: "SMS's .2dm, with depths, materials and strings of nodes",
    extensions: [".2dm"],
    recognise: hasLine(/^[\s;]*MESH2D[\s;,]*(#|$)/i),
    read: async ({ path }, options) => (await import("../sms.js")).readSms(path, options),
    write: async (...given) => (await import("../sms-write.js")).write2dm(...given),
  },
  {
    name: "vtk",
    summary: "legacy VTK polydata and unstructured grids",
    extensions: [".vtk"],
    recognise: hasLine(VTK_START),
    read: async ({ path }, options) => (await import("../vtk/legacy.js")).readLegacyVtk(path, options),
  },
  {
    name: "vtu",
    summary: "VTK's XML unstructured grid, with Lagrange cells and fields, for ParaView",
    extensions: [".vtu"],
    recognise: hasLine(VTK_XML_START),
    read: async ({ path }, options) => (await import("../vtk/xml.js")).readXmlVtk(path, options),
    write: async (...given) => (await import("../vtk/write.js")).writeVtu(...given),
  },
  {
    name: "geojson",
    summary: "a GeoJSON polygon for each face, cut at the antimeridian",
    extensions: [".geojson", ".json"],
    recognise: hasLine(JSON_START),
    read: async ({ path }, options) => (await import("../geojson/read.js")).readGeoJson(path, options),
    write: async (...given) => (await import("../geojson/write.js")).writeGeoJson(...given),
  },
  {
    name: "obj",
    summary: "Wavefront OBJ polygons",
    extensions: [".obj"],
    recognise: ({ head }) => isObj(headLines(head)),
    read: async ({ path }, options) => (await import("../obj.js")).readObj(path, options),
    write: async (...given) => (await import("../obj.js")).writeObj(...given),
  },
  {
    name: "gr3",
    summary: "SCHISM's hgrid.gr3, with quadrilaterals, depths and boundaries",
    extensions: [".gr3", ".ll"],
    read: async ({ path, head }, options) => (await import("../adcirc/read.js")).readFort14(path, head, options),
    write: async (...given) => (await import("../adcirc/write.js")).writeFort14("gr3", ...given),
  },
  {
    name: "fort14",
    summary: "ADCIRC's fort.14, with depths and boundaries",
    extensions: [".14", ".grd", ".gr3"],
    recognise: ({ head }) => fort14Start(headLines(head)) !== undefined,
    read: async ({ path, head }, options) => (await import("../adcirc/read.js")).readFort14(path, head, options),
    write: async (...given) => (await import("../adcirc/write.js")).writeFort14("fort14", ...given),
  },
  {
    name: "fesom",
    summary: "FESOM's nod2d.out and elem2d.out, given either",
    extensions: ["nod2d.out", "elem2d.out"],
    recognise: ({ head }) => fesomStart(headLines(head)) !== undefined,
    read: async ({ path, head }, options) => (await import("../fesom.js")).readFesom(path, head, options),
    write: async (...given) => (await import("../fesom-write.js")).writeFesom(...given),
    companions: fesomCompanions,
  },
  {
    name: "csv",
    summary: "a list of points, written as lon,lat,weight",
    extensions: [".csv"],
    recognise: async ({ head }) =>
      (await import("../points/header.js")).isTable(headLines(head, Number.POSITIVE_INFINITY)),
    read: async ({ path }, options) => (await import("../points/read.js")).readPointMesh(path, options),
    write: async (...given) => (await import("../points/write.js")).writePoints(...given),
  },
];
