// Small files written from each format's specification. Each holds the same two triangles, and the same depths.
import { writeFileSync } from "node:fs";
import { expect } from "vitest";
import { readMesh } from "../../../src/formats/read.ts";
import { writeMesh } from "../../../src/formats/write.ts";
import { faceCount } from "../../../src/mesh/mesh.ts";
import { metricsOf } from "../../../src/mesh/metric.ts";
import { pointAt, toLonLat } from "../../../src/sphere/vector.ts";
import { scratch } from "../../support/cli.js";

export const CORNERS = [
  [20.5, 40.25],
  [22, 40.5],
  [22.5, 42],
  [20, 41.75],
];
export const TRIANGLES = [0, 1, 2, 0, 2, 3];

export const NOD2D = "4\n1 20.5 40.25 1\n2 22.0 40.5 1\n3 22.5 42.0 1\n4 20.0 41.75 0\n";
export const ELEM2D = "2\n1 2 3\n1 3 4\n";
export const SAMPLES = {
  fort14: `A bay
2 4
1 20.5 40.25 1.5
2 22.0 40.5 2.5
3 22.5 42.0 -3.0
4 20.0 41.75 4.0
1 3 1 2 3
2 3 1 3 4
1 = Number of open boundaries
3 = Total number of open boundary nodes
3 = Number of nodes for open boundary 1
3
2
1
1 ! land boundaries
3
3 20
3
4
1
`,
  gmsh2: `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
1 7 "open sea"
$EndPhysicalNames
$Nodes
4
1 20.5 40.25 0
2 22.0 40.5 0
3 22.5 42.0 0
4 20.0 41.75 0
$EndNodes
$Elements
3
1 1 2 7 1 2 1
2 2 2 9 1 1 2 3
3 2 2 9 1 1 3 4
$EndElements
`,
  gmsh4: `$MeshFormat
4.1 0 8
$EndMeshFormat
$Entities
0 1 1 0
5 0 0 0 1 1 0 1 7 0
1 0 0 0 1 1 0 0 1 5
$EndEntities
$Nodes
2 4 3 9000000000
1 5 1 2
9000000000
3
20.5 40.25 0 0.0
22.0 40.5 0 1.0
2 1 0 2
70
12
22.5 42.0 0
20.0 41.75 0
$EndNodes
$Elements
2 3 1 8
1 5 1 1
1 9000000000 3
2 1 2 2
8 9000000000 70 12
5 9000000000 3 70
$EndElements
`,
  vtk: `# vtk DataFile Version 3.0
A bay
ASCII
DATASET POLYDATA
POINTS 4 float
20.5 40.25 0 22.0 40.5 0
22.5 42.0 0 20.0 41.75 0
POLYGONS 2 8
3 0 1 2
3 0 2 3
POINT_DATA 4
SCALARS depth double 1
LOOKUP_TABLE default
1.5 2.5 -3.0 4.0
`,
  vtk51: `# vtk DataFile Version 5.1

ASCII
DATASET UNSTRUCTURED_GRID
POINTS 4 double
20.5 40.25 0 22.0 40.5 0
22.5 42.0 0 20.0 41.75 0
CELLS 4 8
OFFSETS vtktypeint64
0 2 5 8
CONNECTIVITY vtktypeint64
0 1 0 1 2 0 2 3
CELL_TYPES 3
3 5 5
`,
  vtu: `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid">
<UnstructuredGrid><Piece NumberOfPoints="4" NumberOfCells="2">
<Points><DataArray type="Float32" NumberOfComponents="3" format="ascii">
20.5 40.25 0 22.0 40.5 0
22.5 42.0 0 20.0 41.75 0</DataArray></Points>
<Cells>
<DataArray type="Int32" Name="connectivity">0 1 2 0 2 3</DataArray>
<DataArray type="Int32" Name="offsets">3 6</DataArray>
<DataArray type="UInt8" Name="types">5 5</DataArray>
</Cells></Piece></UnstructuredGrid></VTKFile>
`,
  obj: `mtllib bay.mtl
vn 0 0 1
v 20.5 40.25 0
vn 0 0 1
v 22.0 40.5 0
v 22.5 42.0 0
f 1//1 2//1 -1//1
v 20.0 41.75 0
g water
f 1/1 3/1 \\
4/1
`,
  geojson: `{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"depth": 2},
 "geometry": {"type": "Polygon", "coordinates": [[[20.5, 40.25], [22, 40.5], [22.5, 42], [20.5, 40.25]]]}},
{"type": "Feature", "properties": {"name": "a \\"}\\" bay"},
 "geometry": {"type": "Polygon", "coordinates": [[[20.5, 40.25], [22.5, 42], [20, 41.75], [20.5, 40.25]]]}}
]}
`,
};

/** Ways to read and write files in a scratch folder, which give the notes too. Call it at the top level. */
export function files() {
  const path = scratch();
  const read = async (file, options = {}) => {
    const notes = [];
    const mesh = await readMesh(file, { ...options, note: (text) => notes.push(text) });
    return { ...mesh, notes: notes.join("\n") };
  };
  const save = (content, name = "given") => {
    writeFileSync(path(name), content);
    return path(name);
  };
  const write = async (mesh, format) => {
    const notes = [];
    await writeMesh(path("written"), mesh, { format, note: (text) => notes.push(text) });
    return { file: path("written"), notes: notes.join("\n") };
  };
  return {
    path,
    save,
    write,
    read,
    parse: (content, options) => read(save(content), options),
    roundTrip: async (mesh, format) => read((await write(mesh, format)).file),
  };
}

export function expectBay(mesh) {
  expect(mesh.surface).toBe("sphere");
  expect([...mesh.faceVertices]).toEqual(TRIANGLES);
  CORNERS.forEach((corner, v) => {
    const [lon, lat] = toLonLat(pointAt(mesh.vertices, v));
    expect(Math.hypot(lon - corner[0], lat - corner[1])).toBeLessThan(1e-12);
  });
}

/** The exact area of a plane's curved faces. */
export function curvedArea(mesh) {
  const metricOf = metricsOf(mesh, mesh.nodes);
  let area = 0;
  for (let face = 0; face < faceCount(mesh); face++) {
    const { element, byR, byS } = metricOf(face);
    const { points, weights } = element.cubature ?? element;
    weights.forEach((weight, k) => {
      const basis = element.basis(points[2 * k], points[2 * k + 1]);
      const at = (values) => values.reduce((total, value, i) => total + value * basis[i], 0);
      area += weight * (at(byR[0]) * at(byS[1]) - at(byR[1]) * at(byS[0]));
    });
  }
  return area;
}

export const fieldOf = (mesh, name) => mesh.fields.find((field) => field.name === name);
export const boundariesOf = (mesh) => Object.fromEntries(mesh.boundaries.map(({ name, edges }) => [name, [...edges]]));

/** The message with which a promise is refused as bad input. */
export async function refusal(promise) {
  const error = await promise.then(
    () => new Error("it was accepted"),
    (thrown) => thrown,
  );
  expect(error.name, error.stack).toBe("InputError");
  return error.message;
}

const utf16 = (text) => Buffer.from(text, "utf16le");

/** The same text as other programs save it. */
export const ENCODINGS = {
  "a BOM": (text) => `\ufeff${text}`,
  "UTF-16": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 without a BOM": utf16,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "no last line end": (text) => text.trimEnd(),
  "empty rows": (text) => `\n${text.replace(/(?<!\\)\n/g, "\n \n")}`,
  "a title and comments": (text) => `Survey of 12 May 2021\n# by A. Other, 3 boats\n${text}`,
};
