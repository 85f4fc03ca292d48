// Programs that we did not write judge the NetCDF files that we do.
import { expect, test } from "vitest";
import { readMesh } from "../../src/formats/read.ts";
import { writeMesh } from "../../src/formats/write.ts";
import { delaunay } from "../../src/mesh/delaunay/delaunay.ts";
import { withField } from "../../src/mesh/mesh.ts";
import { splitPolygons } from "../../src/mesh/triangulate.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { normaliseAll, pointAt } from "../../src/sphere/vector.ts";
import { expectClose, house, valuesOf } from "../formats/netcdf/support.js";
import { python, scratch, shared, tool } from "../support/cli.js";

const path = scratch();
const CDO_RADIUS = 6371000;

async function written(name, mesh, options) {
  await writeMesh(path(name), mesh, options);
  return path(name);
}

test.each(["ugrid", "scrip", "esmf", "exodus", "mpas"])(
  "ncdump shows the same %s file in both containers",
  async (format) => {
    const bare = await makeGrid("icosahedral", { n: 2, order: 2 });
    const mesh = withField(bare, { name: "é", location: "vertex", units: "°C", values: bare.vertices.slice(0, 42) });
    const classic = tool("ncdump", await written("a.nc", mesh, { format }));
    expect(tool("ncdump", "-k", path("a.nc"))).toBe("64-bit offset\n");
    expect(tool("ncdump", await written("a.nc", mesh, { format, compress: true }))).toBe(classic);
    expect(tool("ncdump", "-hs", path("a.nc"))).toMatch(/_DeflateLevel = 4/);
  },
);

test("xarray finds the topology, the coordinates of a field and weights that integrate it", async () => {
  const bare = await makeGrid("latlon", { nlon: 12, nlat: 7, order: 6 });
  const values = bare.nodes.positions.filter((_, i) => i % 3 === 2).map((z) => z * z);
  const mesh = withField(bare, { name: "f", location: "node", values });
  const script = `
import sys, json, numpy, xarray
def look(name):
    d = xarray.open_dataset(name)
    table = d[d.mesh.face_node_connectivity]
    return dict(triangles=int(table.isnull().sum()), coordinates=sorted(d.f.coords), integral=float((d.f * d.node_weight).sum()),
                error=float(abs(numpy.sin(numpy.radians(d.f.node_lat)) ** 2 - d.f).max()))
print(json.dumps([look(name) for name in sys.argv[1:]]))`;
  const expected = {
    triangles: 24,
    coordinates: ["node_lat", "node_lon"],
    integral: expect.closeTo((4 * Math.PI) / 3, 6),
    error: expect.closeTo(0, 14),
  };
  expect(python(script, await written("a.nc", mesh), await written("b.nc", mesh, { compress: true }))).toEqual([
    expected,
    expected,
  ]);
});

test.each([
  ["cubed-sphere", { n: 6, stretch: 3, focus: "20,80" }],
  ["icosahedral", { n: 5, dual: true }],
  ["icosahedral", { n: 3 }],
  ["latlon", { nlon: 24, nlat: 13 }],
  ["F8", {}],
])("cdo verifygrid and gridarea accept SCRIP of %s %j", async (name, options) => {
  const grid = await written("grid.nc", await makeGrid(name, options), { format: "scrip" });
  const { grid_area: areas } = await valuesOf(grid);
  const report = tool("cdo", "verifygrid", `-const,1,${grid}`);
  expect(report).toMatch(new RegExp(`Grid consists of ${areas.length} `));
  expect(report).not.toMatch(/clockwise|non-convex|duplicate|not unique|unusable/);
  // A point on a pole is a corner of its box, and CDO remarks on that in its own lat-lon grids too.
  if (name !== "latlon") expect(report).not.toMatch(/outside/);
  // CDO would copy the file's own areas, so it is given one without them.
  tool(
    "nccopy",
    "-V",
    "grid_dims,grid_center_lat,grid_center_lon,grid_corner_lat,grid_corner_lon,grid_imask",
    grid,
    path("bare.nc"),
  );
  tool("cdo", "-s", "-f", "nc", "-b", "F64", "gridarea", `-const,1,${path("bare.nc")}`, path("area.nc"));
  expectClose(
    (await valuesOf(path("area.nc"))).cell_area.map((area) => area / CDO_RADIUS ** 2),
    areas,
    1e-11,
  );
});

test("meshio reads Exodus blocks of triangles and quadrilaterals, with a field", async () => {
  const bare = await makeGrid("latlon", { nlon: 8, nlat: 5 });
  const mesh = withField(bare, { name: "z", location: "vertex", values: bare.vertices.filter((_, i) => i % 3 === 2) });
  const script = `
import sys, json, meshio
m = meshio.read(sys.argv[1])
print(json.dumps([[(c.type, len(c.data)) for c in m.cells], m.points.ravel().tolist(), m.point_data["z"].tolist()]))`;
  expect(python(script, await written("a.exo", mesh))).toEqual([
    [
      ["triangle", 16],
      ["quad", 16],
    ],
    [...mesh.vertices],
    [...mesh.fields[0].values],
  ]);
});

test("VTK reads Exodus fields and side sets on the plane and the sphere, and polygons on the plane", async () => {
  const script = `
import sys, json, vtk
from vtk.util.numpy_support import vtk_to_numpy
def look(name):
    r = vtk.vtkExodusIIReader(); r.SetFileName(name); r.UpdateInformation()
    for kind in (r.ELEM_BLOCK, r.SIDE_SET): r.SetAllArrayStatus(kind, 1)
    for k in range(r.GetNumberOfSideSetArrays()): r.SetSideSetArrayStatus(r.GetSideSetArrayName(k), 1)
    r.Update()
    def corners(block):
        return [[list(block.GetPoint(block.GetCell(c).GetPointId(k))) for k in range(block.GetCell(c).GetNumberOfPoints())] for c in range(block.GetNumberOfCells())]
    blocks, sets = [[part.GetBlock(k) for k in range(part.GetNumberOfBlocks())] for part in (r.GetOutput().GetBlock(0), r.GetOutput().GetBlock(4))]
    return dict(sizes=[len(face) for b in blocks for face in corners(b)], sides=[corners(s) for s in sets],
                room=[x for b in blocks for x in vtk_to_numpy(b.GetCellData().GetArray("room")).tolist()])
print(json.dumps([look(name) for name in sys.argv[1:]]))`;
  // The Exodus library does not look up the sides of polygons, so these are of the square and the triangle.
  const plane = { ...house(), boundaries: [{ name: "wall", edges: Int32Array.of(3, 0, 0, 1) }, house().boundaries[1]] };
  const lifted = plane.vertices.map((x, i) => (i % 3 === 2 ? 1 : x / 1e4));
  // On the sphere a polygon is in TempestRemap's form, which VTK does not know.
  const sphere = splitPolygons({ ...plane, surface: "sphere", vertices: normaliseAll(lifted) }, 4);
  const expected = [plane, sphere].map(({ surface, vertices, boundaries }) => ({
    sizes: surface === "plane" ? [3, 4, 5] : [3, 3, 3, 3, 4],
    room: surface === "plane" ? [8, 7, 9] : [8, 9, 9, 9, 7],
    sides: boundaries.map(({ edges }) =>
      [0, 2].map((k) => [0, 1].map((end) => pointAt(vertices, edges[k + end]).map((x) => expect.closeTo(x, 6)))),
    ),
  }));
  expect(python(script, await written("plane.exo", plane), await written("sphere.exo", sphere))).toEqual(expected);
});

test("an ESMF file written again has ESMF's own tables, areas and centres", async () => {
  const original = shared("data/esmf/ne30pg3.grid.nc");
  const [theirs, ours] = [
    await valuesOf(original),
    await valuesOf(await written("a.nc", await readMesh(original), { format: "esmf" })),
  ];
  for (const name of ["elementConn", "numElementConn", "elementMask"]) expectClose(ours[name], theirs[name], 0);
  expectClose(ours.elementArea, theirs.elementArea, 1e-12);
  expectClose(ours.centerCoords, theirs.centerCoords, 1e-11);
});

test("MPAS rebuilt from its cell centres has that file's order, areas, lengths and weights", async () => {
  const original = shared("data/mpas/mesh.QU.1920km.151026.nc");
  const { centres } = await readMesh(original);
  const script = `
import sys, json, numpy, netCDF4
def load(name):
    with netCDF4.Dataset(name) as d:
        d.set_auto_mask(False)
        return {key: v[:] for key, v in d.variables.items()}
theirs, ours = map(load, sys.argv[1:])
def match(kind):
    a, b = [numpy.stack([d[axis + kind] for axis in "xyz"], 1) for d in (theirs, ours)]
    return (a @ b.T).argmax(1)
edge, vertex = match("Edge"), match("Vertex")
found = {"missing": sorted(set(theirs) - set(ours))}
def compare(name, values): found[name] = float(abs(values - theirs[name]).max())
for name in ("areaCell", "latCell", "nEdgesOnCell", "cellQuality", "gridSpacing"): compare(name, ours[name])
for name in ("dcEdge", "dvEdge", "xEdge", "cellsOnEdge", "weightsOnEdge", "nEdgesOnEdge"): compare(name, ours[name][edge])
for name in ("areaTriangle", "triangleQuality", "obtuseTriangle"): compare(name, ours[name][vertex])
# That file's triangleAngleQuality differs between congruent triangles, so it is no oracle.
compare("edgesOnEdge", numpy.r_[0, numpy.argsort(edge) + 1][ours["edgesOnEdge"][edge]])
compare("verticesOnEdge", numpy.r_[0, numpy.argsort(vertex) + 1][ours["verticesOnEdge"][edge]])
place = (theirs["cellsOnVertex"][:, :, None] == ours["cellsOnVertex"][vertex][:, None, :]).argmax(2)
compare("kiteAreasOnVertex", numpy.take_along_axis(ours["kiteAreasOnVertex"][vertex], place, 1))
turn = abs(numpy.angle(numpy.exp(1j * (ours["angleEdge"][edge] - theirs["angleEdge"]))))
print(json.dumps([found, turn.max(), numpy.median(turn)]))`;
  const [{ missing, ...errors }, worstTurn, usualTurn] = python(
    script,
    original,
    await written("a.nc", delaunay(centres), { format: "mpas" }),
  );
  expect(missing).toEqual([]);
  for (const [name, error] of Object.entries(errors)) expect(error, name).toBeLessThan(1e-7);
  // That file's angles come from an approximation, which is worst next to the poles.
  expect(worstTurn).toBeLessThan(0.03);
  expect(usualTurn).toBeLessThan(1e-3);
});
