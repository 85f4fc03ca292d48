/** The native file: UGRID 1.0 and CF, with all else that a `Mesh` holds. docs/formats.md gives the layout. */
import { InputError, type Noting } from "../../base/errors.js";
import { edgeMidpoints, isOnEdges } from "../../mesh/edge-fields.js";
import { faceCentres } from "../../mesh/geometry.js";
import { type Field, faceCount, type Location, type Mesh, type Nodes, vertexCount } from "../../mesh/mesh.js";
import { nodeWeights } from "../../mesh/metric.js";
import { edgesOf } from "../../mesh/topology.js";
import { type Attributes, type Content, int, type NewVariable, type Numbers, type Rows } from "./dataset.js";
import { listingPart } from "./native-listing.js";
import {
  component,
  concatenate,
  cornerRows,
  latitudeOf,
  latitudes,
  longitudeOf,
  longitudes,
  paddedRows,
  widestRow,
} from "./rows.js";
import {
  type FilePart,
  joinParts,
  orientationAttributes,
  plainName,
  provenance,
  variable,
  withFields,
} from "./variables.js";

/**
 * Raise it only for a change that an older reader would misread or silently lose, and only in the files that have that
 * change. Every earlier version must go on being read. Version 2 has fields on edges, and listings.
 */
export const NATIVE_VERSION = 2;

/** The dimension of the values at each location. */
export const DIMENSIONS = { vertex: "n_vertex", edge: "n_edge", face: "n_face", node: "n_node" } as const;

/** The dimension of the layers of a run, and its coordinate. */
export const SIGMA = "sigma";

export interface NativeOptions extends Noting {
  /** Names that no field's variable may take. */
  readonly reserved?: readonly string[];
  /** Where the fields lie that the caller will add. */
  readonly added?: readonly Pick<Field, "location">[];
}

/** What the native file of a mesh holds. */
export function nativeContent(mesh: Mesh, { reserved = [], added = [] }: NativeOptions = {}): Content {
  const hasEdges = faceCount(mesh) > 0 && [...mesh.fields, ...added].some(isOnEdges);
  if (vertexCount(mesh) === 0) throw new InputError("the mesh has no vertices, so there is nothing to write");
  const hasFaceFields = faceCount(mesh) > 0 && [...mesh.fields, ...added].some(({ location }) => location === "face");
  const centres = hasFaceFields || mesh.cubeProjection ? faceCentres(mesh) : mesh.centres;
  const parts = [
    { dimensions: {}, variables: [topology(mesh, hasEdges, !!centres)] },
    positions(mesh, "vertex", mesh.vertices),
    faces(mesh),
    centres && facePositions(mesh, centres, hasFaceFields),
    hasEdges ? edges(mesh) : undefined,
    boundaries(mesh),
    listingPart(mesh),
    rings(mesh),
    warps(mesh),
    ...(mesh.nodes
      ? [positions(mesh, "node", mesh.nodes.positions), nodes(mesh, mesh.nodes), ...tables(mesh.nodes)]
      : []),
  ];
  const isPlain = mesh.history.every((line) => /^[^\n\0\p{Cs}]+$/u.test(line));
  const content = {
    ...joinParts(parts),
    attributes: {
      Conventions: "CF-1.11 UGRID-1.0",
      ...provenance(mesh),
      orbmesh_format: int(hasEdges || mesh.listing ? NATIVE_VERSION : 1),
      orbmesh_surface: mesh.surface,
      orbmesh_cube_projection: mesh.cubeProjection,
      orbmesh_history: isPlain ? undefined : JSON.stringify(mesh.history),
    },
  };
  const more = (field: Field, name: string): Attributes => ({
    ...fieldAttributes(mesh, field),
    orbmesh_field: int(mesh.fields.indexOf(field)),
    orbmesh_name: name === field.name ? undefined : JSON.stringify(field.name),
  });
  return withFields(content, mesh.fields, DIMENSIONS, { reserved, more });
}

/** The attributes that make a variable a field of the mesh, for `readMesh` and for other tools. */
export function fieldAttributes(mesh: Mesh, field: Omit<Field, "name" | "values">): Attributes {
  const { location, units, longName } = field;
  return {
    long_name: longName,
    units,
    ...(location !== "node" && { mesh: "mesh", location: location === "vertex" ? "node" : location }),
    ...orientationAttributes(field),
    coordinates: coordinateNames(mesh, location).join(" "),
  };
}

/** The variables that give other tools the positions at a location. */
export function coordinateNames({ surface }: Pick<Mesh, "surface">, location: Location): string[] {
  return (surface === "sphere" ? ["lon", "lat"] : ["x", "y"]).map((axis) => `${location}_${axis}`);
}

function described(
  type: "int" | "double",
  name: string,
  dimensions: string[],
  data: Numbers | Rows,
  longName: string,
  attributes: Attributes = {},
): NewVariable {
  return variable(type, name, dimensions, data, { long_name: longName, ...attributes });
}

function topology(mesh: Mesh, hasEdges: boolean, hasCentres: boolean): NewVariable {
  const hasFaces = faceCount(mesh) > 0;
  return described("int", "mesh", [], int(0), "topology of the mesh", {
    cf_role: "mesh_topology",
    topology_dimension: int(hasFaces ? 2 : 0),
    node_coordinates: coordinateNames(mesh, "vertex").join(" "),
    ...(hasFaces && { face_node_connectivity: "face_vertices", face_dimension: DIMENSIONS.face }),
    face_coordinates: hasCentres ? coordinateNames(mesh, "face").join(" ") : undefined,
    ...(hasEdges && {
      edge_node_connectivity: "edge_vertices",
      edge_dimension: DIMENSIONS.edge,
      edge_coordinates: coordinateNames(mesh, "edge").join(" "),
    }),
    boundary_node_connectivity: mesh.boundaries.some(({ edges }) => edges.length > 0) ? "boundary_vertices" : undefined,
    orbmesh_boundaries:
      mesh.boundaries.length > 0 ? JSON.stringify(mesh.boundaries.map(({ name }) => name)) : undefined,
  });
}

/** Other tools need centres even if the mesh has none of its own, and CDO needs bounds to remap a field on faces. */
function facePositions(mesh: Mesh, centres: Float64Array, withBounds: boolean): FilePart {
  const { dimensions, variables } = positions(mesh, "face", centres);
  const names = withBounds && mesh.surface === "sphere" ? coordinateNames(mesh, "face") : [];
  const width = widestRow(mesh.faceOffsets);
  const bounds = names.map((name, k) => {
    const corners = cornerRows(mesh, width, k === 0 ? longitudeOf : latitudeOf);
    return variable("double", `${name}_bounds`, [DIMENSIONS.face, "n_max_face_vertices"], corners);
  });
  const marked = variables.map((one) => {
    const more = {
      bounds: names.includes(one.name) ? `${one.name}_bounds` : undefined,
      orbmesh_derived: mesh.centres ? undefined : int(1),
    };
    return { ...one, attributes: { ...one.attributes, ...more } };
  });
  return { dimensions, variables: [...marked, ...bounds] };
}

/** The xyz are what orbmesh reads, since angles would round them. The other two are for other tools. */
function positions(mesh: Mesh, location: Location, points: Float64Array): FilePart {
  const dimension = DIMENSIONS[location];
  const onSphere = mesh.surface === "sphere";
  const axes = onSphere
    ? [
        { data: longitudes(points), word: "longitude", standard_name: "longitude", units: "degrees_east" },
        { data: latitudes(points), word: "latitude", standard_name: "latitude", units: "degrees_north" },
      ]
    : ["x", "y"].map((word, k) => ({
        data: component(points, k),
        word,
        standard_name: `projection_${word}_coordinate`,
        units: "m",
      }));
  return {
    dimensions: { [dimension]: points.length / 3, three: 3 },
    variables: [
      ...axes.map(({ data, word, ...attributes }, k) =>
        described(
          "double",
          coordinateNames(mesh, location)[k],
          [dimension],
          data,
          `${word} of each ${location}`,
          attributes,
        ),
      ),
      described("double", `${location}_xyz`, [dimension, "three"], points, `position of each ${location}`, {
        units: onSphere ? "1" : "m",
      }),
    ],
  };
}

function table(name: string, offsets: Int32Array, indices: Int32Array, longName: string, more: Attributes): FilePart {
  const width = widestRow(offsets);
  const dimensions = { [DIMENSIONS.face]: offsets.length - 1, [`n_max_${name}`]: width };
  const data = paddedRows(offsets, indices, width, 0, -1);
  const attributes = { ...more, start_index: int(0), _FillValue: int(-1) };
  return { dimensions, variables: [described("int", name, Object.keys(dimensions), data, longName, attributes)] };
}

function faces(mesh: Mesh): FilePart | undefined {
  if (faceCount(mesh) === 0) return undefined;
  return table("face_vertices", mesh.faceOffsets, mesh.faceVertices, "corners of each face, counter-clockwise", {
    cf_role: "face_node_connectivity",
  });
}

/** All of this follows from the faces, and is for other tools. */
function edges(mesh: Mesh): FilePart {
  const { dimensions, variables } = positions(mesh, "edge", edgeMidpoints(mesh));
  const ends = described(
    "int",
    "edge_vertices",
    [DIMENSIONS.edge, "two"],
    edgesOf(mesh).vertices,
    "ends of each edge",
    {
      cf_role: "edge_node_connectivity",
      start_index: int(0),
    },
  );
  return {
    dimensions: { ...dimensions, two: 2 },
    variables: [ends, ...variables.filter(({ name }) => name !== "edge_xyz")],
  };
}

function boundaries({ boundaries }: Mesh): FilePart | undefined {
  const pairs = concatenate(
    Int32Array,
    boundaries.map(({ edges }) => edges),
  );
  const parts = concatenate(
    Int32Array,
    boundaries.map(({ edges }, k) => new Int32Array(edges.length / 2).fill(k)),
  );
  if (parts.length === 0) return undefined;
  return {
    dimensions: { n_boundary_edge: parts.length, two: 2 },
    variables: [
      described("int", "boundary_vertices", ["n_boundary_edge", "two"], pairs, "edges with the mesh on their left", {
        cf_role: "boundary_node_connectivity",
        start_index: int(0),
      }),
      described("int", "boundary_part", ["n_boundary_edge"], parts, "named boundary of each edge", {
        flag_values: Int32Array.from(boundaries.keys()),
        flag_meanings: boundaries.map(({ name }) => plainName(name)).join(" "),
      }),
    ],
  };
}

function rings({ rings }: Mesh): FilePart | undefined {
  if (!rings) return undefined;
  const radians = { units: "radian" };
  return {
    dimensions: { n_ring: rings.counts.length },
    variables: [
      described("double", "ring_latitude", ["n_ring"], rings.latitudes, "latitude of each ring before warps", radians),
      described("int", "ring_count", ["n_ring"], rings.counts, "number of vertices on each ring"),
      described("double", "ring_start", ["n_ring"], rings.firstLongitudes, "longitude of its first vertex", radians),
      described("double", "ring_weight", ["n_ring"], rings.weights, "quadrature weight in the sine of latitude"),
    ],
  };
}

function warps({ warps }: Mesh): FilePart | undefined {
  if (warps.length === 0) return undefined;
  const factors = Float64Array.from(warps, ({ factor }) => factor);
  const rotations = Float64Array.from(warps.flatMap(({ rotation }) => [...rotation]));
  return {
    dimensions: { n_warp: warps.length, nine: 9 },
    variables: [
      described("double", "warp_factor", ["n_warp"], factors, "Schmidt stretching towards the north pole"),
      described("double", "warp_rotation", ["n_warp", "nine"], rotations, "rotation that follows it, row by row"),
    ],
  };
}

function nodes(mesh: Mesh, nodes: Nodes): FilePart {
  const { dimensions, variables } = table("face_nodes", nodes.faceOffsets, nodes.faceNodes, "nodes of each face", {
    order: int(nodes.order),
  });
  const weights = described("double", "node_weight", [DIMENSIONS.node], nodeWeights(mesh, nodes), "quadrature weight", {
    units: mesh.surface === "sphere" ? "sr" : "m2",
  });
  return { dimensions, variables: [...variables, weights] };
}

function tables({ line, triangle }: Nodes): (FilePart | undefined)[] {
  return [
    line && {
      dimensions: { n_line: line.points.length },
      variables: [
        described("double", "line_points", ["n_line"], line.points, "nodes along a side of the square, in [-1, 1]"),
        described("double", "line_weights", ["n_line"], line.weights, "their quadrature weights"),
      ],
    },
    triangle && {
      dimensions: { n_triangle: triangle.points.length / 2, n_cubature: triangle.cubature.weights.length, two: 2 },
      variables: [
        described(
          "double",
          "triangle_points",
          ["n_triangle", "two"],
          triangle.points,
          "(r, s) of the triangle's nodes",
          {
            family: triangle.family,
          },
        ),
        described(
          "double",
          "cubature_points",
          ["n_cubature", "two"],
          triangle.cubature.points,
          "(r, s) of its cubature",
        ),
        described("double", "cubature_weights", ["n_cubature"], triangle.cubature.weights, "weights of its cubature", {
          degree: int(triangle.cubature.degree),
        }),
      ],
    },
  ];
}
