import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readMesh, writeMesh } from "../../src/index.ts";
import { edgeMidpoints } from "../../src/mesh/edge-fields.ts";
import { edgesOf } from "../../src/mesh/topology.ts";
import { python, ROOT, refused, scratch, shared, succeeds, tool } from "../support/cli.js";

const path = scratch();
const broken = (model, ...files) =>
  python(readFileSync(join(ROOT, `test/interop/rules/${model}.py`), "utf8"), ...files);
const [ZOOM, X1, R2B2] = ["mpas/zoomin.grid.nc", "mpas/x1.2562.grid.nc", "icon/icon_grid_R02B02.nc"].map((name) =>
  shared(`data/${name}`),
);

/** The dimensions, attributes and variables of the second file that are not those of the first. */
const differences = (...files) =>
  python(
    `import json, sys, netCDF4, numpy as np
def parts(path):
    file = netCDF4.Dataset(path); file.set_auto_maskandscale(False)
    exact = lambda value: (np.asarray(value).dtype.str[1:], np.asarray(value).tobytes())
    attributes = lambda owner: [(key, exact(owner.getncattr(key))) for key in owner.ncattrs()]
    return {"dimensions": [(d.name, len(d), d.isunlimited()) for d in file.dimensions.values()], "attributes": attributes(file),
            **{name: (v.dimensions, attributes(v), exact(v[...])) for name, v in file.variables.items()}}
a, b = map(parts, sys.argv[1:])
print(json.dumps([name for name in {**a, **b} if a.get(name) != b.get(name)]))`,
    ...files,
  );

/** A real mesh with what an initial state adds: single precision, integers, text, times and levels. */
function initialState(name) {
  writeFileSync(path(name), readFileSync(X1));
  python(
    `import sys, netCDF4, numpy as np
file = netCDF4.Dataset(sys.argv[1], "a"); random = np.random.default_rng(1)
if "Time" not in file.dimensions: file.createDimension("Time", None)
file.createDimension("levels", 3); file.createDimension("StrLen", 5)
for name, kind, dimensions in [("ter", "f4", "nCells"), ("landmask", "i4", "nCells"), ("u", "f4", "Time nEdges levels"),
                               ("normalWind", "f8", "Time nEdges"), ("skin", "f4", "Time nCells")]:
    shape = [2 if d == "Time" else len(file.dimensions[d]) for d in dimensions.split()]
    file.createVariable(name, kind, dimensions.split())[:] = 9 * random.random(shape)
file.createVariable("xtime", "S1", ("Time", "StrLen"))[:] = np.array([list("00:00"), list("06:00")], "S1")
file.close(); print(0)`,
    path(name),
  );
  return path(name);
}

/** Adds the normal part of a solid rotation, and gives how far the file's is from that by its own normals. */
async function errorOfNormalWind(source, format, expected) {
  const mesh = await readMesh(source);
  const ends = edgesOf(mesh).vertices;
  const [middles, z] = [edgeMidpoints(mesh), (end) => mesh.vertices[3 * ends[end] + 2]];
  const length = (edge) =>
    2 * Math.hypot(...[0, 1, 2].map((k) => mesh.vertices[3 * ends[2 * edge] + k] - middles[3 * edge + k]));
  const values = Float64Array.from({ length: ends.length / 2 }, (_, e) => (z(2 * e + 1) - z(2 * e)) / length(e));
  const field = { name: "wind", location: "edge", oriented: true, values };
  await writeMesh(path("wind.nc"), { ...mesh, fields: [...mesh.fields, field] }, { format });
  expect(differences(source, path("wind.nc"))).toEqual(["wind"]);
  return python(
    `import sys, netCDF4, numpy as np\nf = netCDF4.Dataset(sys.argv[1])\nprint(abs(f["wind"][:] - ${expected}).max())`,
    path("wind.nc"),
  );
}

describe("a limited-area MPAS mesh", () => {
  test("the rules are those of a real file", () => expect(broken("mpas", ZOOM)).toEqual([]));

  test("from graded triangles or their dual, it has the values of the uncut mesh", () => {
    const grid = ["grid", "graded", "--spacing", "700km", "--refine", "270,30,1500km,300km"];
    const cut = ["--cut", "270,30,1500km", "--to", "mpas"];
    succeeds(...grid, "--to", "mpas", "-o", path("whole.nc"));
    succeeds(...grid, ...cut, "-o", path("direct.nc"));
    succeeds(...grid, "--dual", "-o", path("dual.nc"));
    succeeds("convert", path("dual.nc"), path("later.nc"), ...cut);
    expect(broken("mpas", path("direct.nc"), path("whole.nc"))).toEqual([]);
    expect(differences(path("direct.nc"), path("later.nc"))).toEqual(["attributes"]);
  });

  test("from an MPAS file, it has all its variables, with their times and levels", () => {
    succeeds("convert", initialState("init.nc"), path("part.nc"), "--cut", "-30,40,30,70", "--to", "mpas");
    expect(broken("mpas", path("part.nc"), path("init.nc"))).toEqual([]);
  });

  test("it can be cut again, where there is room for the rings", () => {
    succeeds("convert", ZOOM, path("inner.nc"), "--cut", "1,41,30km", "--to", "mpas");
    expect(broken("mpas", path("inner.nc"), ZOOM)).toEqual([]);
    expect(refused("convert", ZOOM, path("no.nc"), "--cut", "1,41,400km", "--to", "mpas")).toMatch(/room for only/);
  });
});

describe("an MPAS file keeps all else", () => {
  test("when it is converted", () => {
    succeeds("convert", ZOOM, path("same.nc"), "--to", "mpas");
    expect(differences(ZOOM, path("same.nc"))).toEqual([]);
  });

  test("when NetCDF-4 gains a field, and then other values for it", () => {
    succeeds("grid", "graded", "--spacing", "2000km", "-o", path("source.nc"));
    succeeds("remap", path("source.nc"), "--field", "spacing", "--onto", ZOOM, "--to", "mpas", "-o", path("more.nc"));
    expect(differences(ZOOM, path("more.nc"))).toEqual(["spacing"]);
    for (const parts of [2, 3])
      succeeds("partition", path("more.nc"), "--parts", parts, "--to", "mpas", "-o", path("more.nc"));
    expect(differences(ZOOM, path("more.nc"))).toEqual(["spacing", "part"]);
    expect(tool("ncdump", "-v", "part", path("more.nc"))).toMatch(/part = [\s\d,]*\b2\b/);
  });

  test("when an initial state gains a field in place", () => {
    copyFileSync(initialState("before.nc"), path("after.nc"));
    succeeds("partition", path("after.nc"), "--parts", 4, "--to", "mpas", "-o", path("after.nc"));
    expect(differences(path("before.nc"), path("after.nc"))).toEqual(["part"]);
  });

  test("when it gains a field on edges, which takes its order and signs", async () => {
    const eastward = `np.cos(f["latEdge"][:]) * np.cos(f["angleEdge"][:])`;
    expect(await errorOfNormalWind(ZOOM, "mpas", eastward)).toBeLessThan(0.01);
  });
});

describe("an ICON grid", () => {
  test("the rules are those of a real file", () => expect(broken("icon", R2B2)).toEqual([]));

  test("its own file is kept, and a field on edges takes its order and signs", async () => {
    const eastward = `np.cos(f["elat"][:]) * f["zonal_normal_primal_edge"][:]`;
    expect(await errorOfNormalWind(R2B2, "icon", eastward)).toBeLessThan(0.01);
  });

  test("from the vertices and cells alone come the real file's lengths, areas and orientations", () => {
    succeeds("convert", R2B2, path("bare.obj"));
    succeeds("convert", path("bare.obj"), path("anew.nc"), "--to", "icon");
    expect(broken("icon", path("anew.nc"))).toEqual([]);
    const errors = python(
      `import json, sys, netCDF4, numpy as np
a, b = (netCDF4.Dataset(name) for name in sys.argv[1:])
edges = np.zeros(len(a.dimensions["edge"]), int)
edges[a["edge_of_cell"][:] - 1] = b["edge_of_cell"][:] - 1
ours = lambda name: b[name][:][..., edges] if "edge" in b[name].dimensions else b[name][:]
names = """cell_area_p dual_area_p edge_length dual_edge_length edge_cell_distance edge_vert_distance orientation_of_normal
  edge_system_orientation adjacent_cell_of_edge edge_vertices zonal_normal_primal_edge meridional_normal_dual_edge
  neighbor_cell_index refin_c_ctrl refin_e_ctrl start_idx_c start_idx_e start_idx_v end_idx_c end_idx_e end_idx_v""".split()
print(json.dumps({**{name: float(abs(ours(name) - a[name][:]).max() / abs(a[name][:]).max()) for name in names},
  **{name: float(abs(b.getncattr(name) / a.getncattr(name) - 1)) for name in a.ncattrs() if name.startswith(("mean_", "grid_root", "grid_level"))}}))`,
      R2B2,
      path("anew.nc"),
    );
    expect(Object.entries(errors).filter(([, error]) => !(error < 1e-12))).toEqual([]);
  });

  test("a cut has its rows sorted, and CDO finds its areas and remaps onto it", () => {
    succeeds("grid", "R2B4", "--cut", "-20,50,25,70", "--rim", 3, "--to", "icon", "-o", path("R02B04.nc"));
    expect(broken("icon", path("R02B04.nc"))).toEqual([]);
    const cdo = (...operators) => Number(tool("cdo", "-s", "outputf,%.12g", ...operators));
    const areas = ["-selname,cell_area", path("R02B04.nc")];
    expect(cdo("-fldsum", "-gridarea", ...areas) / cdo("-fldsum", ...areas)).toBeCloseTo(1, 3);
    const latitude = ["-expr,lat=clat(const)", "-const,0,r180x90"];
    const remapped = cdo("-fldmean", `-remapcon,${path("R02B04.nc")}`, ...latitude);
    expect((remapped * Math.PI) / 180).toBeCloseTo(cdo("-fldmean", "-expr,lat=clat(cell_area)", ...areas), 3);
  });
});
